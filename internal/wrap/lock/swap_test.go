//go:build unix

package lock

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"golang.org/x/sys/unix"
)

func TestSwapsInAFolderAreRefused(t *testing.T) {
	outside := t.TempDir()
	put(t, outside+"/sub/z", []byte("KEYS"))
	swaps := map[string]func(name, path, moved string) error{
		"a link that leads out": func(name, path, _ string) error { return os.Symlink(outside+"/"+name, path) },
		"a link to itself":      func(_, path, moved string) error { return os.Symlink(filepath.Base(moved), path) },
		"a link to nothing":     func(_, path, _ string) error { return os.Symlink("nothing", path) },
		"a pipe":                func(_, path, _ string) error { return unix.Mkfifo(path, 0o600) },
	}
	for kind, swap := range swaps {
		for _, name := range []string{"sub/z", "sub"} {
			t.Run(name+" for "+kind, func(t *testing.T) {
				dir, packed, err := packWhile(t, func(dir string) {
					path := dir + "/" + name
					check(t, os.Rename(path, path+"-moved"), swap(name, path, path+"-moved"))
				})
				wantChange(t, err, dir+"/"+name, Replaced)
				if bytes.Contains(packed, []byte("KEYS")) {
					t.Error("the link was followed")
				}
			})
		}
	}
}

func TestTheFolderItselfIsSwapped(t *testing.T) {
	dir, other := t.TempDir()+"/papers", t.TempDir()
	put(t, dir+"/file", []byte("mine"))
	put(t, other+"/file", []byte("not mine"))
	folder := must(ListFolder(t.Context(), dir))
	check(t, os.Rename(dir, dir+"-moved"), os.Symlink(other, dir))
	if _, ok := errors.AsType[*ChangedError](folder.Zip(t.Context(), io.Discard)); !ok {
		t.Error("a link was followed")
	}
	check(t, os.Remove(dir), unix.Mkfifo(dir, 0o600))
	if folder.Zip(t.Context(), io.Discard) == nil {
		t.Error("a pipe was packed")
	}
}

// The last listing cannot see a swap that was undone, so each file is also compared when it is opened.
func TestAFolderIsSwappedAndSwappedBack(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()+"/other"
	put(t, dir+"/sub/z", []byte("mine"))
	put(t, other+"/z", noise(blockSize))
	folder := must(ListFolder(t.Context(), dir))
	check(t, os.Rename(dir+"/sub", other+"-kept"), os.Rename(other, dir+"/sub"))
	undone := false
	err := folder.Zip(t.Context(), writerFunc(func([]byte) {
		if !undone {
			undone = true
			check(t, os.Rename(dir+"/sub", other), os.Rename(other+"-kept", dir+"/sub"))
		}
	}))
	wantChange(t, err, dir+"/sub/z", Grew)
}

func TestAWatchedFileIsSwapped(t *testing.T) {
	other := t.TempDir()
	put(t, other+"/file", []byte("same"))
	swaps := []struct {
		name string
		make func(path string) error
		want Change
	}{
		{"dir/file", func(path string) error { return os.Symlink(other+"/file", path) }, Replaced},
		{"dir/file", func(path string) error { return unix.Mkfifo(path, 0o600) }, Replaced},
		{"dir/file", func(string) error { return nil }, Removed},
		{"dir", func(path string) error { return os.Symlink(other, path) }, Replaced},
	}
	for _, swap := range swaps {
		top := t.TempDir()
		path := top + "/dir/file"
		put(t, path, []byte("same"))
		f := must(os.Open(path))
		defer f.Close()
		r := must(Watch(f, path))
		check(t, os.Rename(top+"/"+swap.name, top+"/moved"), swap.make(top+"/"+swap.name))
		_, err := io.ReadAll(r)
		wantChange(t, err, path, swap.want)
	}
}

func TestAChangeWhoseTimeIsSetBack(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux is the change time compared")
	}
	dir, _, err := packWhile(t, func(dir string) {
		path := dir + "/m"
		before := changeTime(must(os.Stat(path)))
		// The kernel's clock may need a few tries to tick.
		for range 100000 {
			check(t, writeAt(path, 0, "x"), os.Chtimes(path, longAgo, longAgo))
			if !changeTime(must(os.Stat(path))).Equal(before) {
				return
			}
		}
	})
	wantChange(t, err, dir+"/m", Modified)
}

func TestFilesOfTheKernelHaveNoTrueSize(t *testing.T) {
	for _, path := range []string{"/proc/version", "/sys/devices/system/cpu/online"} {
		f, err := os.Open(path)
		if err != nil || runtime.GOOS != "linux" {
			t.Skip("there is no ", path)
		}
		defer f.Close()
		if got, err := io.ReadAll(must(Watch(f, path))); err != nil || len(got) == 0 {
			t.Errorf("%s gave %q and %v", path, got, err)
		}
	}
}

func TestWhatIsFoundInAFolder(t *testing.T) {
	top := t.TempDir()
	dir := top + "/what?"
	for _, name := range []string{"fine", "sub/a:b"} {
		put(t, dir+"/"+name, nil)
	}
	check(t, unix.Mkfifo(dir+"/pipe", 0o600), os.Symlink("fine", dir+"/link"))
	check(t, os.Symlink(dir+"/sub", top+"/shortcut"), os.Symlink(top, dir+"/out"), os.Mkdir(dir+"2", 0o700))
	folder := must(ListFolder(t.Context(), dir))
	paths := func(findings []Finding) (paths []string) {
		for _, f := range findings {
			paths = append(paths, f.Path)
		}
		return paths
	}
	if got := paths(folder.LeftOut); !slices.Equal(got, []string{dir + "/link", dir + "/out", dir + "/pipe"}) {
		t.Errorf("left out %q", got)
	}
	if got := paths(folder.Unportable); !slices.Equal(got, []string{dir, dir + "/sub/a:b"}) {
		t.Errorf("unportable are %q", got)
	}

	t.Chdir(top + "/shortcut")
	for path, want := range map[string]bool{
		dir: true, dir + "/fine": true, top + "/shortcut/a:b": true, ".": true, "..": true,
		top: false, dir + "2": false, dir + "/out": false, "../..": false,
	} {
		if got := folder.Contains(path); got != want {
			t.Errorf("%s: got %v", path, got)
		}
	}
	if n := must(ListFolder(t.Context(), top+"/shortcut")).Files; n != 1 {
		t.Errorf("a link that the user names has %d files", n)
	}
}
