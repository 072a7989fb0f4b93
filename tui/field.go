package tui

import (
	"cmp"

	"github.com/sss/sss/internal/lineedit"
)

type fieldKind int

const (
	numberField fieldKind = iota
	pathField
	shareField
	secretField
)

// A field is a labelled line of input.
type field struct {
	lineedit.Line
	kind     fieldKind
	label    string
	fallback string // the value of an empty field
	revealed bool
	marks    []int // offsets of typos
	edited   bool  // since it was last read
	altered  bool  // part of a pasted secret was dropped, or taken for keys
}

func (s *session) newField(kind fieldKind, label string) *field {
	f := &field{kind: kind, label: label}
	f.OnChange = func() { f.marks, f.edited, f.altered = nil, true, f.altered && len(f.Text) > 0 }
	s.onClose(f.reset)
	return f
}

func (f *field) hidden() bool { return f.kind >= shareField }

func (f *field) value() string { return cmp.Or(string(f.Text), f.fallback) }

// reset empties the field, and masks it again.
func (f *field) reset() {
	f.Clear()
	f.revealed = false
}

func (f *field) set(text string) {
	f.reset()
	f.Insert([]byte(text)...)
}

// edit obeys an editing key, and reports whether it is one.
func (f *field) edit(key string) bool {
	switch key {
	case "ctrl+u":
		f.reset()
	case "ctrl+r":
		f.revealed = !f.revealed
	default:
		return f.Edit(key)
	}
	return true
}

// submit presses Enter on a screen. Text that was cut or altered is never passed on.
func (s *session) submit(sc screen) {
	s.do(func() {
		if f := sc.field; f != nil && f.Overflow {
			f.reset()
			s.note(bad, "That is over %d MiB, too much to paste: give it as a file.", lineedit.MaxLen>>20)
		} else if f != nil && f.altered {
			f.reset()
			s.note(bad, "That has control characters or is not UTF-8, so it did not arrive as it was, and was cleared. To split it exactly, give it as a file.")
		} else if sc.enter.do != nil {
			sc.enter.do()
		}
	})
}
