package shamir

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/sss/sss/internal/subsets"
)

// A space is the subsets of one size from a list of claims.
type space struct {
	subsets.Space
	claims []int
	count  float64
	routes []Route
}

// spaces returns the subsets of the claims with each size from least to most.
func (g *group) spaces(claims []int, least, most int, routes ...Route) (spaces []space) {
	// Anyone can hand in many lines, under any numbers. Likeliest are those that
	// have their file to themselves, then a number that was dealt and is not disputed.
	inFile, forHolder := map[string]int{}, map[byte]int{}
	for _, c := range claims {
		inFile[g.claims[c].file]++
		forHolder[g.claims[c].holder]++
	}
	rank := func(c int) []int {
		claim := g.claims[c]
		return []int{inFile[claim.file], min(1, max(0, claim.Holder()-g.Holders)), forHolder[claim.holder]}
	}
	claims = slices.Clone(claims)
	slices.SortStableFunc(claims, func(a, b int) int { return slices.Compare(rank(a), rank(b)) })
	var all subsets.Space
	for i, c := range claims {
		all.Labels = append(all.Labels, g.claims[c].holder)
		if i > 0 && !slices.Equal(rank(c), rank(claims[i-1])) {
			all.Tiers = append(all.Tiers, i)
		}
	}
	labels := len(forHolder)
	if most > least && len(claims) <= MaxHolders {
		// Two rotten copies of a share can make a whole one, so allow both.
		all.Labels, labels = numbers(len(claims)), len(claims)
	}
	for all.Size = least; all.Size <= min(most, labels); all.Size++ {
		spaces = append(spaces, space{all, claims, all.Count(), routes})
	}
	return spaces
}

// fileOf returns a source without its line number.
func fileOf(source string) string {
	if file, ok := strings.CutSuffix(strings.TrimRight(source, "0123456789#"), ":"); ok {
		return file
	}
	return source
}

// A searcher tries subsets until the digests accept one.
type searcher struct {
	budget   int64
	progress progressFunc
	spent    float64 // of the budget
	Search
}

// whole returns how many of a group's subsets the whole budget buys.
func (s *searcher) whole(g *group) float64 { return float64(cmp.Or(s.budget, g.defaultBudget())) }

// payloadSpaces returns the subsets that could give the payload.
func (g *group) payloadSpaces() []space {
	k, K := g.Threshold, g.TracesNeeded()
	spaces := slices.Concat(
		g.spaces(g.where(func(c int) bool { return !g.claims[c].sameTrace && !g.lost[c].trace }), K, K, FromTraces),
		g.spaces(g.where(func(c int) bool { return g.claims[c].parts > 1 && g.lost[c] == halves{} }), k, k, FromShares))
	if g.rotten() {
		// The honest may be enough in every stripe, but only all together.
		return append(spaces, g.spaces(g.where(func(int) bool { return true }), k, MaxHolders, FromTraces, FromShares)...)
	}
	// A subset without rivals is what decoding has tried already.
	return slices.DeleteFunc(spaces, func(sp space) bool { return sp.count == 1 })
}

// bids divides the budget among the groups.
func (s *searcher) bids(groups []*group) []*bid {
	bids, weights := make([]*bid, len(groups)), weights(groups)
	for i, g := range groups {
		bids[i] = &bid{weight: weights[g], small: len(g.claims) <= coveredClaims}
		for _, sp := range g.payloadSpaces() {
			bids[i].want = min(1, bids[i].want+sp.count/max(1, s.whole(g)))
		}
	}
	divide(bids)
	return bids
}

// forPayload seeks claims whose candidate matches the fingerprint, with a fraction of
// the budget.
func (s *searcher) forPayload(ctx context.Context, g *group, fraction float64) (attempt, bool) {
	return s.search(ctx, g, g.payloadSpaces(), fraction, func(w *worker, t *tally, chosen []int, routes []Route) (attempt, bool) {
		a := attempt{claims: chosen, routes: routes}
		if g.hardest > 0 && !w.findPayload(&a, g.hardest) {
			return a, false
		}
		for stripe := int64(0); stripe < g.stripes() && ctx.Err() == nil && w.findPayload(&a, stripe); stripe++ {
			w.findTraces(g.Threshold - 1)
			t.add(w)
		}
		return a, t.secretSize() > 0
	})
}

// forRests seeks whole shares that, with the payload of p, match restDigest.
func (s *searcher) forRests(ctx context.Context, g *group, p *pass) (attempt, bool) {
	most := g.Threshold - 1
	if g.rotten() {
		most = MaxHolders
	}
	wholes := g.where(func(c int) bool {
		return g.claims[c].parts > 1 && (g.rotten() || !p.differs[c].trace && g.lost[c] == halves{})
	})
	return s.search(ctx, g, g.spaces(wholes, g.Threshold-1, most), 1-s.spent, func(w *worker, t *tally, chosen []int, _ []Route) (attempt, bool) {
		a := attempt{p.claims, p.routes, chosen}
		for stripe := int64(0); stripe < g.stripes() && ctx.Err() == nil; stripe++ {
			if w.stripe != stripe && w.findPayload(&a, stripe) { // a lone stripe is decoded just once
				w.findTraces(len(g.holders))
			}
			if w.route == "" || !w.findRests(&a, g.Threshold-1) {
				break
			}
			t.add(w)
		}
		return a, t.restsMatch()
	})
}

// A trial judges the candidate from one subset, on a fresh tally.
type trial func(w *worker, t *tally, chosen []int, routes []Route) (attempt, bool)

// search goes through the spaces, smallest first. Each gets an even part of the
// budget that is left.
func (s *searcher) search(ctx context.Context, g *group, spaces []space, fraction float64, try trial) (found attempt, ok bool) {
	slices.SortStableFunc(spaces, func(a, b space) int { return cmp.Compare(a.count, b.count) })
	left := int64(min(max(0, fraction)*s.whole(g)+0.01, 1<<62)) // a hair more, against rounding
	defer func(before int64) { s.spent += float64(s.Tried-before) / s.whole(g) }(s.Tried)
	allowed, total := make([]int64, len(spaces)), s.Tried
	for i, sp := range spaces {
		if allowed[i] = max(left, 0) / int64(len(spaces)-i); sp.count < float64(allowed[i]) {
			allowed[i] = int64(sp.count)
		}
		left, total = left-allowed[i], total+allowed[i]
	}
	cut := false
	for i, sp := range spaces {
		if found, ok = s.walk(ctx, g, sp, allowed[i], total, try); ok {
			return found, true
		}
		cut = cut || float64(allowed[i]) < sp.count || ctx.Err() != nil
	}
	s.CutShort, g.cutShort = s.CutShort || cut, cut
	return attempt{}, false
}

// walk tries up to budget subsets of a space, on all cores.
func (s *searcher) walk(ctx context.Context, g *group, sp space, budget, total int64, try trial) (found attempt, ok bool) {
	if budget == 0 {
		return attempt{}, false
	}
	batch := max(1, 8192/g.PartSize) // candidates between looks at shared state
	workers := g.newWorkers(min(budget/batch, int64(runtime.GOMAXPROCS(0))))
	defer clearWorkers(workers)
	var stop atomic.Bool
	var mu sync.Mutex
	takeTurns := func(i int, w *worker) {
		t := newTally(g.Set)
		defer t.reset()
		var turn, tried int64
		report := func() {
			mu.Lock()
			defer mu.Unlock()
			s.Tried, tried = s.Tried+tried, 0
			s.progress.report(Searching, s.Tried, total)
		}
		defer report()
		chosen := make([]int, sp.Size)
		// All workers walk alike, and take turns.
		for subset := range sp.Walk(budget) {
			if turn++; turn%int64(len(workers)) != int64(i) {
				continue
			}
			if stop.Load() || ctx.Err() != nil {
				return
			}
			for n, j := range subset {
				chosen[n] = sp.claims[j]
			}
			t.reset()
			a, match := try(w, t, chosen, sp.routes)
			if tried++; match {
				if !stop.Swap(true) {
					found, ok = a, true
				}
				return
			}
			if tried == batch {
				report()
			}
		}
	}
	var wg sync.WaitGroup
	for i, w := range workers[1:] {
		wg.Go(func() { takeTurns(i+1, w) })
	}
	takeTurns(0, workers[0])
	wg.Wait()
	return found, ok
}
