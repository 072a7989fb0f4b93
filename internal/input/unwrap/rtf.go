package unwrap

import (
	"bytes"
	"strconv"

	"golang.org/x/text/encoding/charmap"

	"github.com/sss/sss/internal/search/find"
)

var rtfStart = []byte(`{\rtf`)

func hasRTF(line []byte) bool {
	return after(line, '{', func(rest []byte) bool { return bytes.HasPrefix(rest, rtfStart[1:]) })
}

// fromRTF writes the text of each RTF document, and copies what lies between them.
func fromRTF(text []byte, to *output) {
	for {
		start := bytes.Index(text, rtfStart)
		if start < 0 {
			to.text.copy(text)
			return
		}
		to.text.copy(text[:start])
		r := rtf{rest: text[start:], to: to, group: rtfGroup{fallback: 1}}
		r.read()
		to.text.endLine()
		text = r.rest
	}
}

type rtf struct {
	rest  []byte
	to    *output
	group rtfGroup
	outer []rtfGroup
	skip  int // characters that only repeat the last \u, for old readers
}

type rtfGroup struct {
	fallback uint8 // how many such characters follow each \u
	hidden   bool  // it is a destination that is not shown
	deleted  bool
}

// rtfCharacters are the control words and symbols that stand for a character.
var rtfCharacters = map[string]rune{
	"par": '\n', "line": '\n', "row": '\n', "nestrow": '\n', "page": '\n', "sect": '\n', "column": '\n', "\n": '\n', "\r": '\n',
	"tab": ' ', "cell": ' ', "nestcell": ' ', "~": ' ', "emspace": ' ', "enspace": ' ', "qmspace": ' ', "bullet": ' ',
	"_": '-', "emdash": '-', "endash": '-', "lquote": '\'', "rquote": '\'', "ldblquote": '"', "rdblquote": '"',
	`\`: '\\', "{": '{', "}": '}',
}

// read stops after the brace that closes the document, or before the next document.
func (r *rtf) read() {
	for len(r.rest) > 0 {
		c := r.rest[0]
		if c == '{' && len(r.outer) > 0 && bytes.HasPrefix(r.rest, rtfStart) {
			return
		}
		switch r.rest = r.rest[1:]; c {
		case '{':
			r.outer, r.skip = append(r.outer, r.group), 0
		case '}':
			n := len(r.outer) - 1
			if r.group, r.outer, r.skip = r.outer[n], r.outer[:n], 0; n == 0 {
				return
			}
		case '\\':
			r.control()
		case '\n':
			r.to.text.line++
			r.to.aside.endLine()
		case '\r':
		default:
			if b := r.builder(); b != nil {
				b.write([]byte{c})
			}
		}
	}
}

// builder returns where the next character goes, or nil if it is to be skipped.
func (r *rtf) builder() *builder {
	switch {
	case r.skip > 0:
		r.skip--
		return nil
	case r.group.hidden, r.group.deleted:
		r.to.aside.line = r.to.text.line
		return &r.to.aside
	}
	return &r.to.text
}

func (r *rtf) emit(c rune) {
	if b := r.builder(); b != nil {
		b.writeRune(c)
	}
}

// control acts on what follows a backslash.
func (r *rtf) control() {
	word, n, hasNumber := r.word()
	switch word {
	case "'":
		if c, ok := hexByte(r.rest); ok {
			r.rest = r.rest[2:]
			r.emit(charmap.Windows1252.DecodeByte(c)) // code pages agree on all that a share has
		}
	case "u":
		r.skip = 0
		r.emit(rune(uint16(n)))
		r.skip = int(r.group.fallback)
	case "uc":
		r.group.fallback = uint8(n)
	case "bin":
		r.rest = r.rest[max(0, min(n, len(r.rest))):]
	case "deleted", "plain":
		r.group.deleted = word == "deleted" && (!hasNumber || n != 0)
	case "*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "object", "fldinst", "footnote", "nonesttables",
		"header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf":
		r.group.hidden = true
		r.to.aside.endLine()
	default:
		if c, ok := rtfCharacters[word]; ok {
			r.emit(c)
		}
		if word == "\n" {
			r.to.text.line++
		}
	}
}

// word reads a control symbol, or a control word with its number and its closing space.
func (r *rtf) word() (word string, n int, hasNumber bool) {
	take := func(from int, is func(byte) byte) []byte {
		for from < len(r.rest) && is(r.rest[from]) == 1 {
			from++
		}
		taken := r.rest[:from]
		r.rest = r.rest[from:]
		return taken
	}
	if len(r.rest) > 0 && find.IsLetter(r.rest[0]) == 0 {
		return string(take(1, func(byte) byte { return 0 })), 0, false
	}
	word = string(take(0, find.IsLetter))
	sign := len(r.rest) - len(bytes.TrimPrefix(r.rest, []byte("-")))
	n, err := strconv.Atoi(string(take(sign, find.IsDigit)))
	r.rest = bytes.TrimPrefix(r.rest, []byte(" "))
	return word, n, err == nil
}
