package handout

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func noise(size int) []byte {
	b := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(b)
	return b
}

var twoOfThree = shamir.Scheme{Threshold: 2, Holders: 3}

// newRequest returns a request whose output all goes into an empty folder, and that folder.
func newRequest(t *testing.T) (Request, string) {
	top := t.TempDir()
	return Request{Scheme: twoOfThree, Folder: filepath.Join(top, "shares")}, top
}

func wantNothingKept(t *testing.T, top string, err, want error) {
	t.Helper()
	left, _ := os.ReadDir(top)
	if !errors.Is(err, want) || len(left) > 0 {
		t.Errorf("got %v, want %v; %d entries are left", err, want, len(left))
	}
}

// A faultyDisk is an empty reader that, when it is read, flips a byte of a file that is being written.
type faultyDisk struct {
	t      *testing.T
	folder string
}

func (d faultyDisk) Read([]byte) (int, error) {
	const offset = 1000
	entries, err := os.ReadDir(d.folder)
	check(d.t, err)
	f, err := os.OpenFile(filepath.Join(d.folder, entries[0].Name()), os.O_RDWR, 0)
	check(d.t, err)
	b := make([]byte, 1)
	_, err = f.ReadAt(b, offset)
	check(d.t, err)
	_, err = f.WriteAt([]byte{^b[0]}, offset)
	check(d.t, err, f.Close())
	return 0, io.EOF
}

// damagingSecret returns a secret so long that the start of the output is on the disk when it ends.
func damagingSecret(t *testing.T, folder string) io.Reader {
	return io.MultiReader(bytes.NewReader(noise(3<<20)), faultyDisk{t, folder})
}

func TestCheckCatchesALockedFileThatWasWrittenWrongly(t *testing.T) {
	r, top := newRequest(t)
	r.SecretKind = shamir.LockedFile
	r.LockInto = filepath.Join(r.Folder, "locked.age")
	r.ReadBack = true
	_, err := r.Deal(t.Context(), Input{Reader: damagingSecret(t, r.Folder)}, Output{})
	wantNothingKept(t, top, err, errReadBack)
}

func TestCheckCatchesABinaryShareThatWasWrittenWrongly(t *testing.T) {
	r, top := newRequest(t)
	r.ReadBack = true
	_, err := r.Deal(t.Context(), Input{Reader: damagingSecret(t, r.Folder)}, Output{})
	wantNothingKept(t, top, err, errUnproved)
}

func split(t *testing.T, secret string) shamir.Shares {
	shares, err := shamir.Scheme{Threshold: 2, Holders: 3}.Split([]byte(secret))
	check(t, err)
	return shares
}

func linesOf(t *testing.T, shares ...shamir.Share) (lines [][]byte) {
	for _, s := range shares {
		line, err := Line(s)
		check(t, err)
		lines = append(lines, line)
	}
	return lines
}

func TestTheProofOfTextShares(t *testing.T) {
	const secret = "correct horse"
	shares, others := split(t, secret), split(t, secret)
	good := linesOf(t, shares...)
	check(t, prove(t.Context(), []byte(secret), good, nil))

	mistyped := slices.Clone(good[2])
	if mistyped[60] == 'q' {
		mistyped[60] = 'p'
	} else {
		mistyped[60] = 'q'
	}
	faults := map[string][][]byte{
		"another secret":         linesOf(t, split(t, "correct horsE")...),
		"a share twice":          {good[0], good[1], good[1]},
		"a trace for a share":    linesOf(t, shares[0], shares[1], shares[2].Trace()),
		"a share of another set": linesOf(t, shares[0], shares[1], others[2]),
		"a share to be mended":   {good[0], good[1], mistyped},
		"an empty text":          {good[0], good[1], nil},
		"a stray line":           {good[0], good[1], slices.Concat(good[2], good[2][:90])},
		"too few shares":         good[:1],
	}
	for name, texts := range faults {
		if prove(t.Context(), []byte(secret), texts, nil) == nil {
			t.Errorf("%s passed", name)
		}
	}

	otherManifest, err := shamir.NewManifest(t.Context(), others...)
	check(t, err)
	if prove(t.Context(), []byte(secret), good, otherManifest) == nil {
		t.Error("the manifest of another set passed")
	}
}

func TestUnprovedSharesAreNotWritten(t *testing.T) {
	r, top := newRequest(t)
	other := recovered(t, split(t, "another"))
	_, err := dealer{Request: r}.dealText(t.Context(), Secret{Text: []byte("one secret"), old: other.Secret})
	wantNothingKept(t, top, err, errUnproved)
}

func TestAnInterruptedDealingKeepsNothing(t *testing.T) {
	r, top := newRequest(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupt := func(done shamir.Progress) {
		if done.Done == 100000 {
			cancel()
		}
	}
	_, err := r.Deal(ctx, Input{Reader: bytes.NewReader(noise(100000))}, Output{Progress: interrupt})
	wantNothingKept(t, top, err, context.Canceled)
}

func TestBinarySharesMustBeOfTheSetThatIsAnnounced(t *testing.T) {
	r, top := newRequest(t)
	var files []*safefile.File
	var writers []io.WriterAt
	for _, name := range []string{"a", "b", "c"} {
		f, err := safefile.Create(filepath.Join(top, name))
		check(t, err)
		defer f.Discard()
		files = append(files, f)
		writers = append(writers, f)
	}
	set, err := r.Scheme.SplitStream(t.Context(), writers, bytes.NewReader(noise(100)), nil)
	check(t, err, proveBinary(t.Context(), files, set, nil))
	set.Fingerprint[0] ^= 1
	if err := proveBinary(t.Context(), files, set, nil); !errors.Is(err, errUnproved) {
		t.Errorf("got %v", err)
	}
}

// A fault in dealing can give a manifest of shares that agree with each other, and yet are not the ones
// that the secret has a digest of. The true shares are all good beside it, and must still not pass.
func TestSharesThatAccuseTheirDealerAreNotProved(t *testing.T) {
	const secret = "correct horse"
	var moved shamir.Shares
	var listed []*manifest.Share
	dealt := split(t, secret)
	for _, s := range dealt {
		set := s.Set()
		parts := [][]byte{make([]byte, set.PartSize), make([]byte, set.PartSize)}
		for j, part := range parts {
			_, err := s.Part(j).ReadAt(part, 0)
			check(t, err)
		}
		parts[1][0] ^= 1 // the polynomial gains a multiple of x, which leaves the secret as it is
		share, err := shamir.NewShare(set, s.Holder(), bytes.NewReader(parts[0]), bytes.NewReader(parts[1]))
		check(t, err)
		moved = append(moved, share)
		inner := format.Set{
			Scheme:      format.Scheme{Threshold: set.Threshold, Holders: set.Holders, Parts: set.Parts},
			Version:     format.Plain,
			PartSize:    set.PartSize,
			Fingerprint: format.Fingerprint(set.Fingerprint),
		}
		listed = append(listed, manifest.NewShare(inner, byte(s.Holder()), parts))
	}
	text, err := manifest.Build(nil, listed).Text(manifest.Labels{})
	var m shamir.Manifest
	check(t, err, m.UnmarshalText(text))
	for name, shares := range map[string]shamir.Shares{"the listed shares": moved, "the true shares": dealt} {
		if err := prove(t.Context(), []byte(secret), linesOf(t, shares...), &m); !errors.Is(err, errUnproved) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
