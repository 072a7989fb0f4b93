package tui

import (
	"unicode/utf8"

	"github.com/sss/sss/internal/prompt"
)

type fieldKind int

const (
	numberField fieldKind = iota
	pathField
	shareField
	secretField
)

// A field is text being edited. It keeps bytes, which can be cleared, and not a string.
type field struct {
	kind     fieldKind
	label    string
	fallback string // what an empty field stands for
	text     []byte
	cursor   int
	revealed bool
	marks    []int // offsets of typos
	edited   bool  // since it was last read
	overflow bool  // some text did not fit
	altered  bool  // some of a secret was dropped, or taken for keys
}

func (s *session) newField(kind fieldKind, label string) *field {
	f := &field{kind: kind, label: label}
	s.later(f.reset)
	return f
}

func (f *field) hidden() bool { return f.kind >= shareField }

func (f *field) value() string {
	if len(f.text) == 0 {
		return f.fallback
	}
	return string(f.text)
}

// reset empties the field, and masks it again.
func (f *field) reset() {
	f.remove(0, len(f.text))
	f.revealed, f.overflow = false, false
}

func (f *field) set(text string) {
	f.reset()
	f.insert([]byte(text))
}

func (f *field) insert(p []byte) {
	n := len(f.text) + len(p)
	if n > prompt.MaxLine {
		f.overflow = true
		return
	}
	if old := f.text; n > cap(old) {
		f.text = append(make([]byte, 0, 2*n), old...)
		clear(old)
	}
	f.text = f.text[:n]
	copy(f.text[f.cursor+len(p):], f.text[f.cursor:])
	f.cursor += copy(f.text[f.cursor:], p)
	f.marks, f.edited = nil, true
}

func (f *field) remove(from, to int) {
	n := from + copy(f.text[from:], f.text[to:])
	clear(f.text[n:])
	f.text, f.cursor, f.marks, f.edited = f.text[:n], from, nil, true
	f.altered = f.altered && n > 0
}

// left and right return the offsets on either side of the cursor.
func (f *field) left() int {
	_, size := utf8.DecodeLastRune(f.text[:f.cursor])
	return f.cursor - size
}

func (f *field) right() int {
	_, size := utf8.DecodeRune(f.text[f.cursor:])
	return f.cursor + size
}

// edit obeys an editing key, and reports whether it is one.
func (f *field) edit(key string) bool {
	switch key {
	case "left":
		f.cursor = f.left()
	case "right":
		f.cursor = f.right()
	case "home", "ctrl+a":
		f.cursor = 0
	case "end", "ctrl+e":
		f.cursor = len(f.text)
	case "backspace", "ctrl+h", "shift+backspace":
		f.remove(f.left(), f.cursor)
	case "delete":
		f.remove(f.cursor, f.right())
	case "ctrl+u":
		f.reset()
	case "ctrl+r":
		f.revealed = !f.revealed
	default:
		return false
	}
	return true
}

// submit presses Enter on a screen. Text that was cut or altered is never passed on.
func (s *session) submit(sc screen) {
	s.do(func() {
		if sc.field != nil && sc.field.overflow {
			sc.field.reset()
			s.note(bad, "That is over %d MiB, too much to paste: give it as a file.", prompt.MaxLine>>20)
		} else if sc.field != nil && sc.field.altered {
			sc.field.reset()
			s.note(bad, "That has control characters or is not UTF-8, so it did not arrive as it was, and was cleared. To split it exactly, give it as a file.")
		} else if sc.enter.do != nil {
			sc.enter.do()
		}
	})
}
