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

	"github.com/sss/sss/internal/sys/safefile"
)

// A Folder is what is to be packed: all that was found at one or more paths.
type Folder struct {
	Files int
	Size  int64 // of its files together

	LeftOut    []Finding // what will not be packed
	Unportable []Finding // what will be packed under a name that Windows cannot unpack
	Empty      []string  // the folders in it that have nothing in them

	roots   []root
	comment string // of the zip
}

// IsOneFolder reports whether just one path was listed, and that is a folder.
func (f *Folder) IsOneFolder() bool { return len(f.roots) == 1 && f.roots[0].mode.IsDir() }

// A root is a file or a folder that the user named, and that may be a link.
type root struct {
	path  string
	entry // its name is that in the zip, and is empty for the root of a drive
}

// A Finding is a path, and what is the matter with it.
type Finding struct{ Path, Reason string }

// An entry is a file or a folder, as it was when it was listed.
type entry struct {
	name     string
	mode     fs.FileMode
	state    state
	children []entry
}

func newEntry(name string, info fs.FileInfo) entry {
	return entry{name: name, mode: info.Mode(), state: stateOf(info)}
}

// ErrNoFiles is the error for a folder that has nothing to lock.
var ErrNoFiles = errors.New("has no file to lock")

// ListFolder lists the files and folders at the paths, each under its own name. It fails if any of
// them cannot be listed or has no file, or if two have one name. It follows no link inside a folder.
func ListFolder(ctx context.Context, paths ...string) (*Folder, error) {
	f := &Folder{}
	var siblings windowsFolder
	for _, path := range paths {
		filesBefore, leftOutBefore := f.Files, len(f.LeftOut)
		r, err := f.listRoot(ctx, path)
		if err != nil {
			return nil, err
		}
		if f.Files == filesBefore {
			return nil, noFilesError(path, f.LeftOut[leftOutBefore:])
		}
		if err := f.checkRootName(r); err != nil {
			return nil, err
		}
		if reason := siblings.add(r.name); reason != "" {
			f.Unportable = slices.Insert(f.Unportable, 0, Finding{path, reason})
		}
		f.roots = append(f.roots, r)
	}
	return f, nil
}

func noFilesError(path string, leftOut []Finding) error {
	if len(leftOut) == 0 {
		return fmt.Errorf("%s %w: check the name, and if it is a drive, that it is mounted", path, ErrNoFiles)
	}
	return fmt.Errorf("%s %w, since all that it holds is left out, such as %s (%s): "+
		"name the folder that has the files themselves", path, ErrNoFiles, leftOut[0].Path, leftOut[0].Reason)
}

// checkRootName fails if unpacking r could overwrite an earlier root, on any system.
func (f *Folder) checkRootName(r root) error {
	for _, earlier := range f.roots {
		if strings.EqualFold(earlier.name, r.name) || earlier.name == "" || r.name == "" {
			return fmt.Errorf("%s and %s would be unpacked into one place: rename one of them, "+
				"or name the folders that they are in", earlier.path, r.path)
		}
	}
	return nil
}

// listRoot lists what is at a path, and adds it to the counts and the findings of f.
func (f *Folder) listRoot(ctx context.Context, path string) (root, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return root{}, err
	}
	name := strings.Trim(filepath.ToSlash(filepath.Base(abs)), "/")
	info, err := os.Stat(path)
	if err != nil {
		return root{}, cannotRead(path, err)
	}
	if safefile.IsOrdinary(info) {
		f.Files++
		f.Size += info.Size()
		return root{path, newEntry(name, info)}, nil
	}
	if !info.IsDir() {
		return root{}, fmt.Errorf("%s is neither a folder nor an ordinary file: save it as a file first", path)
	}

	top, err := openTop(path)
	if err != nil {
		return root{}, err
	}
	defer top.Close()
	r := root{path, newEntry(name, info)}
	r.children, err = f.list(ctx, top, name)
	return r, err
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
	entries := make([]entry, 0, len(names))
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
		e := newEntry(name, info)
		if info.IsDir() {
			e.children, err = f.listInner(ctx, d, name, path.Join(packedAs, name))
			if err != nil {
				return nil, err
			}
		} else {
			f.Files++
			f.Size += info.Size()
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
	for _, r := range f.roots {
		now, err := new(Folder).listRoot(ctx, r.path)
		if err != nil {
			return err
		}
		if err := compareEntries(r.path, r.entry, now.entry); err != nil {
			return err
		}
	}
	return nil
}

// compareEntries fails unless two listings of a path have the same files.
func compareEntries(path string, before, after entry) error {
	if before.mode.IsDir() != after.mode.IsDir() {
		return &ChangedError{path, Replaced}
	}
	if before.mode.IsDir() {
		return compareFolders(path, before.children, after.children)
	}
	if change := compare(before.state, after.state); change != "" {
		return &ChangedError{path, change}
	}
	return nil
}

// compareFolders fails unless two listings of a folder have the same files, at every depth.
func compareFolders(folder string, before, after []entry) error {
	for _, old := range before {
		path := filepath.Join(folder, old.name)
		now, found := findEntry(after, old.name)
		if !found {
			return &ChangedError{path, Removed}
		}
		if err := compareEntries(path, old, now); err != nil {
			return err
		}
	}
	for _, now := range after {
		if _, found := findEntry(before, now.name); found {
			continue
		}
		// A new folder matters only if it has a file, and the one for the shares has none yet.
		if path := now.findFile(filepath.Join(folder, now.name), anyFile); path != "" {
			return &ChangedError{path, Added}
		}
	}
	return nil
}

func findEntry(sorted []entry, name string) (entry, bool) {
	i, found := slices.BinarySearchFunc(sorted, name, func(e entry, name string) int {
		return strings.Compare(e.name, name)
	})
	if !found {
		return entry{}, false
	}
	return sorted[i], true
}

func anyFile(string, state) bool { return true }

// findFile returns the path of the first file that matches, at or under the entry, or "".
func (e entry) findFile(path string, match func(path string, s state) bool) string {
	if !e.mode.IsDir() && match(path, e.state) {
		return path
	}
	for _, child := range e.children {
		if found := child.findFile(filepath.Join(path, child.name), match); found != "" {
			return found
		}
	}
	return ""
}

// Contains reports whether a path that exists is one that was listed or lies inside one, however it is spelled.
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
	return slices.ContainsFunc(f.roots, func(r root) bool { return r.contains(path) })
}

// contains is [Folder.Contains] for one root, and a path without links.
func (r root) contains(path string) bool {
	top, err := os.Stat(r.path)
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

// Find returns the path under which a file was listed, or "". The file must be described as it was then.
func (f *Folder) Find(file fs.FileInfo) string {
	if !safefile.IsOrdinary(file) {
		return ""
	}
	isFile := func(path string, listed state) bool {
		if listed.size != file.Size() {
			return false
		}
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, file)
	}
	for _, r := range f.roots {
		if path := r.findFile(r.path, isFile); path != "" {
			return path
		}
	}
	return ""
}
