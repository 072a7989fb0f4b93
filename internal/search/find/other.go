package find

import (
	"github.com/sss/sss/internal/core/format"
)

// maxNotes is how many stretches of other text are remarked on, in one text.
const maxNotes = 1000

// other records the symbols from p.done to to−1, in which no share was found. Whole
// lines of them are worth a note; a label beside a share, a comment, or more of a
// damaged share is not. Any of it may hold a rest whose trace is elsewhere.
func (p *parser) other(to, damagedTo int) {
	for from := p.done; from < to && p.err == nil; {
		// Take the lines up to the next comment.
		first := p.lineAt(from)
		if p.lines[first].comment && p.badRest == nil {
			from = p.lineEnd(first)
			continue
		}
		last := first
		for p.lineEnd(last) < to && !p.lines[last+1].comment {
			last++
		}
		end := min(p.lineEnd(last), to)
		c, at := Item{Err: format.ErrNotShare, quiet: true}, first
		if c.badRest, p.badRest = p.badRest, nil; p.random(from, end) {
			c.loose = &loose{p.join(span{from, end}), max(0, damagedTo-from)}
		}
		for first <= last && p.lines[first].first < max(from, damagedTo) {
			first++
		}
		if p.lineEnd(last) > end {
			last--
		}
		if first <= last && p.notes < maxNotes {
			c.quiet, p.notes = false, p.notes+1
			at, c.Err = p.identify(first, last)
		}
		if !c.quiet || c.loose != nil || c.badRest != nil {
			c.Source = p.source.atLine(p.lines[at].number)
			p.keep(c)
		}
		from = end
	}
}
