package intake

import (
	"iter"
	"os"
	"path/filepath"

	"github.com/sss/sss/internal/safefile"
)

// An Entry is a file to read, unless it has a Skip or an Err.
type Entry struct {
	Path string
	Skip string // why it is passed over
	Err  error  // why it cannot be read
}

// Walk yields the path if it is a file, and otherwise what is in the folder.
func Walk(path string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			yield(Entry{Path: path, Err: err})
			return
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			yield(Entry{Path: path, Err: err})
			return
		} else if len(entries) == 0 {
			yield(Entry{Path: path, Skip: "the folder is empty"})
		}
		for _, entry := range entries {
			if !yield(inFolder(filepath.Join(path, entry.Name()))) {
				return
			}
		}
	}
}

func inFolder(path string) Entry {
	e := Entry{Path: path}
	switch info, err := os.Stat(path); {
	case err != nil:
		e.Err = err
	case info.IsDir():
		e.Skip = "a folder within the folder: name it too, if it holds shares"
	case !info.Mode().IsRegular():
		e.Skip = "not a share: it is not an ordinary file"
	case safefile.IsPartial(path):
		e.Skip = "not a share: it was left by an sss that was killed, may hold secret bytes, and should be deleted"
	}
	return e
}
