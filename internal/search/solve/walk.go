package solve

import (
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
)

// A subsetTester tests subsets of claims, one after another, on one goroutine.
type subsetTester interface {
	// test returns the attempt that it has made from the subset, if that matches.
	test(subset []int) (attempt, bool)
	// clear overwrites the last candidate.
	clear()
}

// A walk tests a sequence of subsets, on all cores.
type walk struct {
	solver    *Solver
	subsets   iter.Seq[[]int] // each use of it yields the same ones, in memory of its own
	limit     int64           // how many that is, at most
	total     int64           // what Solver.Tried will be if the whole search fails
	batchSize int64           // after how many subsets a tester reports progress

	reporting sync.Mutex // guards solver.Tried, and the calls of solver.Searching
	found     atomic.Bool
	match     attempt // written only by the goroutine that sets found
}

// batchBytes is how many bytes the candidates of one batch have in one part. A walk with fewer than
// two batches uses one core.
const batchBytes = 8192

func (g *Group) batchSize() int64 { return max(1, batchBytes/g.set.PartSize) }

// run returns an attempt that matches, if it finds one. newTesters returns between 1 and n testers.
func (w *walk) run(ctx context.Context, newTesters func(n int64) []subsetTester) (attempt, bool) {
	if w.limit == 0 {
		return attempt{}, false
	}
	batches := w.limit / w.batchSize
	testers := newTesters(min(batches, int64(runtime.GOMAXPROCS(0))))
	var wg sync.WaitGroup
	for i := 1; i < len(testers); i++ {
		wg.Go(func() { w.work(ctx, testers[i], i, len(testers)) })
	}
	w.work(ctx, testers[0], 0, len(testers))
	wg.Wait()
	return w.match, w.found.Load()
}

// work is the loop of tester number me, out of so many. Every tester generates the same sequence of
// subsets and tests only those at its own turn, so that they need no queue.
func (w *walk) work(ctx context.Context, tester subsetTester, me, testers int) {
	defer tester.clear()
	turn := 0
	var unreported int64
	for subset := range w.subsets {
		turn = (turn + 1) % testers
		if turn != me {
			continue
		}
		if w.found.Load() || ctx.Err() != nil {
			break
		}
		unreported++
		if a, matches := tester.test(subset); matches {
			if w.found.CompareAndSwap(false, true) {
				w.match = a
			}
			break
		}
		if unreported == w.batchSize {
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
