package seal

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/sss/sss/internal/bech32"
)

// Mail and chat programs wrap lines, quote them and restyle dashes, so armour is
// read from its ASCII letters and digits alone.
//
// The text may hold a key or plain shares. Branches depend on whether a byte is
// a letter or digit at all, and on whole markers, which neither can spell.

// A cursor walks over the letters and digits of a text.
type cursor struct {
	text []byte
	at   int
}

func significant(c byte) bool {
	return bech32.Within(c, '0', '9')|bech32.Within(c|0x20, 'a', 'z') == 1
}

// more moves up to the next letter or digit, and reports whether there is one.
func (c *cursor) more() bool {
	for c.at < len(c.text) && !significant(c.text[c.at]) {
		c.at++
	}
	return c.at < len(c.text)
}

// next returns the next letter, in lower case, or digit; or 0 at the end.
func (c *cursor) next() byte {
	if !c.more() {
		return 0
	}
	c.at++
	return c.text[c.at-1] | 0x20
}

// back returns the offset of the nth letter or digit behind the cursor.
func (c cursor) back(n int) int {
	for n > 0 {
		if c.at--; significant(c.text[c.at]) {
			n--
		}
	}
	return c.at
}

// skip moves past the public words, if they come next.
func (c *cursor) skip(words string) bool {
	ahead := *c
	for _, w := range []byte(words) {
		if w != ' ' && ahead.next() != w {
			return false
		}
	}
	*c = ahead
	return true
}

// label moves past the end of a marker, such as "V1 REPLY", if it comes next.
func (c *cursor) label() (k kind, named int, ok bool) {
	ahead := *c
	if !ahead.skip("v") {
		return "", 0, false
	}
	for range 4 {
		digit := ahead.next() - '0'
		if digit > 9 {
			break
		}
		named = 10*named + int(digit)
		for _, k := range []kind{kindKey, kindRequest, kindReply} {
			if ahead.skip(string(k)) {
				*c = ahead
				return k, named, true
			}
		}
	}
	return "", 0, false
}

// A block is one piece of armour in a text.
type block struct {
	kind       kind
	version    int
	start, end int    // offsets in the text
	body       []byte // nil if a marker is missing
}

// Markers are told by their first eight letters, and compared in one step.
const markerLen = 8

var (
	beginMarker = binary.BigEndian.Uint64([]byte("beginsss"))
	endMarker   = binary.BigEndian.Uint64([]byte("endofsss"))
)

// scan yields the blocks in text, in order, in linear time.
func scan(text []byte) iter.Seq[block] {
	return func(yield func(block) bool) {
		var recent uint64
		for c := (cursor{text: text}); c.more(); {
			recent = recent<<8 | uint64(c.next())
			if recent != beginMarker && recent != endMarker {
				continue
			}
			start := c.back(markerLen)
			k, named, ok := c.label()
			if !ok {
				continue
			}
			b := block{kind: k, version: named, start: start}
			if recent == beginMarker {
				b.body = c.body()
			}
			if b.end, recent = c.at, 0; !yield(b) {
				return
			}
		}
	}
}

// body moves past a body and its end marker, and returns the body. If any other
// "sss" comes first, the body was cut short: it then moves only past the whole
// words that are in the alphabet, and returns nil.
func (c *cursor) body() []byte {
	const sss = 's'<<16 | 's'<<8 | 's'
	ahead := *c
	var recent uint64
	for recent&0xFFFFFF != sss && ahead.more() {
		recent = recent<<8 | uint64(ahead.next())
	}
	if recent == endMarker {
		body := c.text[c.at:ahead.back(markerLen)]
		if _, _, ok := ahead.label(); ok {
			*c = ahead
			return body
		}
	}
	for ahead = *c; ahead.more(); {
		if _, found := value(ahead.next()); found == 0 {
			break
		}
		if ahead.at == len(c.text) || !significant(c.text[ahead.at]) {
			*c = ahead
		}
	}
	return nil
}

func lineBreak(c byte) bool { return c == '\n' || c == '\r' }

// blank turns text[start:end] to spaces, along with the dashes and quote marks
// around it, even if they were wrapped onto lines of their own. It keeps the line
// breaks, and returns where it stopped.
func blank(text []byte, start, end int) int {
	before, after := start, cursor{text, end}
	for before > 0 && !significant(text[before-1]) {
		before--
	}
	// Another line with a letter or digit on it is left whole.
	if i := bytes.IndexAny(text[before:start], "\r\n"); i >= 0 && before > 0 {
		before += i
	}
	if after.more() {
		if i := bytes.LastIndexAny(text[end:after.at], "\r\n"); i >= 0 {
			after.at = end + i
		}
	}
	start, end = before, after.at
	for i := start; i < end; i++ {
		if !lineBreak(text[i]) {
			text[i] = ' '
		}
	}
	return end
}

// A lineCounter gives the line numbers of offsets that never decrease.
type lineCounter struct {
	text           []byte
	offset, breaks int
}

func (l *lineCounter) at(offset int) int {
	for ; l.offset < offset; l.offset++ {
		c := l.text[l.offset]
		if c == '\r' || c == '\n' && (l.offset == 0 || l.text[l.offset-1] != '\r') {
			l.breaks++
		}
	}
	return l.breaks + 1
}
