package lock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sss/sss/internal/safefile"
)

// A Folder is what was found in one, to be packed.
type Folder struct {
	Files int
	Size  int64 // of its files together

	LeftOut    []Finding // what will not be packed
	Unportable []Finding // what will be packed under a name that Windows cannot unpack
	Empty      []string  // the folders in it that have nothing in them

	path  string
	top   entry   // its name is that of the folder in the zip, and is empty for the root of a drive
	files []entry // all of them, in the order of listing, with their paths for names
}

// A Finding is a path, and what is the matter with it.
type Finding struct{ Path, Reason string }

// An entry is a file or a folder, as it was when it was listed.
type entry struct {
	name     string
	info     fs.FileInfo
	children []entry
}

// ErrNoFiles is the error for a folder that has nothing to lock.
var ErrNoFiles = errors.New("has no file to lock")

// ListFolder fails if any of the folder cannot be listed, or if it has no file. It follows no link
// inside the folder.
func ListFolder(ctx context.Context, path string) (*Folder, error) {
	f, err := listFolder(ctx, path)
	switch {
	case err != nil:
		return nil, err
	case f.Files > 0:
		return f, nil
	case len(f.LeftOut) > 0:
		first := f.LeftOut[0]
		return nil, fmt.Errorf("%s %w, since all that it holds is left out, such as %s (%s): "+
			"name the folder that has the files themselves", path, ErrNoFiles, first.Path, first.Reason)
	}
	return nil, fmt.Errorf("%s %w: check the name, and if it is a drive, that it is mounted", path, ErrNoFiles)
}

func listFolder(ctx context.Context, path string) (*Folder, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	top, err := openTop(path)
	if err != nil {
		return nil, err
	}
	defer top.Close()
	f := &Folder{path: path}
	f.top.name = strings.Trim(filepath.ToSlash(filepath.Base(abs)), "/")
	f.top.info, err = top.Stat(".")
	if err != nil {
		return nil, cannotRead(path, err)
	}
	if reason := windowsObjection(f.top.name); reason != "" {
		f.Unportable = append(f.Unportable, Finding{path, reason})
	}
	f.top.children, err = f.list(ctx, top, f.top.name)
	return f, err
}

// list returns what is to be packed of a folder, whose path in the zip is packedAs.
func (f *Folder) list(ctx context.Context, d dir, packedAs string) ([]entry, error) {
	names, err := d.names()
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		f.Empty = append(f.Empty, d.shown)
	}
	var entries []entry
	siblings := windowsFolder{path: packedAs}
	for _, name := range names {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		info, err := d.Lstat(name)
		if err != nil {
			return nil, explain(d.path(name), err)
		}
		if reason := whyLeftOut(info); reason != "" {
			f.LeftOut = append(f.LeftOut, Finding{d.path(name), reason})
			continue
		}
		if reason := siblings.add(name); reason != "" {
			f.Unportable = append(f.Unportable, Finding{d.path(name), reason})
		}
		e := entry{name: name, info: info}
		if info.IsDir() {
			e.children, err = f.listInner(ctx, d, name, path.Join(packedAs, name))
			if err != nil {
				return nil, err
			}
		} else {
			f.Files++
			f.Size += info.Size()
			f.files = append(f.files, entry{name: d.path(name), info: info})
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (f *Folder) listInner(ctx context.Context, parent dir, name, packedAs string) ([]entry, error) {
	d, err := parent.openFolder(name)
	if err != nil {
		return nil, err
	}
	defer d.Close()
	return f.list(ctx, d, packedAs)
}

func whyLeftOut(info fs.FileInfo) string {
	switch {
	case info.Mode()&fs.ModeSymlink != 0:
		return "a link"
	case info.IsDir():
		return ""
	case !safefile.IsOrdinary(info):
		return "not an ordinary file"
	case safefile.IsPartial(info.Name()):
		return "left by an sss that was killed"
	}
	return ""
}

// checkUnchanged lists the folder again, and fails unless it has the same files as before. It catches
// a file that was added, or was changed after its turn. The folders' own times are not compared,
// since sss may be writing its output among them.
func (f *Folder) checkUnchanged(ctx context.Context) error {
	now, err := listFolder(ctx, f.path)
	if err != nil {
		return err
	}
	unmatched := make(map[string]fs.FileInfo, len(now.files))
	for _, file := range now.files {
		unmatched[file.name] = file.info
	}
	for _, file := range f.files {
		after, ok := unmatched[file.name]
		if !ok {
			return &ChangedError{file.name, Removed}
		}
		if change := compare(file.info, after); change != "" {
			return &ChangedError{file.name, change}
		}
		delete(unmatched, file.name)
	}
	for _, file := range now.files {
		if _, ok := unmatched[file.name]; ok {
			return &ChangedError{file.name, Added}
		}
	}
	return nil
}

// Contains reports whether a path that exists is the folder or lies inside it, however it is spelled.
func (f *Folder) Contains(path string) bool {
	if !filepath.IsAbs(path) {
		// filepath.Abs would drop "link/.." before the link is resolved.
		wd, err := os.Getwd()
		if err != nil {
			return false
		}
		path = wd + string(filepath.Separator) + path
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	top, err := os.Stat(f.path)
	if err != nil {
		return false
	}
	for {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, top) {
			return true
		}
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
}

// Find returns the path under which the folder has a file, or "".
func (f *Folder) Find(file fs.FileInfo) string {
	i := slices.IndexFunc(f.files, func(e entry) bool { return os.SameFile(e.info, file) })
	if i < 0 {
		return ""
	}
	return f.files[i].name
}
