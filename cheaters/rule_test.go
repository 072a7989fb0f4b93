package cheaters_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/shamir"
)

var scale = flag.Int("rule-scale", 1, "run the property tests on so many times as many random rules")

var allStrategies = append(cheaters.Builtins(), cheaters.Leaves, cheaters.OtherRule)

type ruledSet struct {
	shamir.Set
	tree   *rule.Tree
	secret []byte
	shares []shamir.Share
}

func dealUnder(rng *rand.Rand, text string, parts int) (ruledSet, bool) {
	secret, shares, err := shamir.Scheme{Rule: text, Parts: parts}.Sample(rng.Uint64(), 32)
	if err != nil || shares[0].Set().Rule == "" {
		return ruledSet{}, false
	}
	return ruledSet{shares[0].Set(), must(ruletext.Parse(text)).Rule.Tree(), secret, shares}, true
}

func randomRuledSet(rng *rand.Rand, leastHolders, mostHolders, mostLeaves int) ruledSet {
	for {
		r := rule.Random(rng.IntN, mostHolders, mostLeaves)
		if r.Holders() < leastHolders {
			continue
		}
		if set, ok := dealUnder(rng, ruletext.Format(r, nil), 2+rng.IntN(2)); ok {
			return set
		}
	}
}

func (s ruledSet) of(holders rule.Set) (shares []shamir.Share) {
	for holder := range holders.Each {
		shares = append(shares, s.shares[holder-1])
	}
	return shares
}

// smallGroup returns a random minimal group that suffices.
func (s ruledSet) smallGroup(rng *rand.Rand) rule.Set {
	group := rule.All(s.Holders)
	for _, i := range rng.Perm(s.Holders) {
		if s.tree.Admits(group.Without(i + 1)) {
			group = group.Without(i + 1)
		}
	}
	return group
}

// forge returns no lies if the strategy does not apply.
func forge(t *testing.T, rng *rand.Rand, strategy cheaters.Builtin, own []shamir.Share) []shamir.Share {
	t.Helper()
	lies, err := strategy.Forge(rng, own)
	cancels := strategy == cheaters.Frame || strategy == cheaters.Rest
	if err != nil && !(cancels && errors.Is(err, cheaters.ErrInapplicable)) {
		t.Fatalf("%s: %v", strategy, err)
	}
	return lies
}

// handIn adds shares that all come from one file.
func handIn(c *shamir.Collector, file string, m *shamir.Manifest, shares ...shamir.Share) {
	for i, s := range shares {
		c.Add(shamir.Contribution{Source: fmt.Sprint(file, ":", i+1), File: file, Share: s, Manifest: m})
	}
}

// recoverAndJudge checks the secret, and each verdict against what was dealt. It demands a recovery if
// the true contributions suffice.
func (s ruledSet) recoverAndJudge(t *testing.T, c *shamir.Collector) *shamir.Report {
	t.Helper()
	secret, report, err := c.Recover(t.Context())
	contributions, _ := c.Contributions()
	var honest rule.Holdings
	for _, f := range report.Contributions {
		given := contributions[f.Index].Share
		dealt := s.shares[given.Holder()-1]
		if given.Kind() == shamir.KindTrace {
			dealt = dealt.Trace()
		}
		isTrue := bytes.Equal(must(given.MarshalText()), must(dealt.MarshalText()))
		if isTrue && given.Kind() == shamir.KindTrace {
			honest.Traces = honest.Traces.With(given.Holder())
		} else if isTrue {
			honest.Shares = honest.Shares.With(given.Holder())
		}
		blamed := f.Verdict == shamir.Wrong || f.Verdict == shamir.Foreign
		missed := err == nil && !blamed && f.Verdict != shamir.Duplicate
		if isTrue && blamed || !isTrue && (missed || f.Verdict == shamir.Good) {
			t.Fatalf("%s: %s is %s, and its truth is %t", s.Rule, f.Source, f.Verdict, isTrue)
		}
	}
	if err != nil && s.tree.Opens(honest, s.Parts) {
		t.Fatalf("%s: %+v are honest, and it gave %v", s.Rule, honest, err)
	}
	if err == nil && !bytes.Equal(must(secret.Bytes(t.Context())), s.secret) {
		t.Fatalf("%s: the secret is wrong", s.Rule)
	}
	if report.DealerFault != "" {
		t.Fatalf("%s: an honest dealer is accused: %s", s.Rule, report.DealerFault)
	}
	return report
}

func TestNoStrategyBeatsARule(t *testing.T) {
	rng := seeded()
	runs, recovered := 0, 0
	for range 40 * *scale {
		set := randomRuledSet(rng, 2, 7, 14)
		for _, strategy := range allStrategies {
			liars := rule.Set(rng.Uint64()) & rule.All(set.Holders)
			pile := forge(t, rng, strategy, set.of(liars))
			pile = append(pile, set.of(rule.All(set.Holders)&^liars)...)
			c := &shamir.Collector{Expect: set.Fingerprint}
			for i, s := range pile {
				if rng.IntN(5) == 0 {
					s = s.Trace()
				}
				handIn(c, fmt.Sprint(i), nil, s)
			}
			runs++
			if set.recoverAndJudge(t, c).Recovered {
				recovered++
			}
		}
	}
	t.Logf("%d runs, of which %d recovered", runs, recovered)
	if recovered < runs/5 || recovered == runs {
		t.Error("the runs do not test both outcomes")
	}
}

func TestAFloodFromOneFileDoesNotStopARule(t *testing.T) {
	rng := seeded()
	lines := 0
	for range 3 * *scale {
		set := randomRuledSet(rng, 4, 7, 14)
		c := &shamir.Collector{Expect: set.Fingerprint}
		var flood []shamir.Share
		for len(flood) < 400 {
			flood = append(flood, forge(t, rng, allStrategies[rng.IntN(len(allStrategies))], set.shares)...)
		}
		lines += len(flood)
		handIn(c, "flood", nil, flood...)
		for i, s := range set.of(set.smallGroup(rng)) {
			handIn(c, fmt.Sprint(i), nil, s)
		}
		set.recoverAndJudge(t, c)
	}
	t.Logf("%d floods, of %d lines in all", 3**scale, lines)
}

// largeRuledSet has 24 to 48 holders, in groups.
func largeRuledSet(rng *rand.Rand) ruledSet {
	root := &rule.Node{K: 1 + rng.IntN(3)}
	holders := 0
	for range 3 {
		group := &rule.Node{K: 2 + rng.IntN(6)}
		for range 8 + rng.IntN(9) {
			holders++
			group.Children = append(group.Children, &rule.Node{Holder: holders})
		}
		group.Children = append(group.Children, &rule.Node{Holder: 1 + rng.IntN(holders)})
		root.Children = append(root.Children, group)
	}
	if set, ok := dealUnder(rng, ruletext.Format(must(rule.Encode(root)), nil), 2); ok {
		return set
	}
	return largeRuledSet(rng)
}

func TestAManifestSavesALargeRuleWithNoSearch(t *testing.T) {
	rng := seeded()
	for n := range len(allStrategies) * *scale {
		set := largeRuledSet(rng)
		honest := set.smallGroup(rng)
		lies := forge(t, rng, allStrategies[n%len(allStrategies)], set.of(rule.All(set.Holders)&^honest))
		var forged *shamir.Manifest
		if len(lies) > 0 {
			forged = must(cheaters.FalseManifest(lies[0].Set(), lies...))
		}
		truth := must(shamir.NewManifest(t.Context(), set.shares...))
		for _, trusted := range []*shamir.Manifest{nil, truth} {
			c := &shamir.Collector{Expect: set.Fingerprint, ExpectManifest: trusted, Budget: -1}
			for i, lie := range lies {
				handIn(c, fmt.Sprint("liar", i), forged, lie)
			}
			for i, s := range set.of(honest) {
				handIn(c, fmt.Sprint(i), truth, s)
			}
			set.recoverAndJudge(t, c)
		}
	}
	t.Logf("%d rules, each with its manifest carried and trusted", len(allStrategies)**scale)
}

// complaints returns how many holders find the dealer at fault when each checks alone.
func complaints(t *testing.T, m *shamir.Manifest, dealt []shamir.Share) (n int) {
	for _, s := range dealt {
		verdict, fault := alone(t, m, s)
		if fault {
			n++
		} else if verdict != shamir.Good {
			t.Fatalf("%s: %v is %s", s.Set().Rule, s, verdict)
		}
	}
	return n
}

func TestEveryInconsistentDealerUnderARuleIsCaught(t *testing.T) {
	rng := seeded()
	caught := 0
	for range 40 * *scale {
		set := randomRuledSet(rng, 2, 6, 14)
		dealt, m, err := cheaters.Inconsistent.Deal(rng, set.shares)
		redundant := slices.ContainsFunc(set.tree.Nodes, func(n *rule.Node) bool { return n.K < len(n.Children) })
		if !redundant && errors.Is(err, cheaters.ErrInapplicable) {
			continue
		}
		if err != nil || !redundant || complaints(t, m, dealt) == 0 {
			t.Fatalf("%s: the dealer was not caught: %v", set.Rule, err)
		}
		caught++
	}
	t.Logf("%d dealers were caught", caught)
}

func TestADealerWhoseSharesAgreeIsExposedAtRecovery(t *testing.T) {
	rng := seeded()
	for range 25 * *scale {
		set := randomRuledSet(rng, 2, 6, 14)
		for _, dealer := range []cheaters.Dealer{cheaters.Framing, cheaters.FalseFingerprint} {
			dealt, m, err := dealer.Deal(rng, set.shares)
			if err != nil || complaints(t, m, dealt) > 0 {
				t.Fatalf("%s, %s: the shares do not agree: %v", set.Rule, dealer, err)
			}
			c := &shamir.Collector{ExpectManifest: m}
			for holder := range set.smallGroup(rng).Each {
				handIn(c, fmt.Sprint(holder), nil, dealt[holder-1])
			}
			secret, report, err := c.Recover(t.Context())
			if report.DealerFault == "" || len(report.With(shamir.Wrong, shamir.Foreign)) > 0 {
				t.Fatalf("%s, %s: %+v", set.Rule, dealer, report)
			}
			if dealer == cheaters.FalseFingerprint {
				if err == nil {
					t.Fatalf("%s: a false fingerprint released a secret", set.Rule)
				}
				continue
			}
			if err != nil || !bytes.Equal(must(secret.Bytes(t.Context())), set.secret) {
				t.Fatalf("%s: %v", set.Rule, err)
			}
			_, reissueErr := secret.Reissue(t.Context(), 1+rng.IntN(set.Holders))
			_, manifestErr := secret.Manifest(t.Context())
			if reissueErr == nil || manifestErr == nil {
				t.Fatalf("%s: rebuilding gave %v and %v", set.Rule, reissueErr, manifestErr)
			}
		}
	}
	t.Logf("%d dealers of each kind were exposed", 25**scale)
}

func TestAFalseManifestUnderARulePassesLiesThatAgree(t *testing.T) {
	rng := seeded()
	for range 20 * *scale {
		set := randomRuledSet(rng, 2, 6, 14)
		other, _ := dealUnder(rng, set.Rule, set.Parts)
		known := other.of(rule.Set(rng.Uint64()) & rule.All(set.Holders))
		if complaints(t, must(cheaters.FalseManifest(other.Set, known...)), known) > 0 {
			t.Fatalf("%s: shares that agree fail the proof", set.Rule)
		}
		known = traces(known)
		if complaints(t, must(cheaters.FalseManifest(other.Set, known...)), known) > 0 {
			t.Fatalf("%s: listed traces fail", set.Rule)
		}
	}
}

func TestAGroupLiesTogether(t *testing.T) {
	// The three kids agree, so the decoder alone finds no fault with them.
	s := cheaters.Sharing{Scheme: shamir.Scheme{Rule: "2 of (kid1, kid2, kid3) or (spouse and lawyer)"}, Whole: true}
	kids := []int{1, 2, 3}
	for strategy, bare := range map[cheaters.Builtin]cheaters.Outcome{
		cheaters.Shift: cheaters.Wrong,
		cheaters.Frame: cheaters.Recovered,
		cheaters.Rest:  cheaters.Recovered,
	} {
		s.Strategy = strategy
		trial := must(cheaters.Simulator{}.Trial(t.Context(), s.Among(kids...), len(kids), 0))
		if trial.Bare.Outcome != bare || trial.Plain.Outcome != bare || len(trial.Bare.Named) > 0 {
			t.Errorf("%s: the decoder alone gave %+v, and plain Shamir %+v", strategy, trial.Bare, trial.Plain)
		}
		if trial.Result.Outcome != cheaters.Recovered || !slices.Equal(trial.Result.Named, kids) || trial.Bits != 80 {
			t.Errorf("%s: %+v", strategy, trial)
		}
	}
}

func TestLeavesKeepsSomeLeavesTrue(t *testing.T) {
	rng := seeded()
	set, _ := dealUnder(rng, "5 of (spouse*4, kid1, kid2)", 2)
	counts := map[int]bool{}
	for range 30 {
		lie := must(cheaters.Leaves.Forge(rng, set.shares[:1]))[0]
		trueLeaves := 0
		for leaf := range slices.Chunk(part(lie, 0), int(set.PartSize)) {
			if bytes.Contains(part(set.shares[0], 0), leaf) {
				trueLeaves++
			}
		}
		counts[trueLeaves] = true
	}
	if len(counts) != 3 || counts[0] || counts[4] {
		t.Errorf("the numbers of true leaves were %v", counts)
	}
}

func TestStrategiesThatDoNotApply(t *testing.T) {
	set, _ := dealUnder(seeded(), "owner or (a and b)", 2)
	threshold := newDeal(2, 3, 2, 32).shares
	for strategy, own := range map[cheaters.Builtin][]shamir.Share{
		cheaters.Frame:     set.shares,
		cheaters.Leaves:    threshold,
		cheaters.OtherRule: threshold,
	} {
		if _, err := strategy.Forge(seeded(), own); !errors.Is(err, cheaters.ErrInapplicable) {
			t.Errorf("%s gave %v", strategy, err)
		}
	}
}

func TestTheSimulatorPlaysEveryStrategyUnderARule(t *testing.T) {
	rng := seeded()
	for range 2 * *scale {
		set := randomRuledSet(rng, 3, 5, 10)
		s := cheaters.Sharing{Scheme: shamir.Scheme{Rule: set.Rule}, Whole: true, Manifest: cheaters.Carried}
		for _, strategy := range allStrategies {
			s.Strategy = strategy
			for liars, got := range must(cheaters.Simulator{Trials: 1}.Sweep(t.Context(), s, upTo(set.Holders))) {
				allRight := got.Recovered == 1 && got.Bare.Recovered == 1 && got.Plain.Recovered == 1
				if got.Wrong > 0 || got.HonestAccused > 0 || liars == 0 && !allRight {
					t.Errorf("%s, %s: %+v", set.Rule, strategy, got)
				}
			}
		}
	}
}
