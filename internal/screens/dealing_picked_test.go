//go:build unix

package screens

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/wrap/lock"
)

func TestWhatCannotBeProtectedIsRefusedWhenPicked(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if _, _, err := startOfPicked(t.Context(), dir); !errors.Is(err, lock.ErrNoFiles) {
		t.Errorf("an empty folder: got %v", err)
	}
	pipe := filepath.Join(dir, "pipe")
	if err := unix.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, _, err := startOfPicked(t.Context(), pipe); err == nil {
		t.Error("a pipe passed")
	}
}

func TestAFileThatIsSwappedAfterItWasPicked(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "will")
	if err := os.WriteFile(path, []byte("my will"), 0o600); err != nil {
		t.Fatal(err)
	}
	u, _ := dealing(t, Dealing{Given: given(handout.Request{Names: []string{"a", "b"}, Folder: "out", Binary: true})})
	u.chooses("A file or a folder")
	u.sees("Which file")
	u.enters(path, "It takes")
	u.enters("", "Is this right?")
	if err := errors.Join(os.Rename(path, path+"-moved"), os.Symlink(path+"-moved", path)); err != nil {
		t.Fatal(err)
	}
	u.chooses("Make the shares")
	u.sees("was replaced")
}
