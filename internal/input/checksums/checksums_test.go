package checksums

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var sample = []Entry{{"share-2-Zoë.txt", sha256.Sum256([]byte("abc"))}, {Name: "a\\b\n.age"}}

func TestFormatIsThatOfSha256sum(t *testing.T) {
	file := Format(sample)
	want := "\nba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  share-2-Zoë.txt\n" +
		`\` + strings.Repeat("0", 64) + `  a\\b\n.age` + "\n#"
	if !bytes.Contains(file, []byte(want)) {
		t.Errorf("got %s", file)
	}
	if got, err := Parse(file); err != nil || !slices.Equal(got, sample) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDamageIsFound(t *testing.T) {
	file := Format(sample)
	for at := range len(file) - 1 {
		flipped := bytes.Clone(file)
		flipped[at] ^= 1
		for _, damaged := range [][]byte{flipped, file[:at]} {
			if _, err := Parse(damaged); err == nil {
				t.Fatalf("accepted %q", damaged)
			}
		}
	}
}

func TestPathsAreRefused(t *testing.T) {
	for _, name := range []string{"", ".", "..", "../a", "/etc/passwd", "a/b"} {
		if _, err := Parse(Format([]Entry{{Name: name}})); err == nil {
			t.Errorf("accepted %q", name)
		}
	}
}

func TestResavedText(t *testing.T) {
	file := Format(sample)
	sum := Sum(sha256.Sum256(file))
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		charmap.Windows1252, charmap.Macintosh,
	}
	for _, e := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().Bytes(bytes.ReplaceAll(file, []byte("\n"), []byte(end)))
			if err != nil {
				t.Fatal(err)
			}
			if got, _ := Parse(saved); !slices.Equal(got, sample) || !sum.MatchesText(saved) {
				t.Errorf("%v with %q is taken for damaged", e, end)
			}
			if sum.MatchesText(saved[8:]) {
				t.Errorf("%v with %q matches without its start", e, end)
			}
		}
	}
}
