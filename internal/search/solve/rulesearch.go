package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/rule"
)

const (
	// stepsPerSubset is how many steps of [rule.Tree.Groups] are charged as one subset.
	stepsPerSubset = 4
	// maxSteps bounds the memory for working out one space.
	maxSteps = 1 << 20
	// maxRounds is how many ever longer lists of the likeliest claims are searched.
	maxRounds = 8
)

// A ruleSearch tries the minimal sufficient sets of claims of one group.
type ruleSearch struct {
	solver   *Solver
	group    *Group
	left     int64 // how many subsets it may still pay for
	cutShort bool  // the last round left some sets untried
}

// searchRule is [Solver.searchPayload] for a group that has a rule.
func (s *Solver) searchRule(ctx context.Context, g *Group, fraction float64) (attempt, bool) {
	allowed := wholeSubsets(max(0, fraction) * s.subsetsInBudget(g))
	search := &ruleSearch{solver: s, group: g, left: allowed}
	defer func() { s.Spend(float64(allowed-search.left) / s.subsetsInBudget(g)) }()

	rounds := g.rounds()
	for n, claims := range rounds {
		reserve := search.left / 2 // for the later rounds
		if n == len(rounds)-1 {
			reserve = 0
		}
		search.cutShort = false
		if plan := search.round(ctx, claims, reserve); plan != nil {
			return attempt{plan: plan}, true
		}
	}
	g.CutShort = search.cutShort
	s.CutShort = s.CutShort || search.cutShort
	return attempt{}, false
}

// rounds returns the lists of claims to search in turn. The last has all claims. Where they are too
// many for the budget to be sure, the likeliest are searched first, by themselves.
func (g *Group) rounds() [][]int {
	claims, tiers := g.likeliestFirst(g.allClaims(), g.labels())
	var rounds [][]int
	if len(claims) > coveredClaims {
		for _, end := range tiers {
			if len(rounds) < maxRounds-1 && g.Tree().Opens(g.holdingsOf(claims[:end]), g.set.Parts) {
				rounds = append(rounds, claims[:end])
			}
		}
	}
	return append(rounds, claims)
}

func (g *Group) holdingsOf(claims []int) rule.Holdings {
	var present verify.Presence
	for _, c := range claims {
		claim := &g.claims[c]
		present[claim.Holder] = max(present[claim.Holder], uint8(claim.Parts))
	}
	return present.Holdings()
}

// round searches the claims as they were handed in. It then searches their traces alone, which finds
// the secret where whole shares have true traces and false rests. It leaves so many subsets unspent,
// and returns nil if nothing matches.
func (r *ruleSearch) round(ctx context.Context, claims []int, reserve int64) verify.Plan {
	g := r.group
	if plan := r.walk(ctx, g.usesAsGiven(claims), reserve); plan != nil {
		return plan
	}
	held := g.holdingsOf(claims)
	if held.Shares == 0 || !g.Tree().Opens(rule.Holdings{Traces: held.Traces}, g.set.Parts) {
		return nil
	}
	return r.walk(ctx, g.usesAsTraces(claims), reserve)
}

// walk tries all sets of one space, or a sample of them if it cannot pay for all.
func (r *ruleSearch) walk(ctx context.Context, uses []use, reserve int64) verify.Plan {
	g := r.group
	steps := min(maxSteps/stepsPerSubset, max(0, r.left-reserve)) * stepsPerSubset
	sp, err := g.newRuleSpace(uses, int(steps))
	if errors.Is(err, errTooManyOffers) {
		// The whole shares alone always fit, and so do the traces, which get a walk of their own.
		r.cutShort = true
		wholes := slices.DeleteFunc(uses, func(u use) bool { return u.reach != rule.Value })
		return r.walk(ctx, wholes, reserve)
	}
	if err != nil {
		r.left -= steps / stepsPerSubset
		r.cutShort = true
		return nil
	}
	r.left -= int64(sp.groups.Steps / stepsPerSubset)

	limit := max(0, r.left-reserve)
	subsets := sp.sample(limit)
	count := sp.count(limit)
	if !math.IsInf(count, 1) {
		limit = int64(count)
		subsets = sp.every()
	}

	triedBefore := r.solver.Tried
	w := &walk{solver: r.solver, subsets: subsets, limit: limit, total: triedBefore + limit, batchSize: g.batchSize()}
	a, found := w.run(ctx, func(n int64) (testers []subsetTester) {
		for range max(1, n) {
			testers = append(testers, g.newPlanner(sp.uses))
		}
		return testers
	})
	r.left -= r.solver.Tried - triedBefore
	if !found && (math.IsInf(count, 1) || ctx.Err() != nil) {
		r.cutShort = true
	}
	return a.plan
}
