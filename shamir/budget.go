package shamir

import (
	"cmp"
	"slices"
)

// coveredClaims is how many text contributions the default budget always covers.
const coveredClaims = 20

// defaultBudget lists every subset of coveredClaims contributions, on both routes, in
// less than half of it. It shrinks for long secrets and high thresholds, whose
// candidates cost more.
func (s Set) defaultBudget() int64 {
	k := int64(max(s.TracesNeeded(), coveredClaims))
	return max(256, (1<<20)*coveredClaims*coveredClaims/(k*k)/max(1, s.stripes()-1))
}

// A bid is one group's call on the budget. Amounts are fractions of the budget, since
// how many subsets the whole of it buys depends on the group.
type bid struct {
	want, granted float64
	weight        float64
	small         bool // it has at most coveredClaims contributions
}

// divide shares one budget among the bids. Half of it goes first to the small ones.
func divide(bids []*bid) {
	small := slices.DeleteFunc(slices.Clone(bids), func(b *bid) bool { return !b.small })
	left := fill(small, 0.5)
	fill(slices.Clone(bids), 0.5+left)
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

// weights gives each file one vote, which it divides among the groups that it has
// claims in. So many lines in one file buy no more of the budget than one does.
func weights(groups []*group) map[*group]float64 {
	inFile := map[string]int{}
	for _, g := range groups {
		for _, file := range g.files() {
			inFile[file]++
		}
	}
	weights := map[*group]float64{}
	for _, g := range groups {
		for _, file := range g.files() {
			weights[g] += 1 / float64(inFile[file])
		}
	}
	return weights
}

// files returns the different files that the claims came in.
func (g *group) files() []string {
	files := make([]string, len(g.claims))
	for i, c := range g.claims {
		files[i] = c.file
	}
	slices.Sort(files)
	return slices.Compact(files)
}
