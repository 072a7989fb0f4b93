package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/subsets"
)

// One budget bounds all the searching of a recovery, however many groups a liar invents. A subset
// costs more in some groups than in others, so amounts are kept as fractions of the whole budget.

const (
	// usualBudget is the default number of subsets for a short secret and a low threshold.
	usualBudget = 1 << 20
	// minBudget is the least default, however much a subset costs.
	minBudget = 256
	// coveredClaims is how many text contributions the default budget always covers. Their subsets,
	// on both routes together, take less than half of usualBudget.
	coveredClaims = 20
)

// defaultBudget returns how many subsets of the set are tried by default. The cost of a subset grows
// with the square of its size and with the number of stripes, so the budget shrinks with both.
func defaultBudget(set format.Set) int64 {
	budget := int64(usualBudget)
	if size := int64(set.TracesNeeded()); size > coveredClaims {
		budget = budget * coveredClaims * coveredClaims / (size * size)
	}
	// A text share has up to two stripes, and those get the full budget.
	if stripes := set.Stripes(); stripes > 2 {
		budget /= stripes - 1
	}
	return max(budget, minBudget)
}

// Covers reports whether the default budget is sure to reach every subset of the given size among
// so many holders. Each of the two routes can count on half of the budget.
func Covers(set format.Set, holders, size int) bool {
	all := subsets.Space{Labels: format.Numbers(holders), Size: size}
	return all.Count() <= float64(defaultBudget(set)/2)
}

// Left returns the fraction of the budget that is left.
func (s *Solver) Left() float64 {
	if s.Budget < 0 {
		return 0
	}
	return max(0, 1-s.spent)
}

// Spend charges a fraction of the budget for work outside this package.
func (s *Solver) Spend(fraction float64) { s.spent += fraction }

// Scale returns the budget as a multiple of the usual one.
func (s *Solver) Scale() float64 {
	if s.Budget == 0 {
		return 1
	}
	return float64(s.Budget) / usualBudget
}

// subsetsInBudget returns how many subsets of the group the whole budget pays for.
func (s *Solver) subsetsInBudget(g *Group) float64 {
	if s.Budget == 0 {
		return float64(defaultBudget(g.set)) * g.ruleFactor()
	}
	return float64(s.Budget)
}

// ruleFactor returns the fraction of the default budget that a group gets for the cost of its rule.
// It is 1 for a threshold, and for a group that is small enough for the budget to cover it.
func (g *Group) ruleFactor() float64 {
	if !g.set.HasRule() || len(g.claims) <= coveredClaims {
		return 1
	}
	// A gate repairs t rows from k·t. The usual cost is that of one gate of coveredClaims.
	t := g.set.Parts
	cost := 0
	for _, n := range g.Tree().Nodes {
		if n.K > 1 {
			cost += n.K * t * t
		}
	}
	const usualCost = coveredClaims * format.DefaultParts * format.DefaultParts
	return min(1, usualCost/float64(cost))
}

// weigh sets the weight of each group. Every file has a weight of 1, which is divided evenly among
// the groups in which it has claims. So many lines in one file get no more of the budget than one.
func weigh(groups []*Group) {
	groupsOf := map[string][]*Group{}
	var files []string // in order of appearance, so that the sums round alike every time
	for _, g := range groups {
		g.weight = 0
		for c := range g.claims {
			file := g.sourceOf(c).File
			if groupsOf[file] == nil {
				files = append(files, file)
			}
			groupsOf[file] = append(groupsOf[file], g)
		}
	}
	for _, file := range files {
		distinct := slices.Compact(groupsOf[file])
		for _, g := range distinct {
			g.weight += 1 / float64(len(distinct))
		}
	}
}

// A bid is one group's request for a fraction of the budget.
type bid struct {
	weight  float64
	wanted  float64 // what it would take to try all its subsets, and at most 1
	granted float64
}

func (b *bid) unmet() float64 { return b.wanted - b.granted }

// divideBudget returns the fraction of the budget that each group may spend on its payload. Half of
// what is left is offered first to the groups of at most coveredClaims claims, so that large false
// groups cannot starve a small true one.
func (s *Solver) divideBudget(groups []*Group) []float64 {
	var all, small []*bid
	for _, g := range groups {
		b := &bid{weight: g.weight, wanted: s.wantedBy(g)}
		all = append(all, b)
		if len(g.claims) <= coveredClaims {
			small = append(small, b)
		}
	}
	half := s.Left() / 2
	unused := grant(small, half)
	grant(all, half+unused)

	fractions := make([]float64, len(all))
	for i, b := range all {
		fractions[i] = b.granted
	}
	return fractions
}

// wantedBy returns the fraction of the budget that it would take to try all subsets of a group, or 1
// if that is more. Under a rule it is an upper bound, because counting has a cost of its own.
func (s *Solver) wantedBy(g *Group) float64 {
	if g.set.HasRule() {
		const mostPerSubset = 4096 // with the steps that it takes to work out the space
		subsets := math.Exp2(float64(len(g.usesAsGiven(g.allClaims()))))
		return min(1, subsets*mostPerSubset/max(1, s.subsetsInBudget(g)))
	}
	var wanted float64
	for _, sp := range g.payloadSpaces() {
		wanted += sp.count / max(1, s.subsetsInBudget(g))
	}
	return min(wanted, 1)
}

// grant divides an amount among the bids in proportion to their weights. What one bid does not need
// goes to the others, and what none needs is returned. This is weighted max-min fairness.
func grant(bids []*bid, amount float64) (unused float64) {
	// The bids that are easiest to satisfy go first, so that the others get what they leave.
	bids = slices.Clone(bids)
	slices.SortStableFunc(bids, func(a, b *bid) int {
		return cmp.Compare(a.unmet()/a.weight, b.unmet()/b.weight)
	})
	var weightLeft float64
	for _, b := range bids {
		weightLeft += b.weight
	}
	for _, b := range bids {
		fairPart := amount * min(1, b.weight/weightLeft)
		part := min(b.unmet(), fairPart)
		b.granted += part
		amount -= part
		weightLeft = max(weightLeft-b.weight, b.weight/2) // The floor keeps the divisor positive.
	}
	return amount
}
