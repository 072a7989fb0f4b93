package checksums

import (
	"bytes"
	"crypto/sha256"
	"iter"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sss/sss/internal/enc/textenc"
)

// MatchesText reports whether a file is the text that has this sum, but for its encoding, its line
// ends and any empty lines at its end.
func (s Sum) MatchesText(file []byte) bool {
	for text := range spellings(file) {
		withCRLF := bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
		withoutEnd := text[:len(text)-1]
		matches := s == sha256.Sum256(text) || s == sha256.Sum256(withCRLF) || s == sha256.Sum256(withoutEnd)
		clear(withCRLF)
		if matches {
			return true
		}
	}
	return false
}

// maxCodePageText is the size of the largest file that is tried in every code page.
const maxCodePageText = 256 << 10

// spellings yields the texts that a file may stand for: in UTF-8, with line feeds, and with just one
// of those at the end. Each is cleared after its turn.
func spellings(file []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		offer := func(decoded []byte) bool {
			text := withLineFeeds(decoded)
			clear(decoded)
			defer clear(text)
			return yield(text)
		}
		if !offer(textenc.ToUTF8(file)) || utf8.Valid(file) || len(file) > maxCodePageText {
			return
		}
		for _, encoding := range charmap.All {
			page, ok := encoding.(*charmap.Charmap)
			if ok && !offer(fromCodePage(file, page)) {
				return
			}
		}
	}
}

// fromCodePage decodes a file. A share is in ASCII, so none of it indexes the code page's table.
func fromCodePage(file []byte, page *charmap.Charmap) []byte {
	text := make([]byte, 0, utf8.UTFMax*len(file))
	for _, c := range file {
		if c < utf8.RuneSelf {
			text = append(text, c)
		} else {
			text = utf8.AppendRune(text, page.DecodeByte(c))
		}
	}
	return text
}

func withLineFeeds(text []byte) []byte {
	text = bytes.TrimRight(text, "\r\n")
	out := make([]byte, 0, len(text)+1)
	for i, c := range text {
		switch {
		case c != '\r':
			out = append(out, c)
		case text[i+1] != '\n': // the last byte is no carriage return
			out = append(out, '\n')
		}
	}
	return append(out, '\n')
}
