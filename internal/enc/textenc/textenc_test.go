package textenc

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func as16(s string, order binary.AppendByteOrder) (b []byte) {
	for _, u := range utf16.Encode([]rune(s)) {
		b = order.AppendUint16(b, u)
	}
	return b
}

func as32(s string, order binary.AppendByteOrder) (b []byte) {
	for _, r := range s {
		b = order.AppendUint32(b, uint32(r))
	}
	return b
}

func TestEncodings(t *testing.T) {
	const bom = "\uFEFF"
	for _, s := range []string{"ab", "qpzry9x8\r\n", "Grüße 🔑 鍵一本: qpzry9x8gf2tvdw0\n"} {
		for name, in := range map[string][]byte{
			"UTF-8":           []byte(s),
			"UTF-8 marked":    []byte(bom + s),
			"UTF-16LE":        as16(s, binary.LittleEndian),
			"UTF-16BE":        as16(s, binary.BigEndian),
			"UTF-16LE marked": as16(bom+s, binary.LittleEndian),
			"UTF-16BE marked": as16(bom+s, binary.BigEndian),
			"UTF-32LE marked": as32(bom+s, binary.LittleEndian),
			"UTF-32BE marked": as32(bom+s, binary.BigEndian),
		} {
			if got := ToUTF8(in); string(got) != s {
				t.Errorf("%s: got %q, want %q", name, got, s)
			}
		}
	}
}

func TestNoFileHidesAnother(t *testing.T) {
	a, b := strings.Repeat("qpzry0x8 ", 9), strings.Repeat("gf2tvdw0\n", 7)
	encodings := []func(string) []byte{
		func(s string) []byte { return []byte(s) },
		func(s string) []byte { return as16(s, binary.LittleEndian) },
		func(s string) []byte { return as16("\uFEFF"+s, binary.LittleEndian) },
		func(s string) []byte { return as16("\uFEFF"+s, binary.BigEndian) },
		func(s string) []byte { return as32("\uFEFF"+s, binary.LittleEndian) },
	}
	for i, first := range encodings {
		for j, second := range encodings[:4] {
			for _, between := range []string{"", "\n"} {
				got := string(ToUTF8(append(append(first(strings.Repeat(a, 9)), between...), second(b)...)))
				if !strings.Contains(got, a) || !strings.Contains(got, b[1:len(b)-1]) {
					t.Errorf("%d, %q, %d: got %q", i, between, j, got[max(0, len(got)-200):])
				}
			}
		}
	}
	prose := strings.Repeat("上述の鍵は、とても大切なものですから、なくさないでください。", 9)
	if got := string(ToUTF8(as16("\uFEFF"+prose, binary.LittleEndian))); got != prose {
		t.Errorf("got %q", got)
	}
}

func TestOddInput(t *testing.T) {
	zeroed := "qpzry" + strings.Repeat("\x00", 512) + "9x8"
	for in, want := range map[string]string{
		"":                        "",
		"a\x00":                   "a\x00",
		"caf\xE9":                 "caf\xE9",
		zeroed:                    zeroed,
		"\xFF\xFE":                "",
		"\xFF\xFEa\x00b":          "a\uFFFD",
		"\xFF\xFE\x00\xD8a\x00":   "\uFFFDa",
		"\xFF\xFEa\x00\x00\xD8":   "a\uFFFD",
		"\xFF\xFE\x00\x00a":       "\uFFFD",
		"\x00\x00\xFE\xFF\xFFabc": "\uFFFD",
	} {
		if got := ToUTF8([]byte(in)); string(got) != want {
			t.Errorf("ToUTF8(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestOneCopy(t *testing.T) {
	in := append(as16("\uFEFF"+strings.Repeat("鍵", 1000), binary.LittleEndian), 1)
	if n := testing.AllocsPerRun(10, func() { ToUTF8(in) }); n > 1 {
		t.Errorf("%v allocations, want one", n)
	}
}

func FuzzToUTF8(f *testing.F) {
	for _, s := range []string{"plain", "\xEF\xBB\xBFa", "\xFF\xFEa\x00", "\x00a\x00b", "\x00\x00\xFE\xFF\x00\x00\x00a"} {
		f.Add([]byte(s))
	}
	f.Fuzz(func(t *testing.T, in []byte) {
		before := bytes.Clone(in)
		out := ToUTF8(in)
		if utf8.Valid(in) && bytes.IndexByte(in, 0) < 0 && !bytes.HasSuffix(in, out) {
			t.Errorf("UTF-8 became %q", out)
		}
		clear(out)
		if !bytes.Equal(in, before) {
			t.Error("the result shares memory with the input")
		}
	})
}
