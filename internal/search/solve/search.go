package solve

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/subsets"
)

// A space is the subsets of one size from a list of claims.
type space struct {
	subsets.Space
	claims []int
	fixed  []int // more claims, which go with every subset
	count  float64
	routes []verify.Route
}

// A rank is how unlikely a claim is to be true. Anyone can hand in many lines, under any numbers.
// Likeliest are those that have their file to themselves, then a number that was dealt and is
// not disputed.
type rank struct{ inFile, late, rivals int }

// likeliestFirst returns the claims in that order, and the places where the rank changes.
func (g *Group) likeliestFirst(claims []int, label []byte) (sorted, tiers []int) {
	var forLabel [format.MaxHolders + 1]int
	inFile := map[Source]int{}
	for _, c := range claims {
		inFile[g.sources[g.claims[c].Entry]]++
		forLabel[label[c]]++
	}
	withRank := map[rank][]int{}
	for _, c := range claims {
		r := rank{inFile: inFile[g.sources[g.claims[c].Entry]], rivals: forLabel[label[c]]}
		if g.isLate(c) {
			r.late = 1
		}
		withRank[r] = append(withRank[r], c)
	}
	ranks := slices.SortedFunc(maps.Keys(withRank), func(a, b rank) int {
		return cmp.Or(a.inFile-b.inFile, a.late-b.late, a.rivals-b.rivals)
	})
	for _, r := range ranks {
		// Each tier costs a walk some memory, so those after the first few must double in size.
		if len(sorted) > 0 && (len(tiers) < fineTiers || len(sorted) >= 2*tiers[len(tiers)-1]) {
			tiers = append(tiers, len(sorted))
		}
		sorted = append(sorted, withRank[r]...)
	}
	return sorted, tiers
}

const fineTiers = 256

// spaces returns the subsets of the claims with each size from least to most.
func (g *Group) spaces(claims []int, least, most int, routes ...verify.Route) (spaces []space) {
	var all subsets.Space
	label := g.labels()
	claims, all.Tiers = g.likeliestFirst(claims, label)
	var seen [format.MaxHolders + 1]bool
	labels := 0
	for _, c := range claims {
		all.Labels = append(all.Labels, label[c])
		if !seen[label[c]] {
			seen[label[c]] = true
			labels++
		}
	}
	if most > least && len(claims) <= format.MaxHolders {
		// Two rotten copies of a share can make a whole one, so allow both.
		all.Labels, labels = format.Numbers(len(claims)), len(claims)
	}
	for all.Size = least; all.Size <= min(most, labels); all.Size++ {
		spaces = append(spaces, space{Space: all, claims: claims, count: all.Count(), routes: routes})
	}
	return spaces
}

// labels returns one for each claim, such that no subset needs two claims with the same: its
// holder, or for the guesses at one draft a number that no other claim has.
func (g *Group) labels() []byte {
	var taken [format.MaxHolders + 1]bool
	labels, ofDraft, next := make([]byte, len(g.claims)), map[int]byte{}, 0
	for c, claim := range g.claims { // guesses come last
		draft := g.sources[claim.Entry].Draft
		if _, seen := ofDraft[draft]; draft > 0 && !seen {
			for next < format.MaxHolders && taken[next] {
				next++
			}
			ofDraft[draft] = byte(next)
		}
		if labels[c] = claim.Holder; draft > 0 {
			labels[c] = ofDraft[draft]
		}
		taken[labels[c]] = true
	}
	return labels
}

// lateSpaces returns the subsets that have all that the trusted manifest lists with so many
// parts, and are filled up to their size with claims above n. If that manifest is true, no
// other subset is worth trying.
func (g *Group) lateSpaces(claims []int, parts, size int, routes ...verify.Route) []space {
	if g.trusted == nil {
		return nil
	}
	late := slices.DeleteFunc(slices.Clone(claims), func(c int) bool { return !g.isLate(c) })
	if len(late) == 0 {
		return nil
	}
	listed := g.trusted(parts)
	missing := size - len(listed)
	if missing <= 0 {
		return nil
	}
	spaces := g.spaces(late, missing, missing, routes...)
	for i := range spaces {
		spaces[i].fixed = listed
	}
	return spaces
}

// payloadSpaces returns the subsets that could give the payload.
func (g *Group) payloadSpaces() []space {
	k, K := g.set.Threshold, g.set.TracesNeeded()
	traces := g.where(func(c int) bool { return !g.claims[c].SameTrace && !g.claims[c].Lost.Trace })
	wholes := g.where(func(c int) bool { return g.claims[c].Parts > 1 && !g.claims[c].Lost.Any() })
	spaces := slices.Concat(
		g.lateSpaces(traces, 1, K, onlyTraces...),
		g.lateSpaces(wholes, g.set.Parts, k, onlyShares...),
		g.spaces(traces, K, K, onlyTraces...),
		g.spaces(wholes, k, k, onlyShares...))
	if g.rotten() {
		// The honest may be enough in every stripe, but only all together.
		return append(spaces, g.spaces(g.all(), k, format.MaxHolders, tracesFirst...)...)
	}
	// A subset without rivals is what decoding, or the manifest's hint, has tried already.
	return slices.DeleteFunc(spaces, func(sp space) bool { return sp.count == 1 })
}

// searchPayload seeks claims whose candidate matches the fingerprint, with a fraction
// of the budget.
func (s *Solver) searchPayload(ctx context.Context, g *Group, fraction float64) (attempt, bool) {
	return s.search(ctx, g, g.payloadSpaces(), fraction, func(t verify.Tester, a *attempt, chosen []int, routes []verify.Route) bool {
		*a = attempt{claims: chosen, routes: routes}
		return t.MatchesFingerprint(ctx, g.hardest)
	})
}

// searchRests seeks whole shares that, with the payload of r, match restDigest.
func (s *Solver) searchRests(ctx context.Context, r Result) (attempt, bool) {
	g, rotten := r.Group, r.Group.rotten()
	least, most := g.set.Threshold-1, g.set.Threshold-1
	if rotten {
		most = format.MaxHolders
	}
	wholes := g.where(func(c int) bool {
		return g.claims[c].Parts > 1 && (rotten || !r.Differs[c].Trace && !g.claims[c].Lost.Any())
	})
	spaces := slices.Concat(g.lateSpaces(wholes, g.set.Parts, least), g.spaces(wholes, least, most))
	return s.search(ctx, g, spaces, s.Left(), func(t verify.Tester, a *attempt, chosen []int, _ []verify.Route) bool {
		*a = r.withRests(chosen)
		return t.MatchesRests(ctx)
	})
}

// A trial makes an attempt of one subset, in the place where the tester's decoder has
// its own, and tests it.
type trial func(t verify.Tester, a *attempt, chosen []int, routes []verify.Route) bool

// search goes through the spaces, smallest first. Each gets an even part of the
// budget that is left.
func (s *Solver) search(ctx context.Context, g *Group, spaces []space, fraction float64, try trial) (found attempt, ok bool) {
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
	s.CutShort, g.CutShort = s.CutShort || cut, cut
	return attempt{}, false
}

// walk tries up to budget subsets of a space, on all cores.
func (s *Solver) walk(ctx context.Context, g *Group, sp space, budget, total int64, try trial) (found attempt, ok bool) {
	if budget == 0 {
		return attempt{}, false
	}
	batch := max(1, 8192/g.set.PartSize) // candidates between looks at shared state
	var decoders []*decoder
	workers := g.Testers(min(budget/batch, int64(runtime.GOMAXPROCS(0))), func() verify.Chooser {
		decoders = append(decoders, &decoder{set: g.set})
		return decoders[len(decoders)-1]
	})
	var stop atomic.Bool
	var mu sync.Mutex
	takeTurns := func(i int, t verify.Tester) {
		defer t.Clear()
		var turn, tried int64
		report := func() {
			mu.Lock()
			defer mu.Unlock()
			s.Tried, tried = s.Tried+tried, 0
			s.Searching(s.Tried, total)
		}
		defer report()
		chosen := append(make([]int, sp.Size), sp.fixed...)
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
			match := try(t, &decoders[i].attempt, chosen, sp.routes)
			if tried++; match {
				if !stop.Swap(true) {
					found, ok = decoders[i].attempt, true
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
