package find

import (
	"encoding/binary"
	"iter"

	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/enc/bech32"
)

// Mail and chat programs wrap lines, quote them and restyle dashes, so armour is read
// from its letters and digits alone. Branches depend on whole markers, which neither a
// key nor a share can spell.

// A Block is one piece of armour in a text.
type Block struct {
	Kind    string
	Version int

	text       *symbols
	start, end int
	body       span // empty if a marker is missing
}

// Decode returns the block's payload, as [armour.Kind.Decode] does.
func (b Block) Decode() ([]byte, error) { return armour.KindOf(b.Kind).Decode(b.Version, b.Bodies) }

// Bodies yields the ways to read the block's body, for a checksum to choose among: as it
// stands, and then with other words among its rows. Each has letters in lower case, digits
// and perhaps question marks, and holds until the next is yielded.
func (b Block) Bodies(yield func([]byte) bool) {
	s := b.text
	if !yield(s.chars[b.body.from:b.body.to]) || b.body.from == b.body.to {
		return
	}
	from, limit := b.body.from, s.lines[s.lineAt(b.body.to)].first
	if s.count(from, limit, afterGap) == s.count(from, limit, afterBreak) {
		return // each row is one word
	}
	for view := range s.layouts(rows{from: from, limit: limit, length: toTheLimit, indent: s.indent(b.start), loose: true, first: anyValue}) {
		if !s.spend(16*len(view.chars)) || !yield(view.chars) {
			return
		}
	}
}

// Blocks yields the armour in data. Each block holds only until the last is yielded.
func Blocks(data []byte) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		text := NewText(data)
		defer text.Clear()
		if s, err := newSymbols(Source{}, text); err == nil {
			defer s.clear()
			s.blocks(yield)
		}
	}
}

// A cursor walks over symbols, and skips the question marks that a change of encoding
// makes of restyled dashes and spaces.
type cursor struct {
	*symbols
	at int
}

// next returns the next letter or digit, or 0 at the end.
func (c *cursor) next() byte {
	for c.at < len(c.chars) {
		if c.at++; !c.has(c.at-1, unreadable) {
			return c.chars[c.at-1]
		}
	}
	return 0
}

// back returns the place of the nth letter or digit behind the cursor.
func (c cursor) back(n int) int {
	for n > 0 {
		c.at--
		n -= b2i(!c.has(c.at, unreadable))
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
func (c *cursor) label() (kind string, named int, ok bool) {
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
		for _, kind := range armour.Kinds {
			if ahead.skip(kind.Name) {
				*c = ahead
				return kind.Name, named, true
			}
		}
	}
	return "", 0, false
}

// Markers are told by their first eight letters, and compared in one step.
const markerLen = 8

const shareMarker = 's'<<24 | 's'<<16 | 's'<<8

var (
	beginMarker = binary.BigEndian.Uint64([]byte("beginsss"))
	endMarker   = binary.BigEndian.Uint64([]byte("endofsss"))
)

// blocks yields the blocks in order, in linear time.
func (s *symbols) blocks(yield func(Block) bool) {
	var recent uint64
	for c := (cursor{symbols: s}); c.at < len(s.chars); {
		if recent = recent<<8 | uint64(c.next()); recent != beginMarker && recent != endMarker {
			continue
		}
		b, ok := Block{text: s, start: c.back(markerLen)}, false
		if b.Kind, b.Version, ok = c.label(); !ok {
			continue
		}
		if recent == beginMarker {
			b.body = c.body()
		}
		if b.end, recent = c.at, 0; !yield(b) {
			return
		}
	}
}

// body moves past a body and its end marker, and returns the body. If a share or another
// marker comes first, the body was cut short: it then moves only past the whole words that
// could be part of one, and returns nothing. So it never takes a plain share with it.
func (c *cursor) body() span {
	ahead := *c
	var recent uint64
	for ahead.at < len(c.chars) {
		recent = recent<<8 | uint64(ahead.next())
		if last := uint32(recent); recent == beginMarker || last == shareMarker+'1' || last == shareMarker+'i' || last == shareMarker+'l' {
			break
		} else if recent != endMarker {
			continue
		}
		body := span{c.at, ahead.back(markerLen)}
		if _, _, ok := ahead.label(); ok {
			*c = ahead
			return body
		}
	}
	for at := c.at; at < len(c.chars); at++ {
		// The alphabet has no s, and nothing that reads as l.
		if v := c.values[at]; bech32.Within(v, valueS, valueS)|bech32.Within(v, valueL, valueL) == 1 {
			break
		} else if c.boundary(at + 1) {
			c.at = at + 1
		}
	}
	return span{}
}
