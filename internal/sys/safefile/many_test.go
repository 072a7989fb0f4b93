package safefile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

func numbered(dir string, n int) []Entry {
	entries := make([]Entry, n)
	for i := range entries {
		entries[i] = Entry{Path: filepath.Join(dir, fmt.Sprint(i)), Data: strings.NewReader(fmt.Sprint("file ", i))}
	}
	return entries
}

func TestOnlyAFewFilesWaitForTheDisk(t *testing.T) {
	defer func() { fsync = (*os.File).Sync }()
	synctest.Test(t, func(t *testing.T) {
		const n = 40
		dir := t.TempDir()
		var syncs atomic.Int64
		disk := make(chan struct{})
		fsync = func(*os.File) error {
			syncs.Add(1)
			<-disk
			return nil
		}
		done := make(chan error)
		go func() { done <- WriteAll(t.Context(), numbered(dir, n)) }()
		synctest.Wait()
		if syncs.Load() != maxWorkers || count(t, dir) != maxWorkers {
			t.Errorf("%d files are open, and %d are being synced", count(t, dir), syncs.Load())
		}
		close(disk)
		err := <-done
		last, _ := os.ReadFile(filepath.Join(dir, "39"))
		if err != nil || syncs.Load() != n || count(t, dir) != n || string(last) != "file 39" {
			t.Errorf("got %v, %d syncs and %d files, the last with %q", err, syncs.Load(), count(t, dir), last)
		}
	})
}

func TestOneFailureAmongManyLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	entries := numbered(dir, 20)
	entries[13].Data = iotest.ErrReader(io.ErrNoProgress)
	if err := WriteAll(t.Context(), entries); !errors.Is(err, io.ErrNoProgress) || count(t, dir) != 0 {
		t.Errorf("got %v, and %d files", err, count(t, dir))
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteAll(ctx, numbered(dir, 20)); !errors.Is(err, context.Canceled) || count(t, dir) != 0 {
		t.Errorf("got %v, and %d files", err, count(t, dir))
	}
}

func TestAFileSystemThatIgnoresTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no modes")
	}
	defer func() { fsync = (*os.File).Sync }()
	for mode, open := range map[os.FileMode]bool{0o600: false, 0o700: false, 0o640: true, 0o604: true, 0o777: true} {
		fsync = func(f *os.File) error { return f.Chmod(mode) }
		exposed.paths = nil
		entries := numbered(t.TempDir(), 2)
		entries[0].Public = true
		var want []string
		if open {
			want = []string{entries[1].Path}
		}
		if err := WriteAll(t.Context(), entries); err != nil || !slices.Equal(Exposed(), want) {
			t.Errorf("mode %v: got %q and %v", mode, Exposed(), err)
		}
	}
}
