package handout

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// A Folder is the path of one that is packed as a zip, and locked.
type Folder string

func (path Folder) dealBy(ctx context.Context, d dealer) (advice.Dealing, error) {
	folder, err := lock.ListFolder(ctx, string(path))
	if err != nil {
		return advice.Dealing{}, err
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
	for _, path := range []string{d.LockInto, d.Manifest} {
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

		counted := &counter{report: d.out.Progress, progress: shamir.Progress{Stage: shamir.Splitting, Total: size}}
		key, err := lock.Lock(ctx, f, func(w io.Writer) error {
			counted.w = w
			return fill(counted)
		})
		if err != nil {
			return err
		}
		defer clear(key.Passphrase)
		if counted.progress.Done == 0 {
			return ErrEmpty
		}
		secret, err := d.keyOf(ctx, f, key)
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

// keyOf returns the secret that opens a file which was just locked. If the request says so, it first
// tries that on the file.
func (d dealer) keyOf(ctx context.Context, f stagedFile, key lock.Key) (Secret, error) {
	size, err := f.Size()
	if err != nil {
		return Secret{}, err
	}
	locked := &LockedFile{Name: filepath.Base(f.path), Data: io.NewSectionReader(f, 0, size)}
	if d.ReadBack {
		if err := safefile.Sync(f.File); err != nil {
			return Secret{}, err
		}
		if err := d.readBack(ctx, key.File(locked.Data)); err != nil {
			return Secret{}, err
		}
	}
	return Secret{Text: key.Passphrase, kind: shamir.LockedFile, digest: key.Sum, opens: locked}, nil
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

func (c *counter) Write(p []byte) (int, error) {
	c.progress.Done += int64(len(p))
	c.report(c.progress)
	return c.w.Write(p)
}
