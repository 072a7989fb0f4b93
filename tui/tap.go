package tui

import (
	"bytes"
	"io"
	"os"
	"strings"
	"unicode/utf8"
)

// lostMark stands in the input where bytes were lost. It is a noncharacter, which
// Bubble Tea passes on as text, so it reaches the model in its turn.
const lostMark = "\ufdd0"

const (
	escape     = 0x1b
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// A tap is the terminal as Bubble Tea reads it. Bubble Tea drops some input without
// a word: whatever is not UTF-8, U+FFFD, and escape sequences in a paste. That would
// change a secret, so the tap puts a lostMark there.
type tap struct {
	*os.File // for its mode and, where the system can, for cancelling reads

	keys    io.Reader
	pasting bool
	held    []byte // the start of a character, or of the end of a paste
}

// Read reads once, and keeps back nothing that is complete: it is called again only
// when the terminal has more.
func (t *tap) Read(p []byte) (int, error) {
	raw := make([]byte, len(p)/(len(lostMark)+1))
	defer clear(raw)
	held := copy(raw, t.held)
	n, err := t.keys.Read(raw[held:])
	return len(t.sift(p[:0], raw[:held+n])), err
}

// sift appends in to out, with the marks.
func (t *tap) sift(out, in []byte) []byte {
	for len(in) > 0 && utf8.FullRune(in) {
		r, size := utf8.DecodeRune(in)
		if r == escape && t.pasting && len(in) < len(pasteEnd) && strings.HasPrefix(pasteEnd, string(in)) {
			break
		}
		switch {
		case r == utf8.RuneError:
			out, in = append(out, lostMark...), in[size:]
			continue
		case r != escape:
		case bytes.HasPrefix(in, []byte(pick(t.pasting, pasteEnd, pasteStart))):
			t.pasting = !t.pasting
		case t.pasting, len(in) > 1 && strings.IndexByte("]PX^_", in[1]) >= 0: // a control string may give no message
			out = append(out, lostMark...)
		}
		out, in = append(out, in[:size]...), in[size:]
	}
	clear(t.held)
	t.held = append(t.held[:0], in...)
	return out
}
