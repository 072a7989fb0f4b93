package verify_test

import (
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
)

func TestADealerIsAccusedOverSharesThatDidNotComeIn(t *testing.T) {
	scheme := format.SchemeOfRule(must(ruletext.Parse("(a and b) or (c and d)")).Rule, 2)
	payload := format.PadForRule(2, format.PlainBytes, []byte("secret"))
	set := format.Set{Scheme: scheme, Version: format.Ruled, PartSize: int64(len(payload) / 2)}
	set.Fingerprint = set.RuleFingerprint(payload)
	fromAAndB := verify.Plan{
		{Children: rule.SetOf(1)},
		{Children: rule.SetOf(1, 2), Route: verify.FromShares}, {Claim: 0}, {Claim: 1},
		{}, {}, {},
	}

	for change, want := range []verify.Conflict{"", verify.ListsOthers} {
		dealt := deal.UnderRule(set, payload)
		dealt[3][1][0] ^= byte(change)
		var listed []*manifest.Share
		for i, parts := range dealt {
			listed = append(listed, manifest.NewShare(set, byte(i+1), parts))
		}
		handedIn := entries(format.InMemory(set, 1, dealt[0]), format.InMemory(set, 2, dealt[1]))
		pile := trust(t, manifest.Build(payload, listed), handedIn)
		proof := must(pile.Groups[0].CheckPlan(t.Context(), fromAAndB, nil)).Proof
		if got := pile.Conflict(proof, true); proof == nil || got != want {
			t.Errorf("the conflict is %q, not %q", got, want)
		}
	}
}
