// Package lineedit edits a line of secret text, and overwrites every byte that it deletes
// or moves. Only [Line.Edit] looks at the text, to find where a UTF-8 character ends.
package lineedit

import "unicode/utf8"

// MaxLen is the longest line, in bytes: ample for any text share.
const MaxLen = 1 << 20

// A Line is text with a cursor. The zero value is empty. Clear it after use.
type Line struct {
	Text     []byte // only the methods may change it
	Cursor   int    // an offset in Text
	Overflow bool   // since the last Clear, some text was refused for exceeding MaxLen
	OnChange func() // unless nil, is called after each insertion and deletion
}

// Insert adds p at the cursor, or sets Overflow if not all of it fits.
func (l *Line) Insert(p ...byte) {
	if len(l.Text)+len(p) > MaxLen {
		l.Overflow = true
		return
	}
	l.replace(l.Cursor, l.Cursor, p)
}

// Append is [Line.Insert] at the end of the text.
func (l *Line) Append(p ...byte) {
	l.Cursor = len(l.Text)
	l.Insert(p...)
}

// Clear overwrites the text and empties the line.
func (l *Line) Clear() {
	l.Overflow = false
	l.replace(0, len(l.Text), nil)
}

// Edit obeys a key that moves the cursor or deletes a character, and reports whether it is one.
func (l *Line) Edit(key string) bool {
	_, before := utf8.DecodeLastRune(l.Text[:l.Cursor])
	_, after := utf8.DecodeRune(l.Text[l.Cursor:])
	switch key {
	case "left":
		l.Cursor -= before
	case "right":
		l.Cursor += after
	case "home", "ctrl+a":
		l.Cursor = 0
	case "end", "ctrl+e":
		l.Cursor = len(l.Text)
	case "backspace", "ctrl+h", "shift+backspace":
		l.replace(l.Cursor-before, l.Cursor, nil)
	case "delete":
		l.replace(l.Cursor, l.Cursor+after, nil)
	default:
		return false
	}
	return true
}

// replace puts p in place of Text[from:to], and the cursor after it.
func (l *Line) replace(from, to int, p []byte) {
	old, n := l.Text, len(l.Text)-(to-from)+len(p)
	if n > cap(old) {
		l.Text = append(make([]byte, 0, 2*n), old[:from]...)
		defer clear(old)
	}
	l.Text = l.Text[:n]
	copy(l.Text[from+len(p):], old[to:])
	clear(old[min(n, len(old)):])
	l.Cursor = from + copy(l.Text[from:], p)
	if l.OnChange != nil {
		l.OnChange()
	}
}
