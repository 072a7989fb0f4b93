package screens

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/outfile"
	"github.com/sss/sss/internal/wrap/lock"
)

// unlocking is the state of opening a locked file, once its key is recovered.
type unlocking struct {
	found    string // one that came with the shares
	from, to *field
}

// lockedAmong returns a locked file that is one of the paths, or beside one or under one, or "".
func lockedAmong(paths []string) string {
	for _, path := range paths {
		candidates := []string{path}
		folder := filepath.Dir(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folder = path
		}
		for _, pattern := range []string{"*.age", "*/*.age"}[:pick(folder == path, 2, 1)] {
			names, _ := fs.Glob(os.DirFS(folder), pattern)
			for _, name := range names {
				candidates = append(candidates, filepath.Join(folder, name))
			}
		}
		if i := slices.IndexFunc(candidates, isLocked); i >= 0 {
			return candidates[i]
		}
	}
	return ""
}

func isLocked(path string) bool {
	if readable(path) != nil {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head := format.ReadUpTo(f, 0, lock.HeadSize)
	defer clear(head)
	return lock.Is(head)
}

func (c *collecting) askLockedFile() {
	u := &c.unlocking
	u.from, u.to = c.newField(pathField, "Locked file"), c.newField(pathField, "New file")
	u.from.fallback, c.at = u.found, c.lockedScreen
}

func (c *collecting) lockedScreen() screen {
	sc := screen{name: "locked", step: 2, heading: "Open the locked file", back: c.goTo(c.home),
		next: "Say where the locked file is. Its name ends in .age.", hint: "It is in a holder's kit, or a card's note says where it is kept."}
	return c.openScreen(sc, c.unlocking.from, func(path string) {
		// This checks the file, and finds out whether it holds a folder.
		head := new(firstBytes)
		c.unlock(path, func(ctx context.Context, f *lock.File) error { return f.Draft(ctx, head) }, func() {
			c.unlocking.to.fallback, c.at = lock.Name(path, head[:]), c.unlockedScreen(path)
		})
	})
}

// firstBytes keeps the start of what is written to it.
type firstBytes [4]byte

func (b *firstBytes) Write(p []byte) (int, error) {
	if *b == (firstBytes{}) {
		copy(b[:], p)
	}
	return len(p), nil
}

func (c *collecting) unlockedScreen(locked string) func() screen {
	return func() screen {
		return screen{
			name: "unlocked", step: 2, heading: "Open the locked file", field: c.unlocking.to, back: c.goTo(c.lockedScreen),
			body: []line{linef(good, "%s is the file that these shares lock, and it is intact.", locked)},
			next: "Name a new file for its contents; only you will be able to read it.",
			enter: withPath(c.unlocking.to, "save", func(path string) {
				c.unlock(locked, func(ctx context.Context, f *lock.File) error {
					return outfile.WriteNew(context.WithoutCancel(ctx), path, func(hidden io.Writer) error { return f.Draft(ctx, hidden) })
				}, func() {
					c.unlocked, c.from[path], c.at = append(c.unlocked, path), c.report.Fingerprint, c.home
					c.markUsed()
					c.note(good, "Saved the contents to %s.", path)
				})
			}),
		}
	}
}

// unlock calls use with the locked file at path, in the background.
func (c *collecting) unlock(path string, use func(context.Context, *lock.File) error, then func()) {
	secret := c.secret
	open := func(ctx context.Context) error {
		file, err := os.Open(path)
		if err != nil {
			return infile.Cause(err)
		}
		defer file.Close()
		_, size, ok := infile.Extent(file)
		if !ok {
			return errors.New("it is empty, or a folder")
		}
		f, err := lock.Open(ctx, io.NewSectionReader(file, 0, size), secret)
		if err != nil {
			return err
		}
		defer f.Clear()
		f.Progress = c.progress
		return use(ctx, f)
	}
	c.start("unlocking", true, func(ctx context.Context) func() {
		if err := open(ctx); err != nil {
			return func() { c.failed("It was not opened", err) }
		}
		return then
	})
}
