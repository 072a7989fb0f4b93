package handout

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"filippo.io/age"
	"filippo.io/age/armor"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

const (
	horse    = "correct horse"
	phrase12 = "legal winner thank year wave sausage worth useful legal winner thank yellow"
)

func build(t *testing.T, r Request, secret Secret) *Bundle {
	t.Helper()
	bundle, err := r.Build(t.Context(), secret)
	check(t, err)
	return bundle
}

func plain(text string) Secret { return Secret{Text: []byte(text)} }

// contents returns the files of a bundle by their paths, which are written with slashes.
func contents(t *testing.T, b *Bundle) map[string][]byte {
	files := map[string][]byte{}
	for _, f := range b.Files {
		data, err := io.ReadAll(f.reader())
		check(t, err)
		files[filepath.ToSlash(f.Path)] = data
	}
	return files
}

func sharesIn(t *testing.T, texts ...[]byte) (shares shamir.Shares) {
	for _, text := range texts {
		found, err := shamir.Parse("", text)
		check(t, err)
		for _, c := range found {
			if !c.Share.IsZero() {
				shares = append(shares, c.Share)
			}
		}
	}
	return shares
}

func recovered(t *testing.T, shares shamir.Shares) Existing {
	t.Helper()
	var c shamir.Collector
	for _, s := range shares {
		check(t, c.Add(shamir.Contribution{Share: s}))
	}
	secret, report, err := c.Recover(t.Context())
	check(t, err)
	return Existing{Secret: secret, Set: report.Set}
}

func wantSecret(t *testing.T, want string, texts ...[]byte) {
	t.Helper()
	got, _, err := shamir.Recover(t.Context(), sharesIn(t, texts...)...)
	if err != nil || string(got) != want {
		t.Errorf("recovered %d bytes, %v", len(got), err)
	}
}

func decrypt(file []byte, id age.Identity) ([]byte, error) {
	r, err := age.Decrypt(armor.NewReader(bytes.NewReader(file)), id)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func newIdentities(t *testing.T, count int) (ids []age.Identity, recipients []age.Recipient) {
	for range count {
		id, err := age.GenerateX25519Identity()
		check(t, err)
		ids = append(ids, id)
		recipients = append(recipients, id.Recipient())
	}
	return ids, recipients
}

func TestBuildLines(t *testing.T) {
	b := build(t, Request{Scheme: twoOfThree}, plain(horse))
	if len(b.Lines) != 3 || b.Files != nil {
		t.Fatalf("got %d lines and %d files", len(b.Lines), len(b.Files))
	}
	wantSecret(t, horse, b.Lines[0], b.Lines[2])
	if want := (advice.Dealing{Set: sharesIn(t, b.Lines[0])[0].Set()}); !reflect.DeepEqual(b.Result, want) {
		t.Errorf("got %+v", b.Result)
	}
}

func TestBuildMakesKitsWithoutTheDisk(t *testing.T) {
	t.Chdir(t.TempDir())
	r := Request{
		Scheme: shamir.Scheme{Threshold: 2, Holders: 2}, Names: []string{"Ada", "../the bank"},
		Folder: "out", Kits: true, RecoveryPage: []byte("page"), Manifest: "m.txt", Labels: Labels{Title: "My will"},
	}
	locked := &LockedFile{Name: "share-1.age", Data: io.NewSectionReader(strings.NewReader("locked"), 0, 6)}
	key := Secret{Text: shamir.NewPassphrase(), kind: shamir.LockedFile, opens: locked}
	b := build(t, r, key)
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("Build wrote %v", left)
	}

	isPublic := map[string]bool{}
	for _, f := range b.Files {
		isPublic[filepath.ToSlash(f.Path)] = f.Public
	}
	want := map[string]bool{"m.txt": true}
	for _, base := range []string{"share-1-Ada", "share-2-the-bank"} {
		kit := "out/" + base + "/"
		want[kit+base+".txt"] = false
		want[kit+base+".html"] = false
		want[kit+"READ-ME.txt"] = true
		want[kit+"KIT-CHECKSUMS.txt"] = true
		want[kit+"recover.html"] = true
		want[kit+"locked-share-1.age"] = true
	}
	if !reflect.DeepEqual(isPublic, want) {
		t.Errorf("got %v", isPublic)
	}

	files := contents(t, b)
	wantSecret(t, string(key.Text),
		files["out/share-1-Ada/share-1-Ada.txt"], files["out/share-2-the-bank/share-2-the-bank.html"])
	if got := files["out/share-2-the-bank/locked-share-1.age"]; string(got) != "locked" {
		t.Errorf("the second kit's locked file is %q", got)
	}
	var m shamir.Manifest
	check(t, m.UnmarshalText(files["m.txt"]))
	if m.Title != r.Title || !slices.Equal(m.Names, r.Names) || m.Code() != b.Result.Manifest.Code {
		t.Errorf("the manifest has %q and %q", m.Title, m.Names)
	}
	kits := []string{filepath.Join("out", "share-1-Ada"), filepath.Join("out", "share-2-the-bank")}
	if !slices.Equal(b.Result.Paths, kits) || *b.Result.Kits != (advice.NewKits{SizeLimit: maxKitFile}) {
		t.Errorf("got %q and %+v", b.Result.Paths, b.Result.Kits)
	}

	b.Clear()
	for _, f := range b.Files {
		if !f.Public && len(bytes.Trim(f.Data, "\x00")) > 0 {
			t.Errorf("%s was not cleared", f.Path)
		}
	}
	if string(r.RecoveryPage) != "page" {
		t.Error("the caller's page was cleared")
	}
}

func TestKitsSayWhyTheyLackTheLockedFile(t *testing.T) {
	r := Request{Scheme: twoOfThree, Folder: "out", Kits: true, RecoveryPage: []byte("page")}
	tests := map[advice.NewKits]*LockedFile{
		{SizeLimit: maxKitFile, LockedFileMissing: true}: nil,
		{SizeLimit: maxKitFile, LockedFileTooLarge: true}: {
			Name: "large.age",
			Data: io.NewSectionReader(nil, 0, maxKitFile+1),
		},
	}
	for want, locked := range tests {
		b := build(t, r, Secret{Text: shamir.NewPassphrase(), kind: shamir.LockedFile, opens: locked})
		if *b.Result.Kits != want || len(b.Files) != 3*5 {
			t.Errorf("got %+v and %d files", b.Result.Kits, len(b.Files))
		}
	}
}

func TestEachHolderOpensOnlyTheirOwnFiles(t *testing.T) {
	ids, recipients := newIdentities(t, 3)
	b := build(t, Request{Scheme: twoOfThree, Recipients: recipients, Folder: "out", Cards: true}, plain(horse))
	if len(b.Files) != 6 || b.Result.CardSuffix != ".html.age" || !b.Result.Encrypted {
		t.Fatalf("got %d files and %+v", len(b.Files), b.Result)
	}
	for i, f := range b.Files {
		owner := i / 2
		for j, id := range ids {
			text, err := decrypt(f.Data, id)
			if (err == nil) != (j == owner) {
				t.Errorf("%s with key %d: %v", f.Path, j, err)
			}
			if err == nil && sharesIn(t, text)[0].Holder() != owner+1 {
				t.Errorf("%s has another holder's share", f.Path)
			}
		}
	}
}

func TestBuildKeepsAPhraseAsOne(t *testing.T) {
	secret, err := Phrase([]byte(strings.ToUpper(phrase12) + "\r\n"))
	check(t, err)
	b := build(t, Request{Scheme: twoOfThree}, secret)
	wantSecret(t, phrase12, b.Lines...)
	if got := b.Result; got.Words != 12 || got.SecretKind != shamir.WalletPhrase || got.Format != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestBuildValidatesWithTheRealSecret(t *testing.T) {
	r := Request{Scheme: twoOfThree, Folder: "out", Cards: true, SecretKind: shamir.WalletPhrase}
	for size, want := range map[int]Reason{0: EmptySecret, 607: 0, 608: TooLongForCard} {
		if _, err := r.Build(t.Context(), Secret{Text: noise(size)}); ReasonOf(err) != want {
			t.Errorf("%d bytes: got %v", size, err)
		}
	}
}

func TestWriteIsAllOrNone(t *testing.T) {
	r, top := newRequest(t)
	r.Kits = true
	r.RecoveryPage = []byte("page")
	r.Manifest = filepath.Join(top, "manifest")
	b := build(t, r, plain(horse))

	check(t, os.WriteFile(r.Manifest, []byte("mine"), 0o600))
	err := b.Write(t.Context(), nil)
	kept, _ := os.ReadFile(r.Manifest)
	if string(kept) != "mine" {
		t.Error("a file was replaced")
	}
	check(t, os.Remove(r.Manifest))
	wantNothingKept(t, top, err, fs.ErrExist)

	check(t, b.Write(t.Context(), nil))
	for path, want := range contents(t, b) {
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s differs: %v", path, err)
		}
	}
	if err := r.CheckPaths(); !errors.Is(err, fs.ErrExist) {
		t.Errorf("dealing there again: got %v", err)
	}
}

// onceReader fails the test if it is read after its end, as a terminal would ask again.
type onceReader struct {
	t     *testing.T
	r     io.Reader
	ended bool
}

func (o *onceReader) Read(p []byte) (int, error) {
	if o.ended {
		o.t.Error("read after the end")
	}
	n, err := o.r.Read(p)
	o.ended = err != nil
	return n, err
}

func TestTheSizeChoosesTextOrBinary(t *testing.T) {
	tests := []struct {
		size   int
		binary bool
		suffix string
	}{
		{shamir.MaxTextSecret, false, TextSuffix},
		{shamir.MaxTextSecret + 1, false, BinarySuffix},
		{5000, true, BinarySuffix},
	}
	for _, test := range tests {
		r, _ := newRequest(t)
		r.Binary = test.binary
		secret := noise(test.size)
		result, err := r.Deal(t.Context(), Input{Reader: &onceReader{t: t, r: bytes.NewReader(secret)}}, Output{})
		check(t, err)
		if !slices.Equal(result.Paths, r.holderPaths(test.suffix)) {
			t.Fatalf("%+v: got %q", test, result.Paths)
		}
		first, _ := os.ReadFile(result.Paths[0])
		last, _ := os.ReadFile(result.Paths[2])
		wantSecret(t, string(secret), first, last)
	}
}

func TestALongSecretIsNeverDealtInTheClearInstead(t *testing.T) {
	r, top := newRequest(t)
	_, r.Recipients = newIdentities(t, 3)
	_, err := r.Deal(t.Context(), Input{Reader: bytes.NewReader(noise(shamir.MaxTextSecret + 1))}, Output{})
	if left, _ := os.ReadDir(top); ReasonOf(err) != TooLongToEncrypt || len(left) > 0 {
		t.Errorf("got %v, and %d entries", err, len(left))
	}
}

func TestDoubtsAboutTheInputAreReported(t *testing.T) {
	for _, isPipe := range []bool{false, true} {
		input := Input{Reader: strings.NewReader(phrase12 + "\r\n"), IsPipe: isPipe}
		got, err := Request{Scheme: twoOfThree}.Deal(t.Context(), input, Output{Lines: io.Discard})
		if err != nil || !got.PhraseAsBytes || got.PipedWithCRLF != isPipe || got.PipedAsUTF16 {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
