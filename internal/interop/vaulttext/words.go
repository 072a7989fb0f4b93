package vaulttext

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// A word is a run of characters between gaps, without punctuation at its ends.
// Quoting, bullets, JSON and YAML all come down to gaps.
type word struct {
	text []byte
	line int

	first, last bool // on its line
	named       bool // a colon or = follows it
	apart       bool // more than spaces and mail quoting comes before it
	closed      bool // a ] comes before it
	ruled       bool // ----- comes before it
}

// is reports whether w is the name, in either case. It does not stop early.
func (w word) is(name string) bool {
	if len(w.text) != len(name) {
		return false
	}
	var differ byte
	for i, c := range w.text {
		differ |= (c | isUpper(c)<<5) ^ name[i]
	}
	return differ == 0
}

func (w word) startsWith(prefix string) bool {
	return len(w.text) > len(prefix) && word{text: w.text[:len(prefix)]}.is(prefix)
}

// number returns the value of up to three digits, or 0.
func (w word) number() (n int) {
	if len(w.text) > 3 {
		return 0
	}
	digits := byte(1)
	for _, c := range w.text {
		n, digits = 10*n+int(c-'0'), digits&isDigit(c)
	}
	return n * int(digits)
}

// unescape undoes JSON's escapes in place. An escaped line break becomes a form
// feed, which ends a line but not a line of the file.
func unescape(text []byte) []byte {
	out := text[:0]
	for i := 0; i < len(text); i++ {
		if text[i] != '\\' || i+1 == len(text) {
			out = append(out, text[i])
			continue
		}
		switch text[i+1] {
		case '/', '"':
		case 'n', 'r':
			out, i = append(out, '\f'), i+1
		case 'u':
			r, ok := rune(0), byte(1)
			for _, c := range text[i+2 : min(i+6, len(text))] {
				v, digit := hexValue(c)
				r, ok = r<<4|rune(v), ok&digit
			}
			if ok == 1 && i+6 <= len(text) {
				out, i = utf8.AppendRune(out, r), i+5
				break
			}
			fallthrough
		default:
			out = append(out, '\\')
		}
	}
	return out
}

// flatten reduces UTF-8 to ASCII in place, without colours or invisible characters,
// and with \n for every line break.
func flatten(text []byte) []byte {
	out := text[:0]
	for i := 0; i < len(text); {
		if c := text[i]; c >= ' ' && c < utf8.RuneSelf {
			out, i = append(out, c), i+1
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		switch i += size; {
		case r == 0x1B && i < len(text) && text[i] == '[':
			for i++; i < len(text) && text[i] >= ' ' && text[i] < '@'; {
				i++
			}
			if i < len(text) && text[i] >= '@' {
				i++
			}
		case r == 0x1B && i+1 < len(text) && text[i] == '(': // as in tput's reset
			i += 2
		case r == '\r':
			// script(1) and some transfers double it.
			if i == len(text) || text[i] != '\n' && text[i] != '\r' {
				out = append(out, '\n')
			}
		case r == '\n' || r == '\f':
			out = append(out, byte(r))
		case r >= '！' && r <= '～':
			out = append(out, byte(r-'！'+'!'))
		case unicode.Is(unicode.Cf, r):
		case unicode.IsLetter(r):
			out = append(out, '?') // perhaps a look-alike, within a key
		default:
			out = append(out, ' ')
		}
	}
	return out
}

// isGap reports whether text[i] ends a word.
func isGap(text []byte, i int) bool {
	switch c := text[i]; {
	case inAlphabet(c):
		return false
	case c == '=': // padding, or NAME=value
		return i+1 < len(text) && inAlphabet(text[i+1])
	default:
		return bytes.IndexByte([]byte(" \n\f\"'`,;:()[]{}<>|"), c) >= 0
	}
}

// split yields the words of flattened text, which they refer to.
func split(text []byte, yield func(word) bool) {
	// A word is held back until the next one, since the gap between tells of both.
	held, next := word{}, word{line: 1, first: true}
	previous := func() *word {
		if next.first {
			return new(word)
		}
		return &held
	}
	for i := 0; i < len(text); {
		if inAlphabet(text[i]) {
			if held.text != nil && !yield(held) {
				return
			}
			end := i
			for end < len(text) && !isGap(text, end) {
				end++
			}
			for text[end-1] != '=' && !inAlphabet(text[end-1]) {
				end--
			}
			next.text = text[i:end]
			held, next, i = next, word{line: next.line}, end
			continue
		}
		switch text[i] {
		case '\n':
			next.line++
			fallthrough
		case '\f':
			previous().last = true
			next.first, next.ruled = true, false
		case ' ', '>':
		case ':', '=':
			previous().named = true
			next.apart = true
		default:
			next.apart = true
			next.closed = next.closed || text[i] == ']'
			next.ruled = next.ruled || bytes.HasPrefix(text[i:], []byte("-----"))
		}
		i++
	}
	if previous().last = true; held.text != nil {
		yield(held)
	}
}
