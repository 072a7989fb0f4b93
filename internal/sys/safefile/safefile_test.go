package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func count(t *testing.T, dir string) int {
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	return len(entries)
}

func TestWriteFiles(t *testing.T) {
	dir := t.TempDir()
	a, b, c := filepath.Join(dir, "a"), filepath.Join(dir, "b"), filepath.Join(dir, "c")
	if err := WriteFiles([]string{a, b}, [][]byte{{1}, {2}}); err != nil {
		t.Fatal(err)
	}
	if err := WriteFiles([]string{c, b}, [][]byte{{3}, {4}}); !errors.Is(err, fs.ErrExist) {
		t.Errorf("over a file: %v", err)
	}
	info, _ := os.Stat(b)
	if data, _ := os.ReadFile(b); string(data) != "\x02" || count(t, dir) != 2 || runtime.GOOS != "windows" && info.Mode() != 0o600 {
		t.Errorf("b holds %q with mode %v, among %d files", data, info.Mode(), count(t, dir))
	}
}

func TestANameTakenMeanwhileUndoesTheCommit(t *testing.T) {
	dir := t.TempDir()
	a, _ := Create(filepath.Join(dir, "a"))
	b, _ := Create(filepath.Join(dir, "b"))
	if !IsPartial(a.file.Name()) || IsPartial(a.path) {
		t.Error("IsPartial")
	}
	os.WriteFile(b.path, []byte("theirs"), 0o644)
	err := Commit(a, b)
	a.Discard()
	b.Discard()
	if data, _ := os.ReadFile(b.path); !errors.Is(err, fs.ErrExist) || string(data) != "theirs" || count(t, dir) != 1 {
		t.Errorf("error %v; b holds %q, among %d files", err, data, count(t, dir))
	}
}

func TestADanglingLinkIsNotFollowed(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "link")
	if err := os.Symlink(filepath.Join(dir, "elsewhere"), link); err != nil {
		t.Skip(err)
	}
	if _, err := Create(link); !errors.Is(err, fs.ErrExist) {
		t.Errorf("error %v", err)
	}
}

func TestInFolder(t *testing.T) {
	dir, fault := t.TempDir(), errors.New("fault")
	deep := filepath.Join(dir, "x", "y")
	if err := InFolder(deep, func() error { return fault }); err != fault || count(t, dir) != 0 {
		t.Errorf("error %v, and %d left", err, count(t, dir))
	}
	if err := InFolder(deep, func() error { return WriteFiles([]string{filepath.Join(deep, "f")}, [][]byte{nil}) }); err != nil || count(t, deep) != 1 {
		t.Errorf("error %v", err)
	}
}

func TestAFileSystemThatCannotSync(t *testing.T) {
	defer func() { fsync = (*os.File).Sync }()
	for answer, goesOn := range map[syscall.Errno]bool{syscall.ENOTSUP: true, syscall.ENOTTY: true, syscall.EINVAL: true, syscall.EIO: false, syscall.ENOSPC: false} {
		fsync = func(*os.File) error { return &fs.PathError{Op: "sync", Err: answer} }
		unsynced.Store(false)
		dir := t.TempDir()
		err := WriteFiles([]string{filepath.Join(dir, "a")}, [][]byte{{1}})
		if (err == nil) != goesOn || Unsynced() != goesOn || (count(t, dir) == 1) != goesOn {
			t.Errorf("%v: error %v, unsynced %v, %d files", answer, err, Unsynced(), count(t, dir))
		}
	}
}

func TestChecksLeaveNothing(t *testing.T) {
	dir, long := t.TempDir(), strings.Repeat("n", 300)
	if err := errors.Join(Check(filepath.Join(dir, "a")), CheckFolder(dir), CheckFolder(filepath.Join(dir, "x", "y"))); err != nil {
		t.Error(err)
	}
	if Check(filepath.Join(dir, long)) == nil || CheckFolder(filepath.Join(dir, long)) == nil || Check(filepath.Join(dir, "x", "y")) == nil {
		t.Error("an impossible name passed")
	}
	if n := count(t, dir); n != 0 {
		t.Errorf("%d left", n)
	}
}
