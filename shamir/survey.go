package shamir

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/internal/termtext"
)

// A survey is a pile sorted by the sets that its entries claim.
type survey struct {
	*pile
	sets         []SetSources
	fingerprints int         // how many different ones there are
	fingerprint  Fingerprint // the one that counts, if settled
	settled      bool
	pinned       Set         // what is expected; with a Threshold, the parameters are too
	groups       []*group    // those that carry it
	repeats      map[int]int // from an entry to the earlier one that it repeats
}

func newSurvey(ctx context.Context, p *pile, expect Set, thorough bool) (*survey, error) {
	s := &survey{pile: p, fingerprint: expect.Fingerprint, pinned: expect, repeats: map[int]int{}}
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
	s.fingerprints, s.settled = len(seen), expect != Set{}
	if !s.settled && len(seen) == 1 {
		s.fingerprint, s.settled = s.sets[0].Fingerprint, true
	}
	for n, set := range s.sets {
		if s.settled && set.Fingerprint == s.fingerprint && !s.excludes(set.Set) {
			g, err := newGroup(ctx, p.entries, members[n], s.repeats, thorough)
			if err != nil {
				return nil, err
			}
			s.groups = append(s.groups, g)
		}
	}
	// The order decides only what is tried first, and what is listed first.
	if len(s.groups) > 1 {
		weights := weights(s.groups)
		slices.SortStableFunc(s.groups, func(a, b *group) int {
			return cmp.Or(cmp.Compare(weights[b], weights[a]), len(a.claims)-len(b.claims))
		})
	}
	return s, nil
}

// excludes reports whether other parameters than the set's are pinned.
func (s *survey) excludes(set Set) bool { return s.pinned.Threshold != 0 && set != s.pinned }

// undisputed returns the group to report on when none has matched. Among several,
// nothing says which is true, and it returns nil.
func (s *survey) undisputed() *group {
	if len(s.groups) != 1 {
		return nil
	}
	return s.groups[0]
}

// explainDispute is explain for several groups.
func (r *recovery) explainDispute(report *Report) error {
	const most = 12
	kind, claims, index := ErrNoMatch, []string{}, map[Set]int{}
	for n, set := range report.Sets {
		index[set.Set] = n
	}
	for _, g := range r.groups {
		set, outcome := &report.Sets[index[g.Set]], "needs "
		switch set.Need = g.need(); {
		case !g.scarcest.suffices(g.Scheme):
			kind = ErrTooFew
		case g.cutShort:
			report.Search, outcome = &r.Search, "has no match so far, and needs a longer search or "
		default:
			report.Search, outcome = &r.Search, "has no match, and needs "
		}
		claims = append(claims, fmt.Sprintf("%s (%s) %s%s", g.describeParameters(), termtext.List(set.Sources, 3), outcome, set.Need))
	}
	if len(claims) > most {
		claims = append(claims[:most-1], fmt.Sprintf("and the report has %d more", len(claims)-most+1))
	}
	text := "too few to recover"
	if r.Exhausted = !r.CutShort && kind == ErrNoMatch; kind == ErrNoMatch {
		text, report.Need = "nothing matches the fingerprint", &Need{Traces: 1, Shares: 1}
	}
	if r.CutShort {
		text += ", the search was cut short after " + termtext.Count(r.Tried, "subset")
	}
	return errorf(kind, "%s, and the parameters are disputed: %s", text, strings.Join(claims, "; "))
}

// describeParameters returns words such as "3-of-5 with 2 parts of 33 bytes".
func (s Set) describeParameters() string {
	return fmt.Sprintf("%d-of-%d with %d parts of %d bytes", s.Threshold, s.Holders, s.Parts, s.PartSize)
}

// explain says why nothing was recovered, and completes the report with it.
func (r *recovery) explain(report *Report) error {
	g := r.undisputed()
	switch {
	case !r.settled && r.fingerprints > 1:
		return errorf(ErrSeveralSets, "the contributions carry %d different fingerprints, and a majority proves nothing: say which one to expect", r.fingerprints)
	case report.Disputed:
		return r.explainDispute(report)
	case g == nil && r.fingerprints > 0 && r.pinned.Threshold != 0:
		return errorf(ErrTooFew, "no contribution carries the expected fingerprint, %s, with its parameters", r.fingerprint)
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
