package find

import (
	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/format"
)

// damagedTrace explains a marker that no trace follows, unless it is mere prose
// such as "sss 1.0", "begins with sss1" or "class S1 Paris".
func (p *parser) damagedTrace(pos int) (c Item, end int, ok bool) {
	from := pos + len(format.Marker)
	current := p.values[from] == format.Version
	joined := func(n int) bool { return pos+n <= p.limit && p.count(pos+1, pos+n, afterGap) == 0 }
	if p.lines[p.lineAt(pos)].comment || !p.has(pos, afterGap) && !joined(len(format.Marker)) {
		return c, 0, false
	}
	if meant := joined(20) || p.grouped(from) || current && (joined(5) || p.random(from, min(from+minRest, p.limit))); !meant {
		return c, 0, false
	}
	end = max(p.restOfLine(from), from)
	want := format.TraceValues(int(format.PayloadSize(format.DefaultParts, 1) / format.DefaultParts))
	if current && from+8 <= p.limit {
		want = format.TraceValues(format.ClaimedSize(p.values[from:]))
	}
	c.Err = p.diagnose("the trace", pos, len(format.Marker)+want)
	if !current {
		c.Err = format.Errorf(format.ErrDamaged, "%v; or it was made by a newer sss", c.Err)
	}
	// For the report only: nothing vouches for these.
	c.ClaimsRest = p.count(from, end, afterColon) > 0
	if n := bech32.Len(format.TextHeaderSize + 1); current && from+n <= end {
		header, _ := bech32.Unpack(p.values[from : from+n])
		c.ClaimsHolder = int(header[format.TextHeaderSize])
		clear(header)
	}
	return c, end, true
}

// grouped reports whether the symbols from from on look like a share in groups: they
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

// diagnose says why the half at from, which should have want symbols, is unreadable.
func (p *parser) diagnose(what string, from, want int) error {
	// The half runs to a colon, or through the lines that could continue it.
	i := p.lineAt(from)
	to := min(p.lineEnd(i), p.limit)
	for to < p.limit && to-from < want && p.spend(p.lineEnd(i+1)-to) && 10*p.count(to, p.lineEnd(i+1), digit) > p.lineEnd(i+1)-to {
		i++
		to = min(p.lineEnd(i), p.limit)
	}
	for pos := from + 1; pos < to && p.spend(1); pos++ {
		if p.has(pos, afterColon) {
			to = pos
			want = min(want, to-from+1) // it reaches its end, whatever its header says
		}
	}
	switch holes := p.count(from, min(to, from+want), unreadable); {
	case to-from < want-2:
		return format.Errorf(format.ErrDamaged, "%s is cut short, at %d of %d characters: look for the remainder", what, max(to-from, 0), want)
	case holes > maxUnreadable:
		return format.Errorf(format.ErrDamaged, "%s has %d unreadable characters, and %d can be filled in: guess at some of them", what, holes, maxUnreadable)
	}
	return format.Errorf(format.ErrDamaged, "%s fails its checksum, and cannot be mended: compare it with the original", what)
}

// beginsRest reports whether what follows a trace, from pos on, was meant as its
// rest of n symbols, and is not just more text.
func (p *parser) beginsRest(pos, n int, holder byte) bool {
	switch {
	case pos == p.limit:
		return false
	case !p.boundary(pos):
		return true
	case !p.has(pos, afterColon):
		return false
	}
	// A rest begins with its holder's number.
	return !p.has(pos, afterBreak) && p.values[pos] == holder>>3 || p.random(pos, min(pos+n, p.limit))
}

// maxLabel is the most symbols that a label between a trace and its rest may have.
const maxLabel = 48

// strayRest says what is wrong with the rest that seems to follow the trace c, from
// pos on, with something other than a colon between them. It returns nil if there is
// no sign of one.
func (p *parser) strayRest(c Item, pos int) error {
	if c.Err != nil || c.Share.Parts != 1 {
		return nil
	}
	const shortest = 12
	want := c.Share.Set.RestValues()
	for from := pos; from <= pos+maxLabel && from+shortest <= p.limit; from++ {
		if !p.has(from, afterGap) {
			continue
		}
		// A rest begins with its holder's number, and only that may vouch for a short one.
		numbered := p.values[from]<<3|p.values[from+1]>>2 == c.Share.Holder
		to := min(from+minRest, p.limit)
		if numbered && p.dealt(from, min(to, max(p.restOfLine(from), from+shortest))) || to-from >= minRest-4 && p.dealt(from, to) {
			return p.diagnose("the rest", from, want)
		}
	}
	return nil
}

// minRest is the length of the shortest rest, less a missing character.
const minRest = 60

// random reports whether some minRest symbols in a row, from from to to−1, have
// enough digits to be part of a share. Nine characters of the 32 are digits; the
// odds against a true rest failing are two million to one.
func (s *symbols) random(from, to int) bool {
	var n, best int
	for i := from; i < to; i++ {
		n += int(s.flags[i] & digit / digit)
		if i-from >= minRest {
			n -= int(s.flags[i-minRest] & digit / digit)
		}
		best = max(best, n)
	}
	return to-from >= minRest && best >= 3
}

// Sets of values, as bit masks.
var (
	commonLetters = valueSet("aehnrst")      // over half of prose, and a fifth of a share
	rareLetters   = valueSet("gjkmpquvwxyz") // over a third of a share, and nothing of a number or a hash
)

func valueSet(chars string) (set uint32) {
	for _, c := range []byte(chars) {
		set |= 1 << bech32.Value(c)
	}
	return set
}

// dealt reports whether the symbols from from to to−1 are spread over the alphabet as
// a share's are, in one word or in even groups, and not as those of prose, numbers, hashes or base64.
func (s *symbols) dealt(from, to int) bool {
	var common, rare, turns, caseTurns, uneven, lastWord int
	for i, start := from, from; i < to; i++ {
		if i > from && s.has(i, afterGap) {
			if i-start != lastWord {
				uneven++
			}
			start, lastWord = i, i-start
		}
		v, changed := s.values[i], s.flags[i]^s.flags[max(from, i-1)]
		common, rare = common+int(commonLetters>>v&1), rare+int(rareLetters>>v&1)
		turns += int(changed & digit / digit)
		caseTurns += int(changed & capital / capital &^ (changed & digit / digit))
	}
	n := to - from
	return common <= n/2 && rare >= n/7 && turns >= max(1, n/8) && caseTurns <= n/10 && uneven <= 2+n/15
}
