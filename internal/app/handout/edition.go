package handout

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// FreshKey is the source of a new age key that has no edition yet.
type FreshKey struct{}

func (FreshKey) dealBy(ctx context.Context, d dealer) (advice.Dealing, error) {
	secret, err := d.newAgeKey()
	if err != nil {
		return advice.Dealing{}, err
	}
	defer clear(secret.Text)
	return d.dealText(ctx, secret)
}

// newAgeKey draws the key of a set whose contents can be renewed.
func (d dealer) newAgeKey() (Secret, error) {
	if d.LockKey == "" {
		return Secret{}, errors.New("the lock key needs a name")
	}
	identity, lockKey, err := lock.NewAgeKey()
	return Secret{Text: identity, kind: shamir.AgeKey, lockKey: &lockKey}, err
}

// addLockKey adds the owner's file for a new age key. It goes into no kit.
func (b *builder) addLockKey() {
	if b.secret.lockKey == nil {
		return
	}
	key := *b.secret.lockKey
	key.Fingerprint = b.set.Fingerprint
	b.bundle.Files = append(b.bundle.Files, File{Path: b.LockKey, Data: key.Text()})
	b.bundle.Result.LockKey = &advice.NewLockKey{Path: b.LockKey, Code: key.Code()}
}

// ReadLockKey reads the file of a lock key.
func ReadLockKey(ctx context.Context, path string) (lock.LockKey, error) {
	data, err := infile.ReadSmall(ctx, path)
	if err != nil {
		return lock.LockKey{}, err
	}
	defer clear(data)
	key, err := lock.ParseLockKey(data)
	if err != nil {
		return lock.LockKey{}, fmt.Errorf("%s cannot be used: %w", path, err)
	}
	return key, nil
}

// An EditionRequest asks for new contents for a set that holds an age key. It takes no share.
type EditionRequest struct {
	Key lock.LockKey
	// Paths are the files and folders to pack, and Into is the new file.
	Paths []string
	Into  string
	// Progress, unless nil, is told how it is going.
	Progress func(shamir.Progress)
}

// Write makes the edition, whole or not at all. It never replaces a file.
func (r EditionRequest) Write(ctx context.Context) (advice.NewEdition, error) {
	if err := safefile.Check(r.Into); err != nil {
		return advice.NewEdition{}, err
	}
	folder, err := lock.ListFolder(ctx, r.Paths...)
	if err != nil {
		return advice.NewEdition{}, err
	}
	folder.Stamp(time.Now())
	f, err := stage(r.Into)
	if err != nil {
		return advice.NewEdition{}, err
	}
	defer f.Discard()
	f.Public = true

	err = r.Key.Lock(ctx, f, func(w io.Writer) error {
		return folder.Zip(ctx, newCounter(w, folder.Size, r.Progress))
	})
	if err == nil {
		err = safefile.Commit(f.File)
	}
	if err != nil {
		return advice.NewEdition{}, err
	}

	made := advice.NewEdition{
		NewLockedFile: advice.NewLockedFile{Path: r.Into, Files: folder.Files, Bytes: folder.Size, Folder: folder},
		Code:          r.Key.Code(),
		Fingerprint:   r.Key.Fingerprint,
	}
	if folder.Contains(r.Into) {
		made.OutputsInside = []string{r.Into}
	}
	return made, nil
}
