package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/termtext"
)

// The colours are the terminal's own, and those of them that read on a light
// background as on a dark one. So the terminal need not be asked which it has.
var styles = [...]lipgloss.Style{
	faint:    lipgloss.NewStyle().Faint(true),
	strong:   lipgloss.NewStyle().Bold(true),
	good:     lipgloss.NewStyle().Foreground(lipgloss.Green),
	doubtful: lipgloss.NewStyle().Foreground(lipgloss.Magenta),
	bad:      lipgloss.NewStyle().Foreground(lipgloss.Red).Bold(true),
}

func colour(t tone, text string) string {
	if t == normal || text == "" {
		return text
	}
	return styles[t].Render(text)
}

const (
	maxWidth  = 100 // longer lines are hard to read
	menuRows  = 8
	fieldRows = 3
)

// wrap escapes text, and breaks it into rows between words.
func wrap(text string, width int) (rows []string) {
	row := ""
	for i, word := range strings.Split(termtext.Escape(text), " ") {
		if i > 0 && ansi.StringWidth(row+" "+word) <= width {
			row += " " + word
			continue
		}
		if i > 0 {
			rows = append(rows, row)
		}
		pieces := strings.Split(ansi.Hardwrap(word, width, true), "\n")
		rows, row = append(rows, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
	}
	return append(rows, row)
}

func paint(lines []line, width int) (rows []string) {
	for _, l := range lines {
		for _, row := range wrap(l.text, width) {
			rows = append(rows, colour(l.tone, row))
		}
	}
	return rows
}

func (m *model) View() tea.View {
	// Skip redraws during a paste. The settled message after it causes a final one.
	if m.settling && !m.over && time.Since(m.drawn) < 10*time.Millisecond {
		return m.frame
	}
	m.frame = tea.View{AltScreen: true}
	if !m.over { // where there is no alternate screen, the last frame stays
		m.frame.Content, m.frame.Cursor = m.draw()
	}
	m.drawn = time.Now()
	return m.frame
}

// draw lays out the screen. What the user must act on gets its rows first, and the
// body scrolls in those that remain.
func (m *model) draw() (string, *tea.Cursor) {
	sc := m.current()
	width := max(min(m.width, maxWidth)-2, 10)
	rule := colour(faint, strings.Repeat("─", width))

	head := []string{colour(strong, m.title) + "   " + termtext.Escape(sc.heading), rule}
	if ansi.StringWidth(head[0]) > width {
		head = append(wrap(sc.heading, width), rule)
	}
	notes := paint(m.notes, width)
	var ask []string
	busy := m.job != nil && !m.asking && time.Since(m.job.started) >= patience
	if busy {
		ask = append(ask, m.meterLine(width))
		sc.next = pick(m.blocked(), "Wait, or press Esc to stop.", sc.next)
	}
	for i, row := range wrap(sc.next, width-2) {
		ask = append(ask, pick(i == 0, "» ", "  ")+colour(strong, row))
	}
	ask = append(ask, m.drawMenu(sc, width)...)
	x, y := 0, -1
	if sc.field != nil {
		var rows []string
		rows, x, y = drawField(sc.field, width)
		y += len(ask) + 1
		ask = append(append(ask, ""), rows...)
	}
	if sc.hint != "" {
		ask = append(ask, paint([]line{{faint, sc.hint}}, width)...)
	}
	keys := append([]string{rule}, m.drawKeys(sc, width, busy)...)

	spare := m.height - len(head) - len(ask) - len(keys)
	if spare < 4 { // a tiny window
		head, keys, spare = nil, keys[1:], spare+len(head)+1
	}
	notes = notes[:max(0, min(len(notes), max(spare-4, spare/2)))]
	body := m.drawBody(sc, width, spare-len(notes))
	if len(notes) > 0 && len(body)+len(notes) < spare {
		notes = append(notes, "")
	}
	rows := slices.Concat(head, body, notes)
	top := len(rows)
	rows = append(rows, ask...)
	rows = slices.Concat(rows, make([]string, max(0, min(m.height, 24)-len(rows)-len(keys))), keys)
	rows = rows[:min(len(rows), m.height)]
	for i, row := range rows {
		rows[i] = ansi.Truncate(" "+row, m.width, "…")
	}
	var cursor *tea.Cursor
	if y >= 0 && top+y < len(rows) {
		cursor = tea.NewCursor(x+1, top+y)
	}
	return strings.Join(rows, "\n"), cursor
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// drawBody returns at most height rows. The last is empty, or says how to see more.
func (m *model) drawBody(sc screen, width, height int) []string {
	rows := paint(sc.body, width)
	if len(rows) > 0 && (sc.roster != nil || sc.private != nil) {
		rows = append(rows, "")
	}
	rows = append(rows, drawRoster(sc.roster, width, height-1-len(rows))...)
	if sc.private != nil {
		rows = append(rows, sc.private(width)...)
	}
	m.room = max(height-1, 1)
	m.hiddenRows = max(0, len(rows)-m.room)
	m.scroll = max(0, min(m.scroll, m.hiddenRows))
	switch {
	case len(rows) == 0 || height < 1:
		return nil
	case m.hiddenRows == 0:
		rows = append(rows, "")
	default:
		more := fmt.Sprintf("-- rows %d to %d of %d: PgUp and PgDn scroll --", m.scroll+1, m.scroll+m.room, len(rows))
		rows = append(rows[m.scroll:m.scroll+m.room], colour(doubtful, more))
	}
	return rows[:min(len(rows), height)]
}

// drawRoster gives each holder a row if there is room, else a cell, and else names
// the holders in each state.
func drawRoster(seats []advice.Seat, width, height int) (rows []string) {
	digits, longest := 1, len("whole share in")
	for _, s := range seats {
		digits, longest = max(digits, len(fmt.Sprint(s.Holder))), max(longest, len(s.State.Words))
	}
	cell := func(s advice.Seat) string {
		return fmt.Sprintf("%*d  %s", digits, s.Holder, colour(s.State.Tone, fmt.Sprintf("%s %-*s", s.State.Sign, longest, s.State.Words)))
	}
	columns := max(1, (width+2)/(digits+longest+6))
	switch down := (len(seats) + columns - 1) / columns; {
	case len(seats) <= height:
		for _, s := range seats {
			rows = append(rows, ansi.Truncate("Holder "+cell(s)+"  "+colour(faint, termtext.Escape(s.Detail)), width, "…"))
		}
	case down < height:
		rows = append([]string{"Holders"}, make([]string, down)...)
		for i, s := range seats {
			rows[1+i%down] += pick(i < down, "", "  ") + cell(s)
		}
	default:
		rows = paint(linesOf(advice.ByState(seats)), width)
	}
	return rows
}

func (m *model) drawMenu(sc screen, width int) (rows []string) {
	if len(sc.choices) == 0 {
		return nil
	}
	n := min(len(sc.choices), menuRows, max(1, m.height/3))
	from := max(0, min(m.selected-n/2, len(sc.choices)-n))
	for i := from; i < from+n; i++ {
		label := termtext.Escape(sc.choices[i].label)
		rows = append(rows, pick(i == m.selected, "  > "+styles[strong].Reverse(true).Render(label), "    "+label))
	}
	if n < len(sc.choices) {
		rows = append(rows, colour(faint, fmt.Sprintf("    (%d of %d)", m.selected+1, len(sc.choices))))
	}
	if m.selected >= 0 && sc.choices[m.selected].detail != "" {
		rows = append(append(rows, ""), wrap(sc.choices[m.selected].detail, width)...)
	}
	return rows
}

// drawField returns the rows around the cursor, and where it is in them.
func drawField(f *field, width int) (rows []string, x, y int) {
	label := f.label + ": "
	indent := strings.Repeat(" ", len(label))
	columns := max(width-len(label), 4)
	if len(f.Text) == 0 {
		return []string{label + colour(faint, termtext.Escape(f.fallback))}, len(label), 0
	}
	at := max(0, f.Cursor/columns-fieldRows+1) * columns
	for at > 0 && at < len(f.Text) && !utf8.RuneStart(f.Text[at]) {
		at--
	}
	masked := f.hidden() && !f.revealed || f.kind == pathField && shareInPath(string(f.Text))
	row, carets, used, shown := "", "", 0, 0
	flush := func() {
		rows = append(rows, pick(len(rows) == 0, label, indent)+row)
		if carets != "" {
			rows = append(rows, indent+colour(bad, carets))
		}
		row, carets, used, shown = "", "", 0, shown+1
	}
	for at <= len(f.Text) {
		glyph, size := f.glyph(at, masked)
		w := ansi.StringWidth(glyph)
		if used+w > columns {
			if shown+1 >= fieldRows && at > f.Cursor {
				break
			}
			flush()
		}
		if at == f.Cursor {
			x, y = len(label)+used, len(rows)
		}
		if slices.Contains(f.marks, at) {
			glyph, carets = colour(bad, glyph), carets+strings.Repeat(" ", max(0, used-len(carets)))+"^"
		}
		row, used, at = row+glyph, used+w, at+size
	}
	flush()
	return rows, x, y
}

// glyph returns what to draw for the character at an offset, and its length in bytes.
func (f *field) glyph(at int, masked bool) (string, int) {
	r, size := utf8.DecodeRune(f.Text[at:])
	switch {
	case size == 0:
		return " ", 1
	case r == '\n':
		return "↵", size
	case masked && (f.kind == secretField || r != ' ' && r != ':'):
		return "•", size
	}
	return termtext.Escape(string(f.Text[at : at+size])), size
}

func (m *model) drawKeys(sc screen, width int, busy bool) (rows []string) {
	add := func(key, help string) {
		item := colour(strong, key) + " " + help
		if n := len(rows) - 1; n >= 0 && ansi.StringWidth(rows[n]+item)+3 <= width {
			rows[n] += "   " + item
		} else {
			rows = append(rows, item)
		}
	}
	switch {
	case len(sc.choices) > 0:
		add("↑↓", "select")
		add("Enter", "choose")
	case sc.toCopy && m.scroll < m.hiddenRows:
		add("Enter", "more")
	default:
		add("Enter", sc.enter.help)
	}
	if sc.step != nil {
		add("↑↓", "more or fewer")
	}
	if f := sc.field; f != nil && f.hidden() {
		add("Ctrl-R", pick(f.revealed, "mask", "reveal"))
		add("Ctrl-U", "clear")
	} else if f != nil && f.kind == pathField {
		add("Tab", "complete")
	}
	for _, a := range sc.actions {
		add(keyName(a.key), a.help)
	}
	if busy {
		add("Esc", "stop the work")
	} else if sc.back != nil {
		add("Esc", "back")
	}
	add("Ctrl-C", "quit")
	return rows
}
