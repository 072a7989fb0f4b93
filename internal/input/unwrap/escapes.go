package unwrap

import (
	"bytes"
	"strings"

	"github.com/sss/sss/internal/search/find"
)

// hexByte decodes the two hexadecimal digits that text begins with.
func hexByte(text []byte) (c byte, ok bool) {
	if len(text) < 2 {
		return 0, false
	}
	high, first := find.HexValue(text[0])
	low, second := find.HexValue(text[1])
	return high<<4 | low, first&second == 1
}

// unescape appends text with each mark and two hexadecimal digits decoded. Unlike the
// standard library's decoders it goes on past a mark that is no escape.
func unescape(out, text []byte, mark byte) []byte {
	for {
		before, rest, found := bytes.Cut(text, []byte{mark})
		if out = append(out, before...); !found {
			return out
		}
		if c, ok := hexByte(rest); ok {
			out, text = append(out, c), rest[2:]
		} else {
			out, text = append(out, mark), rest
		}
	}
}

// unquote appends a line of quoted-printable text.
func unquote(out, line []byte) []byte {
	body, soft := bytes.CutSuffix(bytes.TrimRight(line, " \t\r\n"), []byte("="))
	if out = unescape(out, body, '='); soft {
		return out
	}
	return append(out, line[len(bytes.TrimRight(line, "\r\n")):]...)
}

func hasEscapes(line []byte) bool {
	return after(line, '%', func(rest []byte) bool { _, ok := hexByte(rest); return ok }) || isQuoted(line)
}

// isQuoted tells quoted-printable text that has lost its headers, by its escaped spaces.
func isQuoted(text []byte) bool {
	return after(text, '=', func(rest []byte) bool {
		return bytes.HasPrefix(rest, []byte("C2=A0")) || bytes.HasPrefix(rest, []byte("20\n")) || bytes.HasPrefix(rest, []byte("20\r"))
	})
}

// fromEscapes undoes quoted-printable or else percent-encoding.
func fromEscapes(text []byte, to *output) {
	quoted, decoded := isQuoted(text), make([]byte, 0, len(text))
	defer clear(decoded[:len(text)])
	for line := range bytes.Lines(text) {
		if quoted {
			to.text.write(unquote(decoded, line))
		} else {
			to.text.write(unescape(decoded, line, '%'))
		}
		to.text.line++
	}
}

const punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"

// hasMarkdown looks for what the tokenizer would not take for a mere gap: an escape, a
// link, emphasis within a word, or a table, whose rule may have colons.
func hasMarkdown(line []byte) bool {
	isWord := func(i int) bool { return i >= 0 && i < len(line) && find.IsLetter(line[i])|find.IsDigit(line[i]) == 1 }
	return bytes.HasPrefix(line, []byte("|")) ||
		after(line, '\\', func(rest []byte) bool { return len(rest) > 0 && strings.IndexByte(punctuation, rest[0]) >= 0 }) ||
		after(line, ']', func(rest []byte) bool { return len(rest) > 0 && rest[0] == '(' }) ||
		after(line, '*', func(rest []byte) bool {
			at := len(line) - len(rest)
			return isWord(at-2) && (isWord(at) || len(rest) > 0 && rest[0] == '*' && isWord(at+1))
		})
}

// fromMarkdown drops emphasis, escapes and the rules of tables, and sets the targets of
// links aside. Entities and tags are left to [fromMarkup].
func fromMarkdown(text []byte, to *output) {
	for line := range bytes.Lines(text) {
		if len(bytes.Trim(line, "|:- \t\r\n")) == 0 && bytes.IndexByte(line, '-') >= 0 {
			line = newline
		}
		for len(line) > 0 {
			i := bytes.IndexAny(line, "\\*`~|]")
			if i < 0 {
				to.text.copy(line)
				break
			}
			to.text.copy(line[:i])
			c := line[i]
			switch line = line[i+1:]; {
			case c == '\\' && len(line) > 0 && strings.IndexByte(punctuation, line[0]) >= 0:
				to.text.write(line[:1])
				line = line[1:]
			case c == ']' && bytes.HasPrefix(line, []byte("(")):
				end := 1 + max(0, bytes.IndexAny(line[1:], "() \n"))
				to.aside.line = to.text.line
				to.aside.write(line[1:end])
				to.aside.endLine()
				line = line[end:]
			case c == '|':
				to.text.writeRune(' ')
			case c == '\\', c == ']':
				to.text.writeRune(rune(c))
			}
		}
	}
}
