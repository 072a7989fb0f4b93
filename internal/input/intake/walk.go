package intake

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/sys/safefile"
)

// Limits on the search below a folder.
const (
	MaxFolderDepth = 8
	MaxFolderFiles = 10_000
)

// An Entry is a file to read, unless it has a Skip or an Err.
type Entry struct {
	Path string
	Skip Skip  // why it is passed over
	Err  error // why it cannot be read

	// Litter marks what an operating system left, to judge by its name. Only what
	// can be read in it counts, and nothing else is worth a remark.
	Litter bool
}

// A Skip is a reason to pass something over.
type Skip int

const (
	emptyFolder Skip = iota + 1
	tooDeep
	tooMany
	specialFile
	partialFile
)

// Err words s, given what is being looked for, such as "share". It matches [format.ErrNotShare],
// and [format.ErrUnread] if files were left unread.
func (s Skip) Err(noun string) error {
	unread := errors.Join(format.ErrNotShare, format.ErrUnread)
	switch s {
	case emptyFolder:
		return format.Errorf(format.ErrStray, "the folder is empty")
	case tooDeep:
		return format.Errorf(unread, "it is more than %d folders deep, the limit: name it too, if it holds %ss",
			MaxFolderDepth, noun)
	case tooMany:
		return format.Errorf(unread, "it has more than its part of the limit of %d files: name it too, if it holds %ss",
			MaxFolderFiles, noun)
	case specialFile:
		return format.Errorf(format.ErrNotShare, "not a %s: it is not an ordinary file", noun)
	default:
		return format.Errorf(format.ErrNotShare,
			"not a %s: it was left by an sss that was killed, may hold secret bytes, and should be deleted", noun)
	}
}

// Walk visits the path if it is a file, and otherwise all that is in the folder and in the folders
// within it, in the order of their names. It stops at visit's first error.
//
// Folders that lie side by side have equal parts of the limit on files, so that a liar's cannot use
// up the others'. Links to folders and litter come last, and share what is left.
func Walk(path string, visit func(Entry) error) error {
	info, err := os.Stat(path)
	if err == nil && isAppleDouble(path, info) {
		return nil
	}
	if err != nil || !info.IsDir() {
		return visit(Entry{Path: path, Err: err})
	}
	w := &walker{root: realPath(path), seen: map[string]bool{}}
	root := &folder{Entry: Entry{Path: path}}
	left := MaxFolderFiles - w.search(root, MaxFolderFiles)
	// Litter waits for all links, since what is left unread of it is not reported.
	for len(w.links)+len(w.litter) > 0 {
		next := w.links
		w.links = nil
		if len(next) == 0 {
			next, w.litter = w.litter, nil
		}
		left -= w.searchAll(next, left)
	}
	return root.visitAll(visit)
}

type walker struct {
	root string
	seen map[string]bool // the folders that were entered, by their real paths

	links, litter []*folder // which wait for all other folders
}

// A folder has a Skip or an Err if it was not entered.
type folder struct {
	Entry
	depth int
	size  int // how many entries it has, as far as they were counted

	files   []Entry
	folders []*folder
}

// visitAll visits a folder's files, and then those of the folders within it.
func (f *folder) visitAll(visit func(Entry) error) error {
	entries := f.files
	if f.Skip != 0 || f.Err != nil {
		entries = []Entry{f.Entry}
	}
	for _, e := range entries {
		if e.Litter && (e.Skip != 0 || e.Err != nil) {
			continue
		}
		if err := visit(e); err != nil {
			return err
		}
	}
	for _, inner := range f.folders {
		if err := inner.visitAll(visit); err != nil {
			return err
		}
	}
	return nil
}

// searchAll enters folders that lie side by side, and returns how much of the limit they have
// used. The smallest come first, so that what they leave goes to the others.
func (w *walker) searchAll(folders []*folder, limit int) (used int) {
	const leastPart = 16 // which is enough for a kit
	for _, f := range folders {
		f.size = countEntries(f.Path, limit+1)
	}
	folders = slices.Clone(folders)
	slices.SortStableFunc(folders, func(a, b *folder) int { return cmp.Compare(a.size, b.size) })
	for n, f := range folders {
		left := limit - used
		part := min(left, max(leastPart, left/(len(folders)-n)))
		used += w.search(f, part)
	}
	return used
}

func countEntries(path string, most int) int {
	dir, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer dir.Close()
	names, _ := dir.Readdirnames(most)
	return len(names)
}

// search enters a folder, and returns how much of the limit it has used. The entries of the folder
// that the user named do not count.
func (w *walker) search(dir *folder, limit int) (used int) {
	real := realPath(dir.Path)
	switch {
	case dir.depth > 0 && (w.seen[real] || isAround(real, w.root)):
		return 0 // a link has led back
	case dir.depth > MaxFolderDepth && dir.size > 0:
		dir.Skip = tooDeep
		return 0
	case dir.size > limit:
		dir.Skip = tooMany
		return 0
	}
	w.seen[real] = true
	entries, err := os.ReadDir(dir.Path)
	if err != nil {
		dir.Err = err
		return 0
	}
	if len(entries) == 0 {
		dir.Skip = emptyFolder
	}
	var inner []*folder
	for _, entry := range entries {
		f := dir.add(entry.Name())
		isLink := entry.Type()&fs.ModeSymlink != 0
		switch {
		case f == nil:
		case f.Litter && (isLink || !dir.Litter):
			w.litter = append(w.litter, f)
		case isLink:
			w.links = append(w.links, f)
		default:
			inner = append(inner, f)
		}
	}
	return dir.size + w.searchAll(inner, limit-dir.size)
}

// add takes an entry of the folder, and returns it if it is a folder too.
func (f *folder) add(name string) *folder {
	e := Entry{Path: filepath.Join(f.Path, name), Litter: f.Litter || unwrap.IsLitter(name)}
	info, err := os.Stat(e.Path)
	switch {
	case err != nil:
		e.Err = err
	case info.IsDir():
		inner := &folder{Entry: e, depth: f.depth + 1}
		f.folders = append(f.folders, inner)
		return inner
	case !safefile.IsOrdinary(info):
		e.Skip = specialFile
	case safefile.IsPartial(e.Path):
		e.Skip = partialFile
	case isAppleDouble(e.Path, info):
		return nil
	}
	f.files = append(f.files, e)
	return nil
}

// isAround reports whether a folder is the other, or holds it.
func isAround(outer, inner string) bool {
	return strings.HasPrefix(inner+separator, strings.TrimSuffix(outer, separator)+separator)
}

const separator = string(filepath.Separator)

func realPath(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	return path
}

// isAppleDouble tells the file in which macOS keeps another's attributes, by its name and
// its magic (RFC 1740). Its name ends as the other's does, which gfshare goes by.
func isAppleDouble(path string, info os.FileInfo) bool {
	if !hasAppleDoubleName(path) || !safefile.IsOrdinary(info) {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	return beginsAsAppleDouble(f)
}

func hasAppleDoubleName(path string) bool { return strings.HasPrefix(filepath.Base(path), "._") }

func beginsAsAppleDouble(r io.ReaderAt) bool {
	const magic = "\x00\x05\x16\x07"
	return string(format.ReadUpTo(r, 0, int64(len(magic)))) == magic
}
