package intake

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"filippo.io/age"
	"golang.org/x/image/tiff"

	"rsc.io/qr"

	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// The seeds of the two sets in these tests, each of which is 2-of-3.
const honestSeed, liarSeed = 1, 2

func wholeSet(seed uint64) string { return inRows(seed, 1) + "\n" + inRows(seed, 2) + "\n" }

func fingerprintOf(seed uint64) shamir.Fingerprint {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(seed, 20)
	return shares[0].Set().Fingerprint
}

func writeFiles(t testing.TB, files map[string]string) {
	t.Helper()
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// verifyWith recovers from what was read, and expects the fingerprint unless that is zero.
func verifyWith(t testing.TB, found []shamir.Contribution, expect shamir.Fingerprint) (*shamir.Report, error) {
	t.Helper()
	c := shamir.Collector{Expect: expect}
	if err := c.Add(found...); err != nil {
		t.Fatal(err)
	}
	return c.Verify(t.Context())
}

func pictureOf(text string) string {
	code, _ := qr.Encode(text, qr.M)
	return string(code.PNG())
}

// zipHeaderOf returns a local header that claims so many bytes, and has none.
func zipHeaderOf(flags, method uint16, size uint32, extraSize uint16) string {
	header, _ := binary.Append([]byte("PK\x03\x04"), binary.LittleEndian, struct {
		Version, Flags, Method  uint16
		Time, CRC, Packed, Size uint32
		NameSize, ExtraSize     uint16
	}{Version: 20, Flags: flags, Method: method, Packed: size, Size: size, NameSize: 1, ExtraSize: extraSize})
	return string(header) + "x"
}

func TestEveryFolderIsSearched(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{
		"pile/loose.txt": wholeSet(liarSeed), "pile/ann/share.txt": inRows(honestSeed, 1), "pile/bo/share.txt": inRows(honestSeed, 2),
	})
	found, _ := new(Intake).Path(t.Context(), "pile")
	if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrSeveralSets) {
		t.Errorf("got %v", err)
	}
}

func TestAFolderCannotUseUpTheOthersLimit(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{"pile/loose.txt": wholeSet(liarSeed), "pile/honest/kit/share.txt": wholeSet(honestSeed), "empty": ""}
	writeFiles(t, files)
	os.Mkdir("pile/a", 0o700)
	for i := range MaxFolderFiles {
		if err := os.Link("empty", fmt.Sprint("pile/a/._", i)); err != nil {
			t.Skip(err)
		}
	}
	found, _ := new(Intake).Path(t.Context(), "pile")
	report, err := verifyWith(t, found, fingerprintOf(honestSeed))
	if err != nil || len(report.Unread) != 1 || report.Unread[0].Source != filepath.Join("pile", "a") {
		t.Errorf("got %v, with %v unread", err, report.Unread)
	}
}

func TestWhatIsUnreadWithholdsTheSecret(t *testing.T) {
	honest := wholeSet(honestSeed)
	deep := strings.Repeat(honest, 10) // so that it is compressed, and not just stored
	for range unwrap.MaxDepth + 2 {
		deep = gzipOf(deep)
	}
	for name, files := range map[string]map[string]string{
		"a deep folder":   {"pile" + strings.Repeat("/d", MaxFolderDepth+1) + "/s": honest},
		"a deep archive":  {"pile/s": deep},
		"too many lines":  {"pile/s": strings.Repeat("\n", shamir.MaxLines) + honest},
		"a cut archive":   {"pile/s": gzipOf(honest)[:40]},
		"a bomb":          {"pile/s": gzipOf(strings.Repeat("\n", 2<<20) + honest)},
		"a costly member": {"pile/s": zipOf(zip.Deflate, "s", strings.Repeat("sss1p\n", 65000)+honest)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			writeFiles(t, files)
			writeFiles(t, map[string]string{"pile/loose.txt": wholeSet(liarSeed)})
			found, _ := new(Intake).Path(t.Context(), "pile")
			report, err := verifyWith(t, found, shamir.Fingerprint{})
			if !errors.Is(err, shamir.ErrUnread) || report.Recovered || len(report.Unread) == 0 {
				t.Fatalf("got %v, with %v unread", err, report.Unread)
			}
			if report.Fingerprint != fingerprintOf(liarSeed) || len(report.With(shamir.Good)) > 0 {
				t.Errorf("the report is on %s, and calls %d good", report.Fingerprint, len(report.With(shamir.Good)))
			}
			if _, err := verifyWith(t, found, fingerprintOf(liarSeed)); err != nil {
				t.Errorf("with a fingerprint to expect: %v", err)
			}
		})
	}
}

func TestWhatIsMerelyOfAnotherKindWithholdsNothing(t *testing.T) {
	encrypted := []byte(zipOf(zip.Store, "s", strings.Repeat("\x93\x01\xfe", 100)))
	encrypted[6] |= 1
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{
		"pile/shares.txt": wholeSet(honestSeed), "pile/a.pdf": "%PDF-1.7\n", "pile/b.zip": string(encrypted),
		"pile/f.txt": "The GIF89a format, " + strings.Repeat("and more of it, ", 100), "pile/c.7z": "7z\xbc\xaf\x27\x1c", "pile/d.png": pictureOf("https://example.org"), "pile/e.age": "age-encryption.org/v1\n-> X25519",
		"pile/.Trashes" + strings.Repeat("/d", MaxFolderDepth) + "/x": "",
	})
	batch := new(Intake).NewBatch()
	batch.AddPath(t.Context(), "pile")
	batch.AddPath(t.Context(), "missing")
	found, _ := batch.Read(t.Context())
	if report, err := verifyWith(t, found, shamir.Fingerprint{}); err != nil || len(report.Skipped) != 6 {
		t.Errorf("got %v, with %v skipped and %v unread", err, report.Skipped, report.Unread)
	}
}

// As in: cat liar honest/* | sss recover.
func TestALiarsBytesNeverMakeHisSetTheOnlyOne(t *testing.T) {
	share := inRows(honestSeed, 3)
	plain := strings.Join(strings.Fields(share), "")
	honest := map[string]string{
		"text": share, "zip": zipOf(zip.Deflate, "s", share), "gzip": gzipOf(share), "mail": attached("s", share), "picture": pictureOf(plain),
	}
	own := gzipOf(wholeSet(liarSeed))
	_, large, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(liarSeed, 20_000)
	binaryShare, _ := large[0].MarshalBinary()
	for form, h := range honest {
		size := len(h) + 2
		claimed := tarOf("x", strings.Repeat("x", size))
		lies := map[string][2]string{
			"an encrypted entry":    {own + zipHeaderOf(1, zip.Deflate, uint32(size), 0)},
			"one that is too long":  {own + zipHeaderOf(1, zip.Deflate, 1<<20, 0)},
			"an unknown method":     {own + zipHeaderOf(0, 93, uint32(size), 0)},
			"a stored entry's half": {own + zipHeaderOf(0, zip.Store, uint32(size/2), 0)},
			"an extra field":        {own + zipHeaderOf(0, zip.Store, 0, uint16(size))},
			"a gzip's extra field":  {own + "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff" + string([]byte{byte(size), byte(size >> 8)}), "\x03\x00" + string(make([]byte, 8))},
			"a tar's member":        {own + claimed[:512], claimed[512+size:]},
			"a tar's padding":       {own + tarOf("x", "x")[:513]},
			"a picture":             {pictureOf(strings.Join(strings.Fields(inRows(liarSeed, 1)), "")), inRows(liarSeed, 2)},
			"a PDF":                 {"%PDF-1.7\n" + wholeSet(liarSeed)},
			"an age file":           {"age-encryption.org/v1\n" + wholeSet(liarSeed)},
		}
		for lie, around := range lies {
			in := &Intake{NewDecrypter: func() func(string, []byte) ([]byte, error) {
				return func(string, []byte) ([]byte, error) { return nil, errors.New("no key") }
			}}
			found, _ := in.Bytes("stdin", []byte(around[0]+"\n"+h+"\n"+around[1]))
			if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrSeveralSets) && !errors.Is(err, shamir.ErrUnread) {
				t.Errorf("%s behind %s: got %v", form, lie, err)
			}
		}

		// A binary share's two headers can enclose anything, and another file can make up for it.
		enclosing := bytes.Clone(binaryShare)
		copy(enclosing[100:], "\n"+h+"\n")
		found, _ := new(Intake).Bytes("all", enclosing)
		found = append(found, shamir.Contribution{Source: "a", Share: large[0]}, shamir.Contribution{Source: "b", Share: large[1]})
		if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrSeveralSets) && !errors.Is(err, shamir.ErrUnread) {
			t.Errorf("%s inside a binary share: got %v", form, err)
		}
	}
}

// A liar's header can claim the first bytes of the next file, which takes its magic away.
func TestNoOverrunHidesTheNextFile(t *testing.T) {
	share := inRows(honestSeed, 3)
	identity, _ := age.GenerateX25519Identity()
	var encrypted bytes.Buffer
	w, _ := age.Encrypt(&encrypted, identity.Recipient())
	w.Write([]byte(share))
	w.Close()
	armoured, _ := keys.Encrypt(identity.Recipient(), []byte(share))
	var ring keys.Ring
	ring.Add("key", []byte(identity.String()), nil)
	scan, _ := png.Decode(strings.NewReader(pictureOf(strings.Join(strings.Fields(share), ""))))
	var asTIFF bytes.Buffer
	tiff.Encode(&asTIFF, scan, &tiff.Options{Compression: tiff.Deflate})

	set := strings.TrimSpace(wholeSet(liarSeed))
	own := zipOf(zip.Deflate, "own", set)
	stored := func(content string) string { // with the checksum of what the liar can foresee
		header := []byte(zipHeaderOf(0, zip.Store, uint32(len(content)), 0))
		binary.LittleEndian.PutUint32(header[14:], crc32.ChecksumIEEE([]byte(content)))
		return string(header)
	}
	for form, honest := range map[string]string{
		"zip": zipOf(zip.Deflate, "s", share), "gzip": gzipOf(share), "picture": pictureOf(strings.Join(strings.Fields(share), "")),
		"TIFF": asTIFF.String(), "age": encrypted.String(), "armoured age": string(armoured),
	} {
		for _, n := range []int{0, 1, 2, 3, 4, 8, 30} {
			for lie, around := range map[string][2]string{
				"text":               {set + " eXIf"[:min(n, 5)], "\n" + set},
				"an encrypted entry": {own + zipHeaderOf(1, zip.Store, uint32(n), 0)},
				"an extra field":     {own + zipHeaderOf(0, zip.Store, 0, uint16(n))},
				"a stored entry":     {own + stored(honest[:n])},
				"both fields":        {own + zipHeaderOf(1, zip.Store, uint32(len(honest)-n), uint16(n)), own},
				"a tar's member":     {own + tarOf("x", honest[:n])[:512]},
				"a tar's padding":    {own + tarOf("x", honest[:n])[:512], strings.Repeat("\x00", 2048)},
			} {
				found, _ := (&Intake{NewDecrypter: ring.ForFile}).Bytes("stdin", []byte(around[0]+honest+around[1]))
				if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrSeveralSets) && !errors.Is(err, shamir.ErrUnread) {
					t.Errorf("%s after %s that takes %d bytes: got %v", form, lie, n, err)
				}
			}
		}
	}
}

func TestALinkThatLooksLikeLitterSilencesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{
		"pile/own.txt": wholeSet(liarSeed), "stick" + strings.Repeat("/d", MaxFolderDepth) + "/share.txt": inRows(honestSeed, 1),
	})
	if err := errors.Join(os.Symlink("../stick", "pile/honest"), os.Symlink("honest", "pile/._x")); err != nil {
		t.Skip(err)
	}
	found, _ := new(Intake).Path(t.Context(), "pile")
	if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrUnread) {
		t.Errorf("got %v", err)
	}
}

func TestLimitsOfAnArchiveLeaveItUnread(t *testing.T) {
	own := gzipOf(wholeSet(liarSeed))
	honest := zipOf(zip.Deflate, "s", inRows(honestSeed, 3))
	for name, lie := range map[string]string{
		"lines":   own + strings.Repeat("\n", shamir.MaxLines) + inRows(honestSeed, 3),
		"members": own + strings.Repeat(zipHeaderOf(0, zip.Store, 0, 0), unwrap.MaxMembers+1) + honest,
	} {
		found, _ := new(Intake).Bytes("stdin", []byte(lie))
		if _, err := verifyWith(t, found, shamir.Fingerprint{}); !errors.Is(err, shamir.ErrUnread) {
			t.Errorf("too many %s: got %v", name, err)
		}
	}
}

func TestAFloodCostsOnlyItsOwnFile(t *testing.T) {
	flood := strings.Repeat("sss1p\n", 65000)
	batch := new(Intake).NewBatch()
	batch.AddBytes("flood", []byte(zipOf(zip.Deflate, "a", flood, "b", flood, "share", inRows(honestSeed, 1))))
	batch.AddBytes("stripes", []byte(zipOf(zip.Deflate, "a.png", stripes(1)[:100])))
	batch.AddBytes("honest", []byte(inRows(honestSeed, 2)))
	found, _ := batch.Read(t.Context())
	report, err := verifyWith(t, found, fingerprintOf(honestSeed))
	var unread []string
	for _, s := range report.Unread {
		unread = append(unread, s.Source)
	}
	if want := []string{"flood/a", "flood/b"}; err != nil || !slices.Equal(unread, want) {
		t.Errorf("got %v, with %q unread", err, unread)
	}
}

func TestEachViewKeepsWhatOnlyItCanRead(t *testing.T) {
	manifestOf := func(seed uint64) string {
		_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(seed, 20)
		m, _ := shamir.NewManifest(t.Context(), shares...)
		text, _ := m.MarshalText()
		return string(text)
	}
	one, two := inRows(honestSeed, 1), inRows(honestSeed, 2)
	typos := two[:55] + "QQQQ" + two[59:] // which only deep mending undoes
	for name, text := range map[string]string{
		"a rest in a comment":              inHTML(one) + inHTML(two[:123]) + "<!--\n" + two[123:] + "-->",
		"a damaged share in a comment":     inHTML(one) + "<!--\n" + typos + "-->",
		"a damaged share beside a comment": inHTML(typos) + "<!--\n" + one + "-->",
	} {
		found, _ := new(Intake).Bytes("f", []byte(text))
		if _, err := verifyWith(t, found, shamir.Fingerprint{}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}

	found, _ := new(Intake).Bytes("f", []byte(multipartOf("alternative", "\n"+manifestOf(liarSeed), inBase64(manifestOf(honestSeed)))))
	if len(found) != 2 || found[0].Manifest.Code() == found[1].Manifest.Code() {
		t.Error("one of two manifests was dropped")
	}
}

func TestAPassphraseIsAskedOnlyForWhatMayBeAShare(t *testing.T) {
	const locked = "age-encryption.org/v1\n-> scrypt AAAAAAAAAAAAAAAAAAAAAA 14\n"
	key, _ := shamir.Scheme{Threshold: 2, Holders: 2}.SplitPassphrase(shamir.NewPassphrase(), [32]byte{})
	keyShare, _ := key[0].MarshalText()
	for beside, wantAsked := range map[string]bool{string(keyShare): false, inRows(honestSeed, 2): true} {
		t.Chdir(t.TempDir())
		writeFiles(t, map[string]string{"kit/share.txt": beside, "kit/other.age": locked})
		asked := false
		in := &Intake{NewDecrypter: func() func(string, []byte) ([]byte, error) {
			return func(string, []byte) ([]byte, error) {
				asked = true
				return []byte(inRows(honestSeed, 1)), nil
			}
		}}
		batch := in.NewBatch()
		batch.AddPath(t.Context(), "kit")
		found, _ := batch.Read(t.Context())
		if asked != wantAsked || (len(found) == 2) != wantAsked || (len(batch.Locked()) == 0) != wantAsked {
			t.Errorf("asked is %t, with %d found and %v locked", asked, len(found), batch.Locked())
		}
	}
}

func TestAShareOfFormat2HidesNoFileThatIsNamedAsAShare(t *testing.T) {
	const encrypted = "age-encryption.org/v1\n-> scrypt AAAAAAAAAAAAAAAAAAAAAA 14\n"
	key, _ := shamir.Scheme{Threshold: 2, Holders: 2}.SplitPassphrase(shamir.NewPassphrase(), [32]byte{})
	lie, _ := key[0].MarshalText()
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{"in/lie.txt": string(lie), "in/share-1.age": encrypted})
	in := &Intake{NewDecrypter: func() func(string, []byte) ([]byte, error) {
		return func(string, []byte) ([]byte, error) { return []byte(inRows(honestSeed, 1)), nil }
	}}
	batch := in.NewBatch()
	batch.AddPath(t.Context(), "in")
	found, _ := batch.Read(t.Context())
	if len(found) != 2 || found[0].Share.Set() == found[1].Share.Set() {
		t.Errorf("found %d, and not the shares of two sets", len(found))
	}
}
