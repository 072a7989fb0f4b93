package seal

import (
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sss/sss/internal/search/find"
)

func inUTF16(order binary.AppendByteOrder, s string) string {
	var out []byte
	for _, u := range utf16.Encode([]rune(s)) {
		out = order.AppendUint16(out, u)
	}
	return string(out)
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

var journeys = map[string]func(string) string{
	"as is":     replacing(),
	"CRLF":      replacing("\n", "\r\n"),
	"CR":        replacing("\n", "\r"),
	"one line":  replacing("\n", " "),
	"squeezed":  replacing("\n", "", " ", "", "-", ""),
	"restyled":  replacing("--", "—", " ", "\u00A0", "a", "a\u200B"),
	"capitals":  strings.ToUpper,
	"quoted":    func(s string) string { return "> > " + strings.ReplaceAll(s, "\n", "\n> > ") },
	"wrapped":   func(s string) string { return regexp.MustCompile(`.{9}`).ReplaceAllString(s, "$0\r\n> ") },
	"in prose":  func(s string) string { return "Let us begin sss, v1:\n```\n" + s + "```\nThe end of sss. Grüße" },
	"UTF-16 LE": func(s string) string { return inUTF16(binary.LittleEndian, "\uFEFF"+s) },
	"UTF-16 BE": func(s string) string { return inUTF16(binary.BigEndian, s) },
}

func TestFormsSurviveMail(t *testing.T) {
	k := testKey(0)
	for name, travel := range journeys {
		t.Run(name, func(t *testing.T) {
			request, err := ParseRequest([]byte(travel(string(k.Request().Text()))))
			if err != nil {
				t.Fatal(err)
			}
			key, err := ParseKey([]byte(travel(string(must(k.Text())))))
			if err != nil {
				t.Fatal(err)
			}
			reply := travel(string(must(request.Seal([]byte(plainShare)))))
			if got, err := openText(key, reply); err != nil || got != plainShare {
				t.Fatalf("got %q, %v", got, err)
			}
			if found, _ := (find.Reader{Opener: keyOpener{key}}).Read("", strings.NewReader(reply), int64(len(reply))); name != "in prose" && len(found) != 1 {
				t.Errorf("left over: %v", found)
			}
		})
	}
}

func TestEverySlipIsNoticed(t *testing.T) {
	k := testKey(0)
	for _, form := range []string{string(must(k.Text())), sealText(k, "x")} {
		for i := strings.Index(form, "\n"); i < strings.Index(form, "-----END"); i++ {
			v := strings.IndexByte(specBase32Alphabet, form[i])
			if v < 0 {
				continue
			}
			for _, slip := range []string{"", "1", specBase32Alphabet[v^1:][:1], form[i:i+1] + "0"} {
				blocks := 0
				for b := range find.Blocks([]byte(form[:i] + slip + form[i+1:])) {
					if _, err := b.Decode(); !errors.Is(err, ErrDamaged) {
						t.Fatalf("%q at %d: got %v", slip, i, err)
					}
					blocks++
				}
				if blocks != 1 {
					t.Fatalf("%q at %d: %d blocks", slip, i, blocks)
				}
			}
			if i > 100 && i < len(form)-200 {
				i += 17
			}
		}
	}
}

type keyOpener struct{ *Key }

func (k keyOpener) OpenReply(b find.Block) ([]byte, error) {
	reply, err := DecodeReply(b)
	if err != nil {
		return nil, err
	}
	return k.Open(reply)
}

func (keyOpener) OpenStream(io.ReaderAt, int64) (find.Stream, error) {
	return nil, ErrNotFound
}
