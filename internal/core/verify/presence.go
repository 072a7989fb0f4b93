package verify

import (
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/rule"
)

// A Presence says, by holder number, how many parts there are of that holder's share: none, 1 for a
// trace, or t.
type Presence [format.MaxHolders + 1]uint8

// A Count is how many distinct holders have at least a trace, and how many have a whole share.
type Count struct{ Traces, Shares int }

// Spare returns how many holders there are beyond those that a threshold needs, on the route that
// has more to spare. It is negative if neither route has enough.
func (c Count) Spare(s format.Scheme) int {
	return max(c.Traces-s.TracesNeeded(), c.Shares-s.Threshold)
}

// Count counts the holders.
func (p *Presence) Count() Count {
	var count Count
	for _, parts := range p {
		if parts > 0 {
			count.Traces++
		}
		if parts > 1 {
			count.Shares++
		}
	}
	return count
}

// Holdings returns the holders that a rule can have.
func (p *Presence) Holdings() rule.Holdings {
	var h rule.Holdings
	for holder, parts := range p[:rule.MaxLeaves+1] {
		if parts > 0 {
			h.Traces = h.Traces.With(holder)
		}
		if parts > 1 {
			h.Shares = h.Shares.With(holder)
		}
	}
	return h
}

// Suffices reports whether what is present would give the secret if it were all true.
func (p *Presence) Suffices(s format.Scheme) bool {
	if s.HasRule() {
		return s.Rule.Tree().Opens(p.Holdings(), s.Parts)
	}
	return p.Count().Spare(s) >= 0
}
