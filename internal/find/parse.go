package find

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/format"
)

// A parser finds the shares and sealed replies in a text, front to back.
type parser struct {
	*symbols
	text    []byte
	found   []Item
	shares  int    // how many of found are not other text
	notes   int    // how many of found are other text worth a note
	done    int    // the end of what has been accounted for
	limit   int    // where any share must end: at the next marker of this format, or at armour
	badRest error  // for the text after the last trace
	last    Source // to tell apart several shares on one line

	unopened, lastUnopened int // how many sealed replies are unreadable, and the last that is listed
}

func parseText(source Source, text *Text, opener Opener) ([]Item, error) {
	s, err := newSymbols(source, text)
	if err != nil {
		return nil, err
	}
	defer s.clear()
	p := &parser{symbols: s, text: text.ascii}
	if opener != nil {
		for b := range s.blocks {
			p.sharesUpTo(b.start)
			p.other(b.start)
			if p.reply(b, opener); p.shares > MaxItems {
				break
			}
		}
	}
	if p.sharesUpTo(len(p.values)); p.shares > MaxItems {
		return nil, TooManyError(source.String(), MaxItems)
	}
	p.other(len(p.values))
	if more := p.unopened - maxUnopened; more > 0 {
		last := &p.found[p.lastUnopened]
		last.Err = fmt.Errorf("%w (and %d more after it cannot be read)", last.Err, more)
	}
	return p.found, nil
}

// sharesUpTo reads the shares from p.done to the end.
func (p *parser) sharesUpTo(end int) {
	p.limit = -1
	for pos, marker := p.done, -1; pos < end && p.shares <= MaxItems; pos++ {
		if marker < pos {
			marker = p.marker(pos, end, false)
		}
		if pos != marker && !(p.has(pos, afterGap) && marker > pos+1 && p.nearMarker(pos)) {
			continue
		}
		if p.limit <= pos+1 {
			p.limit = p.marker(pos+2, end, true)
			// Whatever earlier text has cost, there is enough to mend one more share.
			p.effort = max(p.effort, 48*min(p.limit-pos, 2*bech32.MaxMend))
		}
		if c, after, ok := p.share(pos, pos == marker); ok {
			p.other(pos)
			p.add(c, pos)
			p.badRest, p.done, pos = p.strayRest(c, after), after, after-1
		}
	}
}

func (p *parser) add(c Item, pos int) {
	if source := p.sourceAt(pos); source.Line != p.last.Line {
		p.last = source
	}
	p.last.Nth++
	c.Source = p.last
	p.found, p.shares = append(p.found, c), p.shares+1
}

func (s *symbols) sourceAt(pos int) Source { return s.source.atLine(s.lines[s.lineAt(pos)].number) }

// maxUnopened is how many unreadable replies are listed, since one takes only a few
// bytes of text.
const maxUnopened = 12

// reply adds what is in a block, if it is a sealed reply, which anyone may have made.
func (p *parser) reply(b Block, opener Opener) {
	if p.done = b.end; b.Kind != Reply {
		return
	}
	message, err := opener.OpenReply(b)
	var inside []Item
	if err == nil {
		inside, err = readWhole(p.sourceAt(b.start), bytes.NewReader(message), int64(len(message)), nil)
	}
	if errors.Is(err, format.ErrDamaged) {
		if p.unopened++; p.unopened > maxUnopened {
			return
		}
		p.lastUnopened = len(p.found)
	}
	if err != nil {
		inside = []Item{{Err: err}}
	}
	for _, c := range inside {
		c.sealed, c.Rest = true, nil
		if c.loose != nil {
			c.loose.lines = []line{{number: p.sourceAt(b.start).Line}}
		}
		p.add(c, b.start)
	}
}

// share reads the share that may begin at pos, and returns where it ends.
func (p *parser) share(pos int, marked bool) (c Item, end int, ok bool) {
	r, ok := p.trace(pos, marked)
	if !ok {
		if !marked {
			return c, 0, false
		}
		return p.damagedTrace(pos)
	}
	defer clear(r.values)
	if !format.Known(r.values[0]) {
		return Item{Err: format.NewerError(r.values[0])}, p.restOfLine(r.end - 1), true
	}
	c.Mends = r.mends
	if c.Share, c.Err = format.DecodeTrace(r.values); c.Err != nil {
		c.ClaimsRest = p.has(r.end, afterColon)
		return c, p.restOfLine(r.end - 1), true
	}

	guesses := math.MaxInt
	// The separator is just a gap. If it was itself mistyped, the rest is a symbol
	// away from where the trace seemed to end.
	for _, from := range []int{r.end, r.end + 1} {
		if from > r.end && !p.has(r.end, unreadable) {
			break
		}
		if whole, rest, ok := p.rest(c.Share, format.RestStart(c.Share), from, p.limit, &guesses); ok {
			c.Share.Clear()
			c.Share, c.Mends = whole, append(c.Mends, rest.mends...)
			if p.has(from, afterBreak) {
				c.Rest = &Item{Source: p.sourceAt(from)}
			}
			return c, rest.end, true
		}
	}
	if want := c.Share.Set.RestValues(); p.beginsRest(r.end, want, c.Share.Holder) {
		c.ClaimsRest, c.Err = true, p.diagnose("the rest (after the colon)", r.end, want)
		return c, p.restOfLine(r.end), true
	}
	return c, r.end, true
}

// trace reads the trace whose marker, intact or not, is at pos.
func (p *parser) trace(pos int, marked bool) (reading, bool) {
	if marked {
		r, ok := p.body(pos+len(format.Marker), true)
		if ok && pos > 0 && !p.has(pos, afterGap) && p.has(pos-1, afterBreak) {
			r.mends = slices.Insert(r.mends, 0, Mend{ExtraChar, 1})
		}
		return r, ok
	}
	// The marker is outside the checksum, so the body vouches for it.
	for _, n := range []int{4, 3, 5} {
		version := pos + n
		if p.values[version] != format.Version && !p.has(version, unreadable) || !p.spend(64) {
			continue
		}
		if r, ok := p.body(version, false); ok && r.values[0] == format.Version {
			r.mends = append(p.markerMends(pos, n), r.mends...)
			return r, true
		}
	}
	return reading{}, false
}

// markerMends compares the n symbols at pos with the marker.
func (p *parser) markerMends(pos, n int) (mends []Mend) {
	for i, want := range []byte{valueS, valueS, valueS, valueL} {
		switch at := pos + i; {
		case n == 3 && (i == 3 || p.values[at] != want):
			return []Mend{{MissingChar, i + 1}}
		case n == 5 && p.values[at] != want:
			return []Mend{{ExtraChar, i + 1}}
		case p.has(at, unreadable):
			mends = append(mends, Mend{UnreadableChar, i + 1})
		case i == 2 && p.values[at] == valueL && p.values[at+1] == valueS:
			return append(mends, Mend{SwappedChars, i + 1})
		case p.values[at] != want:
			mends = append(mends, Mend{WrongChar, i + 1})
		}
	}
	if n == 5 {
		return []Mend{{ExtraChar, 5}}
	}
	return mends
}

// body reads a trace from the symbol after its marker.
func (p *parser) body(from int, marked bool) (reading, bool) {
	if from+8 > p.limit {
		return reading{}, false
	}
	guesses := math.MaxInt
	h := half{format.TextStart, len(format.Marker), format.WellFormed, &guesses}
	claimed := format.TraceValues(format.ClaimedSize(p.values[from:]))
	// An intact marker costs no effort, since no two of them read the same symbols.
	if p.values[from] == format.Version && from+claimed <= p.limit+1 && (marked || p.spend(claimed)) {
		if r, ok := p.sized(h, from, claimed, p.limit); ok {
			return r, true
		}
	}

	// The typo may be in the length itself, or the format another. Try the end
	// of every word nearby, and after that of the first line or half.
	var ends []int
	for to := from + minRest/2; to <= p.limit && p.spend(1); to++ {
		far := to-from > bech32.MaxMend
		if to == p.limit || p.has(to, afterColon) || p.has(to, afterBreak) || !far && p.boundary(to) {
			if ends = append(ends, to); far {
				break
			}
		}
	}
	anyVersion := half{start: format.TextStart, fits: func(v []byte) bool { return v[0] > format.Version || format.WellFormed(v) }}
	for _, to := range ends {
		if p.spend(to - from) {
			if r, ok := p.exact(anyVersion, from, to); ok {
				return r, true
			}
		}
	}
	for _, to := range ends {
		if r, ok := p.mended(h, from, to); ok {
			return r, true
		}
	}
	return reading{}, false
}

// rest reads the rest of a trace from the given symbol, and returns the whole share.
func (s *symbols) rest(trace format.Share, start bech32.State, from, limit int, guesses *int) (whole format.Share, r reading, ok bool) {
	h := half{start, len(format.Marker) + format.TraceValues(int(trace.Set.PartSize)) + 1, func(values []byte) (ok bool) {
		whole, ok = format.DecodeRest(trace, values)
		return ok
	}, guesses}
	r, ok = s.sized(h, from, trace.Set.RestValues(), limit)
	clear(r.values)
	return whole, r, ok
}

func (p *parser) restOfLine(pos int) int { return min(p.lineEnd(p.lineAt(pos)), p.limit) }
