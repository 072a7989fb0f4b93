package find

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/sss/sss/internal/enc/bech32"
)

// In a spelling the colon is a character too, since a group that is lost or moved may take
// it along. Each byte is a Bech32 value or one of these, and perhaps wordStart.
const (
	colon = 32 + iota
	hole  // a ?
	lost  // a character that is missing

	valueBits = 0x3f
	wordStart = 0x40
)

// spell returns the symbols as a spelling, with flip added to each b.
func (s *symbols) spell(flip byte) []byte {
	typed := make([]byte, 0, len(s.values)+s.count(0, len(s.flags), afterColon))
	for i, v := range s.values {
		if i > 0 && s.has(i, afterColon) {
			typed = append(typed, colon|wordStart)
		}
		if s.has(i, unreadable) {
			v = hole
		} else if s.has(i, sixOrEight) {
			v ^= flip
		}
		typed = append(typed, v|byte(b2i(s.has(i, afterGap)))*wordStart)
	}
	return typed
}

// A template is what is known of a half.
type template struct {
	known     []byte // its first characters
	unchecked int    // how many of those the checksum does not cover
	size      int
	start     bech32.State
	before    int // characters of the share that precede it
}

// An edit moves characters: it takes some out at a place and puts others there.
type edit struct {
	at, drop, insert int // the inserted are lost ones
	swap             [2]int
}

// maxShift is the most characters that may be lost or doubled together, and maxLead how
// many may come before a half.
const (
	maxShift = 5
	maxLead  = 128
	group    = 4
)

// kindsOfEdit yields edits that are about as likely as each other.
func (t template) kindsOfEdit(typed []byte) iter.Seq[[]edit] {
	// The half must then end with a word.
	fits := func(shift int) bool {
		end := t.size - shift
		return end == len(typed) || end >= 0 && end < len(typed) && (typed[end]&wordStart != 0 || typed[end]&valueBits >= hole)
	}
	return func(yield func([]edit) bool) {
		// Where the characters are known, any number may be lost or added.
		var edits []edit
		for shift := -maxLead; shift <= len(t.known); shift++ {
			if shift != 0 && fits(shift) {
				edits = append(edits, t.shiftOfStart(typed, shift))
			}
		}
		if !yield(edits) {
			return
		}
		for shift := -maxShift; shift <= maxShift; shift++ {
			edits = edits[:0]
			for at := max(0, len(t.known)-2*group); at < t.size; at++ {
				e := edit{at: at, drop: max(0, -shift), insert: max(0, shift)}
				if shift != 0 && (fits(shift) || at+max(e.drop, e.insert) > t.size) {
					edits = append(edits, e)
				}
				// The last group of a half may be short.
				for n := 1; shift == 0 && n < 2*group; n++ {
					e.swap = [2]int{min(n, group), min(2*group-n, group)}
					edits = append(edits, e)
				}
			}
			if !yield(edits) {
				return
			}
		}
	}
}

// shiftOfStart returns the edit of that size which leaves most of what is known in place.
func (t template) shiftOfStart(typed []byte, shift int) edit {
	e := edit{drop: max(0, -shift), insert: max(0, shift)}
	for e.at+e.insert < len(t.known) && e.at < len(typed) && typed[e.at]&valueBits == t.known[e.at] {
		e.at++
	}
	return e
}

// apply returns a copy of typed with the edit made, or nil if it does not reach that far.
func (e edit) apply(typed []byte) []byte {
	mid, end := e.at+e.swap[0], e.at+e.swap[0]+e.swap[1]
	if end+e.drop > len(typed) {
		return nil
	}
	return slices.Concat(typed[:e.at], typed[mid:end], typed[e.at:mid], slices.Repeat([]byte{lost}, e.insert), typed[end+e.drop:])
}

// A correction is a half with a good checksum.
type correction struct {
	values []byte
	mends  []Mend
	after  []byte // the spelling that follows it
}

// A corrector lists the corrections of halves.
type corrector struct {
	Depth
	asItStands bool // try no edit
	effort     *int
	buffers    [][]byte
}

func (c *corrector) clear() {
	for _, b := range c.buffers {
		clear(b)
	}
}

// correct returns the corrections that the depth allows. One that is all but sure ends the
// search, unless that is thorough.
func (c *corrector) correct(typed []byte, t template) (found []correction) {
	c.buffers = append(c.buffers, typed)
	for _, odds := range [][2]float64{{0, min(sure, c.odds)}, {sure, c.odds}} {
		done := func() bool { return len(found) > 0 && odds[0] == 0 && !c.thorough || *c.effort <= 0 }
		if found = c.try(found, typed, t, []edit{{}}, odds, 4); done() {
			return found
		}
		for edits := range t.kindsOfEdit(typed) {
			if c.asItStands {
				break
			} else if found = c.try(found, typed, t, edits, odds, 2); done() {
				return found
			}
		}
	}
	return found
}

// try appends the corrections that make one of the edits, and then change up to so many
// characters, where the number of false ones to expect is within the odds.
func (c *corrector) try(found []correction, typed []byte, t template, edits []edit, odds [2]float64, most int) []correction {
	for _, e := range edits {
		if *c.effort -= len(typed) / 8; *c.effort <= 0 {
			break
		}
		edited := e.apply(typed)
		before := len(found)
		if len(edited) >= t.size {
			values, erased := t.fill(edited)
			free := float64(t.size - len(t.known) - len(erased))
			places, expected := 1.0, float64(len(edits))*math.Exp2(5*float64(len(erased))-30)
			for wrong := 0; wrong <= most && expected <= odds[1] && len(erased)+wrong <= bech32.ChecksumLen; wrong++ {
				if cost := places + float64(t.size*(2+len(erased))) + expected/float64(len(edits))*float64(32*t.size); expected > odds[0] && cost < float64(*c.effort) {
					*c.effort -= int(cost)
					for fixed := range bech32.CorrectVarTime(t.start, values, len(t.known)-t.unchecked, erased, wrong) {
						found = append(found, correction{fixed, t.mends(typed, edited, e, fixed), edited[t.size:]})
						c.buffers = append(c.buffers, fixed)
					}
				}
				more := (free - float64(wrong)) / float64(wrong+1)
				places, expected = places*more, expected*more*31
			}
			clear(values)
		}
		if len(found) > before {
			c.buffers = append(c.buffers, edited)
		} else {
			clear(edited)
		}
	}
	return found
}

// fill returns the values under the checksum, with what is known in place, and the places
// that have no value.
func (t template) fill(edited []byte) (values []byte, erased []int) {
	values = slices.Concat(t.known[t.unchecked:], edited[len(t.known):t.size])
	for i := range values {
		if values[i] &= valueBits; values[i] >= colon {
			values[i], erased = 0, append(erased, i)
		}
	}
	return values, erased
}

// mends lists how what was typed differs from the values that it was corrected to.
func (t template) mends(typed, edited []byte, e edit, values []byte) (mends []Mend) {
	for i := range t.size {
		if i == e.at && (t.before == 0 || i > 1) { // words before a rest are no typo
			for n := range e.drop {
				mends = append(mends, Mend{ExtraChar, t.before + i + n + 1})
			}
		}
		got, want := edited[i]&valueBits, t.known[min(i, len(t.known)-1)]
		if e.swap[0] > 0 {
			got = typed[i] & valueBits
		}
		if i >= t.unchecked {
			want = values[i-t.unchecked]
		}
		if got != want && want != colon {
			mends = append(mends, Mend{cmp.Or(map[byte]string{hole: UnreadableChar, lost: MissingChar}[got], WrongChar), t.before + i + 1})
		}
	}
	return mends
}
