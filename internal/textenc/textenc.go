// Package textenc brings text that editors and shells saved in another
// Unicode encoding back to UTF-8.
//
// The text may be secret. Branches depend on whether a byte is zero and on
// whether a character is ASCII, but never on which letter or digit it is.
package textenc

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// ToUTF8 returns text as UTF-8 without a byte order mark. It recognises UTF-8
// and UTF-32 by their marks, and UTF-16 by its mark or by the zero bytes of
// its ASCII characters. Anything else is returned as it is. What cannot be
// decoded, such as half a character at the end, becomes U+FFFD.
//
// The result is always a new slice, and the only copy made, so the caller can
// clear it.
func ToUTF8(text []byte) []byte {
	switch {
	case marked(text, "\xFF\xFE\x00\x00"):
		return fromUTF32(text[4:], binary.LittleEndian)
	case marked(text, "\x00\x00\xFE\xFF"):
		return fromUTF32(text[4:], binary.BigEndian)
	case marked(text, "\xFF\xFE"):
		return fromUTF16(text[2:], binary.LittleEndian)
	case marked(text, "\xFE\xFF"):
		return fromUTF16(text[2:], binary.BigEndian)
	case marked(text, "\xEF\xBB\xBF"):
		text = text[3:]
	default:
		if order := guessUTF16(text); order != nil {
			return fromUTF16(text, order)
		}
	}
	return append(make([]byte, 0, len(text)), text...)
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

func fromUTF16(text []byte, order binary.ByteOrder) []byte {
	// Room for the worst case, so that growing leaves no copy behind.
	out := make([]byte, 0, (len(text)+1)/2*3)
	for len(text) >= 2 {
		r := rune(order.Uint16(text))
		text = text[2:]
		if utf16.IsSurrogate(r) && len(text) >= 2 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(text))); pair != utf8.RuneError {
				r, text = pair, text[2:]
			}
		}
		out = utf8.AppendRune(out, r)
	}
	if len(text) > 0 {
		out = utf8.AppendRune(out, utf8.RuneError)
	}
	return out
}

func fromUTF32(text []byte, order binary.ByteOrder) []byte {
	out := make([]byte, 0, len(text)+3)
	for ; len(text) >= 4; text = text[4:] {
		out = utf8.AppendRune(out, rune(order.Uint32(text)))
	}
	if len(text) > 0 {
		out = utf8.AppendRune(out, utf8.RuneError)
	}
	return out
}
