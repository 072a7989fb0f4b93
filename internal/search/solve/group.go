package solve

import (
	"cmp"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
)

// A Group is a [verify.Group], with what the solver has learned about it.
type Group struct {
	*verify.Group
	Searched bool // the search for its payload has run, and was not cancelled
	CutShort bool // its last failed search left some subsets untried

	set     format.Set
	claims  []verify.Claim // a copy, which is renewed after a pass
	sources []Source       // indexed by entry of the pile
	weight  float64        // its claim on the budget, relative to the other groups
	hardest int64          // the stripe at which a pass last failed, which a search tries first

	index       *manifest.Index // finds the claims that a manifest lists; nil until loadHints
	trustedHint hint            // nil until loadHints, and if no manifest of this set is trusted
}

// A Source says where an entry came from. One sender can fill a file with any number of entries, so
// the solver gives its attention to sources and not to entries.
type Source struct {
	File string
	// GuessAt is zero for an entry that was read. All the guesses at one damaged share have the
	// same positive number, and come after the entries that were read.
	GuessAt int
	// Joined means that the entry is a trace and a rest that came apart.
	Joined bool
}

// Groups returns the groups of the pile, given the source of each entry. Those that more files
// support come first. The order affects what is tried first, and never what is accepted.
func Groups(p *verify.Pile, sources []Source) []*Group {
	groups := make([]*Group, len(p.Groups))
	for i, g := range p.Groups {
		groups[i] = &Group{Group: g, set: g.Set(), claims: g.Claims(), sources: sources, weight: 1}
	}
	if len(groups) > 1 {
		weigh(groups)
		slices.SortStableFunc(groups, func(a, b *Group) int {
			return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(len(a.claims), len(b.claims)))
		})
	}
	return groups
}

// claimsWhere returns the claims for which keep is true.
func (g *Group) claimsWhere(keep func(c int) bool) []int {
	kept := make([]int, 0, len(g.claims))
	for c := range g.claims {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (g *Group) allClaims() []int { return g.claimsWhere(func(int) bool { return true }) }

func (g *Group) wholeShares() []int { return g.claimsWhere(g.isWhole) }

func (g *Group) sourceOf(c int) Source { return g.sources[g.claims[c].Entry] }

// senderOf returns the part of its source that is the same for all claims of one sender.
func (g *Group) senderOf(c int) Source {
	source := g.sourceOf(c)
	source.Joined = false
	return source
}

// isWhole reports whether claim c is a whole share, and not only a trace.
func (g *Group) isWhole(c int) bool { return g.claims[c].Parts > 1 }

// isIntact reports whether every pass so far could read all of claim c.
func (g *Group) isIntact(c int) bool { return !g.claims[c].Lost.Any() }

// hasIntactTrace reports whether every pass so far could read the trace of claim c.
func (g *Group) hasIntactTrace(c int) bool { return !g.claims[c].Lost.Trace }

// isLate reports whether claim c has a holder number above n. Such a share can be issued after the
// dealing, and no manifest lists it.
func (g *Group) isLate(c int) bool { return int(g.claims[c].Holder) > g.set.Holders }

// hasPartialClaims reports whether some claim may be readable in some stripes and not in others.
func (g *Group) hasPartialClaims() bool {
	if g.set.Stripes() == 1 {
		return false
	}
	return slices.ContainsFunc(g.claims, func(c verify.Claim) bool { return c.Lost.Any() })
}

// firstOfEachHolder returns the claims without those whose holder has an earlier one.
func (g *Group) firstOfEachHolder(claims []int) []int {
	var first []int
	var seen [format.MaxHolders + 1]bool
	for _, c := range claims {
		holder := g.claims[c].Holder
		if !seen[holder] {
			seen[holder] = true
			first = append(first, c)
		}
	}
	return first
}
