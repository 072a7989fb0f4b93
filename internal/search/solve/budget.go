package solve

import (
	"cmp"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/subsets"
)

// coveredClaims is how many text contributions the default budget always covers.
const coveredClaims = 20

const usualBudget = 1 << 20

// defaultBudget lists every subset of coveredClaims contributions, on both routes, in
// less than half of it. It shrinks for long secrets and high thresholds, whose
// candidates cost more.
func defaultBudget(s format.Set) int64 {
	k := int64(max(s.TracesNeeded(), coveredClaims))
	return max(256, usualBudget*coveredClaims*coveredClaims/(k*k)/max(1, s.Stripes()-1))
}

// A bid is one group's call on the budget. Amounts are fractions of the budget, since
// how many subsets the whole of it buys depends on the group.
type bid struct {
	want, granted float64
	weight        float64
	small         bool // it has at most coveredClaims contributions
}

// divide shares an amount among the bids. Half of it goes first to the small ones.
func divide(bids []*bid, amount float64) {
	small := slices.DeleteFunc(slices.Clone(bids), func(b *bid) bool { return !b.small })
	left := fill(small, amount/2)
	fill(slices.Clone(bids), amount/2+left)
}

// fill shares an amount by weight. What one bid does not need goes to the others, and
// what none needs is returned.
func fill(bids []*bid, amount float64) float64 {
	slices.SortStableFunc(bids, func(a, b *bid) int {
		return cmp.Compare((a.want-a.granted)/a.weight, (b.want-b.granted)/b.weight)
	})
	var weights float64
	for _, b := range bids {
		weights += b.weight
	}
	for _, b := range bids {
		part := min(b.want-b.granted, amount*min(1, b.weight/weights))
		b.granted, amount, weights = b.granted+part, amount-part, max(weights-b.weight, b.weight/2)
	}
	return amount
}

// weigh gives each file one vote, which it divides among the groups that it has claims
// in. So many lines in one file buy no more of the budget than one does.
func weigh(groups []*Group) {
	claimed := map[string][]*Group{}
	var files []string // in order, so that sums are the same every time
	for _, g := range groups {
		for _, c := range g.claims {
			file := g.sources[c.Entry].File
			if claimed[file] == nil {
				files = append(files, file)
			}
			claimed[file] = append(claimed[file], g)
		}
		g.weight = 0
	}
	for _, file := range files {
		among := slices.Compact(claimed[file])
		for _, g := range among {
			g.weight += 1 / float64(len(among))
		}
	}
}

// Left returns the fraction of the budget that is left.
func (s *Solver) Left() float64 {
	if s.Budget < 0 {
		return 0
	}
	return max(0, 1-s.spent)
}

// Spend takes a fraction of the budget for other work than search.
func (s *Solver) Spend(fraction float64) { s.spent += fraction }

// Scale returns the budget as a multiple of the usual one.
func (s *Solver) Scale() float64 { return float64(cmp.Or(s.Budget, usualBudget)) / usualBudget }

// whole returns how many of a group's subsets the whole budget buys.
func (s *Solver) whole(g *Group) float64 { return float64(cmp.Or(s.Budget, defaultBudget(g.set))) }

// bids divides the budget among the groups.
func (s *Solver) bids(groups []*Group) []*bid {
	bids := make([]*bid, len(groups))
	for i, g := range groups {
		bids[i] = &bid{weight: g.weight, small: len(g.claims) <= coveredClaims}
		for _, sp := range g.payloadSpaces() {
			bids[i].want = min(1, bids[i].want+sp.count/max(1, s.whole(g)))
		}
	}
	divide(bids, s.Left())
	return bids
}

// Covers reports whether the default budget is sure to reach every subset of the given
// size among so many holders. A route can count on half of it.
func Covers(set format.Set, holders, size int) bool {
	return subsets.Space{Labels: format.Numbers(holders), Size: size}.Count() <= float64(defaultBudget(set)/2)
}
