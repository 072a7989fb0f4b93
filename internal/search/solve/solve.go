// Package solve looks for claims from which the secret can be computed. It only proposes claims and
// never sees the secret. Package verify computes each candidate and decides whether it is true.
//
// It tries three methods in turn, the cheapest first:
//
//  1. Decoding (decode.go) corrects liars up to half the distance of the code.
//  2. Hints (hint.go) try the claims that a manifest lists, or that an earlier trial proved.
//  3. Search (search.go) tries subsets of the claims (space.go), within a budget (budget.go).
//
// The methods run first for the payload, which must match the fingerprint, and then for the rests,
// which must match restDigest. Under a rule there is only the payload, and the first and the last
// method have forms of their own (ruledecode.go, rulesearch.go and rulespace.go).
//
// The terms are those of package verify. A claim is referred to by its index in its group.
package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/sss/sss/internal/core/verify"
)

// A Solver holds the settings and the budget of one recovery.
type Solver struct {
	// Budget is how many subsets may be tried in all. Zero means a default that depends on the set,
	// and a negative number means none.
	Budget int64

	// These three may be nil.
	Output    *verify.OutputFile       // receives the secret
	Checking  verify.Progress          // is told how far each pass is
	Searching func(tried, total int64) // is told how far each search is

	Tried    int64 // how many subsets have been tried
	CutShort bool  // a search ended before it had tried all its subsets

	spent float64 // the fraction of the budget that is used up
}

// A Result is a pass over a group, and the attempt that the pass checked. The zero Result means
// that nothing matched.
type Result struct {
	*verify.Pass
	Group   *Group
	attempt attempt
}

// matches reports whether the candidate matched the fingerprint.
func (r Result) matches() bool { return r.Pass != nil && r.Proof != nil }

// Solve returns the result that matches the fingerprint, or the zero Result if it finds none.
func (s *Solver) Solve(ctx context.Context, groups []*Group, hints Hints) (Result, error) {
	r, err := s.findPayload(ctx, groups, hints)
	if err != nil {
		return Result{}, err
	}
	if !r.matches() {
		return Result{}, ctx.Err()
	}
	s.CutShort = false // The other groups are now known to be false, so their searches do not matter.

	if err := s.findRests(ctx, &r, hints); err != nil {
		r.Proof.Clear()
		return Result{}, err
	}
	return r, nil
}

// Trial is [Solver.Solve] for groups that contain guesses at damaged shares. It leaves the fraction
// reserve of the budget unspent. It writes no output, and changes neither Tried nor CutShort.
func (s *Solver) Trial(ctx context.Context, groups []*Group, hints Hints, reserve float64) (Result, error) {
	trial := *s
	trial.Output = nil
	trial.spent += reserve
	r, err := trial.Solve(ctx, groups, hints)
	s.spent = trial.spent - reserve
	return r, err
}

// check has package verify make a pass with the attempt. The output may be nil.
func (s *Solver) check(ctx context.Context, g *Group, a attempt, output *verify.OutputFile) (Result, error) {
	if g.set.HasRule() {
		pass, err := g.CheckPlan(ctx, a.plan, output)
		return Result{Pass: pass, Group: g, attempt: a}, err
	}
	newChooser := func() verify.Chooser { return &decoder{attempt: a, set: g.set} }
	pass, err := g.Check(ctx, newChooser, output, s.Checking)
	if pass.Took[verify.NoRoute] {
		g.hardest = pass.FirstUnrepaired
	}
	if pass.Proof == nil || !pass.Proof.HasRests() {
		g.claims = g.Claims() // More attempts follow, and should know the damage that the pass found.
	}
	return Result{Pass: pass, Group: g, attempt: a}, err
}

// findPayload returns the first result that matches the fingerprint, if there is one. It applies
// each method to all groups before the next, so that a search in a liar's group cannot delay a true
// group that decodes.
func (s *Solver) findPayload(ctx context.Context, groups []*Group, hints Hints) (Result, error) {
	var undecoded []*Group
	for _, g := range groups {
		if !g.Suffices() {
			continue
		}
		r, err := s.decodePayload(ctx, g)
		if err != nil || r.matches() {
			return r, err
		}
		if g.Suffices() { // Decoding may have found damage that leaves too few claims.
			undecoded = append(undecoded, g)
		}
	}

	for _, g := range undecoded {
		a, found := g.payloadFromHints(ctx, hints)
		if !found {
			continue
		}
		r, err := s.check(ctx, g, a, s.Output)
		if err != nil || r.matches() {
			return r, err
		}
	}

	for i, fraction := range s.divideBudget(undecoded) {
		g := undecoded[i]
		a, found := s.searchPayload(ctx, g, fraction)
		g.Searched = ctx.Err() == nil
		if !found {
			continue
		}
		if slices.Equal(a.routes, onlyShares) {
			a.restClaims = a.payloadClaims // Shares that gave the payload are likely to have true rests.
		} else {
			a.restClaims = g.wholeShares()
		}
		r, err := s.check(ctx, g, a, s.Output)
		if err != nil || r.matches() {
			return r, err
		}
	}
	return Result{}, nil
}

// decodePayload makes up to three passes that decode all the claims together, until one matches.
func (s *Solver) decodePayload(ctx context.Context, g *Group) (Result, error) {
	if g.set.HasRule() {
		likeliest, _ := g.likeliestFirst(g.allClaims(), g.labels())
		plan, found := g.decodeRule(likeliest)
		if !found {
			return Result{}, ctx.Err()
		}
		return s.check(ctx, g, attempt{plan: plan}, s.Output)
	}

	a := attempt{payloadClaims: g.allClaims(), routes: tracesFirst, restClaims: g.wholeShares()}
	first, err := s.check(ctx, g, a, s.Output)
	if err != nil || first.matches() || !g.Suffices() {
		return first, err
	}

	// The traces may have decoded to a wrong codeword, where the whole shares give the true one.
	if first.Took[verify.FromTraces] && g.HandedIn.Shares >= g.set.Threshold {
		byShares := a
		byShares.routes = sharesFirst
		r, err := s.check(ctx, g, byShares, s.Output)
		if err != nil || r.matches() {
			return r, err
		}
	}

	// A damaged stripe may have too few rows to locate a liar whom the other stripes have exposed.
	// So try again without the claims that differed anywhere in the first pass.
	unblamed := g.claimsWhere(func(c int) bool { return !first.Differs[c].Any() })
	if g.hasPartialClaims() && len(unblamed) < len(g.claims) {
		a.payloadClaims = unblamed
		return s.check(ctx, g, a, s.Output)
	}
	return Result{}, nil
}

// findRests tries to replace *r, which matches the fingerprint, by a result that matches restDigest
// too. The fingerprint does not cover the rests, so until then no rest can be judged.
func (s *Solver) findRests(ctx context.Context, r *Result, hints Hints) error {
	g := r.Group
	if r.Proof.HasRests() || g.HandedIn.Shares < g.set.Threshold-1 {
		return nil
	}

	// Decode all the whole shares, unless the pass has done that already.
	if all := g.wholeShares(); len(r.attempt.restClaims) < len(all) {
		err := s.checkRests(ctx, r, all)
		if err != nil || r.Proof.HasRests() {
			return cmp.Or(err, ctx.Err())
		}
	}

	a, found := r.restsFromHints(ctx, hints)
	if !found {
		a, found = s.searchRests(ctx, *r)
	}
	if found {
		if err := s.checkRests(ctx, r, a.restClaims); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// checkRests makes a pass with the payload of *r and the rests of the given claims. If that matches
// both digests, it replaces *r. The proof that is not kept is cleared.
func (s *Solver) checkRests(ctx context.Context, r *Result, claims []int) error {
	other, err := s.check(ctx, r.Group, r.attempt.withRests(claims), nil)
	if other.matches() && other.Proof.HasRests() {
		r.Proof.Clear()
		*r = other
	} else {
		other.Proof.Clear()
	}
	return err
}
