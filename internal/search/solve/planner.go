package solve

import (
	"slices"

	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/rule"
)

// A planner makes the plan for a sufficient set of claims, with no decoding, and has
// package verify test it.
type planner struct {
	group   *Group
	uses    []use // what the indices in a subset stand for
	tester  *verify.PlanTester
	plan    verify.Plan
	sources []use // by holder number, where the leaves are taken from
}

func (g *Group) newPlanner(uses []use) *planner {
	return &planner{
		group:   g,
		uses:    uses,
		tester:  g.NewPlanTester(),
		plan:    make(verify.Plan, len(g.Tree().Nodes)),
		sources: make([]use, g.set.Holders+1),
	}
}

func (p *planner) clear() { p.tester.Clear() }

func (p *planner) test(subset []int) (attempt, bool) {
	clear(p.sources)
	for _, i := range subset {
		p.take(p.uses[i])
	}
	return p.testSources()
}

// testListed tests some whole shares, together with the traces of the other holders.
func (p *planner) testListed(shares, traces []int) (attempt, bool) {
	clear(p.sources)
	for _, c := range traces {
		p.take(use{c, rule.Trace})
	}
	for _, c := range shares {
		p.take(p.group.useAsGiven(c))
	}
	return p.testSources()
}

func (p *planner) take(u use) { p.sources[p.group.claims[u.claim].Holder] = u }

func (p *planner) testSources() (attempt, bool) {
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
