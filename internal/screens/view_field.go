package screens

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/termtext"
)

// As on a card.
const groupSize, groupsInRow = 4, 9

// drawField returns about height rows around the cursor, and where it is in them.
func drawField(f *field, width, height int) (rows []string, x, y int) {
	label := f.label + ": "
	columns := max(width-len(label), groupSize+1)
	switch {
	case f.empty():
		rows = []string{colour(faint, termtext.Escape(f.fallback))}
	case f.hidden():
		rows, x, y = drawHidden(f, columns, height)
	default:
		f.box.SetWidth(columns - 1)
		f.box.SetCursor(f.box.Position()) // scrolls for that width
		text := strings.TrimRight(ansi.Strip(f.box.View()), " ")
		rows, x = []string{pick(f.misplaced(), strings.Repeat("•", utf8.RuneCountInString(text)), termtext.Escape(text))}, f.box.Cursor().X
	}
	for i, row := range rows {
		rows[i] = pick(i == 0, label, strings.Repeat(" ", len(label))) + row
	}
	return rows, len(label) + x, y
}

// A fieldRow is a row of a hidden field, and the marks under its typos.
type fieldRow struct {
	text, carets string
	used         int
}

// drawHidden lays a share out as on its card: in groups, whether or not it was typed so, with
// its second block on a row of its own. No group is broken at the edge.
func drawHidden(f *field, columns, height int) (rows []string, x, y int) {
	const reach = 2000 // bytes on each side of the cursor
	at, end := max(0, f.Cursor-reach), min(len(f.Text), f.Cursor+reach)
	for at > 0 && at < len(f.Text) && !utf8.RuneStart(f.Text[at]) {
		at--
	}
	isShare := f.kind == shareField
	inGroups := isShare && (session.BeginsShare(f.Text[:min(len(f.Text), 64)]) || bytes.HasPrefix(f.Text, []byte(":")) || end-at > 3*groupSize && session.MayBeGroups(f.Text[at:end]))
	all, run := []fieldRow{{}}, 0 // run is the characters since the last gap
	newRow := func() { all, run = append(all, fieldRow{}), 0 }
	for at <= end {
		glyph, size := f.glyph(at)
		row, c := &all[len(all)-1], byte(' ')
		if at < len(f.Text) {
			c = f.Text[at]
		}
		gap := isShare && (c == ' ' || c == '\n')
		need := ansi.StringWidth(glyph)
		if isShare && !gap && (run == 0 || inGroups && run == groupSize) {
			need = max(need, wordLength(f.Text[at:], pick(inGroups, groupSize, columns))+min(run, 1))
		}
		switch {
		case row.used == 0:
		case row.used+need > columns, inGroups && c == ':', inGroups && !gap && run%groupSize == 0 && row.used >= groupsInRow*(groupSize+1)-1:
			newRow()
		case inGroups && !gap && run == groupSize:
			row.text, row.used, run = row.text+" ", row.used+1, 0
		}
		if row = &all[len(all)-1]; at == f.Cursor {
			x, y = row.used, len(all)-1
		}
		width := ansi.StringWidth(glyph)
		if slices.Contains(f.marks, at) {
			glyph, row.carets = colour(bad, glyph), padded(row.carets, row.used)+"^"
		}
		if isShare && c == '\n' && row.used > 0 {
			newRow()
		} else if !gap || row.used > 0 {
			row.text, row.used, run = row.text+glyph, row.used+width, pick(gap, 0, run+1)
		}
		at += size
	}

	first, cursorRow := max(0, y-height+1), y
	for i, row := range all[first:min(len(all), first+height)] {
		if first+i == cursorRow {
			y = len(rows)
		}
		if rows = append(rows, row.text); row.carets != "" {
			rows = append(rows, colour(bad, row.carets))
		}
	}
	return rows, x, y
}

// wordLength returns the bytes before the first gap, or limit if that is less.
func wordLength(text []byte, limit int) int {
	text = text[:min(len(text), limit)]
	if i := bytes.IndexAny(text, " \n"); i >= 0 {
		return i
	}
	return len(text)
}

// glyph returns what to draw for the character at an offset, and its length in bytes.
func (f *field) glyph(at int) (string, int) {
	r, size := utf8.DecodeRune(f.Text[at:])
	switch {
	case size == 0:
		return " ", 1
	case r == '\n':
		return "↵", size
	case !f.revealed && (f.kind == secretField || r != ' ' && r != ':'):
		return "•", size
	}
	return termtext.Escape(string(f.Text[at : at+size])), size
}
