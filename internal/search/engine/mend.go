package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
)

// A text share with several typos has many readings that pass its checksum. Package find calls such
// a text a draft, and each reading a guess. This file decides which guesses to make, and trial.go
// has the fingerprint or the trusted manifest pick out the true ones.
//
// A guess comes only from the draft's own text and checksum, and never from the secret. So a liar
// cannot hand in a fragment of a share and learn whether it was right: a draft is proved only if
// all of it is within a few typos of the true share.

const (
	// stepsInBudget is how many steps of guessing take about as long as the default search.
	stepsInBudget = 1 << 29
	// maxSteps is the most steps in one round of guessing. It fits in a 32-bit int.
	maxSteps = 1 << 30
	// maxSets is the most sets of parameters for which guesses are made.
	maxSets = 4

	// These are the fractions of the remaining budget that go to reading the drafts' headers, and
	// to making the guesses at one depth.
	headerFraction = 1.0 / 16
	guessFraction  = 1.0 / 4
)

// goodParts maps the index of an item to how many of its parts are proved: 1 for the trace alone.
type goodParts map[int]int

// mend replaces damaged items by the guesses that are proved. It tries the sets in turn, and stops
// at the first for which it proves anything. The result is empty if it proved nothing.
func (r *Run) mend(ctx context.Context) (goodParts, error) {
	if r.Solver.Left() <= 0 {
		return nil, nil
	}
	sets := r.setsToMend()
	for n, set := range sets {
		// This set may spend an even part of what is left, and the later sets get the remainder.
		later := len(sets) - n - 1
		reserve := r.Solver.Left() * float64(later) / float64(later+1)
		good, err := r.mendSet(ctx, set, reserve)
		if len(good) > 0 || err != nil {
			return good, err
		}
	}
	return nil, nil
}

// setsToMend returns the sets that the drafts may belong to. That is the expected set if there is
// one. Otherwise it is the sets that readable shares name, and those that the drafts seem to name.
// It sets r.Rivalry, and returns nothing if that is true.
func (r *Run) setsToMend() []format.Set {
	if r.expect.Holders != 0 {
		return []format.Set{r.expect.Set}
	}
	var sets []format.Set
	for _, g := range r.Groups {
		if g.Set().HasTextForm() {
			sets = append(sets, g.Set())
		}
	}

	drafts := r.likeliestDrafts(format.UsualLayout)
	var named []format.Set
	r.spendOnEach(len(drafts), r.Solver.Left()*headerFraction, func(i int, steps *int) {
		named = append(named, drafts[i].Sets(steps)...)
	})
	r.Rivalry = r.expect == (Expect{}) && hasRival(r.Pile.Fingerprint(), named)
	if r.Rivalry {
		return nil
	}

	for _, set := range named {
		if len(sets) < maxSets && r.Pile.Admits(set) && !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets[:min(len(sets), maxSets)]
}

// hasRival reports whether any of the sets has a fingerprint that typos cannot explain as the given
// one. If the given one is zero, the first among the sets takes its place.
func hasRival(fingerprint format.Fingerprint, sets []format.Set) bool {
	for _, set := range sets {
		if fingerprint == (format.Fingerprint{}) {
			fingerprint = set.Fingerprint
		}
		if !alike(set.Fingerprint, fingerprint) {
			return true
		}
	}
	return false
}

// alike reports whether two fingerprints agree in more than half their bytes. A few typos leave
// that many, and the fingerprints of different dealings almost never do.
func alike(a, b format.Fingerprint) bool {
	same := 0
	for i := range a {
		if a[i] == b[i] {
			same++
		}
	}
	return same > len(a)/2
}

// likeliestDrafts returns the drafts to guess at. Damaged shares come before other text that might
// be a share. Within each, drafts from files with few drafts come first, so that a flood in one file
// cannot crowd out the others.
func (r *Run) likeliestDrafts(layouts ...format.TextLayout) []find.Draft {
	drafts := r.Drafts(layouts...)
	inFile := map[string]int{}
	for _, d := range drafts {
		inFile[d.File]++
	}
	slices.SortStableFunc(drafts, func(a, b find.Draft) int {
		switch {
		case isItem(a) && !isItem(b):
			return -1
		case !isItem(a) && isItem(b):
			return +1
		default:
			return cmp.Compare(inFile[a.File], inFile[b.File])
		}
	})

	// The search has 256 labels, and needs one for each readable holder and one for each draft.
	holders := map[byte]bool{}
	for i := range r.Items {
		if holder := r.Items[i].Share.Holder; holder != 0 {
			holders[holder] = true
		}
	}
	freeLabels := format.MaxHolders + 1 - len(holders)
	return drafts[:min(len(drafts), freeLabels)]
}

// isItem reports whether the draft is one of the run's Items, and not a stretch of other text.
func isItem(d find.Draft) bool { return d.Entry >= 0 }

// spendOnEach divides a fraction of the budget among so many drafts. It calls work for each with an
// even part of the steps that are left, and work subtracts those that it uses.
func (r *Run) spendOnEach(drafts int, fraction float64, work func(i int, steps *int)) {
	wholeBudget := stepsInBudget * r.Solver.Scale()
	left := int(min(fraction*wholeBudget, maxSteps))
	for i := range drafts {
		given := left / (drafts - i)
		steps := given
		work(i, &steps)
		used := given - max(steps, 0)
		left -= used
		r.Solver.Spend(float64(used) / wholeBudget)
	}
}

// A mender guesses at the drafts as shares of one set.
type mender struct {
	run     *Run
	set     format.Set
	reserve float64 // the fraction of the budget that it must leave for other sets

	drafts    []find.Draft // those that are not yet wholly proved
	good      goodParts
	recovered bool // a trial has matched the fingerprint
	triedSize int  // the sizeOf the guesses in the last trial
}

// mendSet guesses at ever more typos, until the secret is recovered or every draft is proved.
func (r *Run) mendSet(ctx context.Context, set format.Set, reserve float64) (goodParts, error) {
	var layouts []format.TextLayout
	for _, holder := range set.HoldersOfEachLength() {
		layouts = append(layouts, format.Share{Set: set, Holder: holder}.TextLayout())
	}
	m := &mender{run: r, set: set, reserve: reserve, drafts: r.likeliestDrafts(layouts...), good: goodParts{}}

	// A trusted manifest can prove one guess alone. The fingerprint needs at least k contributions.
	if r.expect.Manifest == nil && r.countFlawless(set)+len(m.drafts) < set.Threshold {
		return nil, nil
	}
	for n, depth := range find.Depths {
		if m.recovered || len(m.drafts) == 0 {
			break
		}
		isLast := n == len(find.Depths)-1
		err := m.tryDepth(ctx, depth, isLast)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return m.good, err
		}
	}
	return m.good, nil
}

// countFlawless returns how many items of the set were read without damage or a mend.
func (r *Run) countFlawless(set format.Set) int {
	count := 0
	for i := range r.Items {
		item := &r.Items[i]
		if item.Share.Set == set && item.Err == nil && item.Mends == nil {
			count++
		}
	}
	return count
}

// available returns the fraction of the budget that m may still spend.
func (m *mender) available() float64 { return m.run.Solver.Left() - m.reserve }

// tryDepth makes the guesses of one depth, tries them, and adopts those that are proved.
func (m *mender) tryDepth(ctx context.Context, depth find.Depth, isLast bool) error {
	guesses := make([][]find.Guess, len(m.drafts))
	defer clearGuesses(guesses)
	m.run.spendOnEach(len(m.drafts), m.available()*guessFraction, func(i int, steps *int) {
		if ctx.Err() == nil {
			guesses[i] = m.drafts[i].Guesses(m.set, depth, steps)
		}
	})
	size := sizeOf(guesses)
	if size == m.triedSize {
		return nil // This depth is taken to have found nothing new.
	}

	reserve := m.reserve
	if !isLast {
		reserve += m.available() / 2 // for the later depths
	}
	outcome, err := m.run.trial(ctx, m.set, guesses, reserve)
	if err != nil {
		return err
	}
	m.triedSize = size
	m.recovered = outcome.recovered
	m.adopt(guesses, outcome)
	return nil
}

// sizeOf counts the parts and the mends in all the guesses. It changes when a depth finds another
// guess, or a rest for a trace.
func sizeOf(guesses [][]find.Guess) int {
	size := 0
	for _, atDraft := range guesses {
		for _, g := range atDraft {
			size += g.Share.Parts + len(g.Mends)
		}
	}
	return size
}

func clearGuesses(guesses [][]find.Guess) {
	for _, atDraft := range guesses {
		for _, g := range atDraft {
			g.Share.Clear()
		}
	}
}
