// Package solve looks for the claims that give the secret: by decoding, and failing that
// by search. It only proposes. It never sees the secret, and package verify decides.
package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
)

// A Solver is one recovery, within one budget.
type Solver struct {
	Budget    int64         // subsets in all; zero for the default, and negative for none
	Draft     *verify.Draft // may be nil
	Checking  verify.Progress
	Searching func(tried, total int64)

	Tried    int64
	CutShort bool    // some search ran out of budget
	spent    float64 // the fraction of the budget that is gone
}

// A Group is a [verify.Group], and what the search knows of it.
type Group struct {
	*verify.Group
	Searched, CutShort bool

	set     format.Set
	claims  []verify.Claim
	sources []Source // of each entry of the pile
	weight  float64
	hardest int64 // a stripe that could not be decoded

	index   *manifest.Index // of the claims; nil until a manifest is followed
	trusted hint            // of the trusted manifest; nil until that is followed
}

// A Source is where an entry came from.
type Source struct {
	File  string // which one sender may have filled
	Draft int    // from 1, if the entry is one of the guesses at a damaged share
}

// Groups returns those of the pile. The order decides only what is tried first.
func Groups(p *verify.Pile, sources []Source) []*Group {
	groups := make([]*Group, len(p.Groups))
	for i, g := range p.Groups {
		groups[i] = &Group{Group: g, set: g.Set(), claims: g.Claims(), sources: sources, weight: 1}
	}
	if len(groups) > 1 {
		weigh(groups)
		slices.SortStableFunc(groups, func(a, b *Group) int {
			return cmp.Or(cmp.Compare(b.weight, a.weight), len(a.claims)-len(b.claims))
		})
	}
	return groups
}

// Suffices reports whether there are enough claims by count, in every stripe so far.
func (g *Group) Suffices() bool { return g.Scarcest.Spare(g.set.Scheme) >= 0 }

// where returns the claims that keep accepts.
func (g *Group) where(keep func(c int) bool) []int {
	kept := make([]int, 0, len(g.claims))
	for c := range g.claims {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (g *Group) all() []int    { return g.where(func(int) bool { return true }) }
func (g *Group) wholes() []int { return g.where(func(c int) bool { return g.claims[c].Parts > 1 }) }

// isLate reports whether claim c has a number above n. No manifest has an entry for it.
func (g *Group) isLate(c int) bool { return int(g.claims[c].Holder) > g.set.Holders }

// rotten reports whether claims can be of use in some stripes and not in others.
func (g *Group) rotten() bool {
	return g.set.Stripes() > 1 && slices.ContainsFunc(g.claims, func(c verify.Claim) bool { return c.Lost.Any() })
}

// A Result is an attempt, and the pass that checked it.
type Result struct {
	*verify.Pass
	Group *Group
	attempt
}

func (r Result) matches() bool { return r.Pass != nil && r.Proof != nil }

// withRests returns an attempt at the same payload, with other rests.
func (r Result) withRests(rests []int) attempt {
	return attempt{claims: r.claims, routes: r.routes, rests: rests, settled: true}
}

func (s *Solver) check(ctx context.Context, g *Group, a attempt, draft *verify.Draft) (Result, error) {
	pass, err := g.Check(ctx, func() verify.Chooser { return &decoder{attempt: a, set: g.set} }, draft, s.Checking)
	if pass.Took[verify.NoRoute] {
		g.hardest = pass.Hardest
	}
	if pass.Proof == nil || !pass.Proof.HasRests() {
		g.claims = g.Claims() // the pass may have found damage
	}
	return Result{pass, g, a}, err
}

// Trial is [Solver.Solve] among guesses. It writes no draft, leaves a reserve of the budget,
// and does not count as a search that was cut short.
func (s *Solver) Trial(ctx context.Context, groups []*Group, hints Hints, reserve float64) (Result, error) {
	t := *s
	t.Draft, t.spent = nil, s.spent+reserve
	r, err := t.Solve(ctx, groups, hints)
	s.spent = t.spent - reserve
	return r, err
}

// Solve returns the result that matches the fingerprint, or a zero one. Hints are tried
// where decoding fails, and before any search.
func (s *Solver) Solve(ctx context.Context, groups []*Group, hints Hints) (Result, error) {
	r, err := s.findPayload(ctx, groups, hints)
	if err == nil && r.matches() {
		s.CutShort = false // the groups that failed are foreign
		if r, err = s.proveRests(ctx, r, hints); err == nil {
			return r, nil
		}
		r.Proof.Clear()
	}
	return Result{}, cmp.Or(err, ctx.Err())
}

// findPayload decodes every group before it searches any, so that false parameters
// cannot hold up the true ones.
func (s *Solver) findPayload(ctx context.Context, groups []*Group, hints Hints) (r Result, err error) {
	for _, g := range groups {
		if g.Suffices() {
			if r, err = s.decode(ctx, g); err != nil || r.matches() {
				return r, err
			}
		}
	}
	groups = slices.DeleteFunc(slices.Clone(groups), func(g *Group) bool { return !g.Suffices() })
	for _, g := range groups {
		if a, ok := g.followPayload(ctx, hints); ok {
			if r, err = s.check(ctx, g, a, s.Draft); err != nil || r.matches() {
				return r, err
			}
		}
	}
	for i, b := range s.bids(groups) {
		g := groups[i]
		a, ok := s.searchPayload(ctx, g, b.granted)
		if g.Searched = ctx.Err() == nil; !ok {
			continue
		}
		if a.rests = g.wholes(); slices.Equal(a.routes, onlyShares) {
			a.rests = a.claims // likelier to be honest than the others
		}
		if r, err = s.check(ctx, g, a, s.Draft); err != nil || r.matches() {
			break
		}
	}
	return r, err
}

// decode makes the passes that need no search, until one matches.
func (s *Solver) decode(ctx context.Context, g *Group) (Result, error) {
	all, wholes := g.all(), g.wholes()
	first, err := s.check(ctx, g, attempt{claims: all, routes: tracesFirst, rests: wholes}, s.Draft)
	if err != nil || first.matches() || !g.Suffices() {
		return first, err
	}
	// The traces may have decoded to the wrong codeword.
	r := first
	if first.Took[verify.FromTraces] && g.HandedIn.Shares >= g.set.Threshold {
		r, err = s.check(ctx, g, attempt{claims: all, routes: sharesFirst, rests: wholes}, s.Draft)
	}
	// Where damage left too little to locate a liar, other stripes may have.
	unblamed := g.where(func(c int) bool { return !first.Differs[c].Any() })
	if err == nil && !r.matches() && g.rotten() && len(unblamed) < len(all) {
		return s.check(ctx, g, attempt{claims: unblamed, routes: tracesFirst, rests: wholes}, s.Draft)
	}
	return r, err
}

// proveRests improves on a result whose rests do not match restDigest, if it can.
// Colluders can move f and keep the fingerprint, so until then no rest is judged.
func (s *Solver) proveRests(ctx context.Context, r Result, hints Hints) (_ Result, err error) {
	g := r.Group
	if r.Proof.HasRests() || g.HandedIn.Shares < g.set.Threshold-1 {
		return r, nil
	}
	try := func(rests []int) {
		var other Result
		if other, err = s.check(ctx, g, r.withRests(rests), nil); other.matches() && other.Proof.HasRests() {
			r, other = other, r
		}
		other.Proof.Clear()
	}
	if wholes := g.wholes(); len(r.rests) < len(wholes) {
		try(wholes)
	}
	if err == nil && !r.Proof.HasRests() {
		if a, ok := r.followRests(ctx, hints); ok {
			try(a.rests)
		} else if a, ok := s.searchRests(ctx, r); ok {
			try(a.rests)
		}
	}
	return r, cmp.Or(err, ctx.Err())
}
