package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/search/solve"
)

// A guess at a damaged share comes from its own text and checksum, and never from the secret.
// So a liar cannot send a part of a share and learn whether it was right: only a text that is
// within a few typos of all of the true one is ever proved.

const (
	// stepsInBudget is how many steps of guessing take as long as the default search.
	stepsInBudget = 1 << 29
	// maxSets is how many sets of parameters are tried.
	maxSets = 4
)

// mend puts the guesses that are proved in place, and returns the good parts of each item, as far
// as it has found them out.
func (r *Run) mend(ctx context.Context) (good map[int]int, err error) {
	if r.Solver.Left() <= 0 {
		return nil, nil
	}
	sets := r.setsToMend()
	for n, set := range sets {
		drafts := r.drafts(set.PartSize)
		// What one set leaves of its part goes to the next.
		good, err = r.mendFor(ctx, set, drafts, r.Solver.Left()*float64(len(sets)-n-1)/float64(len(sets)-n))
		if len(good) > 0 || err != nil {
			break
		}
	}
	return good, err
}

// drafts returns as many as a search can tell apart. Those with few others in their file
// come first, so that a flood cannot crowd them out.
func (r *Run) drafts(partSize int64) []find.Draft {
	drafts, inFile, holders := r.Drafts(partSize), map[string]int{}, map[byte]bool{}
	for _, d := range drafts {
		inFile[d.File]++
	}
	for _, c := range r.Items {
		holders[c.Share.Holder] = true
	}
	slices.SortStableFunc(drafts, func(a, b find.Draft) int {
		return cmp.Or(cmp.Compare(min(b.Entry, 0), min(a.Entry, 0)), inFile[a.File]-inFile[b.File])
	})
	delete(holders, 0)
	return drafts[:min(len(drafts), format.MaxHolders+1-len(holders))]
}

// spend gives each draft an even part of some of the budget, and charges what they use.
func (r *Run) spend(drafts []find.Draft, fraction float64, work func(i int, effort *int)) {
	whole := stepsInBudget * r.Solver.Scale()
	left := int(min(fraction*whole, 1<<30))
	for i := range drafts {
		given := left / (len(drafts) - i)
		effort := given
		work(i, &effort)
		left -= given - max(effort, 0)
		r.Solver.Spend(float64(given-max(effort, 0)) / whole)
	}
}

// setsToMend returns the sets that are claimed, by shares that can be read or by those that
// nearly can.
func (r *Run) setsToMend() (sets []format.Set) {
	for _, g := range r.Groups {
		sets = append(sets, g.Set())
	}
	if r.expect.Threshold != 0 {
		return []format.Set{r.expect.Set}
	}
	drafts := r.drafts(format.UsualPartSize)
	fingerprint, rival := r.Pile.Fingerprint(), false
	r.spend(drafts, r.Solver.Left()/16, func(i int, effort *int) {
		for _, set := range drafts[i].Sets(effort) {
			fingerprint = cmp.Or(fingerprint, set.Fingerprint)
			if r.expect == (Expect{}) && !alike(set.Fingerprint, fingerprint) {
				rival = true
			} else if r.Pile.Admits(set) && !slices.Contains(sets, set) {
				sets = append(sets, set)
			}
		}
	})
	if r.Rivalry = rival; rival {
		return nil
	}
	return slices.DeleteFunc(sets[:min(len(sets), maxSets)], func(s format.Set) bool { return s.TextPrefix() == "" })
}

// alike reports whether a few typos could turn one fingerprint into the other.
func alike(a, b format.Fingerprint) bool {
	same := 0
	for i := range a {
		if a[i] == b[i] {
			same++
		}
	}
	return same > len(a)/2
}

// mendFor guesses ever deeper, and stops where only reserve is left of the budget.
func (r *Run) mendFor(ctx context.Context, set format.Set, drafts []find.Draft, reserve float64) (good map[int]int, err error) {
	readable := 0
	for _, c := range r.Items {
		if c.Share.Set == set && c.Err == nil && c.Mends == nil {
			readable++
		}
	}
	// A trusted manifest proves a guess by itself, and the fingerprint only with enough others.
	if readable+len(drafts) < set.Threshold && r.expect.Manifest == nil {
		return nil, nil
	}
	good = map[int]int{}
	tried, recovered := 0, false
	for n, depth := range find.Depths {
		if len(drafts) == 0 || recovered || err != nil {
			break
		}
		guesses, count := make([][]find.Guess, len(drafts)), 0
		r.spend(drafts, (r.Solver.Left()-reserve)/4, func(i int, effort *int) {
			if ctx.Err() == nil {
				guesses[i] = drafts[i].Guesses(set, depth, effort)
				for _, g := range guesses[i] {
					count += g.Share.Parts + len(g.Mends)
				}
			}
		})
		if count != tried { // or this depth has brought nothing new
			// The later depths get at least half of what is left.
			keep := reserve + (r.Solver.Left()-reserve)/2*float64(min(1, len(find.Depths)-1-n))
			var verdicts []verify.Judgement
			if verdicts, recovered, err = r.trial(ctx, set, guesses, keep); err == nil {
				drafts, tried = r.adopt(drafts, guesses, verdicts, recovered, good), count
			}
		}
		for _, g := range slices.Concat(guesses...) {
			g.Share.Clear()
		}
		err = cmp.Or(err, ctx.Err())
	}
	return good, err
}

// trial recovers from the items and all the guesses, and returns the verdicts on them in turn.
func (r *Run) trial(ctx context.Context, set format.Set, guesses [][]find.Guess, reserve float64) (verdicts []verify.Judgement, recovered bool, err error) {
	entries, sources := entriesOf(r.Items)
	for i := range guesses {
		for _, g := range guesses[i] {
			entries, sources = append(entries, verify.Entry{Share: g.Share, Mended: true}), append(sources, solve.Source{Draft: i + 1})
		}
	}
	t := &Run{Joined: r.Joined, expect: Expect{set, r.expect.Manifest}}
	if err = t.sort(ctx, entries, sources, true); err == nil {
		t.Result, err = r.Solver.Trial(ctx, t.Groups, t.hints(nil), reserve)
	}
	if err != nil {
		return nil, false, err
	} else if t.Pass != nil {
		defer t.Proof.Clear()
	}
	verdicts, _ = t.Judge()
	for i, j := range verdicts {
		if j.Verdict == verify.Repeat {
			verdicts[i] = verdicts[j.Earlier]
		}
	}
	return verdicts, t.Pass != nil, nil
}

// adopt puts the guesses that are proved in the places of their drafts, notes what is good, and
// returns the other drafts.
func (r *Run) adopt(drafts []find.Draft, guesses [][]find.Guess, verdicts []verify.Judgement, recovered bool, good map[int]int) (left []find.Draft) {
	goodParts := func(j verify.Judgement, s format.Share) int {
		if j.Verdict == verify.Good || j.Listed {
			return s.Parts
		} else if j.TraceIsGood() {
			return 1
		}
		return 0
	}
	items, verdicts := verdicts[:len(r.Items)], verdicts[len(r.Items):]
	for i, j := range items {
		if parts := goodParts(j, r.Items[i].Share); parts > 0 && recovered {
			good[i] = parts
		}
	}
	for i, d := range drafts {
		before := 0
		if d.Entry >= 0 {
			before = goodParts(items[d.Entry], r.Items[d.Entry].Share)
		}
		best, parts := -1, before
		for n, g := range guesses[i] {
			// Of two with a good trace, the one with a rest may yet have that proved.
			if p := goodParts(verdicts[n], g.Share); p > parts || p == parts && best >= 0 && g.Share.Parts > guesses[i][best].Share.Parts {
				best, parts = n, p
			}
		}
		if verdicts = verdicts[len(guesses[i]):]; best >= 0 {
			d.Entry = r.Adopt(d, guesses[i][best], parts > 1)
			good[d.Entry] = parts
		}
		if parts == 0 || parts == 1 && d.ClaimsRest {
			left = append(left, d)
		}
	}
	return left
}
