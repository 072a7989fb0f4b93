// Package safefile writes files that hold secrets: readable by their owner
// alone, whole or not at all, and never over a file that exists.
package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const partialPrefix = ".sss-partial-"

// IsPartial reports whether path is named like a file that was never committed.
func IsPartial(path string) bool { return strings.HasPrefix(filepath.Base(path), partialPrefix) }

type existsError struct{ path string }

func (e existsError) Error() string {
	return e.path + " already exists, and sss overwrites nothing: choose another name, or move that file away"
}
func (existsError) Unwrap() error { return fs.ErrExist }

// Vacant returns an error that matches [fs.ErrExist] if path is taken, and
// another if its folder is missing.
func Vacant(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return existsError{path}
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s; make it first", path, filepath.Dir(path))
	}
	return nil
}

// A File is written under a hidden name beside its target, and takes the
// target's name in [Commit].
type File struct {
	file *os.File
	path string
}

// Create starts a file, with mode 0600. Defer [File.Discard] on it.
func Create(path string) (*File, error) {
	if err := Vacant(path); err != nil {
		return nil, err
	}
	f := &File{path: path}
	var err error
	f.file, err = os.CreateTemp(filepath.Dir(path), partialPrefix+"*")
	if err != nil {
		return nil, f.explain(err)
	}
	return f, nil
}

// explain names the target in place of the hidden file.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.explain(err)
}

func (f *File) WriteAt(p []byte, off int64) (int, error) {
	n, err := f.file.WriteAt(p, off)
	return n, f.explain(err)
}

func (f *File) ReadAt(p []byte, off int64) (int, error) { return f.file.ReadAt(p, off) }

// Truncate sets the file's length.
func (f *File) Truncate(size int64) error { return f.explain(f.file.Truncate(size)) }

// Size returns the file's length.
func (f *File) Size() (int64, error) {
	info, err := f.file.Stat()
	if err != nil {
		return 0, f.explain(err)
	}
	return info.Size(), nil
}

// Discard removes the hidden file. After a commit it changes nothing.
func (f *File) Discard() {
	f.file.Close()
	os.Remove(f.file.Name())
}

// Sync waits until the files are on their disks. [Commit] does it too.
func Sync(files ...*File) error {
	errs := make([]error, len(files))
	var wg sync.WaitGroup
	for i, f := range files {
		wg.Go(func() { errs[i] = f.explain(f.file.Sync()) })
	}
	wg.Wait()
	return cmp.Or(errs...)
}

// Commit syncs the files and gives each its name: all of them, or none.
func Commit(files ...*File) error {
	if err := Sync(files...); err != nil {
		return err
	}
	for _, f := range files {
		if err := f.explain(f.file.Close()); err != nil {
			return err
		}
	}
	folders := map[string]bool{}
	for i, f := range files {
		if err := f.publish(); err != nil {
			for _, done := range files[:i] {
				os.Remove(done.path)
			}
			return err
		}
		folders[filepath.Dir(f.path)] = true
	}
	for folder := range folders {
		syncFolder(folder)
	}
	return nil
}

// publish renames the file, unless its name has been taken since Create.
func (f *File) publish() error {
	err := os.Link(f.file.Name(), f.path)
	if err == nil {
		os.Remove(f.file.Name())
		return nil
	}
	// FAT and some network file systems have no links. There, claim the name
	// exclusively and rename over the claim.
	claim, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return existsError{f.path}
	} else if err != nil {
		return f.explain(err)
	}
	claim.Close()
	if err := os.Rename(f.file.Name(), f.path); err != nil {
		os.Remove(f.path)
		return f.explain(err)
	}
	return nil
}

// syncFolder makes the names in a folder durable, where the system can.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		folder.Sync()
		folder.Close()
	}
}

// WriteFiles writes each of contents to a new file: all of them, or none.
func WriteFiles(paths []string, contents [][]byte) error {
	files := make([]*File, len(paths))
	for i, path := range paths {
		f, err := Create(path)
		if err != nil {
			return err
		}
		defer f.Discard()
		if _, err := f.Write(contents[i]); err != nil {
			return err
		}
		files[i] = f
	}
	return Commit(files...)
}

// InFolder makes a folder and its parents if they are missing, with mode 0700, and
// calls fill. If that fails, it removes those that it made.
func InFolder(path string, fill func() error) error {
	path = filepath.Clean(path)
	parent := filepath.Dir(path)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || parent == path {
		return fill()
	}
	return InFolder(parent, func() error {
		if err := os.Mkdir(path, 0o700); err != nil {
			return err
		}
		if err := fill(); err != nil {
			os.Remove(path)
			return err
		}
		syncFolder(parent)
		return nil
	})
}
