package lock

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/sys/safefile"
)

// A dir is an open folder. What is in it is opened through its handle, one name at a time, so a link
// that takes the place of the folder or of a parent leads nowhere else.
//
// An [os.Root] still follows a link that stays inside it. So whatever is opened must also be the very
// thing that stands under its name.
type dir struct {
	*os.Root
	shown string // its path, as the user knows it
}

// openTop opens a folder that the user named, which may be a link.
func openTop(path string) (dir, error) {
	root, err := os.OpenRoot(path + folderSuffix)
	if err != nil {
		return dir{}, cannotRead(path, err)
	}
	return dir{root, path}, nil
}

func (d dir) path(name string) string { return filepath.Join(d.shown, name) }

// names returns those of everything in the folder, sorted.
func (d dir) names() ([]string, error) {
	f, err := d.Open(".")
	if err != nil {
		return nil, explain(d.shown, err)
	}
	defer f.Close()
	names, err := f.Readdirnames(0)
	if err != nil {
		return nil, explain(d.shown, err)
	}
	slices.Sort(names)
	return names, nil
}

func (d dir) openFolder(name string) (dir, error) {
	root, err := d.OpenRoot(name + folderSuffix)
	if err != nil {
		return dir{}, d.explainOpen(name, fs.FileInfo.IsDir, err)
	}
	info, err := root.Stat(".")
	if err != nil {
		err = explain(d.path(name), err)
	} else {
		err = d.checkName(name, info)
	}
	if err != nil {
		root.Close()
		return dir{}, err
	}
	return dir{root, d.path(name)}, nil
}

// openFile opens an ordinary file, and returns its state.
func (d dir) openFile(name string) (*os.File, fs.FileInfo, error) {
	f, err := d.OpenFile(name, openFlags, 0)
	if err != nil {
		return nil, nil, d.explainOpen(name, safefile.IsOrdinary, err)
	}
	info, err := f.Stat()
	switch {
	case err != nil:
		err = explain(d.path(name), err)
	case !safefile.IsOrdinary(info):
		err = &ChangedError{d.path(name), Replaced}
	default:
		err = d.checkName(name, info)
	}
	if err != nil {
		f.Close()
		return nil, nil, err
	}
	return f, info, nil
}

// checkName fails unless the name itself, and not a link's target, is what was opened.
func (d dir) checkName(name string, opened fs.FileInfo) error {
	named, err := d.Lstat(name)
	if err != nil {
		return explain(d.path(name), err)
	}
	if !os.SameFile(named, opened) {
		return &ChangedError{d.path(name), Replaced}
	}
	return nil
}

// explainOpen names a swap as the cause of err, if what stands under the name is of the wrong kind.
func (d dir) explainOpen(name string, rightKind func(fs.FileInfo) bool, err error) error {
	if named, statErr := d.Lstat(name); statErr == nil && !rightKind(named) {
		return &ChangedError{d.path(name), Replaced}
	}
	return explain(d.path(name), err)
}
