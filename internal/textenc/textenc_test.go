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
		if !utf8.Valid(out) && !bytes.HasSuffix(in, out) {
			t.Errorf("%q is neither UTF-8 nor the input", out)
		}
		clear(out)
		if !bytes.Equal(in, before) {
			t.Error("the result shares memory with the input")
		}
	})
}
