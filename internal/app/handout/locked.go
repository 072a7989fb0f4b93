package handout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// Contents describes what went into a locked file.
type Contents struct {
	Files int
	Bytes int64

	Folder *lock.Folder // if one was packed
	Inside []string     // the outputs that lie inside that folder
}

// Summary says how much was locked, so that the user can tell if something is missing.
func (c Contents) Summary() string {
	amount := termtext.Count(c.Files, "file") + " of " + termtext.Count(c.Bytes, "byte")
	if c.Bytes >= 1<<10 {
		amount += " (" + termtext.Size(c.Bytes) + ")"
	}
	if c.Folder == nil {
		return "It holds " + amount + "."
	}
	return "It holds the folder, packed as a zip: " + amount + " in all."
}

// Warnings returns what the user should know before relying on the locked file.
func (c Contents) Warnings() (lines []string) {
	const mostNamed = 10
	if c.Folder == nil {
		return nil
	}
	for _, f := range c.Folder.LeftOut {
		lines = append(lines, fmt.Sprintf("left out %s (%s)", f.Path, f.Reason))
	}
	if empty := c.Folder.Empty; len(empty) > 0 {
		lines = append(lines, "there is nothing in "+termtext.List(empty, 3)+
			": if a drive belongs there, mount it and lock the folder again")
	}
	for i, f := range c.Folder.Unportable {
		if i == mostNamed {
			more := termtext.Count(len(c.Folder.Unportable)-i, "more name")
			lines = append(lines, "Windows cannot unpack "+more)
			break
		}
		lines = append(lines, fmt.Sprintf("Windows cannot unpack %s: %s", f.Path, f.Reason))
	}
	if len(c.Folder.Unportable) > 0 {
		lines = append(lines, "those are in the zip, but if it may be opened on Windows, rename them and lock again")
	}
	if len(c.Inside) > 0 {
		lines = append(lines, "the folder that was locked now also holds "+termtext.List(c.Inside, 3)+
			": move that output elsewhere before you delete the folder or pass it on")
	}
	return lines
}

// LockFile locks what is in src, whose size is 0 if unknown, and deals its key. If src is a file, it
// should come from [lock.Watch].
func (p *Plan) LockFile(ctx context.Context, src io.Reader, size int64) (Result, error) {
	var copied int64
	r, err := p.dealLocked(ctx, size, func(w io.Writer) (err error) {
		buf := make([]byte, 256<<10)
		defer clear(buf)
		// The wrapper hides any WriteTo method, which would use a buffer that is not cleared.
		copied, err = io.CopyBuffer(w, struct{ io.Reader }{src}, buf)
		return err
	})
	r.Contents = Contents{Files: 1, Bytes: copied}
	return r, err
}

// LockFolder packs a folder as a zip, locks that, and deals its key.
func (p *Plan) LockFolder(ctx context.Context, path string) (Result, error) {
	folder, err := lock.ListFolder(ctx, path)
	if err != nil {
		return Result{}, err
	}
	r, err := p.dealLocked(ctx, folder.Size, func(w io.Writer) error { return folder.Zip(ctx, w) })
	if err != nil {
		return r, err
	}
	r.Contents = Contents{Files: folder.Files, Bytes: folder.Size, Folder: folder, Inside: p.outputsInside(folder, r)}
	return r, nil
}

// outputsInside returns the outputs that would be lost or given away together with the folder.
func (p *Plan) outputsInside(folder *lock.Folder, r Result) (inside []string) {
	for _, path := range []string{p.Lock, p.Manifest} {
		if path != "" && folder.Contains(path) {
			inside = append(inside, path)
		}
	}
	if p.Dir != "" && folder.Contains(p.Dir) {
		inside = append(inside, r.Paths...)
	}
	if p.Dir == "" && p.PrintsTo != nil {
		if path := folder.Find(p.PrintsTo); path != "" {
			inside = append(inside, path)
		}
	}
	return inside
}

// dealLocked locks what fill writes, of about the given size, and deals its key.
func (p *Plan) dealLocked(ctx context.Context, size int64, fill func(io.Writer) error) (r Result, err error) {
	err = safefile.InFolder(cmp.Or(p.Dir, "."), func() error {
		f, err := safefile.Create(p.Lock)
		if err != nil {
			return err
		}
		defer f.Discard()
		f.Public = true
		counted := &counter{Progress: shamir.Progress{Stage: shamir.Splitting, Total: size}, report: p.Progress}
		key, err := lock.Lock(ctx, f, func(w io.Writer) error {
			counted.w = w
			return fill(counted)
		})
		if err != nil {
			return err
		}
		defer clear(key.Passphrase)
		if counted.Done == 0 {
			return ErrEmpty
		}
		written, err := f.Size()
		if err != nil {
			return err
		}
		locked := &Locked{filepath.Base(p.Lock), io.NewSectionReader(f, 0, written), []*safefile.File{f}}
		if p.Check {
			if err := safefile.Sync(f); err != nil {
				return err
			}
			if err := p.readBack(ctx, key.File(locked.Data)); err != nil {
				return err
			}
		}
		r, err = p.DealText(ctx, Secret{key.Passphrase, key.Split, locked})
		return err
	})
	return r, err
}

var errReadBack = errors.New("the locked file does not read back, so nothing was kept: " +
	"suspect this computer's memory or disk")

func (p *Plan) readBack(ctx context.Context, locked *lock.File) error {
	locked.Progress = func(done shamir.Progress) {
		done.Stage = shamir.Checking
		p.Progress(done)
	}
	if err := locked.Draft(ctx, io.Discard); err != nil {
		return cmp.Or(ctx.Err(), errReadBack)
	}
	return nil
}

type counter struct {
	w io.Writer
	shamir.Progress
	report func(shamir.Progress)
}

func (c *counter) Write(p []byte) (int, error) {
	c.Done += int64(len(p))
	c.report(c.Progress)
	return c.w.Write(p)
}
