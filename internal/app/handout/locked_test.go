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

// newLockRequest is newRequest for a locked file.
func newLockRequest(t *testing.T) (Request, string) {
	r, top := newRequest(t)
	r.SecretKind = shamir.LockedFile
	r.LockInto = filepath.Join(top, "locked.age")
	return r, top
}

func typed(text string) Input { return Input{Reader: strings.NewReader(text)} }

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestLockingThatFailsKeepsNothing(t *testing.T) {
	r, top := newLockRequest(t)
	r.Manifest = filepath.Join(top, "manifest")

	_, err := r.Deal(t.Context(), typed(""), Output{})
	wantNothingKept(t, top, err, ErrEmpty)

	cut := io.MultiReader(strings.NewReader("start"), iotest.ErrReader(io.ErrUnexpectedEOF))
	_, err = r.Deal(t.Context(), Input{Reader: cut}, Output{})
	wantNothingKept(t, top, err, io.ErrUnexpectedEOF)

	_, err = r.Deal(t.Context(), Paths{t.TempDir()}, Output{})
	wantNothingKept(t, top, err, lock.ErrNoFiles)

	dir := papers(t)
	truncate := func(shamir.Progress) { check(t, os.Truncate(filepath.Join(dir, "will"), 1)) }
	_, err = r.Deal(t.Context(), Paths{dir}, Output{Progress: truncate})
	changed, ok := errors.AsType[*lock.ChangedError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	wantNothingKept(t, top, err, changed)

	r.Folder = ""
	_, err = r.Deal(t.Context(), typed("will"), Output{Lines: closedPipe{}})
	wantNothingKept(t, top, err, io.ErrClosedPipe)
}

func TestWhatWasLockedIsCounted(t *testing.T) {
	r, _ := newLockRequest(t)
	result, err := r.Deal(t.Context(), Paths{papers(t)}, Output{})
	check(t, err)
	if l := result.Locked; l.Files != 2 || l.Bytes != 100020 || l.Folder == nil || l.OutputsInside != nil {
		t.Errorf("a folder: got %+v", l)
	}
	r, _ = newLockRequest(t)
	result, err = r.Deal(t.Context(), typed("12345"), Output{})
	check(t, err)
	if l := result.Locked; l.Files != 1 || l.Bytes != 5 || l.Folder != nil || l.Path != r.LockInto {
		t.Errorf("a pipe: got %+v", l)
	}
}

func TestOutputInsideTheFolder(t *testing.T) {
	r, _ := newLockRequest(t)
	dir := papers(t)
	r.LockInto = filepath.Join(dir, "locked.age")
	r.Manifest = filepath.Join(dir, "manifest")
	r.Folder = filepath.Join(dir, "new", "shares")
	result, err := r.Deal(t.Context(), Paths{dir}, Output{})
	check(t, err)
	want := append([]string{r.LockInto, r.Manifest}, result.Paths...)
	if l := result.Locked; l.Files != 2 || !slices.Equal(l.OutputsInside, want) {
		t.Errorf("got %d files and %q", l.Files, l.OutputsInside)
	}

	r, _ = newLockRequest(t)
	r.Folder = ""
	redirected := filepath.Join(dir, "deed")
	info, err := os.Stat(redirected)
	check(t, err)
	result, err = r.Deal(t.Context(), Paths{dir}, Output{Lines: io.Discard, LinesFile: info})
	check(t, err)
	if inside := result.Locked.OutputsInside; !slices.Equal(inside, []string{redirected}) {
		t.Errorf("standard output: got %q", inside)
	}
}
