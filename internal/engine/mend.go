package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/solve"
	"github.com/sss/sss/internal/verify"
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

// mend returns the items that are good once the proved guesses are in place, or nil.
func (r *Run) mend(ctx context.Context) (good []int, err error) {
	if r.Solver.Left() <= 0 {
		return nil, nil
	}
	sets := r.setsToMend()
	for n, set := range sets {
		drafts := r.drafts(set.PartSize)
		// What one set leaves of its part goes to the next.
		good, err = r.mendFor(ctx, set, drafts, r.Solver.Left()*float64(len(sets)-n-1)/float64(len(sets)-n))
		clearAll(drafts)
		if good != nil || err != nil {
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
	n := min(len(drafts), format.MaxHolders+1-len(holders))
	clearAll(drafts[n:])
	return drafts[:n]
}

func clearAll(drafts []find.Draft) {
	for _, d := range drafts {
		d.Clear()
	}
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
	drafts := r.drafts(format.UsualPartSize)
	defer clearAll(drafts)
	fingerprint, rival := r.Pile.Fingerprint(), false
	r.spend(drafts, r.Solver.Left()/16, func(i int, effort *int) {
		for _, set := range drafts[i].Sets(effort) {
			fingerprint = cmp.Or(fingerprint, set.Fingerprint)
			if r.expect == (format.Set{}) && !alike(set.Fingerprint, fingerprint) {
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
func (r *Run) mendFor(ctx context.Context, set format.Set, drafts []find.Draft, reserve float64) (good []int, err error) {
	readable := 0
	for _, c := range r.Items {
		if c.Share.Set == set && c.Err == nil && c.Mends == nil {
			readable++
		}
	}
	tried := 0
	for n, depth := range find.Depths {
		if len(drafts) == 0 || readable+len(drafts) < set.Threshold || good != nil || err != nil {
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
			good, err = r.trial(ctx, set, drafts, guesses, keep)
			tried = count
		}
		for _, g := range slices.Concat(guesses...) {
			g.Share.Clear()
		}
		err = cmp.Or(err, ctx.Err())
	}
	return good, err
}

// trial recovers from the items and all the guesses, and keeps those that are proved.
func (r *Run) trial(ctx context.Context, set format.Set, drafts []find.Draft, guesses [][]find.Guess, reserve float64) (good []int, err error) {
	entries, sources := entriesOf(r.Items)
	for i := range drafts {
		for _, g := range guesses[i] {
			entries, sources = append(entries, verify.Entry{Share: g.Share, Mended: true}), append(sources, solve.Source{Draft: i + 1})
		}
	}
	t := &Run{expect: set}
	if err := t.sort(ctx, entries, sources, true); err != nil {
		return nil, err
	}
	result, err := r.Solver.Trial(ctx, t.Groups, reserve)
	if result.Pass == nil {
		return nil, err
	}
	defer result.Proof.Clear()
	verdicts := t.Pile.Judge(result.Proof)
	for i, j := range verdicts {
		if j.Verdict == verify.Repeat {
			verdicts[i] = verdicts[j.Earlier]
		}
		if i < len(r.Items) && (verdicts[i].TraceIsGood() && !verdicts[i].OnlyRest || j.Verdict == verify.Damaged) {
			good = append(good, i)
		}
	}
	before, verdicts := verdicts[:len(r.Items)], verdicts[len(r.Items):]
	for i, d := range drafts {
		own := verdicts[:len(guesses[i])]
		verdicts = verdicts[len(own):]
		stands := d.Entry >= 0 && d.Err == nil && before[d.Entry].TraceIsGood()
		if stands && !before[d.Entry].OnlyRest {
			continue
		}
		best, whole := -1, false
		for n, j := range own {
			if j.TraceIsGood() && !whole {
				best, whole = n, j.Verdict == verify.Good && guesses[i][n].Share.Parts > 1
			}
		}
		if whole || best >= 0 && !stands {
			good = append(good, r.Adopt(d, guesses[i][best], whole))
		}
	}
	return good, nil
}
