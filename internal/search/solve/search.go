package solve

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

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

// searchPayload looks for claims whose candidate matches the fingerprint. It spends at most the
// given fraction of the budget.
func (s *Solver) searchPayload(ctx context.Context, g *Group, fraction float64) (attempt, bool) {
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
		w := &walk{solver: s, group: g, space: sp, limit: limits[i], total: total, test: test}
		if a, found := w.run(ctx); found {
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
	const (
		rounding   = 0.01    // a whole number that went through a fraction can come back just below itself
		maxSubsets = 1 << 62 // keeps the conversion to int64 in range
	)
	left := max(0, int64(min(subsets+rounding, maxSubsets)))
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

// A walk tests the subsets of one space, on all cores.
type walk struct {
	solver *Solver
	group  *Group
	space  space
	limit  int64 // how many subsets it may test
	total  int64 // what Solver.Tried will be if the whole search fails
	test   subsetTest

	reporting sync.Mutex // guards solver.Tried, and the calls of solver.Searching
	found     atomic.Bool
	match     attempt // written only by the worker that sets found
}

// batchBytes sets how often a worker reports progress: after as many candidates as have this many
// bytes in one part. A walk with fewer than two such batches uses one worker.
const batchBytes = 8192

func (w *walk) batchSize() int64 { return max(1, batchBytes/w.group.set.PartSize) }

// run returns an attempt that passes the test, if one is within the limit.
func (w *walk) run(ctx context.Context) (attempt, bool) {
	if w.limit == 0 {
		return attempt{}, false
	}
	batches := w.limit / w.batchSize()
	workers := w.group.newWorkers(min(batches, int64(runtime.GOMAXPROCS(0))))
	var wg sync.WaitGroup
	for i := 1; i < len(workers); i++ {
		wg.Go(func() { w.work(ctx, workers[i], i, len(workers)) })
	}
	w.work(ctx, workers[0], 0, len(workers))
	wg.Wait()
	return w.match, w.found.Load()
}

// work is the loop of worker number me, out of so many. Every worker generates the same sequence of
// subsets and tests only those at its own turn, so that the workers need no queue.
func (w *walk) work(ctx context.Context, worker worker, me, workers int) {
	defer worker.tester.Clear()
	sp := &w.space
	batchSize := w.batchSize()
	subset := append(make([]int, sp.Size), sp.fixed...)

	turn := 0
	var unreported int64
	for positions := range sp.Walk(w.limit) {
		turn = (turn + 1) % workers
		if turn != me {
			continue
		}
		if w.found.Load() || ctx.Err() != nil {
			break
		}
		for n, position := range positions {
			subset[n] = sp.claims[position]
		}
		unreported++
		if w.test(worker, subset, sp.routes) {
			if w.found.CompareAndSwap(false, true) {
				w.match = worker.decoder.attempt
			}
			break
		}
		if unreported == batchSize {
			w.report(unreported)
			unreported = 0
		}
	}
	w.report(unreported)
}

// report counts so many more subsets as tried.
func (w *walk) report(tried int64) {
	w.reporting.Lock()
	defer w.reporting.Unlock()
	w.solver.Tried += tried
	if w.solver.Searching != nil {
		w.solver.Searching(w.solver.Tried, w.total)
	}
}
