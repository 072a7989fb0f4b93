package solve

import (
	"slices"

	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/rule"
)

// A planner makes the plan for a sufficient set of claims, with no decoding, and has
// package verify test it.
type planner struct {
	group    *Group
	asTraces bool
	tester   *verify.PlanTester
	plan     verify.Plan
	sources  []leafSource // by holder number
}

// A leafSource is the claim that a holder's leaves are taken from, and how much of them is taken.
type leafSource struct {
	claim int
	reach rule.Reach
}

func (g *Group) newPlanner(asTraces bool) *planner {
	return &planner{
		group:    g,
		asTraces: asTraces,
		tester:   g.NewPlanTester(),
		plan:     make(verify.Plan, len(g.Tree().Nodes)),
		sources:  make([]leafSource, g.set.Holders+1),
	}
}

func (p *planner) clear() { p.tester.Clear() }

func (p *planner) test(claims []int) (attempt, bool) {
	if p.asTraces {
		return p.testMix(nil, claims)
	}
	return p.testMix(claims, nil)
}

// testMix tests some claims as they are, together with only the traces of others.
func (p *planner) testMix(claims, traces []int) (attempt, bool) {
	clear(p.sources)
	for _, c := range traces {
		p.sources[p.group.claims[c].Holder] = leafSource{claim: c, reach: rule.Trace}
	}
	for _, c := range claims {
		source := leafSource{claim: c, reach: rule.Trace}
		if p.group.isWhole(c) {
			source.reach = rule.Value
		}
		p.sources[p.group.claims[c].Holder] = source
	}
	if p.choose(p.group.Tree().Root) != rule.Value || !p.tester.Matches(p.plan) {
		return attempt{}, false
	}
	return attempt{plan: slices.Clone(p.plan)}, true
}

// choose makes the choices for a node and all below it, and returns how much of the node they give.
func (p *planner) choose(n *rule.Node) rule.Reach {
	if n.IsLeaf() {
		source := p.sources[n.Holder]
		p.plan[n.Index] = verify.Choice{Claim: source.claim}
		return source.reach
	}

	var traces, values rule.Set
	for i, child := range n.Children {
		reach := p.choose(child)
		if reach >= rule.Trace {
			traces = traces.With(i + 1)
		}
		if reach == rule.Value {
			values = values.With(i + 1)
		}
	}
	tracesNeeded := p.group.set.Gate(n).TracesNeeded()
	switch {
	case n.K > 1 && traces.Len() >= tracesNeeded:
		p.plan[n.Index] = verify.Choice{Route: verify.FromTraces, Children: traces.Lowest(tracesNeeded)}
		return rule.Value
	case values.Len() >= n.K:
		p.plan[n.Index] = verify.Choice{Route: verify.FromShares, Children: values.Lowest(n.K)}
		return rule.Value
	case n.K == 1 && traces != 0:
		p.plan[n.Index] = verify.Choice{Children: traces.Lowest(1)}
		return rule.Trace
	}
	return rule.Nothing
}
