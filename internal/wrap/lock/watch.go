package lock

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// A ChangedError says that a file or a folder did not stay as it was while it was read. What was
// read may then be a part of it, or a mixture of two versions.
type ChangedError struct {
	Path   string
	Change Change
}

// A Change is what happened to a file.
type Change string

// The changes.
const (
	Shrank   Change = "shrank"
	Grew     Change = "grew"
	Modified Change = "changed"
	Replaced Change = "was replaced"
	Removed  Change = "was moved or removed"
	Added    Change = "was added"
)

func (e *ChangedError) Error() string {
	return fmt.Sprintf("%s %s while sss was reading, so nothing was kept: "+
		"close any program that writes there, and try again", e.Path, e.Change)
}

// A state is what shows that a file has changed. It has no inode number, since FAT and some network
// file systems keep those only for as long as a file is open.
type state struct {
	size              int64
	modified, changed time.Time
}

func stateOf(info fs.FileInfo) state { return state{info.Size(), info.ModTime(), changeTime(info)} }

// compare returns what happened to a file between two looks at it, or "".
func compare(before, after state) Change {
	switch {
	case after.size < before.size:
		return Shrank
	case after.size > before.size:
		return Grew
	case !after.modified.Equal(before.modified), !after.changed.Equal(before.changed):
		return Modified
	}
	return ""
}

// A watchedFile reads an ordinary file, and ends with a [ChangedError] in place of io.EOF unless the
// file stayed as it was.
type watchedFile struct {
	file   *os.File
	shown  string
	before fs.FileInfo
	left   int64 // how many more bytes the file should have

	// For a file that the user named: what the name led to at first. Otherwise it is nil.
	named fs.FileInfo
}

// Watch returns a reader for the rest of an ordinary file. It fails with a [ChangedError] if the file
// changes before its end is read, or if path comes to name another. The path is empty for standard input.
func Watch(f *os.File, path string) (io.Reader, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	offset, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		offset = 0 // a file that cannot seek is read from its start
	}
	w := &watchedFile{file: f, shown: cmp.Or(path, "the input"), before: info, left: max(0, info.Size()-offset)}
	if path != "" {
		w.named, err = os.Stat(path)
		if err != nil {
			return nil, explain(path, err)
		}
	}
	return w, nil
}

func (w *watchedFile) Read(p []byte) (int, error) {
	n, err := w.file.Read(p)
	w.left -= int64(n)
	if w.left < 0 && !sizeIsNominal(w.before) {
		return 0, &ChangedError{w.shown, Grew}
	}
	if err == io.EOF {
		return n, cmp.Or(w.checkEnd(), io.EOF)
	}
	if err != nil {
		return n, explain(w.shown, err)
	}
	return n, nil
}

func (w *watchedFile) checkEnd() error {
	if w.left > 0 && !sizeIsNominal(w.before) {
		return &ChangedError{w.shown, Shrank}
	}
	if w.named != nil {
		now, err := os.Stat(w.shown)
		if err != nil {
			return explain(w.shown, err)
		}
		if !os.SameFile(w.named, now) {
			return &ChangedError{w.shown, Replaced}
		}
	}
	after, err := w.file.Stat()
	if err != nil {
		return explain(w.shown, err)
	}
	if change := compare(stateOf(w.before), stateOf(after)); change != "" {
		return &ChangedError{w.shown, change}
	}
	return nil
}

// explain words an error about a file that was there a moment ago, under the path that the user knows.
func explain(shown string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &ChangedError{shown, Removed}
	}
	return cannotRead(shown, err)
}

func cannotRead(shown string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", shown, err)
}
