package engine

import (
	"context"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/search/solve"
)

// A trialOutcome says how many parts of each item and of each guess a trial has proved.
type trialOutcome struct {
	recovered bool
	items     []int   // indexed like Run.Items
	guesses   [][]int // indexed by draft, and then by guess
}

// trial runs a separate recovery of the set, from the items together with all the guesses. It
// releases no secret, and leaves the fraction reserve of the budget unspent.
func (r *Run) trial(
	ctx context.Context, set format.Set, guesses [][]find.Guess, reserve float64,
) (trialOutcome, error) {
	entries, sources := entriesOf(r.Items)
	for i, atDraft := range guesses {
		for _, g := range atDraft {
			entries = append(entries, verify.Entry{Share: g.Share, Mended: true})
			sources = append(sources, solve.Source{GuessAt: i + 1})
		}
	}
	trial := &Run{Joined: r.Joined, expect: Expect{Set: set, Manifest: r.expect.Manifest}}
	if err := trial.sort(ctx, entries, sources, true); err != nil {
		return trialOutcome{}, err
	}
	result, err := r.Solver.Trial(ctx, trial.Groups, trial.hints(nil), reserve)
	if err != nil {
		return trialOutcome{}, err
	}
	trial.Result = result
	if trial.matched() {
		defer trial.Proof.Clear()
	}

	judgements, _ := trial.Judge()
	proved := make([]int, len(entries))
	for i, j := range judgements {
		if j.Verdict == verify.Repeat {
			j = judgements[j.Earlier]
		}
		proved[i] = provedParts(j, entries[i].Share)
	}

	outcome := trialOutcome{recovered: trial.matched(), items: proved[:len(r.Items)]}
	proved = proved[len(r.Items):]
	for _, atDraft := range guesses {
		outcome.guesses = append(outcome.guesses, proved[:len(atDraft)])
		proved = proved[len(atDraft):]
	}
	return outcome, nil
}

// provedParts returns how many parts of s the judgement shows to be what the dealer handed out.
func provedParts(j verify.Judgement, s format.Share) int {
	switch {
	case j.Verdict == verify.Good || j.Listed:
		return s.Parts
	case j.TraceIsGood():
		return 1
	default:
		return 0
	}
}

// adopt replaces each draft by its best guess, if the trial proved more of that than of the draft as
// it was read. It records what is proved in m.good, and keeps in m.drafts those with more to prove.
func (m *mender) adopt(guesses [][]find.Guess, outcome trialOutcome) {
	if outcome.recovered {
		for i, parts := range outcome.items {
			if parts > 0 {
				m.good[i] = parts
			}
		}
	}

	var unfinished []find.Draft
	for i, d := range m.drafts {
		parts := 0
		if isItem(d) {
			parts = outcome.items[d.Entry]
		}
		best, ok := bestGuess(guesses[i], outcome.guesses[i])
		if ok && outcome.guesses[i][best] > parts {
			parts = outcome.guesses[i][best]
			restProved := parts > 1
			d.Entry = m.run.Adopt(d, guesses[i][best], restProved)
			m.good[d.Entry] = parts
		}
		if parts == 0 || (parts == 1 && d.ClaimsRest) {
			unfinished = append(unfinished, d)
		}
	}
	m.drafts = unfinished
}

// bestGuess returns the index of the first guess with the most proved parts, or false if there are
// no guesses. Among equals it prefers one that has a rest, because that may be proved later.
func bestGuess(guesses []find.Guess, proved []int) (best int, ok bool) {
	for n, g := range guesses {
		moreProved := proved[n] > proved[best]
		longer := proved[n] == proved[best] && g.Share.Parts > guesses[best].Share.Parts
		if moreProved || longer {
			best = n
		}
	}
	return best, len(guesses) > 0
}
