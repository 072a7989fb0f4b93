// Package textenc brings text that editors and shells saved in another
// Unicode encoding back to UTF-8.
//
// The text may be secret. Branches depend on whether a byte is zero and on
// whether a character is ASCII, but never on which letter or digit it is.
package textenc

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// ToUTF8 returns text as UTF-8 without a byte order mark. It recognises UTF-8
// and UTF-32 by their marks, and UTF-16 by its mark or by the zero bytes of
// its ASCII characters. What cannot be decoded, such as half a character at the
// end, becomes U+FFFD. Anything else is returned as it is.
//
// A text may be several files run together, so no part of it can hide another:
// a long stretch in one encoding stays readable inside a text in another, but for
// a character at its edges.
//
// The result is always a new slice, and the only copy made, so the caller can
// clear it.
func ToUTF8(text []byte) []byte {
	switch {
	case marked(text, "\xFF\xFE\x00\x00"):
		return fromWide(text[4:], 4, binary.LittleEndian)
	case marked(text, "\x00\x00\xFE\xFF"):
		return fromWide(text[4:], 4, binary.BigEndian)
	case marked(text, "\xFF\xFE"):
		return fromWide(text[2:], 2, binary.LittleEndian)
	case marked(text, "\xFE\xFF"):
		return fromWide(text[2:], 2, binary.BigEndian)
	case marked(text, "\xEF\xBB\xBF"):
		text = text[3:]
	default:
		if order := guessUTF16(text); order != nil {
			return fromWide(text, 2, order)
		}
	}
	return appendNarrow(make([]byte, 0, len(text)), text)
}

func marked(text []byte, mark string) bool {
	return len(text) >= len(mark) && string(text[:len(mark)]) == mark
}

// guessUTF16 returns the byte order of unmarked UTF-16, or nil. UTF-8 text has
// no zero bytes, and a zeroed stretch of a damaged file has them on both sides
// of each pair. UTF-16 has one beside every ASCII character, always on the same
// side; a quarter of the text being ASCII is taken as enough.
func guessUTF16(text []byte) binary.ByteOrder {
	var little, big int
	for i := 0; i+1 < len(text); i += 2 {
		switch first, second := text[i] == 0, text[i+1] == 0; {
		case second && !first:
			little++
		case first && !second:
			big++
		}
	}
	enough := max(2, len(text)/8)
	switch {
	case little >= enough && big <= little/4:
		return binary.LittleEndian
	case big >= enough && little <= big/4:
		return binary.BigEndian
	}
	return nil
}

// appendNarrow copies text, less the zero bytes that stand between the ASCII
// characters of any UTF-16 or UTF-32 in it.
func appendNarrow(out, text []byte) []byte {
	for {
		before, after, found := bytes.Cut(text, []byte{0})
		if out = append(out, before...); !found {
			return out
		}
		text = bytes.TrimLeft(after, "\x00")
		if zeros := after[:len(after)-len(text)]; len(zeros) >= 3 || len(text) == 0 {
			out = append(append(out, 0), zeros...)
		}
	}
}

// fromWide decodes units of the given size.
func fromWide(text []byte, size int, order binary.ByteOrder) []byte {
	unit := func(b []byte) rune {
		if size == 2 {
			return rune(order.Uint16(b))
		}
		return rune(order.Uint32(b))
	}
	// Room for the worst case, so that growing leaves no copy behind.
	out := make([]byte, 0, (len(text)+1)/2*3+3)
	for len(text) >= size {
		// Other encodings show up as runs without a Latin or full-width character.
		n := 0
		for n+size <= len(text) && unit(text[n:])>>8 != 0 && unit(text[n:])>>8 != 0xFF {
			n += size
		}
		run := text[:max(n, size)]
		if text = text[len(run):]; isNarrow(run) {
			if len(text) < size {
				run, text = run[:len(run)+len(text)], nil
			}
			out = appendNarrow(out, run)
			continue
		}
		for ; len(run) > 0; run = run[size:] {
			r := unit(run)
			if size == 2 && utf16.IsSurrogate(r) && len(run) >= 4 {
				if pair := utf16.DecodeRune(r, unit(run[2:])); pair != utf8.RuneError {
					r, run = pair, run[2:]
				}
			}
			out = utf8.AppendRune(out, r)
		}
	}
	if len(text) > 0 {
		out = utf8.AppendRune(out, utf8.RuneError)
	}
	return out
}

// isNarrow reports whether b, less its zeros, has more printable UTF-8 in a row
// than true UTF-16 would by chance. Latin-1's no-break space and soft hyphen count.
func isNarrow(b []byte) bool {
	for n := 0; len(b) > 0; {
		r, size := rune(b[0]), 1
		if r >= utf8.RuneSelf && r != 0xA0 && r != 0xAD {
			r, size = utf8.DecodeRune(b)
		}
		switch b = b[size:]; {
		case r == 0:
		case r == utf8.RuneError || r < ' ' && r != '\t' && r != '\n' && r != '\r':
			n = 0
		default:
			if n++; n == 48 {
				return true
			}
		}
	}
	return false
}
