package unwrap

import (
	"bytes"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/sss/sss/internal/search/find"
)

// hasMarkup looks for an end tag, an empty or common one, or an entity. An address or a
// share in angle brackets is none of those.
func hasMarkup(line []byte) bool {
	return after(line, '<', func(rest []byte) bool {
		if len(rest) > 1 && (rest[0] == '/' || rest[0] == '!' || rest[0] == '?') {
			return true
		}
		end := bytes.IndexAny(rest[:min(len(rest), 8)], " />")
		return end > 0 && isHTMLName(rest[:end])
	}) || after(line, '&', func(rest []byte) bool {
		rest = rest[:min(len(rest), 32)]
		end := bytes.IndexAny(rest, "; ")
		return end > 1 && rest[end] == ';' || bytes.HasPrefix(rest, []byte("nbsp"))
	}) || after(line, '/', func(rest []byte) bool { return len(rest) > 0 && rest[0] == '>' })
}

func isHTMLName(name []byte) bool {
	return len(name) > 0 && find.IsLetter(name[0]) == 1 && atom.Lookup(bytes.ToLower(name)) != 0
}

// A role is what an element does to the text.
type role int

const (
	block  role = iota // stands on lines of its own
	inline             // leaves no mark, even within a word
	gap
	tableRow
	cell
	hidden
)

// roles has the elements of HTML, WordprocessingML and OpenDocument that matter.
var roles = func() map[string]role {
	all := map[string]role{}
	for r, names := range map[role]string{
		block: "w:p w:br w:cr a:p a:br text:p text:h text:line-break",
		inline: "a abbr b bdi bdo big cite code dfn em font i ins kbd mark nobr q s samp small span strike strong " +
			"sub sup tt u var wbr",
		gap:      "img w:tab w:ptab w:nobreakhyphen w:sym text:s text:tab",
		tableRow: "table tr w:tbl w:tr a:tr table:table table:table-row",
		cell:     "td th w:tc a:tc table:table-cell",
		hidden: "script style title del w:deltext w:instrtext w:movefrom mc:fallback " +
			"text:tracked-changes text:note office:annotation",
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = r
		}
	}
	return all
}()

var (
	commonTag = regexp.MustCompile(`(?i)<(html|div|p|br|span|td|pre|li)[\s/>]`)
	office    = regexp.MustCompile(`^(w|w1\d|wp|a|o|v|mc|text|table|office|draw|st1):`)
)

// fromMarkup writes the text of HTML or XML as it would be shown. Records are kept field
// by field: in XML by the element's name, and in the regrouped text by its class too.
func fromMarkup(text []byte, to *output) {
	isHTML := commonTag.Match(text)
	(&markup{out: &to.text, aside: &to.aside, isHTML: isHTML}).read(text)
	if isHTML && bytes.Contains(text, []byte("class=")) {
		(&markup{out: &to.regrouped, isHTML: true, byClass: true}).read(text)
	}
}

type markup struct {
	out, aside      *builder // aside may be nil
	isHTML, byClass bool

	fields columns
	open   []element
	line   int

	// A cell's first text stays on the line of the row, whatever blocks it is in.
	rowBegun, cellAhead bool
}

type element struct {
	name   string
	column int
	hidden bool
}

func (m *markup) read(text []byte) {
	m.fields, m.open, m.line = columns{}, []element{{}}, 1
	z := html.NewTokenizer(bytes.NewReader(text))
	z.AllowCDATA(true)
	for {
		kind := z.Next()
		raw := z.Raw()
		lines := bytes.Count(raw, newline)
		switch kind {
		case html.ErrorToken:
			m.text(raw, true) // a tag that never ends
			clear(raw)
			return
		case html.TextToken:
			text := z.Text()
			m.text(text, bytes.Count(text, newline) == lines)
		case html.CommentToken, html.DoctypeToken:
			m.setAside(z.Text(), 0)
		default:
			m.tag(z, kind)
		}
		m.line += lines
		clear(raw)
	}
}

func (m *markup) text(text []byte, sameLines bool) {
	top, blank := m.open[len(m.open)-1], len(bytes.TrimSpace(text)) == 0
	if top.hidden {
		m.setAside(text, 0)
		return
	} else if blank && m.rowBegun { // the layout of a table's source
		m.out.column = top.column
		m.out.writeRune(' ')
		return
	}
	m.out.line, m.out.column = m.line, top.column
	if m.cellAhead && !blank {
		trimmed := bytes.TrimLeft(text, " \t\r\n")
		m.out.line += bytes.Count(text[:len(text)-len(trimmed)], newline)
		if text, m.out.midRow = trimmed, m.rowBegun && len(m.out.rows) > 0; m.rowBegun {
			m.out.writeRune(' ')
		}
		m.rowBegun, m.cellAhead = true, false
	}
	if sameLines {
		m.out.copy(text)
	} else {
		m.out.write(text)
	}
}

func (m *markup) setAside(text []byte, column int) {
	if m.aside != nil {
		m.aside.line, m.aside.column = m.line, column
		m.aside.copy(text)
		m.aside.endLine()
	}
}

func (m *markup) tag(z *html.Tokenizer, kind html.TokenType) {
	tag, more := z.TagName()
	e := m.open[len(m.open)-1]
	e.name = string(tag)
	if kind != html.StartTagToken || e.name != "script" && e.name != "style" {
		z.NextIsNotRawText()
	}
	class := ""
	for more {
		var key, value []byte
		if key, value, more = z.TagAttr(); string(key) == "class" {
			class = string(value)
		} else if m.aside != nil {
			m.setAside(value, m.fields.of(-1, e.name+" "+string(key)))
		}
	}
	r, known := roles[e.name]
	switch {
	case !known && office.MatchString(e.name):
		r = inline
	case !known && !m.isHTML:
		e.column = m.fields.of(e.column, e.name)
	case m.byClass && class != "":
		e.column = m.fields.of(0, e.name+" "+class)
	}
	switch {
	case e.hidden:
	case r == block:
		m.out.endLine()
	case r == gap:
		m.out.writeRune(' ')
	case r == tableRow:
		m.out.endLine()
		m.rowBegun, m.cellAhead = false, false
	case r == cell:
		m.cellAhead = true
	}
	e.hidden = e.hidden || r == hidden
	m.nest(e, kind)
}

// nest keeps the open elements. HTML leaves many unclosed, so only the latest are kept.
func (m *markup) nest(e element, kind html.TokenType) {
	const maxOpen = 256
	switch {
	case kind == html.StartTagToken && e.name != "br" && e.name != "img":
		if len(m.open) == maxOpen {
			m.open = append(m.open[:1], m.open[maxOpen/2:]...)
		}
		m.open = append(m.open, e)
	case kind == html.EndTagToken:
		for i := len(m.open) - 1; i > 0; i-- {
			if m.open[i].name == e.name {
				m.open = m.open[:i]
				break
			}
		}
	}
}
