package lock

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"filippo.io/age"

	"github.com/sss/sss/shamir"
)

// recovered returns the secret of the shares.
func recovered(t testing.TB, shares shamir.Shares, err error) *shamir.Secret {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var c shamir.Collector
	for _, s := range shares {
		c.Add(shamir.Contribution{Source: "share", Share: s})
	}
	secret, _, err := c.Recover(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return secret
}

var twoOfTwo = shamir.Scheme{Threshold: 2, Holders: 2}

// newRenewableSet deals an age key, and returns it as it is recovered, with its lock key.
func newRenewableSet(t testing.TB) (*shamir.Secret, LockKey) {
	identity, key, err := NewAgeKey()
	if err != nil {
		t.Fatal(err)
	}
	shares, err := twoOfTwo.SplitAgeKey(identity)
	secret := recovered(t, shares, err)
	if shown, _ := secret.Bytes(t.Context()); !bytes.Equal(shown, identity) || secret.Kind() != shamir.AgeKey {
		t.Fatal("the key does not come back as age wrote it")
	}
	key.Fingerprint = shares[0].Set().Fingerprint
	return secret, key
}

func editionOf(t testing.TB, key LockKey, size int) (contents, file []byte) {
	contents = make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(contents)
	var out bytes.Buffer
	err := key.Lock(t.Context(), &out, func(w io.Writer) error {
		_, err := w.Write(contents)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return contents, out.Bytes()
}

func streamed(t testing.TB, secret *shamir.Secret, file []byte, w io.Writer) error {
	f, err := Open(t.Context(), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), secret)
	if err != nil {
		return err
	}
	return f.Stream(t.Context(), w)
}

func TestEditionsOfEverySizeOpen(t *testing.T) {
	secret, key := newRenewableSet(t)
	identity, _ := secret.Bytes(t.Context())
	for _, size := range []int{0, 1, 64 << 10, blockSize - 1, blockSize, 5*blockSize + 1} {
		contents, file := editionOf(t, key, size)
		var got bytes.Buffer
		if err := streamed(t, secret, file, &got); err != nil || !bytes.Equal(got.Bytes(), contents) {
			t.Errorf("%d bytes came back as %d, with %v", size, got.Len(), err)
		}
		r, err := age.Decrypt(bytes.NewReader(file), parseIdentities(identity)...)
		if err != nil {
			t.Fatal(err)
		}
		if byAge, err := io.ReadAll(r); err != nil || !bytes.Equal(byAge, contents) {
			t.Errorf("age does not open %d bytes: %v", size, err)
		}
	}
}

func TestABadEditionReleasesNothing(t *testing.T) {
	secret, key := newRenewableSet(t)
	_, otherKey := newRenewableSet(t)
	_, file := editionOf(t, key, 3*blockSize)
	_, foreign := editionOf(t, otherKey, 100)
	flipped := func(at int) []byte {
		damaged := bytes.Clone(file)
		damaged[at] ^= 1
		return damaged
	}
	const chunk = 64<<10 + 16
	for name, test := range map[string]struct {
		file []byte
		want error
	}{
		"another key's":        {foreign, ErrOtherKey},
		"cut in the header":    {file[:500], errBadHeader},
		"cut in a chunk":       {file[:len(file)-1], errEditionCut},
		"cut between chunks":   {file[:len(file)-chunk], errEditionCut},
		"longer":               {append(bytes.Clone(file), 0), errEditionCut},
		"damaged near its end": {flipped(len(file) - chunk - 1), damagedAt(3*blockSize - 128<<10)},
		"with CRLF":            {bytes.ReplaceAll(file, []byte("\n"), []byte("\r\n")), changedLineEnds},
		"empty":                {nil, errNotLocked},
	} {
		var got bytes.Buffer
		if err := streamed(t, secret, test.file, &got); !errors.Is(err, test.want) || got.Len() > 0 {
			t.Errorf("%s: %d bytes were released, with %v", name, got.Len(), err)
		}
	}
}

func TestAnEditionThatChangesGivesOnlyTrueBytes(t *testing.T) {
	secret, key := newRenewableSet(t)
	contents, file := editionOf(t, key, 3*blockSize)
	f, _ := Open(t.Context(), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), secret)
	f.Progress = func(p shamir.Progress) {
		if p.Stage == shamir.Checking && p.Done == p.Total {
			file[len(file)/2] ^= 1
		}
	}
	var got bytes.Buffer
	if err := f.Stream(t.Context(), &got); !errors.Is(err, shamir.ErrChanged) || !bytes.HasPrefix(contents, got.Bytes()) {
		t.Errorf("it gave %d bytes, with %v", got.Len(), err)
	}
}

func TestAPlainSecretUnlocksOnlyIfItIsAnIdentity(t *testing.T) {
	identity, _ := age.GenerateX25519Identity()
	key, err := ParseLockKey([]byte(identity.Recipient().String()))
	if err != nil {
		t.Fatal(err)
	}
	_, file := editionOf(t, key, 10)
	for text, want := range map[string]error{
		"# created: today\r\n" + identity.String() + "\r\n": nil,
		identity.String()[:60]:                              ErrNotAKey,
		"correct horse":                                     ErrNotAKey,
	} {
		shares, err := twoOfTwo.Split([]byte(text))
		secret := recovered(t, shares, err)
		if err := streamed(t, secret, file, io.Discard); err != want || OpensEditions(t.Context(), secret) != (want == nil) {
			t.Errorf("a secret of %d bytes gave %v, not %v", len(text), err, want)
		}
	}
}

func TestALockKeyIsReadAsPeopleSaveIt(t *testing.T) {
	secret, key := newRenewableSet(t)
	_, other := newRenewableSet(t)
	text, line := string(key.Text()), key.recipient.String()
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, file := range map[string]string{
		"as written": text,
		"with CRLF":  "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"in UTF-16":  string(wide),
		"wrapped":    strings.Replace(text, line, line[:70]+"\n  "+line[70:], 1),
	} {
		read, err := ParseLockKey([]byte(file))
		if err != nil || read.Code() != key.Code() || read.Fingerprint != key.Fingerprint {
			t.Errorf("%s: %v", name, err)
		}
	}
	if recipients, err := age.ParseRecipients(strings.NewReader(text)); err != nil || len(recipients) != 1 {
		t.Errorf("age does not read it: %v", err)
	}
	if key.Code() == other.Code() {
		t.Error("two keys have one code")
	}

	identity, _ := secret.Bytes(t.Context())
	for file, want := range map[string]error{
		text + other.recipient.String(): errSeveralKeys,
		text[:len(text)-5]:              errNoLockKey,
		"":                              errNoLockKey,
		string(identity):                errIdentity,
	} {
		if _, err := ParseLockKey([]byte(file)); err != want {
			t.Errorf("a file of %d bytes gave %v, not %v", len(file), err, want)
		}
	}
}

func TestSeveralPathsArePackedUnderTheirNames(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"a/papers", "b"} {
		os.MkdirAll(path, 0o700)
	}
	for _, path := range []string{"a/will.txt", "a/papers/deed.txt", "b/WILL.txt"} {
		os.WriteFile(path, []byte(path), 0o600)
	}
	folder, err := ListFolder(t.Context(), "a/will.txt", "a/papers")
	if err != nil || folder.Files != 2 || !folder.Contains("a/papers/deed.txt") || folder.Contains("b") {
		t.Fatalf("%+v, %v", folder, err)
	}
	var packed bytes.Buffer
	if err := folder.Zip(t.Context(), &packed); err != nil {
		t.Fatal(err)
	}
	r, _ := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	got := map[string]string{}
	for _, file := range r.File {
		opened, _ := file.Open()
		contents, _ := io.ReadAll(opened)
		got[file.Name] = string(contents)
	}
	if want := map[string]string{"will.txt": "a/will.txt", "papers/": "", "papers/deed.txt": "a/papers/deed.txt"}; !maps.Equal(got, want) {
		t.Errorf("the zip has %v", got)
	}

	if _, err := ListFolder(t.Context(), "a/will.txt", "b/WILL.txt"); err == nil {
		t.Error("two files of one name were listed")
	}
	os.WriteFile("a/will.txt", []byte("a new will"), 0o600)
	if _, changed := errors.AsType[*ChangedError](folder.Zip(t.Context(), io.Discard)); !changed {
		t.Error("a file that changed was packed")
	}
}

// The files in testdata were written by sss once, and must open for good. Never make them again.
func TestTheGoldenEditionOpens(t *testing.T) {
	read := func(name string) []byte {
		data, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	found, err := shamir.Parse("shares", read("shares.txt"))
	secret := recovered(t, shamir.Shares{found[0].Share, found[2].Share}, err)
	var contents bytes.Buffer
	if err := streamed(t, secret, read("edition.age"), &contents); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(contents.String(), "correct horse") || !dateAtEnd.Match(contents.Bytes()) {
		t.Error("it lacks its contents or its date")
	}

	key, err := ParseLockKey(read("lock-key.txt"))
	if err != nil || key.Code() != "8b0c7 69f35 583e8 dd7e3" || key.Fingerprint != found[0].Share.Set().Fingerprint {
		t.Fatalf("the lock key has changed: %v", err)
	}
	_, later := editionOf(t, key, 10)
	if err := streamed(t, secret, later, io.Discard); err != nil {
		t.Error(err)
	}
}
