//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sss/sss/internal/wrap/lock"
)

func TestKitsNeedFewOpenFiles(t *testing.T) {
	dir := t.TempDir()
	out, code := shell(t, dir, "ulimit -n 32; echo secret | sss-with-page split -k 2 -n 20 --kit -o kits")
	// Each kit is a folder with four files.
	if files := filesIn(t, filepath.Join(dir, "kits")); code != exitDone || len(files) != 20*6 {
		t.Errorf("exit %d, and %d files:\n%s", code, len(files), out)
	}
}

func TestTheFileToSplitIsWatched(t *testing.T) {
	for _, size := range []int{0, 10000} {
		path := filepath.Join(t.TempDir(), "secret")
		if err := os.WriteFile(path, make([]byte, size), 0o600); err != nil {
			t.Fatal(err)
		}
		f, err := openSecret(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		defer f.Close()
		src, err := secretReader(t.Context(), f, path)
		if err := errors.Join(err, os.Truncate(path, 5000)); err != nil {
			t.Fatal(err)
		}
		_, err = io.ReadAll(src)
		if _, ok := errors.AsType[*lock.ChangedError](err); !ok {
			t.Errorf("from %d bytes: got %v", size, err)
		}
	}
}

func TestWarningsAboutFileSystems(t *testing.T) {
	if lines := fileWarnings(false, nil); lines != nil {
		t.Errorf("got %q", lines)
	}
	lines := fileWarnings(true, []string{"usb/secret"})
	if len(lines) != 2 || !strings.Contains(lines[1], "usb/secret") {
		t.Errorf("got %q", lines)
	}
}
