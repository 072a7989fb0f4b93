package shamir

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/termtext"
)

// A survey is a pile sorted by the sets that its entries claim.
type survey struct {
	*pile
	sets         []SetSources
	fingerprints int         // how many different ones there are
	fingerprint  Fingerprint // the one that counts, if settled
	settled      bool
	groups       []*group    // those that carry it
	repeats      map[int]int // from an entry to the earlier one that it repeats
}

func newSurvey(ctx context.Context, p *pile, expect Fingerprint, thorough bool) (*survey, error) {
	s := &survey{pile: p, fingerprint: expect, repeats: map[int]int{}}
	index, seen := map[Set]int{}, map[Fingerprint]bool{}
	var members [][]int
	for i := range p.entries {
		e := &p.entries[i]
		if e.Share.IsZero() {
			continue
		}
		n, ok := index[e.Share.set]
		if !ok {
			n, index[e.Share.set], seen[e.Share.set.Fingerprint] = len(s.sets), len(s.sets), true
			s.sets, members = append(s.sets, SetSources{Set: e.Share.set}), append(members, nil)
		}
		s.sets[n].Sources, members[n] = append(s.sets[n].Sources, e.Source), append(members[n], i)
	}
	s.fingerprints, s.settled = len(seen), expect != Fingerprint{}
	if !s.settled && len(seen) == 1 {
		s.fingerprint, s.settled = s.sets[0].Fingerprint, true
	}
	for n, set := range s.sets {
		if s.settled && set.Fingerprint == s.fingerprint {
			g, err := newGroup(ctx, p.entries, members[n], s.repeats, thorough)
			if err != nil {
				return nil, err
			}
			s.groups = append(s.groups, g)
		}
	}
	// The order decides only what is tried first, and what a failure talks about.
	if len(s.groups) > 1 {
		files := map[*group]int{}
		for _, g := range s.groups {
			names := map[string]bool{}
			for _, c := range g.claims {
				names[c.file] = true
			}
			files[g] = len(names)
		}
		slices.SortStableFunc(s.groups, func(a, b *group) int {
			return cmp.Or(files[b]-files[a], b.handedIn.traces-a.handedIn.traces)
		})
	}
	return s, nil
}

// likeliest returns the group to report on when none has matched, or nil.
func (s *survey) likeliest() *group {
	if len(s.groups) == 0 {
		return nil
	}
	return s.groups[0]
}

// explain says why nothing was recovered, and completes the report with it.
func (r *recovery) explain(report *Report) error {
	g := r.likeliest()
	switch {
	case !r.settled && r.fingerprints > 1:
		return errorf(ErrSeveralSets, "the contributions carry %d different fingerprints, and a majority proves nothing: say which one to expect", r.fingerprints)
	case g == nil && r.fingerprints > 0:
		return errorf(ErrTooFew, "no contribution carries the expected fingerprint, %s", r.fingerprint)
	case g == nil:
		return errorf(ErrTooFew, "there is no readable share or trace")
	case !g.handedIn.suffices(g.Scheme):
		return errorf(ErrTooFew, "too few to recover, with %s: add %s", g.describe(g.handedIn), report.Need)
	case !g.scarcest.suffices(g.Scheme):
		return errorf(ErrTooFew, "too much is damaged in one place, where there are only %s: add %s", g.describe(g.scarcest), report.Need)
	}
	report.Need, report.Search = g.need(), &r.Search
	if r.Exhausted = !r.CutShort; r.Exhausted {
		return errorf(ErrNoMatch, "some contributions are false, and too few are true to match the fingerprint (every subset was tried): add %s", report.Need)
	}
	return errorf(ErrNoMatch, "too many contributions are false to decode, and the search was cut short after %s: raise its budget, or add %s",
		termtext.Count(r.Tried, "subset"), report.Need)
}

// describe returns words such as "3 of 4 traces and 1 of 3 whole shares".
func (g *group) describe(c count) string {
	shares := fmt.Sprintf("%d of %d whole shares", c.shares, g.Threshold)
	if g.TracesNeeded() > g.Holders {
		return shares
	}
	return fmt.Sprintf("%d of %d traces and %s", c.traces, g.TracesNeeded(), shares)
}
