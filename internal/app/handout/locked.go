package handout

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"time"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// Paths are files and folders that are packed into one zip, and locked.
type Paths []string

func (paths Paths) dealBy(ctx context.Context, d dealer) (advice.Dealing, error) {
	folder, err := lock.ListFolder(ctx, paths...)
	if err != nil {
		return advice.Dealing{}, err
	}
	if d.SecretKind == shamir.AgeKey {
		folder.Stamp(time.Now())
	}
	result, err := d.dealLocked(ctx, folder.Size, func(w io.Writer) error { return folder.Zip(ctx, w) })
	if err != nil {
		return result, err
	}
	result.Locked = &advice.NewLockedFile{
		Path:          d.LockInto,
		Files:         folder.Files,
		Bytes:         folder.Size,
		Folder:        folder,
		OutputsInside: d.outputsInside(folder, result.Paths),
	}
	return result, nil
}

// outputsInside returns the outputs that would be lost or given away together with the folder.
func (d dealer) outputsInside(folder *lock.Folder, holderPaths []string) (inside []string) {
	for _, path := range []string{d.LockInto, d.Manifest, d.LockKey} {
		if path != "" && folder.Contains(path) {
			inside = append(inside, path)
		}
	}
	if d.Folder != "" && folder.Contains(d.Folder) {
		inside = append(inside, holderPaths...)
	}
	if d.Folder == "" && d.out.LinesFile != nil {
		if path := folder.Find(d.out.LinesFile); path != "" {
			inside = append(inside, path)
		}
	}
	return inside
}

// lockStream locks what is in src, whose size is zero if unknown, and deals the key.
func (d dealer) lockStream(ctx context.Context, src io.Reader, size int64) (advice.Dealing, error) {
	var copied int64
	result, err := d.dealLocked(ctx, size, func(w io.Writer) (err error) {
		buf := make([]byte, 256<<10)
		defer clear(buf)
		// The wrapper hides any WriteTo method, which would use a buffer that is not cleared.
		copied, err = io.CopyBuffer(w, struct{ io.Reader }{src}, buf)
		return err
	})
	result.Locked = &advice.NewLockedFile{Path: d.LockInto, Files: 1, Bytes: copied}
	return result, err
}

// dealLocked stages the locked file of what fill writes, which has about the given size. It then
// deals the key as a text secret.
func (d dealer) dealLocked(ctx context.Context, size int64, fill func(io.Writer) error) (advice.Dealing, error) {
	if d.LockInto == "" {
		return advice.Dealing{}, errors.New("the locked file needs a name")
	}
	var result advice.Dealing
	// The locked file may be meant for the holders' folder, so that is made first.
	err := safefile.InFolder(cmp.Or(d.Folder, "."), func() error {
		f, err := stage(d.LockInto)
		if err != nil {
			return err
		}
		defer f.Discard()
		f.Public = true

		var written int64
		secret, open, err := d.lockWithNewKey(ctx, f, func(w io.Writer) error {
			counted := newCounter(w, size, d.out.Progress)
			err := fill(counted)
			written = counted.progress.Done
			return err
		})
		defer clear(secret.Text)
		if err != nil {
			return err
		}
		if written == 0 {
			return ErrEmpty
		}
		secret.opens, err = d.finishLocked(ctx, f, open)
		if err != nil {
			return err
		}
		result, err = d.dealText(ctx, secret, f)
		return err
	})
	return result, err
}

var errReadBack = errors.New("the locked file does not read back, so nothing was kept: " +
	"suspect this computer's memory or disk")

// An opener pairs a file that was just locked with its key.
type opener func(*io.SectionReader) *lock.File

// lockWithNewKey encrypts what fill writes to dst, and returns the secret that opens it. The caller
// must clear that, even after an error.
func (d dealer) lockWithNewKey(ctx context.Context, dst io.Writer, fill func(io.Writer) error) (Secret, opener, error) {
	if d.SecretKind != shamir.AgeKey {
		key, err := lock.Lock(ctx, dst, fill)
		return Secret{Text: key.Passphrase, kind: shamir.LockedFile, digest: key.Sum}, key.File, err
	}
	secret, err := d.newAgeKey()
	if err != nil {
		return secret, nil, err
	}
	open := func(data *io.SectionReader) *lock.File { return lock.EditionOf(secret.Text, data) }
	return secret, open, secret.lockKey.Lock(ctx, dst, fill)
}

// finishLocked describes a file that was just locked. If the request says so, it first reads it back.
func (d dealer) finishLocked(ctx context.Context, f stagedFile, open opener) (*LockedFile, error) {
	size, err := f.Size()
	if err != nil {
		return nil, err
	}
	locked := &LockedFile{Name: filepath.Base(f.path), Data: io.NewSectionReader(f, 0, size)}
	if !d.ReadBack {
		return locked, nil
	}
	if err := safefile.Sync(f.File); err != nil {
		return nil, err
	}
	return locked, d.readBack(ctx, open(locked.Data))
}

func (d dealer) readBack(ctx context.Context, locked *lock.File) error {
	locked.Progress = func(progress shamir.Progress) {
		progress.Stage = shamir.Checking
		d.out.Progress(progress)
	}
	if err := locked.Draft(ctx, io.Discard); err != nil {
		return cmp.Or(ctx.Err(), errReadBack)
	}
	return nil
}

// A counter reports how much has been written through it.
type counter struct {
	w        io.Writer
	progress shamir.Progress
	report   func(shamir.Progress)
}

// newCounter returns a counter for about so many bytes. report may be nil.
func newCounter(w io.Writer, size int64, report func(shamir.Progress)) *counter {
	if report == nil {
		report = func(shamir.Progress) {}
	}
	return &counter{w: w, report: report, progress: shamir.Progress{Stage: shamir.Splitting, Total: size}}
}

func (c *counter) Write(p []byte) (int, error) {
	c.progress.Done += int64(len(p))
	c.report(c.progress)
	return c.w.Write(p)
}
