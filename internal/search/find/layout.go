package find

import (
	"iter"
	"runtime"
	"slices"
)

// A share that is written in rows may have other words on each: a chat's time and name,
// a log's, a row number. No rule here knows any of them. Each row gives some of its last
// words, or none, and the length and the checksum say which. Rows are usually alike, so
// the layouts in which each follows the one before are tried first.

const (
	maxLayouts    = 1024 // that are tried for one half
	sureLayouts   = 64   // past which a reading counts as a guess
	mendedLayouts = 8    // in which a typo is sought too
	maxSurprises  = 3    // rows in one layout that do not follow the one before
	maxSkipped    = 8    // lines in a row that give nothing
	maxTrailing   = 3    // words that are left out at the end of every row
	toTheLimit    = -1   // for a length
	anyValue      = 0xff // for a first value
)

// rows says where to look for something that may be laid out in rows.
type rows struct {
	from, limit int
	length      int // in symbols, or toTheLimit
	indent      int // how many words came before it on its first line
	lead        int // how many symbols of its first row come before from

	// If loose, it may begin anywhere after from, with the given value.
	loose bool
	first byte
}

type span struct{ from, to int }

// layouts yields the symbols of each likely layout, and the spans of s that they come from.
// Each holds until the next is yielded.
func (s *symbols) layouts(r rows) iter.Seq2[*symbols, []span] {
	return func(yield func(*symbols, []span) bool) {
		l := layout{symbols: s, rows: r, yield: yield, left: maxLayouts, steps: 256*maxLayouts + 8*(r.limit-r.from)}
		for surprises := 0; surprises <= maxSurprises && r.from < r.limit; surprises++ {
			for l.trailing = 0; l.trailing <= maxTrailing*min(surprises, 1); l.trailing++ {
				if !l.row(s.lineAt(r.from), rowState{indent: r.indent, surprises: surprises - min(l.trailing, 1)}) {
					return
				}
			}
		}
	}
}

// likeliest returns the spans of the first layout, or nil.
func (s *symbols) likeliest(r rows) []span {
	for _, spans := range s.layouts(r) {
		return slices.Clone(spans)
	}
	return nil
}

// A layout is a search, and the spans that it has taken so far.
type layout struct {
	*symbols
	rows
	yield       func(*symbols, []span) bool
	trailing    int
	taken       []span
	left, steps int
}

// A rowState is what the rows before leave for the next.
type rowState struct {
	count, width       int // of all symbols so far, and of the widest row
	indent             int // of the last row that gave any
	skipped, surprises int // the last is how many more there must be
}

// row goes through the choices for line i. It returns false to end the search.
func (l *layout) row(i int, st rowState) bool {
	if i == len(l.lines) || l.lines[i].first >= l.limit || st.skipped > maxSkipped {
		return l.length != toTheLimit || l.emit(st)
	}
	if runtime.GOARCH == "wasm" && i%64 == 63 {
		runtime.Gosched() // this empties the browser's call stack, which unlike Go's cannot grow
	}
	from, to := max(l.from, l.lines[i].first), min(l.lineEnd(i), l.limit)
	if l.steps -= to - from + 1; l.steps < 0 || !l.spend(to-from+1) {
		return false
	}
	words := l.wordStarts(from, to)
	words = words[:max(1, len(words)-l.trailing)]
	if st.count == 0 && !l.loose {
		return l.take(i, words, 0, st)
	}
	// The first rows set the pattern and the last are short, so those are varied first.
	expected, early := l.expected(words, st), len(l.taken) < 2
	if !early && !l.take(i, words, expected, st) {
		return false
	}
	other := st
	other.surprises--
	for drop := range words {
		if other.surprises >= 0 && drop != expected && !l.take(i, words, drop, other) {
			return false
		}
	}
	return !early || l.take(i, words, expected, st)
}

// take leaves out the first words of line i, and goes on.
func (l *layout) take(i int, words []int, drop int, st rowState) bool {
	from, to := words[drop], words[len(words)-1]
	if l.steps--; l.steps < 0 || !l.spend(1) {
		return false
	} else if from == to {
		st.skipped++
		return l.row(i+1, st)
	} else if st.count == 0 && l.loose && l.first != anyValue && l.values[from] != l.first {
		return true
	}
	if l.length != toTheLimit {
		to = min(to, from+l.length-st.count)
	}
	if words[0] == l.lines[i].first && (st.count > 0 || l.loose) {
		st.indent = drop
	}
	if st.width = max(st.width, to-from); st.count == 0 {
		st.width += l.lead
	}
	st.count, st.skipped = st.count+to-from, 0
	l.taken = append(l.taken, span{from, to})
	defer func() { l.taken = l.taken[:len(l.taken)-1] }()
	if st.count == l.length {
		return !l.boundary(to) || l.emit(st)
	}
	return l.row(i+1, st)
}

// expected returns how many words a row is likeliest to begin with that do not belong.
func (l *layout) expected(words []int, st rowState) (drop int) {
	none := len(words) - 1
	even := l.evenFrom(words)
	for _, width := range []int{l.length - st.count, st.width} {
		for drop := even; drop < none; drop++ {
			if n := words[none] - words[drop]; n == width || n+1 == width && l.symbols.count(words[drop], words[none], colonFirst) == 1 {
				return drop
			}
		}
	}
	switch {
	case st.count == 0 && l.first != anyValue:
		for drop = even; drop < none && l.values[words[drop]] != l.first; {
			drop++
		}
		return drop
	case st.indent >= even && st.indent < none:
		return st.indent
	case st.count == 0:
		return even
	case st.indent > 0:
		return min(st.indent, none)
	}
	return none
}

// evenFrom returns the first of the last words that could be a share's groups: they are
// of one length, but that the last may be shorter, and those beside a colon too.
func (s *symbols) evenFrom(words []int) (first int) {
	last, size, least := len(words)-2, 0, 0
	for first = last; first >= 0; first-- {
		switch n := words[first+1] - words[first]; {
		case first == last:
			least = n
		case s.has(words[first], colonFirst) && n <= max(size, least):
		case s.has(words[first+1], colonFirst) && (size == 0 || n+words[first+2]-words[first+1] < size):
		case size == 0 && n >= least:
			size = n
		case n != size:
			return first + 1
		}
	}
	return 0
}

// wordStarts returns from, where each later word begins, and to.
func (s *symbols) wordStarts(from, to int) []int {
	starts := []int{from}
	for i := from + 1; i < to; i++ {
		if s.has(i, afterGap) {
			starts = append(starts, i)
		}
	}
	return append(starts, to)
}

// indent returns how many words come before pos on its line.
func (s *symbols) indent(pos int) int {
	return s.count(max(pos-256, s.lines[s.lineAt(pos)].first), pos, afterGap)
}

func (l *layout) emit(st rowState) bool {
	if st.surprises > 0 || st.count == 0 {
		return true // an earlier round has had it
	} else if l.left--; l.left < 0 || !l.spend(st.count) {
		return false
	}
	view := l.join(l.taken...)
	defer view.clear()
	before := l.effort
	view.effort = before
	defer func() { l.spend(before - view.effort) }()
	return l.yield(view, l.taken)
}

// inRows is [symbols.sized] for a half that may have other words among its rows. What was
// read as it stands, if anything, is plain. An exact reading comes before a mended one.
func (s *symbols) inRows(h half, r rows, plain reading) (reading, bool) {
	if plain.values != nil && plain.mends == nil {
		return plain, true
	}
	tried := 0
	for view, spans := range s.layouts(r) {
		if tried++; !h.mayGuess(1) {
			break
		}
		if found, ok := view.exact(h, 0, r.length); ok {
			clear(plain.values)
			found.end, found.line, found.guessed = spans[len(spans)-1].to, view.lines[0].number, tried > sureLayouts
			return found, true
		}
	}
	for _, n := range []int{r.length, r.length - 1, r.length + 1} {
		if plain.values != nil {
			return plain, true
		}
		r.length, tried = n, 0
		for view, spans := range s.layouts(r) {
			if r.indent == 0 && s.indent(spans[len(spans)-1].from) > 0 {
				break // a prefix is on every row, or on none
			} else if found, ok := view.mended(h, 0, n); ok {
				found.end, found.line = spans[len(spans)-1].to, view.lines[0].number
				return found, true
			} else if tried++; tried == mendedLayouts {
				break
			}
		}
	}
	return reading{}, false
}
