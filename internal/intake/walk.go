package intake

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sss/sss/internal/safefile"
	"github.com/sss/sss/internal/unwrap"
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
	innerFolder
	tooDeep
	tooMany
	specialFile
	partialFile
)

// Reason words s, given what is being looked for, such as "share".
func (s Skip) Reason(noun string) string {
	nameIt := fmt.Sprintf("name it too, if it holds %ss", noun)
	return map[Skip]string{
		emptyFolder: "the folder is empty",
		innerFolder: "a folder within the folder: " + nameIt,
		tooDeep:     fmt.Sprintf("it is more than %d folders deep, the limit: %s", MaxFolderDepth, nameIt),
		tooMany:     fmt.Sprintf("searching it would pass the limit of %d files: %s", MaxFolderFiles, nameIt),
		specialFile: "not a " + noun + ": it is not an ordinary file",
		partialFile: "not a " + noun + ": it was left by an sss that was killed, may hold secret bytes, and should be deleted",
	}[s]
}

// Walk visits the path if it is a file, and otherwise what is in the folder. Visit reports
// whether it found what it looks for. Where it finds nothing, the folders within are
// searched in the same way, the nearest first. Walk stops at visit's first error.
func Walk(path string, visit func(Entry) (found bool, err error)) error {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		if err == nil && isAppleDouble(path, info) {
			return nil
		}
		_, err = visit(Entry{Path: path, Err: err})
		return err
	}
	w := &walker{visit: visit, root: realPath(path), seen: map[string]bool{}, left: MaxFolderFiles}
	for w.queue = []folder{{Entry: Entry{Path: path}}}; len(w.queue)+len(w.litter) > 0 && w.err == nil; {
		if len(w.queue) == 0 {
			w.queue, w.litter = w.litter, nil
		}
		next := w.queue[0]
		w.queue = w.queue[1:]
		w.search(next)
	}
	return w.err
}

type walker struct {
	visit func(Entry) (bool, error)
	err   error

	root          string
	seen          map[string]bool // folders, by their real paths
	queue, litter []folder        // litter comes last, so that it cannot use up the limit
	left          int
}

type folder struct {
	Entry
	depth int
}

func (w *walker) offer(e Entry) (found bool) {
	if w.err == nil && !(e.Litter && (e.Skip != 0 || e.Err != nil)) {
		found, w.err = w.visit(e)
	}
	return found && !e.Litter
}

func (w *walker) search(dir folder) {
	// A link may lead back to a folder that was searched, or to one around them all.
	real := realPath(dir.Path)
	if dir.depth > 0 && (w.seen[real] || strings.HasPrefix(w.root+separator, strings.TrimSuffix(real, separator)+separator)) {
		return
	}
	w.seen[real] = true
	entries := w.list(&dir)
	if dir.Skip != 0 || dir.Err != nil {
		w.offer(dir.Entry)
		return
	}
	var inner []folder
	found := false
	for _, entry := range entries {
		e := Entry{Path: filepath.Join(dir.Path, entry.Name()), Litter: dir.Litter || unwrap.IsLitter(entry.Name())}
		switch info, err := os.Stat(e.Path); {
		case err != nil:
			e.Err = err
		case info.IsDir() && e.Litter:
			w.litter = append(w.litter, folder{e, dir.depth + 1})
			continue
		case info.IsDir():
			inner = append(inner, folder{e, dir.depth + 1})
			continue
		case !info.Mode().IsRegular():
			e.Skip = specialFile
		case safefile.IsPartial(e.Path):
			e.Skip = partialFile
		case isAppleDouble(e.Path, info):
			continue
		}
		found = w.offer(e) || found
	}
	if len(entries) == 0 {
		w.offer(Entry{Path: dir.Path, Skip: emptyFolder, Litter: dir.Litter})
	}
	for _, next := range inner {
		if found {
			w.offer(Entry{Path: next.Path, Skip: innerFolder})
		} else {
			w.queue = append(w.queue, next)
		}
	}
}

// list returns what is in a folder, or else sets its Skip or its Err.
func (w *walker) list(dir *folder) (entries []os.DirEntry) {
	if dir.depth > MaxFolderDepth {
		dir.Skip = tooDeep
	} else if entries, dir.Err = os.ReadDir(dir.Path); dir.depth > 0 && len(entries) > w.left {
		dir.Skip = tooMany
	} else if dir.depth > 0 {
		w.left -= len(entries)
	}
	return entries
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
	if !strings.HasPrefix(filepath.Base(path), "._") || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var magic [4]byte
	_, err = io.ReadFull(f, magic[:])
	return err == nil && string(magic[:]) == "\x00\x05\x16\x07"
}
