package solve

import (
	"math/rand/v2"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/enc/ruletext"
)

// ruleWithLiars deals under a rule. The first liars hand in their shares of another dealing, under
// the true fingerprint, so they all agree with each other.
func ruleWithLiars(text string, liars int) []format.Share {
	scheme := format.SchemeOfRule(must(ruletext.Parse(text)).Rule, 2)
	rng := rand.NewChaCha8([32]byte{})
	fill := func(rows ...[]byte) { rng.Read(rows[0]) }
	shares := must(deal.Split(scheme, format.Plain, []byte(secret), fill))
	for i, lie := range must(deal.Split(scheme, format.Plain, []byte("another"), fill))[:liars] {
		lie.Set = shares[i].Set
		shares[i] = lie
	}
	return shares
}

func TestDecodingAloneUnderARule(t *testing.T) {
	for _, c := range []struct {
		name, rule string
		liars      int
		route      verify.Route
	}{
		{"a gate corrects a trace", "2 of (a, b, c, d, e) or (f and g)", 1, verify.FromTraces},
		{"an or passes traces up", "2 of (a or b, c or d, e or f)", 0, verify.FromTraces},
		{"so that a false one is corrected", "2 of (a, b or c, d or e, f or g, h or i)", 1, verify.FromTraces},
		{"three against one is no vote", "(a or b or c or d) and e", 3, verify.FromShares},
		{"nor is it among traces", "2 of (a or b or c or d, e, f)", 3, verify.FromTraces},
		{"nor at the root", "(a and b) or (c and d) or (e and f)", 4, verify.FromShares},
	} {
		t.Run(c.name, func(t *testing.T) {
			shares := ruleWithLiars(c.rule, c.liars)
			if c.route == verify.FromTraces {
				shares = tracesOf(shares)
			}
			s := Solver{Budget: -1}
			r := must(s.Solve(t.Context(), groupsOf(shares), Hints{}))
			checkResult(t, r, c.liars)
			if !r.Took[c.route] || s.Tried != 0 {
				t.Errorf("took %v, and tried %d subsets", r.Took, s.Tried)
			}
		})
	}
}

func TestTheSearchUnderARuleTriesOnlyMinimalSets(t *testing.T) {
	// Any 5 of the 10 holders suffice, and no gate has enough traces from fewer. They have 20 leaves.
	const text = "10 of (a*2, b*2, c*2, d*2, e*2, f*2, g*2, h*2, i*2, j*2)"
	const ofShares, ofTraces = 252, 210 // sets of 5 and of 6
	for _, c := range []struct {
		liars           int
		budget, most    int64
		found, cutShort bool
	}{
		{liars: 5, most: ofShares, found: true},
		{liars: 6, most: ofShares + ofTraces},
		{liars: 6, budget: 200, most: 200, cutShort: true},
		{liars: 5, budget: -1, cutShort: true},
	} {
		s := Solver{Budget: c.budget}
		r := must(s.Solve(t.Context(), groupsOf(ruleWithLiars(text, c.liars)), Hints{}))
		exhausted := !c.found && !c.cutShort
		if r.matches() != c.found || s.CutShort != c.cutShort || s.Tried > c.most || exhausted && s.Tried != c.most {
			t.Errorf("%+v: %+v", c, s)
		}
		if c.found {
			checkResult(t, r, c.liars)
		}
	}
}
