package intake

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/wrap/seal"
	"github.com/sss/sss/shamir"
)

// inRows returns a fresh share as on a card.
func inRows(seed uint64, holder int) string {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(seed, 20)
	line, _ := shares[holder-1].MarshalText()
	var rows string
	for half := range strings.SplitSeq(strings.Replace(strings.ToUpper(string(line)), ":", "\n:", 1), "\n") {
		for row := range slices.Chunk([]byte(half), 40) {
			rows += string(bytes.Join(slices.Collect(slices.Chunk(row, 4)), []byte(" "))) + "\n"
		}
	}
	return rows
}

// summary lists each contribution as its source, its holder and its state, and the notes.
func summary(t *testing.T, found []shamir.Contribution, err error) (all []string, notes string) {
	t.Helper()
	var c shamir.Collector
	if err := errors.Join(err, c.Add(found...)); err != nil {
		t.Fatal(err)
	}
	joined, skipped := c.Contributions()
	for _, c := range joined {
		state := fmt.Sprint(c.Share.Holder(), " ", c.Share.Kind())
		if c.Err == nil && c.Share.IsBinary() {
			_, c.Err = c.Share.Check(t.Context())
		}
		if c.Err != nil || len(c.Mends) > 0 {
			state = "damaged"
		}
		all = append(all, filepath.ToSlash(c.Source)+" "+state)
	}
	for _, s := range skipped {
		notes += filepath.ToSlash(s.Source) + ": " + s.Reason + "\n"
	}
	return all, notes
}

func read(t *testing.T, in *Intake, data string) (all []string, notes string) {
	t.Helper()
	found, err := in.Bytes("f", []byte(data))
	for _, c := range found {
		if c.File != "f" {
			t.Errorf("%s is of the file %q", c.Source, c.File)
		}
	}
	return summary(t, found, err)
}

func TestEveryWrapperGivesOneContribution(t *testing.T) {
	key := seal.GenerateKey()
	in := &Intake{Keys: []*seal.Key{key}}
	defer in.Close()
	share := inRows(1, 2)
	reply, _ := key.Request().Seal([]byte(share))
	keyText, _ := key.Text()
	for name, w := range wrappers {
		for what, tc := range map[string]struct{ text, want string }{
			"share":   {share, " 2 share"},
			"reply":   {string(reply), " 2 share"},
			"damaged": {share[:55] + "QQQQ QQQQ QQQQ QQQQ" + share[74:], " damaged"},
		} {
			if name == "two fields" && what == "damaged" {
				continue // nothing shows that two damaged texts are one share
			}
			got, notes := read(t, in, w.wrap(tc.text))
			if len(got) != 1 || !strings.HasPrefix(got[0], w.source+":") || !strings.HasSuffix(got[0], tc.want) || what != "damaged" && strings.Contains(notes, "the rest") {
				t.Errorf("%s, %s: got %q\n%s", name, what, got, notes)
			}
		}
		if r, err := ParseRequest([]byte(w.wrap(string(key.Request().Text())))); err != nil || r.Code() != key.Request().Code() {
			t.Errorf("%s, request: %v", name, err)
		}
		if err := new(Intake).AddKey([]byte(w.wrap(string(keyText)))); err != nil {
			t.Errorf("%s, key: %v", name, err)
		}
	}
}

func TestALiarsBytesHideNothing(t *testing.T) {
	honest, rival := inRows(1, 2), inRows(2, 3)
	lies := []string{
		"\n", "<!--\n", "<script>\n", "<a href=\"\n", "{\\rtf1{\\*\\x\n", "{\"a\":[\n", "Content-Transfer-Encoding: base64\n\n",
		"PK\x03\x04", "\x1f\x8b\x08\x00", "%PDF-1.7\n", strings.Repeat("\x01\x02\x03", 99) + "\n",
		zipOf(zip.Deflate, "x", "y"), gzipOf("x"), tarOf("x", "y"),
	}
	for _, name := range []string{"base64 mail", "attachment", "HTML", "RTF", "JSON lines", "zip", "tar", "gzip", "docx"} {
		for _, wrapped := range []string{honest, wrappers[name].wrap(honest) + "\n"} {
			for _, lie := range lies {
				for _, text := range []string{lie + wrapped + "\n" + rival, rival + "\n" + wrapped + lie} {
					got, _ := read(t, new(Intake), text)
					if all := strings.Join(got, ","); strings.Count(all, " 2 share") != 1 || strings.Count(all, " 3 share") != 1 {
						t.Errorf("%s (%d bytes) with %.20q, first %v: got %q", name, len(wrapped), lie, text[0] == lie[0], got)
					}
				}
			}
		}
	}
}

func TestSourcesHaveTheLinesOfTheFile(t *testing.T) {
	one, two := inRows(1, 1), inRows(1, 2)
	for text, want := range map[string]string{
		envelope + inQuoted(strings.Repeat("long ", 20)+"\n\n"+one):      "f:8 1 share",
		"<p>\n\nHello\n</p>\n" + inHTML(one) + inHTML(two):               "f:5 1 share,f:5#2 2 share",
		"{\"text\": \"Hello\"}\n" + inChat(one):                          "f:2 1 share",
		zipOf(zip.Deflate, "a/1.txt", "\n\n"+one, "b/1.txt", one):        "f/a/1.txt:3 1 share,f/b/1.txt:1 1 share",
		multipartOf("alternative", inBase64(one), inBase64(two)):         "f:8 1 share,f:16 2 share",
		zipOf(zip.Deflate, "trace", one[:123], "rest", one[123:]):        "f/trace:1 1 share",
		multipartOf("alternative", "\n"+one[:70], inBase64(inHTML(one))): "f:12 1 share",
	} {
		if got, _ := read(t, new(Intake), text); strings.Join(got, ",") != want {
			t.Errorf("%.60q: got %q, want %q", text, got, want)
		}
	}
}

func TestBinarySharesInContainers(t *testing.T) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, shamir.MaxTextSecret)
	plain, _ := shares[1].MarshalBinary()
	in := &Intake{Keys: []*seal.Key{seal.GenerateKey()}}
	defer in.Close()
	var sealed bytes.Buffer
	w, _ := in.Keys[0].Request().SealStream(&sealed)
	w.Write(plain)
	w.Close()
	for _, s := range []string{string(plain), sealed.String()} {
		for i, text := range []string{zipOf(zip.Deflate, "s", s), zipOf(zip.Store, "s", s), tarOf("s", s), gzipOf(tarOf("s", s)), attached("s", s)} {
			if got, notes := read(t, in, text); !slices.Equal(got, []string{"f/s 2 share"}) || i < 4 && notes != "" {
				t.Errorf("%d: got %q\n%s", i, got, notes)
			}
		}
	}
}

func TestWhatCannotBeReadIsNamedAndCostsOnlyItself(t *testing.T) {
	share := inRows(1, 1)
	deep := "x"
	for range unwrap.MaxDepth + 1 {
		deep = gzipOf(deep)
	}
	locked := []byte(zipOf(zip.Store, "s", "0123456789"))
	locked[6] |= 1
	filler := strings.Repeat("\x01", 40)
	for _, tc := range [][2]string{
		{"Hello,\n-----BEGIN PGP MESSAGE-----\n\nhF4D\n-----END PGP MESSAGE-----\nBye", "gpg -d"},
		{"\x85\x01\x0c\x03" + filler, "gpg -d"},
		{"\x8c\x0d\x04\x09" + filler, "gpg -d"},
		{"\xc1\x5e\x03" + filler, "gpg -d"},
		{"age-encryption.org/v1\n-> X25519", "age -d"},
		{"-----BEGIN AGE ENCRYPTED FILE-----\nYWdl\n", "age -d"},
		{"\x00\x00\x00\x18ftypheic", "HEIC"},
		{"%PDF-1.7\n", "PDF"},
		{"BZh91AY&SY", "bunzip2"},
		{"\xfd7zXZ\x00", "unxz"},
		{"7z\xbc\xaf\x27\x1c", "7-Zip"},
		{"Rar!\x1a\x07\x01\x00", "unrar"},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + filler + zipOf(zip.Deflate, "theme", "x"), "Outlook"},
		{string(locked), "password"},
		{gzipOf(share)[:30], "cut short"},
		{deep, "deep, the limit"},
		{gzipOf(strings.Repeat("\x00", 4<<20)), "times its size"},
	} {
		if got, notes := read(t, new(Intake), tc[0]); len(got) > 0 || !strings.Contains(notes, tc[1]) {
			t.Errorf("%.20q: got %q\n%s", tc[0], got, notes)
		}
		got, notes := read(t, new(Intake), zipOf(zip.Deflate, "x", tc[0], "s", share))
		if !slices.Equal(got, []string{"f/s:1 1 share"}) || !strings.Contains(notes, tc[1]) {
			t.Errorf("%.20q in a zip: got %q\n%s", tc[0], got, notes)
		}
	}
	got, notes := read(t, new(Intake), gzipOf(tarOf("x", strings.Repeat("\x00", 4<<20), "s", share)))
	if !slices.Equal(got, []string{"f/s:1 1 share"}) || !strings.HasPrefix(notes, "f/x: it unpacks to over") {
		t.Errorf("after a bomb in a tar: got %q\n%s", got, notes)
	}
}

func TestTwoRequestsInOneFileAreRefused(t *testing.T) {
	one, two := seal.GenerateKey().Request().Text(), seal.GenerateKey().Request().Text()
	if _, err := ParseRequest([]byte(multipartOf("alternative", "\n"+string(one), inBase64(string(two))))); err == nil || !strings.Contains(err.Error(), "more than one") {
		t.Errorf("error %v", err)
	}
	if _, err := ParseRequest([]byte(attached("r.pdf", "%PDF-1.7\n"))); !errors.Is(err, seal.ErrNotFound) || !strings.HasPrefix(err.Error(), "r.pdf: it is a PDF") {
		t.Errorf("error %v", err)
	}
}

func TestAllFoldersAreSearched(t *testing.T) {
	t.Chdir(t.TempDir())
	deepest := "deep" + strings.Repeat("/d", MaxFolderDepth)
	for path, text := range map[string]string{
		"ann/share.txt": inRows(1, 1), "ann/._share.txt": "\x00\x05\x16\x07", "ann/.DS_Store": "\x00\x00\x00\x01Bud1", "ann/old/share.txt": inRows(2, 1),
		"bo/stick/._share.txt": inRows(1, 2), "bo/System Volume Information/x": "x", "cy/.Trashes/501/share.txt": inRows(1, 3),
		deepest + "/share.txt": inRows(3, 1),
	} {
		if err := errors.Join(os.MkdirAll(filepath.Dir("all/"+path), 0o700), os.WriteFile("all/"+path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(os.Symlink("..", "all/bo/loop"), os.Symlink("..", "all/up"), os.Symlink("ann", "all/twin")); err != nil {
		t.Skip(err)
	}
	found, err := new(Intake).Path(t.Context(), "all")
	got, notes := summary(t, found, err)
	if want := []string{"all/ann/share.txt:1 1 share", "all/ann/old/share.txt:1 1 share", "all/bo/stick/._share.txt:1 2 share", "all/cy/.Trashes/501/share.txt:1 3 share"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if want := "all/" + deepest + ": " + tooDeep.Err("share").Error() + "\n"; notes != want {
		t.Errorf("notes:\n%s", notes)
	}
}

// A share that is intact after other bytes is found, whatever they are taken for.
func FuzzBytes(f *testing.F) {
	for _, w := range wrappers {
		f.Add([]byte(w.wrap(inRows(2, 1))))
	}
	share := "\n\n" + inRows(1, 2)
	f.Fuzz(func(t *testing.T, data []byte) {
		data = append(data[:len(data):len(data)], share...)
		raw, _ := shamir.Parse("f", data)
		got, _ := read(t, new(Intake), string(data))
		wasFound := slices.ContainsFunc(raw, func(c shamir.Contribution) bool {
			return c.Share.Holder() == 2 && c.Err == nil && len(c.Mends) == 0 && c.Share.Kind() == shamir.KindShare
		})
		if wasFound && !strings.Contains(strings.Join(got, ","), " 2 share") {
			t.Errorf("got %q", got)
		}
	})
}
