package unwrap

import (
	"bytes"
	"encoding/base64"
	"mime"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/sss/sss/internal/search/find"
)

// A mailbox is a text with MIME headers anywhere in it. It is cut at every such block of
// headers and at every boundary, which reads one mail, an mbox, a forwarded message and
// mails run together alike, and loses nothing to a missing boundary or a bad header.
type mailbox struct {
	*File
	root *Part
	text []byte
	open []multipart

	// The entity being read, and where its body begins.
	header      header
	start, line int
}

type multipart struct {
	boundary string
	all      *Part
	current  *Part // of those in all
}

// A header is what the fields before a body say of it.
type header struct {
	media, encoding         string
	boundary, charset, name string
}

// isContentField compares letters only on a line that has a hyphen where these have.
func isContentField(line []byte) bool {
	if len(line) < len("content-type:") || line[len("content")] != '-' {
		return false
	}
	name, _, _ := bytes.Cut(line, []byte(":"))
	return bytes.EqualFold(name, []byte("content-type")) || bytes.EqualFold(name, []byte("content-transfer-encoding"))
}

// mail fills in the parts of p, if it has MIME headers.
func (f *File) mail(p *Part, text []byte) bool {
	isMail := false
	for line := range bytes.Lines(text) {
		isMail = isMail || isContentField(line)
	}
	if !isMail || p.passes[mailPass] >= maxRepeats {
		return false
	}
	if !f.mayParse(p, text) {
		return true
	}
	m := &mailbox{File: f, root: p, text: text, line: 1}
	for at, n, plain := 0, 1, 0; at < len(text); {
		size := len(firstLine(text[at:]))
		level, closes := m.boundary(text[at : at+size])
		var isHeader bool
		if level < 0 && at >= plain {
			var fields int
			fields, isHeader = m.fields(text[at:])
			if plain = at + fields; isHeader {
				size = fields
			}
		}
		lines := bytes.Count(text[at:at+size], newline)
		if level >= 0 || isHeader {
			if !f.another(p) {
				return true
			}
			m.body(at)
			if m.header = (header{}); isHeader {
				m.begin(text[at:at+size], n)
			} else {
				m.cross(level, closes)
			}
			m.start, m.line = at+size, n+lines
		}
		at, n = at+size, n+lines
	}
	m.body(len(text))
	return true
}

func firstLine(text []byte) []byte {
	if i := bytes.IndexByte(text, '\n'); i >= 0 {
		return text[:i+1]
	}
	return text
}

// boundary returns which of the open multiparts the line divides or closes, or −1.
func (m *mailbox) boundary(line []byte) (level int, closes bool) {
	if name, ok := bytes.CutPrefix(bytes.TrimSpace(line), []byte("--")); ok {
		for i, open := range slices.Backward(m.open) {
			if closes = string(name) != open.boundary; !closes || string(bytes.TrimSuffix(name, []byte("--"))) == open.boundary {
				return i, closes
			}
		}
	}
	return -1, false
}

func (m *mailbox) cross(level int, closes bool) {
	if m.open = m.open[:level+1]; closes {
		m.open = m.open[:level]
	} else {
		m.open[level].current = m.open[level].all.piece(1)
	}
}

// parent returns the part that the entity being read belongs to.
func (m *mailbox) parent() *Part {
	if len(m.open) == 0 {
		return m.root
	}
	return m.open[len(m.open)-1].current
}

var fieldStart = regexp.MustCompile(`^[A-Za-z][\w.-]{0,60}:`)

// fields returns the length of the header fields that text begins with, and whether they
// begin an entity. If so, the length takes in the empty line after them.
func (m *mailbox) fields(text []byte) (size int, isHeader bool) {
	var last []byte
	for line := range bytes.Lines(text) {
		trimmed := bytes.TrimSpace(line)
		if level, _ := m.boundary(line); level >= 0 {
			break
		} else if len(trimmed) == 0 {
			return size + len(line), isHeader
		}
		switch head := line[:min(len(line), 64)]; {
		case size == 0 && bytes.HasPrefix(line, []byte("From ")): // as in an mbox
		case size > 0 && (line[0] == ' ' || line[0] == '\t' || bytes.HasSuffix(last, []byte(";"))):
			isHeader = isHeader || isContentField(line)
		case bytes.IndexByte(head, ':') > 0 && fieldStart.Match(head):
			isHeader = isHeader || isContentField(line) || bytes.HasPrefix(text, []byte("From "))
		default:
			return size, isHeader
		}
		size, last = size+len(line), trimmed
	}
	return size, isHeader
}

var (
	contentField = regexp.MustCompile(`(?im)^content-(type|transfer-encoding|disposition):(.*(?:\n[ \t].*|\n[\w*]+=.*)*)`)
	parameter    = regexp.MustCompile(`([\w-]+)\s*=\s*(?:"([^"]*)|([^;\s]*))`)
)

// begin takes the header of an entity, which is on the given line.
func (m *mailbox) begin(fields []byte, line int) {
	params := map[string]string{}
	for _, match := range contentField.FindAllSubmatch(fields, 16) {
		value := strings.Join(strings.Fields(string(match[2])), " ")
		first, _, _ := strings.Cut(strings.ToLower(value), ";")
		switch first = strings.Trim(first, ` "`); strings.ToLower(string(match[1])) {
		case "type":
			m.header.media = first
		case "transfer-encoding":
			m.header.encoding = first
		}
		for _, p := range parameter.FindAllStringSubmatch(value, 16) {
			params[strings.ToLower(p[1])] = p[2] + p[3]
		}
		_, exact, _ := mime.ParseMediaType(value) // stricter, but it knows RFC 2231
		for key, value := range exact {
			params[key] = value
		}
	}
	h := &m.header
	h.boundary, h.charset, h.name = params["boundary"], params["charset"], params["filename"]
	if h.name == "" {
		h.name = params["name"]
	}
	if name, err := new(mime.WordDecoder).DecodeHeader(h.name); err == nil {
		h.name = name
	}

	aside := m.parent().piece(line)
	aside.Aside, aside.passes[mailPass] = true, maxRepeats
	if decoded, err := new(mime.WordDecoder).DecodeHeader(string(fields)); err == nil {
		fields = []byte(decoded)
		defer clear(fields)
	}
	m.fill(aside, bytes.Clone(fields))

	if h.boundary != "" && strings.HasPrefix(h.media, "multipart/") {
		if len(m.open) == 4*MaxDepth { // mails run together may leave any number open
			m.open = m.open[:0]
		}
		all := m.parent().piece(1)
		if strings.HasPrefix(h.media, "multipart/alternative") {
			all.Kind = Alternatives
		}
		preamble := all.piece(1)
		preamble.Aside = true
		m.open = append(m.open, multipart{h.boundary, all, preamble})
	}
}

// body adds the entity that ends at the given place.
func (m *mailbox) body(end int) {
	body, h := m.text[m.start:end], m.header
	if end < len(m.text) { // the last line break belongs to what follows
		body = bytes.TrimSuffix(bytes.TrimSuffix(body, newline), []byte("\r"))
	}
	if len(bytes.Trim(body, " \t\r\n0123456789")) == 0 { // an .emlx begins with its length
		return
	}
	parent, first := m.parent(), m.line
	if h.encoding == "base64" {
		decoded, other := fromBase64(body, first)
		defer m.addText(parent, other, false, parent.passes)
		if body = decoded; len(body) == 0 {
			return
		}
	}
	var part *Part
	if h.name != "" {
		part = parent.member(memberName(h.name))
	} else {
		part = parent.piece(first)
		part.depth++
	}
	line := part.line
	switch h.encoding {
	case "base64":
		line = func(int) int { return parent.Line(first) }
	case "quoted-printable":
		var lines []int32
		body, lines = fromQuoted(body, first)
		line = lineTable(parent, lines)
	default:
		body = bytes.Clone(body)
	}
	if h.name == "" {
		part.line = line
	}
	if converted := toUTF8(body, h.charset); converted == nil {
		m.fill(part, body)
	} else { // the label may be false
		part.Kind = Alternatives
		m.fill(part.piece(1), converted)
		m.fill(part.piece(1), body)
	}
}

// toUTF8 converts text from a charset, or returns nil if there is no need or no way.
func toUTF8(text []byte, charset string) []byte {
	encoding, err := htmlindex.Get(charset)
	if err != nil || strings.EqualFold(charset, "utf-8") {
		return nil
	}
	converted, err := encoding.NewDecoder().Bytes(text)
	if err != nil || bytes.Equal(converted, text) {
		clear(converted)
		return nil
	}
	return converted
}

// fromQuoted decodes a body that begins on the given line, and says where its lines begin.
func fromQuoted(body []byte, n int) (decoded []byte, lines []int32) {
	decoded, lines = make([]byte, 0, len(body)), []int32{int32(n)}
	for line := range bytes.Lines(body) {
		from := len(decoded)
		decoded, n = unquote(decoded, line), n+1
		for range min(bytes.Count(decoded[from:], newline), maxRows-len(lines)) {
			lines = append(lines, int32(n))
		}
	}
	return decoded, lines
}

// fromBase64 decodes as much of a body as it can. Lines that are not base64, such as a
// footer that a server added, come back as other text.
func fromBase64(body []byte, n int) (decoded []byte, other *builder) {
	digits, other := make([]byte, 0, len(body)), &builder{}
	defer clear(digits[:len(body)])
	decoded = make([]byte, 0, len(body))
	flush := func() {
		if len(digits)%4 == 1 { // cut short
			digits = digits[:len(digits)-1]
		}
		decoded, _ = base64.RawStdEncoding.AppendDecode(decoded, digits)
		digits = digits[:0]
	}
	widest, ended := 0, false // a line that is narrower than the others, or padded, may be the last
	mayEnd := false
	for line := range bytes.Lines(body) {
		from, trimmed := len(digits), bytes.TrimSpace(line)
		unpadded := bytes.TrimRight(trimmed, "=")
		for _, c := range unpadded {
			if find.IsLetter(c)|find.IsDigit(c) == 1 || c == '+' || c == '/' {
				digits = append(digits, c)
			}
		}
		width := len(digits) - from
		if stray := len(unpadded) - width; ended || len(trimmed) == 0 || stray > width/16 || bytes.IndexByte(trimmed, ':') >= 0 {
			digits, ended, other.line = digits[:from], ended || mayEnd, n
			other.write(line)
		} else if widest, mayEnd = max(widest, width), width < widest; len(unpadded) < len(trimmed) {
			mayEnd = true
			flush()
		}
		n++
	}
	flush()
	return decoded, other
}
