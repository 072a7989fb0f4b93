package shamir

import (
	"fmt"
	"math"
	"slices"

	"github.com/sss/sss/internal/bech32"
)

// A parser finds the shares in a sheet, front to back.
type parser struct {
	*sheet
	text   []byte
	found  []Contribution
	shares int // how many of found are not other text
	notes  int // how many of found are other text worth a note
	limit  int // the next marker of this format, where any share must end

	badRest error // for the text after the last trace

	lastLine, onLine int // to tell apart several shares on one line
}

func parseText(name string, text []byte) ([]Contribution, error) {
	sh, err := scan(name, text)
	if err != nil {
		return nil, err
	}
	defer sh.clear()
	p := &parser{sheet: sh, text: text, limit: -1}
	done, marker := 0, -1
	for cell := 0; cell < len(p.values); cell++ {
		if marker < cell {
			marker = p.marker(cell, false)
		}
		if cell != marker && !(p.has(cell, afterGap) && (marker > cell+1) && p.nearMarker(cell)) {
			continue
		}
		if p.limit <= cell+1 {
			p.limit = p.marker(cell+2, true)
			// Whatever earlier text has cost, there is enough to mend one more share.
			p.effort = max(p.effort, 48*min(p.limit-cell, 2*bech32.MaxMend))
		}
		c, end, ok := p.share(cell, cell == marker)
		if !ok {
			continue
		}
		if p.shares++; p.shares > MaxContributions {
			return nil, errTooMany(name, MaxContributions)
		}
		p.other(done, cell)
		p.badRest = p.strayRest(c, end)
		c.Source = p.source(cell)
		p.found = append(p.found, c)
		done, cell = end, end-1
	}
	p.other(done, len(p.values))
	return p.found, nil
}

func (p *parser) source(cell int) string {
	number := p.lines[p.lineAt(cell)].number
	if p.onLine++; number != p.lastLine {
		p.lastLine, p.onLine = number, 1
		return fmt.Sprintf("%s:%d", p.name, number)
	}
	return fmt.Sprintf("%s:%d#%d", p.name, number, p.onLine)
}

// share reads the share that may begin at cell, and returns where it ends.
func (p *parser) share(cell int, marked bool) (c Contribution, end int, ok bool) {
	r, ok := p.trace(cell, marked)
	if !ok {
		if !marked {
			return c, 0, false
		}
		return p.damagedTrace(cell)
	}
	defer clear(r.values)
	if r.values[0] != formatVersion {
		return Contribution{Err: errNewer(r.values[0])}, p.restOfLine(r.end - 1), true
	}
	c.Mends = r.mends
	if c.Share, c.Err = decodeTrace(r.values); c.Err != nil {
		c.claimsRest = p.has(r.end, afterColon)
		return c, p.restOfLine(r.end - 1), true
	}

	luck := math.MaxInt
	// The separator is just a gap. If it was itself mistyped, the rest is a cell
	// away from where the trace seemed to end.
	for _, from := range []int{r.end, r.end + 1} {
		if from > r.end && !p.has(r.end, unreadable) {
			break
		}
		if whole, rest, ok := p.rest(c.Share, restStart(c.Share), from, p.limit, &luck); ok {
			c.Share.Clear()
			c.Share, c.Mends = whole, append(c.Mends, rest.mends...)
			if p.has(from, afterBreak) {
				c.restSource = fmt.Sprintf("%s:%d", p.name, p.lines[p.lineAt(from)].number)
			}
			return c, rest.end, true
		}
	}
	if want := c.Share.set.restValues(); p.beginsRest(r.end, want, c.Share.holder) {
		c.claimsRest, c.Err = true, p.diagnose("the rest (after the colon)", r.end, want)
		return c, p.restOfLine(r.end), true
	}
	return c, r.end, true
}

// beginsRest reports whether what follows a trace, from cell on, was meant as its
// rest of n cells, and is not just more text.
func (p *parser) beginsRest(cell, n int, holder byte) bool {
	switch {
	case cell == p.limit:
		return false
	case !p.boundary(cell):
		return true
	case !p.has(cell, afterColon):
		return false
	}
	// A rest begins with its holder's number.
	return !p.has(cell, afterBreak) && p.values[cell] == holder>>3 || p.random(cell, min(cell+n, p.limit))
}

// maxLabel is the most cells that a label between a trace and its rest may have.
const maxLabel = 48

// strayRest says what is wrong with the rest that seems to follow the trace c, from
// cell on, with something other than a colon between them. It returns nil if there is
// no sign of one.
func (p *parser) strayRest(c Contribution, cell int) error {
	if c.Err != nil || c.Share.parts != 1 {
		return nil
	}
	const shortest = 12
	want := c.Share.set.restValues()
	for from := cell; from <= cell+maxLabel && from+shortest <= p.limit; from++ {
		if !p.has(from, afterGap) {
			continue
		}
		// A rest begins with its holder's number, and only that may vouch for a short one.
		numbered := p.values[from]<<3|p.values[from+1]>>2 == c.Share.holder
		to := min(from+minRest, p.limit)
		if numbered && p.dealt(from, min(to, max(p.restOfLine(from), from+shortest))) || to-from >= minRest-4 && p.dealt(from, to) {
			return p.diagnose("the rest", from, want)
		}
	}
	return nil
}

// trace reads the trace whose marker, intact or not, is at cell.
func (p *parser) trace(cell int, marked bool) (reading, bool) {
	if marked {
		r, ok := p.body(cell+len(textMarker), true)
		if ok && cell > 0 && !p.has(cell, afterGap) && p.has(cell-1, afterBreak) {
			r.mends = slices.Insert(r.mends, 0, Mend{ExtraChar, 1})
		}
		return r, ok
	}
	// The marker is outside the checksum, so the body vouches for it.
	for _, n := range []int{4, 3, 5} {
		version := cell + n
		if p.values[version] != formatVersion && !p.has(version, unreadable) || !p.spend(64) {
			continue
		}
		if r, ok := p.body(version, false); ok && r.values[0] == formatVersion {
			r.mends = append(p.markerMends(cell, n), r.mends...)
			return r, true
		}
	}
	return reading{}, false
}

// markerMends compares the n cells at cell with the marker.
func (p *parser) markerMends(cell, n int) (mends []Mend) {
	for i, want := range []byte{valueS, valueS, valueS, valueL} {
		switch at := cell + i; {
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

// body reads a trace from the cell after its marker.
func (p *parser) body(from int, marked bool) (reading, bool) {
	if from+8 > p.limit {
		return reading{}, false
	}
	luck := math.MaxInt
	h := half{textStart, len(textMarker), wellFormed, &luck}
	claimed := traceValues(claimedSize(p.values[from:]))
	// An intact marker costs no effort, since no two of them read the same cells.
	if p.values[from] == formatVersion && from+claimed <= p.limit+1 && (marked || p.spend(claimed)) {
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
	anyVersion := half{start: textStart, fits: func(v []byte) bool { return v[0] > formatVersion || wellFormed(v) }}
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

// rest reads the rest of a trace from the given cell, and returns the whole share.
func (sh *sheet) rest(trace Share, start bech32.State, from, limit int, luck *int) (whole Share, r reading, ok bool) {
	h := half{start, len(textMarker) + traceValues(int(trace.set.PartSize)) + 1, func(values []byte) (ok bool) {
		whole, ok = decodeRest(trace, values)
		return ok
	}, luck}
	r, ok = sh.sized(h, from, trace.set.restValues(), limit)
	clear(r.values)
	return whole, r, ok
}

func (p *parser) restOfLine(cell int) int { return min(p.lineEnd(p.lineAt(cell)), p.limit) }

// damagedTrace explains a marker that no trace follows, unless it is mere prose
// such as "sss 1.0", "begins with sss1" or "class S1 Paris".
func (p *parser) damagedTrace(cell int) (c Contribution, end int, ok bool) {
	from := cell + len(textMarker)
	current := p.values[from] == formatVersion
	joined := func(n int) bool { return cell+n <= p.limit && p.count(cell+1, cell+n, afterGap) == 0 }
	if p.lines[p.lineAt(cell)].comment || !p.has(cell, afterGap) && !joined(len(textMarker)) {
		return c, 0, false
	}
	if meant := joined(20) || p.grouped(from) || current && (joined(5) || p.random(from, min(from+minRest, p.limit))); !meant {
		return c, 0, false
	}
	end = max(p.restOfLine(from), from)
	want := traceValues(int(payloadSize(DefaultParts, 1) / DefaultParts))
	if current && from+8 <= p.limit {
		want = traceValues(claimedSize(p.values[from:]))
	}
	c.Err = p.diagnose("the trace", cell, len(textMarker)+want)
	if !current {
		c.Err = errorf(ErrDamaged, "%v; or it was made by a newer sss", c.Err)
	}
	// For the report only: nothing vouches for these.
	c.claimsRest = p.count(from, end, afterColon) > 0
	if n := bech32.Len(textHeaderSize + 1); current && from+n <= end {
		header, _ := bech32.Unpack(p.values[from : from+n])
		c.claimsHolder = int(header[textHeaderSize])
		clear(header)
	}
	return c, end, true
}

// grouped reports whether the cells from from on look like a share in groups: they
// have a digit, and the first few whole words are of one length.
func (p *parser) grouped(from int) bool {
	to := min(from+minRest, p.limit)
	var starts []int
	for i := from; i < to && len(starts) < 5; i++ {
		if p.has(i, afterGap) {
			starts = append(starts, i)
		}
	}
	for i := 2; i < len(starts); i++ {
		if starts[i]-starts[i-1] != starts[1]-starts[0] {
			return false
		}
	}
	return len(starts) == 5 && p.count(from, to, digit) > 0
}

// diagnose says why the half at from, which should have want cells, is unreadable.
func (p *parser) diagnose(what string, from, want int) error {
	// The half runs to a colon, or through the lines that could continue it.
	i := p.lineAt(from)
	to := min(p.lineEnd(i), p.limit)
	for to < p.limit && to-from < want && p.spend(p.lineEnd(i+1)-to) && 10*p.count(to, p.lineEnd(i+1), digit) > p.lineEnd(i+1)-to {
		i++
		to = min(p.lineEnd(i), p.limit)
	}
	for cell := from + 1; cell < to && p.spend(1); cell++ {
		if p.has(cell, afterColon) {
			to = cell
			want = min(want, to-from+1) // it reaches its end, whatever its header says
		}
	}
	switch holes := p.count(from, min(to, from+want), unreadable); {
	case to-from < want-2:
		return errorf(ErrDamaged, "%s is cut short, at %d of %d characters: look for the remainder", what, max(to-from, 0), want)
	case holes > maxUnreadable:
		return errorf(ErrDamaged, "%s has %d unreadable characters, and %d can be filled in: guess at some of them", what, holes, maxUnreadable)
	}
	return errorf(ErrDamaged, "%s fails its checksum, and cannot be mended: compare it with the original", what)
}
