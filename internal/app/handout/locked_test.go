package handout

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

func papers(t *testing.T) string {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "will"), noise(100000), 0o600))
	check(t, os.WriteFile(filepath.Join(dir, "deed"), noise(20), 0o600))
	return dir
}

func TestLockingThatFailsKeepsNothing(t *testing.T) {
	p, top := newPlan(t)
	p.Lock = filepath.Join(top, "locked.age")
	p.Manifest = filepath.Join(top, "manifest")

	_, err := p.LockFile(t.Context(), strings.NewReader(""), 0)
	wantNothingKept(t, top, err, ErrEmpty)

	cut := io.MultiReader(strings.NewReader("start"), iotest.ErrReader(io.ErrUnexpectedEOF))
	_, err = p.LockFile(t.Context(), cut, 0)
	wantNothingKept(t, top, err, io.ErrUnexpectedEOF)

	_, err = p.LockFolder(t.Context(), t.TempDir())
	wantNothingKept(t, top, err, lock.ErrNoFiles)

	dir := papers(t)
	p.Progress = func(shamir.Progress) { check(t, os.Truncate(filepath.Join(dir, "will"), 1)) }
	_, err = p.LockFolder(t.Context(), dir)
	changed, ok := errors.AsType[*lock.ChangedError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	wantNothingKept(t, top, err, changed)

	p.Dir = ""
	p.Print = func([]byte) error { return io.ErrClosedPipe }
	_, err = p.LockFile(t.Context(), strings.NewReader("will"), 0)
	wantNothingKept(t, top, err, io.ErrClosedPipe)
}

func TestWhatWasLockedIsCounted(t *testing.T) {
	p, top := newPlan(t)
	p.Lock = filepath.Join(top, "folder.age")
	r, err := p.LockFolder(t.Context(), papers(t))
	if c := r.Contents; err != nil || c.Files != 2 || c.Bytes != 100020 || c.Warnings() != nil {
		t.Errorf("a folder: got %d files, %d bytes, %q and %v", c.Files, c.Bytes, c.Warnings(), err)
	}
	p, top = newPlan(t)
	p.Lock = filepath.Join(top, "pipe.age")
	r, err = p.LockFile(t.Context(), strings.NewReader("12345"), 0)
	if c := r.Contents; err != nil || c.Files != 1 || c.Bytes != 5 || c.Warnings() != nil {
		t.Errorf("a pipe: got %d files, %d bytes, %q and %v", c.Files, c.Bytes, c.Warnings(), err)
	}
}

func TestOutputInsideTheFolder(t *testing.T) {
	p, _ := newPlan(t)
	dir := papers(t)
	p.Lock = filepath.Join(dir, "locked.age")
	p.Manifest = filepath.Join(dir, "manifest")
	p.Dir = filepath.Join(dir, "new", "shares")
	r, err := p.LockFolder(t.Context(), dir)
	want := append([]string{p.Lock, p.Manifest}, r.Paths...)
	if c := r.Contents; err != nil || c.Files != 2 || !slices.Equal(c.Inside, want) || len(c.Warnings()) != 1 {
		t.Errorf("got %d files, %q and %v", c.Files, c.Inside, err)
	}

	p, top := newPlan(t)
	p.Lock = filepath.Join(top, "locked.age")
	p.Dir = ""
	p.Print = func([]byte) error { return nil }
	redirected := filepath.Join(dir, "deed")
	p.PrintsTo, err = os.Stat(redirected)
	check(t, err)
	r, err = p.LockFolder(t.Context(), dir)
	if err != nil || !slices.Equal(r.Contents.Inside, []string{redirected}) {
		t.Errorf("standard output: got %q and %v", r.Contents.Inside, err)
	}
}

func TestWarningsOfNamesAreBounded(t *testing.T) {
	folder := &lock.Folder{Unportable: make([]lock.Finding, 500)}
	lines := Contents{Folder: folder}.Warnings()
	if len(lines) != 12 || !strings.Contains(lines[10], "490") {
		t.Errorf("got %q", lines)
	}
}
