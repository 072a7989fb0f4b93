package screens

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sss/sss/internal/term/prompt"
)

// Without bracketed paste, pasted text arrives as key presses. This file keeps a paste
// from choosing at a menu, and detects when a pasted secret does not arrive intact.

func justNow(t time.Time) bool { return time.Since(t) < prompt.PasteGap }

// mayBeginPaste reports whether text is an Enter at a menu that may be a paste's first
// line end. An Enter straight after a key such as an arrow is not.
func (m *model) mayBeginPaste(text string) bool {
	return (text == "\r" || text == "\n") && !m.replaying && !justNow(m.lastKey) && len(m.current().choices) > 0
}

// resolveDeferred handles an Enter at a menu and the input right after it: as a paste
// if that has a share or several lines, and otherwise as key presses.
func (m *model) resolveDeferred() {
	deferred := m.deferred
	m.deferred = nil
	if deferred == nil {
		return
	}
	var all strings.Builder
	for _, msg := range deferred {
		text, _ := textOf(msg)
		all.WriteString(text)
	}
	text := strings.ReplaceAll(all.String(), lostMark, "")
	if strings.ContainsAny(strings.TrimSpace(text), "\r\n") || shareInPath(strings.TrimSpace(text)) {
		m.text(text, true)
		return
	}
	m.replaying = true
	for _, msg := range deferred {
		m.input(msg)
	}
	m.replaying = false
}

// secretField returns the field, if it takes a secret.
func (m *model) secretField() *field {
	if f := m.current().field; f != nil && f.kind == secretField {
		return f
	}
	return nil
}

// withinSecret reports whether a key is more likely a control character at the start
// of a pasted secret's next line than something for the next screen.
func (m *model) withinSecret(key string) bool {
	return m.breaks > 0 && strings.Contains(key, "+") && !slices.Contains([]string{"ctrl+c", "ctrl+d", "ctrl+r", "ctrl+u"}, key) && m.secretField() != nil
}

// checkSecretKey detects a control character in a pasted secret that arrived as a key. An
// unbound key counts if text comes right before or after it, and an editing key if both.
// Backspace, Ctrl-U and Esc never count.
func (m *model) checkSecretKey(key string) {
	f := m.secretField()
	if f == nil {
		return
	}
	afterText := justNow(m.lastText) && len(f.Text) > 0
	switch key {
	case "backspace", "ctrl+h", "shift+backspace", "ctrl+u", "esc":
		m.suspectKey = time.Time{}
	case "left", "right", "home", "end", "ctrl+a", "ctrl+e", "delete", "ctrl+r":
		if afterText {
			m.suspectKey = time.Now()
		}
	default:
		m.suspectKey, f.altered = time.Now(), f.altered || afterText
	}
}

// checkSecretText strips lostMarks from text, and flags a secret that lost bytes as altered.
func (m *model) checkSecretText(text string) string {
	kept := strings.ReplaceAll(text, lostMark, "")
	if len(kept) < len(text) || justNow(m.suspectKey) && strings.Trim(text, "\r\n") != "" {
		if f := m.secretField(); f != nil {
			f.altered = true
		}
	}
	return kept
}

// lostMark marks where Bubble Tea drops input. It is a Unicode noncharacter, which
// Bubble Tea passes on as text, so it reaches the model in order with the other input.
const lostMark = "\ufdd0"

const (
	escape     = 0x1b
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// An inputFilter sits between the terminal and Bubble Tea, which silently drops invalid
// UTF-8, U+FFFD, and escape sequences in a paste. That would change a secret, so the
// filter inserts a lostMark at each such place.
type inputFilter struct {
	*os.File // for its mode and, where the system can, for cancelling reads

	keys    io.Reader
	pasting bool
	partial []byte // an incomplete character or pasteEnd, kept for the next Read
}

// Read reads once, and keeps back nothing that is complete: it is called again only
// when the terminal has more.
func (f *inputFilter) Read(p []byte) (int, error) {
	raw := make([]byte, len(p)/(len(lostMark)+1))
	defer clear(raw)
	start := copy(raw, f.partial)
	n, err := f.keys.Read(raw[start:])
	return len(f.markLosses(p[:0], raw[:start+n])), err
}

// markLosses appends in to out, with a lostMark wherever input would be dropped.
func (f *inputFilter) markLosses(out, in []byte) []byte {
	for len(in) > 0 && utf8.FullRune(in) {
		r, size := utf8.DecodeRune(in)
		if r == escape && f.pasting && len(in) < len(pasteEnd) && strings.HasPrefix(pasteEnd, string(in)) {
			break
		}
		switch {
		case r == utf8.RuneError:
			out, in = append(out, lostMark...), in[size:]
			continue
		case r != escape:
		case bytes.HasPrefix(in, []byte(pick(f.pasting, pasteEnd, pasteStart))):
			f.pasting = !f.pasting
		case f.pasting, len(in) > 1 && strings.IndexByte("]PX^_", in[1]) >= 0: // Bubble Tea may swallow a control string such as OSC
			out = append(out, lostMark...)
		}
		out, in = append(out, in[:size]...), in[size:]
	}
	clear(f.partial)
	f.partial = append(f.partial[:0], in...)
	return out
}
