package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/core/verify"
)

// A worker tests attempts, one after another, on one goroutine.
type worker struct {
	decoder *decoder
	tester  verify.Tester // has decoder as its chooser
}

// newWorkers returns between 1 and n workers. Clear their testers after use.
func (g *Group) newWorkers(n int64) []worker {
	var workers []worker
	testers := g.Testers(n, func() verify.Chooser {
		d := &decoder{set: g.set}
		workers = append(workers, worker{decoder: d})
		return d
	})
	for i, tester := range testers {
		workers[i].tester = tester
	}
	return workers
}

func (w worker) matchesFingerprint(ctx context.Context, a attempt, hardest int64) bool {
	w.decoder.attempt = a
	return w.tester.MatchesFingerprint(ctx, hardest)
}

func (w worker) matchesRests(ctx context.Context, a attempt) bool {
	w.decoder.attempt = a
	return w.tester.MatchesRests(ctx)
}

// A subsetTest makes an attempt from a subset of claims, and has the worker test it.
type subsetTest func(w worker, subset []int, routes []verify.Route) bool

// A spaceTester is the subsetTester for one space of a group that has a threshold.
type spaceTester struct {
	worker
	routes []verify.Route
	passes subsetTest
}

func (t *spaceTester) test(subset []int) (attempt, bool) {
	if !t.passes(t.worker, subset, t.routes) {
		return attempt{}, false
	}
	return t.decoder.attempt, true
}

func (t *spaceTester) clear() { t.tester.Clear() }

// searchPayload looks for claims whose candidate matches the fingerprint. It spends at most the
// given fraction of the budget.
func (s *Solver) searchPayload(ctx context.Context, g *Group, fraction float64) (attempt, bool) {
	if g.set.HasRule() {
		return s.searchRule(ctx, g, fraction)
	}
	test := func(w worker, subset []int, routes []verify.Route) bool {
		return w.matchesFingerprint(ctx, attempt{payloadClaims: subset, routes: routes}, g.hardest)
	}
	return s.search(ctx, g, g.payloadSpaces(), fraction, test)
}

// searchRests looks for whole shares that, with the payload of r, match restDigest. It may spend
// all that is left of the budget.
func (s *Solver) searchRests(ctx context.Context, r Result) (attempt, bool) {
	test := func(w worker, subset []int, _ []verify.Route) bool {
		return w.matchesRests(ctx, r.attempt.withRests(subset))
	}
	return s.search(ctx, r.Group, r.restSpaces(), s.Left(), test)
}

// search walks through the spaces, the smallest first, until a subset passes the test.
func (s *Solver) search(
	ctx context.Context, g *Group, spaces []space, fraction float64, test subsetTest,
) (attempt, bool) {
	slices.SortStableFunc(spaces, func(a, b space) int { return cmp.Compare(a.count, b.count) })
	limits := allot(spaces, max(0, fraction)*s.subsetsInBudget(g))
	triedBefore := s.Tried
	total := triedBefore
	for _, limit := range limits {
		total += limit
	}
	defer func() { s.Spend(float64(s.Tried-triedBefore) / s.subsetsInBudget(g)) }()

	cutShort := false
	for i, sp := range spaces {
		w := &walk{solver: s, subsets: sp.subsets(limits[i]), limit: limits[i], total: total, batchSize: g.batchSize()}
		a, found := w.run(ctx, func(n int64) (testers []subsetTester) {
			for _, worker := range g.newWorkers(n) {
				testers = append(testers, &spaceTester{worker: worker, routes: sp.routes, passes: test})
			}
			return testers
		})
		if found {
			return a, true
		}
		if float64(limits[i]) < sp.count || ctx.Err() != nil {
			cutShort = true
		}
	}
	g.CutShort = cutShort
	s.CutShort = s.CutShort || cutShort
	return attempt{}, false
}

// allot divides a number of subsets among the spaces, which are sorted by size. Each gets an even
// part of what is left, or as many as it has if that is less.
func allot(spaces []space, subsets float64) []int64 {
	left := wholeSubsets(subsets)
	limits := make([]int64, len(spaces))
	for i, sp := range spaces {
		limits[i] = left / int64(len(spaces)-i)
		if sp.count < float64(limits[i]) {
			limits[i] = int64(sp.count)
		}
		left -= limits[i]
	}
	return limits
}

// wholeSubsets rounds a part of the budget down to a number of subsets.
func wholeSubsets(subsets float64) int64 {
	const (
		rounding   = 0.01    // a whole number that went through a fraction can come back just below itself
		maxSubsets = 1 << 62 // keeps the conversion to int64 in range
	)
	return max(0, int64(min(subsets+rounding, maxSubsets)))
}
