package cheaters_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

var smallSchemes = []shamir.Scheme{{Threshold: 2, Holders: 4}, {Threshold: 3, Holders: 7}, {Threshold: 4, Holders: 6, Parts: 3}}

// alone judges one share by a trusted manifest.
func alone(t *testing.T, m *shamir.Manifest, s shamir.Share) (_ shamir.Verdict, dealerFault bool) {
	c := shamir.Collector{ExpectManifest: m}
	if err := c.Add(shamir.Contribution{Source: "share", Share: s}); err != nil {
		t.Fatal(err)
	}
	r := c.Status()
	return r.Contributions[0].Verdict, r.DealerFault != ""
}

func TestAFalseManifestPassesItsLies(t *testing.T) {
	shares := newDeal(3, 7, 2, 32).shares
	truth := must(shamir.NewManifest(t.Context(), shares...))
	// Any k lies agree with each other, and colluders' lies do however many they are.
	for strategy, liars := range map[cheaters.Builtin]int{cheaters.BitFlip: 1, cheaters.Random: 3, cheaters.Shift: 5} {
		honest := len(shares) - liars
		lies := must(strategy.Forge(seeded(), shares[honest:]))
		m := must(cheaters.FalseManifest(truth.Set(), lies...))
		if m.Set() != truth.Set() || m.Code() == truth.Code() {
			t.Errorf("%s: set %v, code %s", strategy, m.Set(), m.Code())
		}
		for _, lie := range slices.Concat(lies, traces(lies)) {
			if verdict, fault := alone(t, m, lie); verdict != shamir.Good || fault {
				t.Errorf("%s: %v is %s by the false manifest", strategy, lie, verdict)
			}
			if verdict, fault := alone(t, truth, lie); verdict != shamir.Wrong || fault {
				t.Errorf("%s: %v is %s by the true manifest", strategy, lie, verdict)
			}
		}
		// Shift picks a polynomial that k−1 honest shares are on too.
		if verdict, _ := alone(t, m, shares[0]); (verdict == shamir.Good) != (strategy == cheaters.Shift) {
			t.Errorf("%s: a true share is %s by the false manifest", strategy, verdict)
		}
	}
}

func TestOneTrueManifestAmongFalseOnesRecovers(t *testing.T) {
	const k, n = 6, 18
	secret, shares, _ := shamir.Scheme{Threshold: k, Holders: n}.Sample(1, 32)
	truth, lies := must(shamir.NewManifest(t.Context(), shares...)), must(cheaters.Shift.Forge(seeded(), shares[:n-k]))
	for _, carried := range []*shamir.Manifest{nil, truth} {
		c := shamir.Collector{Budget: -1}
		for i, s := range slices.Concat(lies, shares[n-k:]) {
			contribution := shamir.Contribution{Source: fmt.Sprint("holder ", i+1), Share: s}
			if i < len(lies) {
				contribution.Manifest = must(cheaters.FalseManifest(truth.Set(), lies[i:]...))
			} else if i == n-1 {
				contribution.Manifest = carried
			}
			c.Add(contribution)
		}
		got, report, err := c.Recover(t.Context())
		if wrong := report.With(shamir.Wrong); carried == nil && (err == nil || len(wrong) > 0) {
			t.Errorf("false manifests alone: %v, %v", err, wrong)
		} else if carried != nil && (err != nil || !bytes.Equal(must(got.Bytes(t.Context())), secret) || len(wrong) != len(lies) || wrong[len(lies)-1].Holder != len(lies)) {
			t.Errorf("with the true one: %v, %v", err, wrong)
		}
	}
}

func TestAManifestSurvivesEveryLiarThatCanBeSpared(t *testing.T) {
	const trials = 1
	forEachSharing(func(s cheaters.Sharing, needed int) {
		for _, s.Manifest = range []cheaters.ManifestUse{cheaters.Carried, cheaters.Trusted} {
			s.Budget = -1
			for e, got := range must(cheaters.Simulator{Trials: trials}.Sweep(t.Context(), s, upTo(s.Scheme.Holders))) {
				if got.Wrong+got.HonestAccused+got.DealerCaught > 0 || e <= s.Scheme.Holders-needed && got.Exposed != trials {
					t.Errorf("%+v: %+v", s, got)
				}
			}
		}
	})
}

// forEachSharing visits every strategy, with traces and with whole shares.
func forEachSharing(visit func(s cheaters.Sharing, needed int)) {
	for _, scheme := range smallSchemes {
		for _, strategy := range cheaters.Builtins() {
			visit(cheaters.Sharing{Scheme: scheme, Strategy: strategy, Whole: true}, scheme.Threshold)
			if strategy != cheaters.Rest {
				visit(cheaters.Sharing{Scheme: scheme, Strategy: strategy}, scheme.TracesNeeded())
			}
		}
	}
}

func TestLargeSetsSurviveOnlyWithAManifest(t *testing.T) {
	for k, n := range map[int]int{20: 60, 128: 255} {
		s := sharing(k, n, cheaters.Shift)
		s.Whole, s.Budget = true, 100
		without := must(cheaters.Simulator{}.Trial(t.Context(), s, n-k, 0))
		s.Manifest = cheaters.Carried
		with := must(cheaters.Simulator{}.Trial(t.Context(), s, n-k, 0))
		if without.Result.Outcome != cheaters.Refused || with.Result.Secret != without.Secret || !slices.Equal(with.Result.Named, without.Liars) || with.Report.Search != nil {
			t.Errorf("%d-of-%d: %s without, and %+v with", k, n, without.Result.Outcome, with.Result)
		}
		if !reflect.DeepEqual(with.Bare, without.Bare) || !reflect.DeepEqual(with.Plain, without.Plain) {
			t.Errorf("%d-of-%d: the manifest changes the lies", k, n)
		}
	}
}

func TestWhatHoldersSeeOfADealerAlone(t *testing.T) {
	for _, scheme := range smallSchemes {
		_, honest, _ := scheme.Sample(1, 32)
		for _, dealer := range cheaters.Dealers() {
			dealt, m, err := dealer.Deal(seeded(), honest)
			if err != nil {
				t.Fatal(err)
			}
			changed, complaints := 0, 0
			for i, s := range dealt {
				if s.Set() != honest[i].Set() || !same(s, honest[i]) {
					changed++
				}
				if verdict, fault := alone(t, m, s); verdict == shamir.Unchecked && fault {
					complaints++
				} else if verdict != shamir.Good || fault {
					t.Errorf("%s: %v is %s, and the dealer's fault %t", dealer, s, verdict, fault)
				}
			}
			if inconsistent := dealer == cheaters.Inconsistent; inconsistent != (complaints > 0) || inconsistent && changed != 1 || !inconsistent && changed != len(dealt) {
				t.Errorf("%s, %v: %d shares changed, and %d fail the proof", dealer, scheme, changed, complaints)
			}
		}
	}
}

func TestNoDealerFramesAHolderWhoPassed(t *testing.T) {
	forEachSharing(func(s cheaters.Sharing, needed int) {
		for _, s.Dealer = range cheaters.Dealers() {
			if s.Manifest = cheaters.Trusted; s.Dealer == cheaters.Framing && s.Strategy != cheaters.Random {
				continue
			}
			for e := range s.Scheme.Holders + 1 {
				trial := must(cheaters.Simulator{Seed: 1}.Trial(t.Context(), s, e, 0))
				got, caught := trial.Result, trial.Report.DealerFault != ""
				harmless := got.Outcome == cheaters.Recovered
				switch {
				case got.Outcome == cheaters.Wrong, len(got.Accused) > 0,
					!caught && !harmless && e <= s.Scheme.Holders-needed,
					!caught && e == 0 && (s.Whole || s.Dealer != cheaters.Framing):
					t.Errorf("%+v, liars %v: %+v, dealer's fault %q", s, trial.Liars, got, trial.Report.DealerFault)
				}
			}
		}
	})
}

func TestDealersFrameTheHonestUnlessTheManifestIsTrusted(t *testing.T) {
	const trials = 5
	for dealer, accomplices := range map[cheaters.Dealer]int{cheaters.Inconsistent: 0, cheaters.Framing: 2} {
		s := sharing(3, 7, cheaters.Random)
		s.Whole, s.Dealer = true, dealer
		for use, framed := range map[cheaters.ManifestUse]int{"": trials, cheaters.Carried: trials, cheaters.Trusted: 0} {
			s.Manifest = use
			if got := must(cheaters.Simulator{Trials: trials}.Run(t.Context(), s, accomplices)); got.Recovered != trials || got.Framed != framed || got.DealerCaught != trials-framed {
				t.Errorf("%+v: %+v", s, got)
			}
		}
	}
}

func TestPlayCastsTheHolders(t *testing.T) {
	s := sharing(3, 7, cheaters.Random)
	s.Whole = true
	for _, c := range []struct {
		use                  cheaters.ManifestUse
		liars, absent, named []int
		outcome              cheaters.Outcome
	}{
		{"", []int{6, 2}, []int{1, 3}, []int{2, 6}, cheaters.Recovered},
		{"", []int{6, 2}, []int{1, 3, 4}, nil, cheaters.Refused},
		{cheaters.Carried, []int{6, 2}, []int{1, 3, 4}, nil, cheaters.Refused},
		{cheaters.Trusted, []int{6, 2}, []int{1, 3, 4}, []int{2, 6}, cheaters.Refused},
		{cheaters.Trusted, nil, upTo(7)[1:], nil, cheaters.Refused},
	} {
		s.Manifest = c.use
		got, present := must(s.Play(t.Context(), 4, c.liars, c.absent)), 7-len(c.absent)
		if got.Result.Outcome != c.outcome || !slices.Equal(got.Result.Named, c.named) || !slices.Equal(got.Liars, slices.Sorted(slices.Values(c.liars))) ||
			len(got.Report.Contributions) != present || got.Bits != 16*present || got.Secret != must(s.Play(t.Context(), 4, nil, nil)).Secret {
			t.Errorf("%+v: %+v", c, got)
		}
	}
}

func TestManifestsAndDealersRefuse(t *testing.T) {
	shares, other := newDeal(3, 5, 2, 32).shares, newDeal(2, 5, 2, 32).shares
	large := shares[0].Set()
	large.PartSize = 1 << 40
	forge := func(set shamir.Set, known ...shamir.Share) error {
		_, err := cheaters.FalseManifest(set, known...)
		return err
	}
	deal := func(d cheaters.Dealer, honest []shamir.Share) error {
		_, _, err := d.Deal(seeded(), honest)
		return err
	}
	play := func(use cheaters.ManifestUse, liars, absent []int) error {
		s := sharing(3, 5, cheaters.Random)
		s.Manifest = use
		_, err := s.Play(t.Context(), 1, liars, absent)
		return err
	}
	for want, errs := range map[string][]error{
		"how many parts":       {forge(shamir.Set{})},
		"for text shares":      {forge(large)},
		"does not fit":         {forge(shares[0].Set(), shamir.Share{}), forge(shares[0].Set(), other[0])},
		"no dealer":            {deal("bribe", shares)},
		"all the whole shares": {deal(cheaters.Framing, nil), deal(cheaters.Framing, shares[:4]), deal(cheaters.Framing, traces(shares))},
		"use 1 to 5":           {play("", []int{0}, nil), play("", nil, []int{6})},
		"given twice":          {play("", []int{2}, []int{2})},
		"carried or trusted":   {play("sworn", nil, nil)},
	} {
		for _, err := range errs {
			if !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}
