package verify_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
)

// ruledGroup has the shares of holders 1 to 4, and then the trace of holder 1. The plan uses 1 and 2.
func ruledGroup(t *testing.T) (*verify.Group, []format.Share, verify.Plan) {
	scheme := format.SchemeOfRule(must(ruletext.Parse("2 of (a, b, c) or d")).Rule, 2)
	shares := must(deal.Split(scheme, format.Plain, []byte("true"), func(...[]byte) {}))
	shares = append(shares, shares[0].Trace())
	plan := verify.Plan{
		{Children: rule.SetOf(1)},
		{Children: rule.SetOf(1, 2), Route: verify.FromShares},
		{Claim: 0}, {Claim: 1}, {Claim: 2}, {Claim: 3},
	}
	return must(verify.Sort(t.Context(), entries(shares...), format.Set{}, true)).Groups[0], shares, plan
}

// released returns what a plan releases, or nothing.
func released(t *testing.T, g *verify.Group, plan verify.Plan) string {
	pass := must(g.CheckPlan(t.Context(), plan, nil))
	if pass.Proof == nil {
		return ""
	}
	var out bytes.Buffer
	if err := pass.Proof.Stream(t.Context(), &out, nil); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAHostilePlanReleasesNothing(t *testing.T) {
	g, _, plan := ruledGroup(t)
	if got := released(t, g, plan); got != "true" {
		t.Fatalf("the true plan gave %q", got)
	}
	with := func(node int, choice verify.Choice) verify.Plan {
		changed := slices.Clone(plan)
		changed[node] = choice
		return changed
	}
	for name, hostile := range map[string]verify.Plan{
		"nil":                    nil,
		"too short":              plan[:5],
		"too long":               append(slices.Clone(plan), verify.Choice{}),
		"a negative claim":       with(2, verify.Choice{Claim: -1}),
		"a claim past the end":   with(2, verify.Choice{Claim: 5}),
		"another holder's claim": with(2, verify.Choice{Claim: 2}),
		"a trace for a share":    with(2, verify.Choice{Claim: 4}),
		"no child":               with(0, verify.Choice{}),
		"a child past the end":   with(0, verify.Choice{Children: rule.SetOf(64)}),
		"too few children":       with(1, verify.Choice{Children: rule.SetOf(1), Route: verify.FromShares}),
		"too many children":      with(1, verify.Choice{Children: rule.All(3), Route: verify.FromShares}),
		"too few traces":         with(1, verify.Choice{Children: rule.All(2), Route: verify.FromTraces}),
		"no route":               with(1, verify.Choice{Children: rule.All(2), Route: verify.NoRoute}),
		"an unknown route":       with(1, verify.Choice{Children: rule.All(2), Route: 99}),
		"the same, for three":    with(1, verify.Choice{Children: rule.All(3), Route: 99}),
	} {
		if got := released(t, g, hostile); got != "" {
			t.Errorf("%s: released %q", name, got)
		}
	}
}

func TestARandomPlanReleasesTheSecretOrNothing(t *testing.T) {
	g, _, plan := ruledGroup(t)
	rng := rand.New(rand.NewPCG(1, 2))
	outcomes := map[string]int{}
	for range 3000 {
		for i := range plan {
			plan[i] = verify.Choice{
				Claim:    rng.IntN(7) - 1,
				Children: rule.Set(rng.IntN(9)),
				Route:    verify.Route(rng.IntN(5) - 1),
			}
		}
		outcomes[released(t, g, plan)]++
	}
	if len(outcomes) != 2 || outcomes["true"] == 0 || outcomes[""] == 0 {
		t.Errorf("the plans released %v", outcomes)
	}
}

func TestAClearedShareOrProofUnderARuleReleasesNothing(t *testing.T) {
	for _, cleared := range []string{"share", "proof"} {
		g, shares, plan := ruledGroup(t)
		proof := must(g.CheckPlan(t.Context(), plan, nil)).Proof
		if cleared == "share" {
			shares[1].Clear()
		} else {
			proof.Clear()
		}
		var out bytes.Buffer
		streamErr := proof.Stream(t.Context(), &out, nil)
		_, shareErr := proof.Share(t.Context(), 3)
		_, manifestErr := proof.Manifest(t.Context())
		_, reshareErr := proof.Reshare(t.Context(), format.Scheme{Threshold: 2, Holders: 2})
		if errs := []error{streamErr, shareErr, manifestErr, reshareErr}; slices.Contains(errs, nil) || out.Len() > 0 {
			t.Errorf("a cleared %s gave %q and %v", cleared, &out, errs)
		}
		if cleared == "share" && released(t, g, plan) != "" {
			t.Error("a cleared share gave a new proof")
		}
	}
}
