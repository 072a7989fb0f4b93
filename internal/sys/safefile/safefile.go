// Package safefile writes files that hold secrets: readable by their owner
// alone, whole or not at all, and never over a file that exists.
package safefile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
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
// another if its folder is missing or the name cannot be used.
func Vacant(path string) error {
	_, err := os.Lstat(path)
	if err == nil {
		return existsError{path}
	}
	if info, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s; make it first", path, filepath.Dir(path))
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return explain(path, err)
}

// Check fails early where [Create] would fail late. It leaves nothing behind.
func Check(path string) error {
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}

// CheckFolder is [Check] for files in a folder, which [InFolder] may have to make.
func CheckFolder(path string) error {
	nearest := filepath.Clean(path)
	for {
		if _, err := os.Lstat(nearest); !errors.Is(err, fs.ErrNotExist) || nearest == filepath.Dir(nearest) {
			break
		}
		nearest = filepath.Dir(nearest)
	}
	f, err := createIn(nearest, path)
	if err == nil {
		f.Discard()
	}
	return err
}

// A File is written under a hidden name beside its target, and takes the
// target's name in [Commit].
type File struct {
	// Public marks a file that holds no secret and no share, which [Exposed] then leaves out.
	Public bool

	file     *os.File
	path     string
	finished bool // it is synced and closed
	exposed  bool // its file system lets others read it; known once it is finished
}

// Create starts a file, with mode 0600. Defer [File.Discard] on it.
func Create(path string) (*File, error) {
	if err := Vacant(path); err != nil {
		return nil, err
	}
	return createIn(filepath.Dir(path), path)
}

func createIn(folder, path string) (*File, error) {
	file, err := os.CreateTemp(folder, partialPrefix+"*")
	if err != nil {
		return nil, explain(path, err)
	}
	return &File{file: file, path: path}, nil
}

// explain names the target in place of the hidden file.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, explain(f.path, err)
}

func (f *File) WriteAt(p []byte, off int64) (int, error) {
	n, err := f.file.WriteAt(p, off)
	return n, explain(f.path, err)
}

func (f *File) ReadAt(p []byte, off int64) (int, error) { return f.file.ReadAt(p, off) }

// Truncate sets the file's length.
func (f *File) Truncate(size int64) error { return explain(f.path, f.file.Truncate(size)) }

// Size returns the file's length.
func (f *File) Size() (int64, error) {
	info, err := f.file.Stat()
	if err != nil {
		return 0, explain(f.path, err)
	}
	return info.Size(), nil
}

// Discard removes the hidden file. After a commit it changes nothing.
func (f *File) Discard() {
	f.file.Close()
	os.Remove(f.file.Name())
}

var (
	fsync    = (*os.File).Sync // tests replace it
	unsynced atomic.Bool
)

// Unsynced reports whether this process has written to a file system that cannot
// sync, as some SMB, FUSE and exFAT mounts cannot. That is no error, but a program
// should tell its user.
func Unsynced() bool { return unsynced.Load() }

func syncFile(f *os.File) error {
	err := fsync(f)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOTTY) || errors.Is(err, syscall.EINVAL) {
		unsynced.Store(true)
		return nil
	}
	return err
}

// maxWorkers bounds how many files are written or synced at once. Each of them takes a
// descriptor, and a thread while it waits for the disk.
const maxWorkers = 4

// forEach calls do for each index below n, on a few goroutines, and begins no call after one has
// failed. It returns the error of the lowest index.
func forEach(n int, do func(i int) error) error {
	errs := make([]error, n)
	var taken atomic.Int64
	var failed atomic.Bool
	var wg sync.WaitGroup
	for range min(n, maxWorkers) {
		wg.Go(func() {
			for !failed.Load() {
				i := int(taken.Add(1)) - 1
				if i >= n {
					return
				}
				errs[i] = do(i)
				if errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	wg.Wait()
	return cmp.Or(errs...)
}

// Sync waits until the files are on their disks, but see [Unsynced]. [Commit] does
// it too.
func Sync(files ...*File) error {
	return forEach(len(files), func(i int) error { return files[i].sync() })
}

func (f *File) sync() error { return explain(f.path, syncFile(f.file)) }

// finish syncs and closes the file, which keeps its hidden name.
func (f *File) finish() error {
	if f.finished {
		return nil
	}
	if err := f.sync(); err != nil {
		return err
	}
	f.exposed = isExposed(f.file)
	if err := f.file.Close(); err != nil {
		return explain(f.path, err)
	}
	f.finished = true
	return nil
}

// Commit syncs the files and gives each its name: all of them, or none.
func Commit(files ...*File) error {
	if err := forEach(len(files), func(i int) error { return files[i].finish() }); err != nil {
		return err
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
	noteExposed(files)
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
		return explain(f.path, err)
	}
	claim.Close()
	if err := os.Rename(f.file.Name(), f.path); err != nil {
		os.Remove(f.path)
		return explain(f.path, err)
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

// WriteFiles writes each of contents to a new file: all, or none.
func WriteFiles(paths []string, contents [][]byte) error {
	entries := make([]Entry, len(paths))
	for i, path := range paths {
		entries[i] = Entry{Path: path, Data: bytes.NewReader(contents[i])}
	}
	return WriteAll(context.Background(), entries)
}

// An Entry is a new file for [WriteAll].
type Entry struct {
	Path   string
	Data   io.Reader
	Public bool // as for a [File]
}

// WriteAll writes the entries, and commits them together with the others: all, or none. However
// many entries there are, only a few are open at once.
func WriteAll(ctx context.Context, entries []Entry, others ...*File) error {
	files := make([]*File, len(entries))
	defer func() {
		for _, f := range files {
			if f != nil {
				f.Discard()
			}
		}
	}()
	err := forEach(len(entries), func(i int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		f, err := Create(entries[i].Path)
		if err != nil {
			return err
		}
		files[i] = f
		f.Public = entries[i].Public
		if _, err := io.Copy(f, entries[i].Data); err != nil {
			return err
		}
		return f.finish()
	})
	if err != nil {
		return err
	}
	return Commit(slices.Concat(files, others)...)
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
