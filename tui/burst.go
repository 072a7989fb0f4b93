package tui

import (
	"slices"
	"strings"
	"time"

	"github.com/sss/sss/internal/prompt"
)

// A paste that is not bracketed comes as keys, and so do the keys of a script. This
// file tells the two apart where it matters: at a menu, and in a secret.

func justNow(t time.Time) bool { return time.Since(t) < prompt.PasteGap }

// mayBeginPaste reports whether text is an Enter that a menu should not take yet.
// One that comes straight after an arrow key, say, is no part of a paste.
func (m *model) mayBeginPaste(text string) bool {
	return (text == "\r" || text == "\n") && !m.replaying && !justNow(m.lastKey) && len(m.current().choices) > 0
}

// release acts on an Enter at a menu and all that came with it. With a share or
// several lines, that is a paste, and chooses nothing.
func (m *model) release() {
	burst := m.burst
	if m.burst = nil; burst == nil {
		return
	}
	var all strings.Builder
	for _, msg := range burst {
		text, _ := textOf(msg)
		all.WriteString(text)
	}
	text := strings.ReplaceAll(all.String(), lostMark, "")
	if strings.ContainsAny(strings.TrimSpace(text), "\r\n") || shareInPath(strings.TrimSpace(text)) {
		m.text(text, true)
		return
	}
	m.replaying = true
	for _, msg := range burst {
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

// watchKey notes a key that may be a control character in a pasted secret. One that
// does nothing is suspect next to text, and one that edits only between two texts.
// Backspace and Ctrl-U mean what they do at any prompt.
func (m *model) watchKey(key string) {
	f := m.secretField()
	if f == nil {
		return
	}
	afterText := justNow(m.lastText) && len(f.Text) > 0
	switch key {
	case "backspace", "ctrl+h", "shift+backspace", "ctrl+u", "esc":
		m.oddKey = time.Time{}
	case "left", "right", "home", "end", "ctrl+a", "ctrl+e", "delete", "ctrl+r":
		if afterText {
			m.oddKey = time.Now()
		}
	default:
		m.oddKey, f.altered = time.Now(), f.altered || afterText
	}
}

// watchText returns text without the tap's marks, and notes if a secret lost bytes.
func (m *model) watchText(text string) string {
	kept := strings.ReplaceAll(text, lostMark, "")
	if len(kept) < len(text) || justNow(m.oddKey) && strings.Trim(text, "\r\n") != "" {
		if f := m.secretField(); f != nil {
			f.altered = true
		}
	}
	return kept
}
