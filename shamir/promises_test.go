package shamir_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// A scene is a random pile of honest and false contributions.
type scene struct {
	set    shamir.Set
	secret []byte
	dealt  shamir.Shares
	pile   shamir.Shares
}

func newScene(rng *rand.Rand, strategy cheaters.Builtin) scene {
	k, t := 2+rng.IntN(4), []int{2, 2, 2, 3, 3, 4, 5, 6, 7, 8}[rng.IntN(10)]
	size := []int{1, 1 + rng.IntN(40), 32, 33, 1 + rng.IntN(700)}[rng.IntN(5)]
	var sc scene
	sc.secret, sc.dealt = sample(scheme(k, k+rng.IntN(8), t), rng.Uint64(), size)
	sc.set = sc.dealt[0].Set()

	wholes, lying := rng.Float64()*1.4-0.2, rng.Float64()*0.7
	var own shamir.Shares
	for _, s := range sc.dealt {
		liar := rng.Float64() < lying
		if rng.Float64() > wholes && !(liar && strategy == cheaters.Rest) {
			s = s.Trace()
		}
		switch {
		case rng.IntN(12) == 0: // stays away
		case liar:
			own = append(own, s)
		case rng.IntN(12) == 0:
			sc.pile = append(sc.pile, s, s.Trace())
		default:
			sc.pile = append(sc.pile, s)
		}
	}
	sc.pile = append(sc.pile, must(strategy.Forge(rng, own))...)
	if rng.IntN(4) == 0 { // one liar, many lines
		sc.pile = append(sc.pile, must(strategy.Forge(rng, own[:min(2, len(own))]))...)
	}
	rng.Shuffle(len(sc.pile), func(i, j int) { sc.pile[i], sc.pile[j] = sc.pile[j], sc.pile[i] })
	return sc
}

// expected works out the outcome by comparing texts with the dealer's.
func (sc scene) expected() (recoverable bool, want []shamir.Verdict) {
	goodTraces, goodShares := map[int]bool{}, map[int]bool{}
	trueTrace := func(s shamir.Share) bool { return line(s.Trace()) == line(sc.dealt[s.Holder()-1].Trace()) }
	for _, s := range sc.pile {
		if trueTrace(s) {
			goodTraces[s.Holder()] = true
		}
		if line(s) == line(sc.dealt[s.Holder()-1]) {
			goodShares[s.Holder()] = true
		}
	}
	// A liar who keeps the secret, or whose lie is in a part that is not needed, can
	// help recovery along, so this is enough and not always necessary.
	recoverable = len(goodTraces) >= sc.set.TracesNeeded() || len(goodShares) >= sc.set.Threshold
	seen := map[string]bool{}
	for _, s := range sc.pile {
		v := shamir.Wrong
		switch {
		case s.Set() != sc.set:
			v = shamir.Foreign
		case seen[line(s)]:
			v = shamir.Duplicate
		case !trueTrace(s):
		case s.Kind() == shamir.KindShare && len(goodShares) < sc.set.Threshold-1:
			v = shamir.Unchecked
		case strings.HasPrefix(line(sc.dealt[s.Holder()-1]), line(s)):
			v = shamir.Good
		}
		seen[line(s)], want = true, append(want, v)
	}
	return recoverable, want
}

func TestThreePromises(t *testing.T) {
	for i, strategy := range cheaters.Builtins() {
		t.Run(strategy.Name(), func(t *testing.T) {
			t.Parallel()
			rng := seeded(uint64(i))
			var recovered, refused, accused int
			for n := range 400 {
				sc := newScene(rng, strategy)
				recoverable, want := sc.expected()
				c := collect(sc.pile...)
				c.Expect = sc.set.Fingerprint
				secret, report, err := c.Recover(t.Context())
				if err != nil {
					refused++
					if recoverable || !errors.Is(err, shamir.ErrTooFew) && !errors.Is(err, shamir.ErrNoMatch) {
						t.Fatalf("scene %d, %+v: %v", n, sc.set, err)
					}
					for i, v := range want {
						if v == shamir.Good || v == shamir.Wrong {
							want[i] = shamir.Unchecked
						}
					}
				} else if recovered++; !bytes.Equal(must(secret.Bytes(t.Context())), sc.secret) {
					t.Fatalf("scene %d, %+v: wrong secret", n, sc.set)
				}
				if got, want := verdicts(report), strings.Trim(fmt.Sprint(want), "[]"); got != want {
					t.Fatalf("scene %d, %+v:\nverdicts: %s\nwant:     %s", n, sc.set, got, want)
				}
				accused += len(report.With(shamir.Wrong, shamir.Foreign))
			}
			if min(recovered, refused, accused) < 30 {
				t.Errorf("the scenes are too alike: %d recovered, %d refused, %d accused", recovered, refused, accused)
			}
		})
	}
}

func TestOneHonestLineStopsAForeignMajority(t *testing.T) {
	_, ours := sample(scheme(3, 9, 2), 1, 32)
	pile := lie(cheaters.Foreign, ours, upTo(8)...)
	secret, report, err := shamir.Recover(t.Context(), pile...)
	if secret != nil || !errors.Is(err, shamir.ErrSeveralSets) || len(report.Sets) != 2 || len(report.With(shamir.Unchecked)) != 9 {
		t.Fatalf("error %v, report %+v", err, report)
	}
}

func TestDecoderAloneReachesItsRadius(t *testing.T) {
	rng := seeded(7)
	for n := range 300 {
		k, parts := 2+rng.IntN(12), 2+rng.IntN(7)
		s := scheme(k, k+parts-1+rng.IntN(40), parts)
		secret, pile := sample(s, rng.Uint64(), 1+rng.IntN(100))
		strategy := []cheaters.Builtin{cheaters.Random, cheaters.BitFlip, cheaters.Shift, cheaters.Frame, cheaters.Rest}[n%5]
		radius := (s.Holders - k) / 2
		if n%3 > 0 && strategy != cheaters.Rest {
			pile, radius = traces(pile...), (s.Holders-s.TracesNeeded())/2
		}
		liars := rng.Perm(s.Holders)[:radius]
		c := collect(lie(strategy, pile, liars...)...)
		c.Budget = -1
		report := recovers(t, c, secret, "")
		for i, f := range report.Contributions {
			if (f.Verdict == shamir.Wrong) != slices.Contains(liars, i) || report.Search != nil {
				t.Fatalf("%+v, %s: holder %d is %s; search %v", s, strategy, f.Holder, f.Verdict, report.Search)
			}
		}
	}
}

func TestShiftFoolsTheDecoderButNotTheFingerprint(t *testing.T) {
	secret, shares := sample(scheme(3, 7, 2), 1, 32)
	c := collect(lie(cheaters.Shift, traces(shares...), 0, 1, 2)...)
	c.Budget = -1
	if _, report, err := c.Recover(t.Context()); !errors.Is(err, shamir.ErrNoMatch) || !report.Search.CutShort {
		t.Fatalf("without a search: error %v", err)
	}
	c.Budget = 0
	recovers(t, c, secret, "wrong wrong wrong good good good good")
}

func TestThreeOfFive(t *testing.T) {
	secret, shares := sample(scheme(3, 5, 2), 2, 32)
	report := recovers(t, collect(traces(shares[1:]...)...), secret, "good good good good")
	if report.Route != shamir.FromTraces || report.Download != 4*33 || report.ClassicalDownload != 6*33 {
		t.Errorf("four traces: %+v", report)
	}
	if report = recovers(t, collect(shares[2:]...), secret, "good good good"); report.Route != shamir.FromShares {
		t.Errorf("three shares took the route %q", report.Route)
	}
	for _, strategy := range cheaters.Builtins() {
		for a := range 5 {
			piles := []shamir.Shares{lie(strategy, shares, a, (a+1)%5), lie(strategy, shares, a, (a+2)%5)}
			if strategy != cheaters.Rest {
				piles = append(piles, lie(strategy, traces(shares...), a))
			}
			for i, pile := range piles {
				c := collect(pile...)
				c.Expect = shares[0].Set().Fingerprint
				if named := len(recovers(t, c, secret, "").With(shamir.Wrong, shamir.Foreign)); named != 2-i/2 {
					t.Errorf("%s: %d liars named, want %d", strategy, named, 2-i/2)
				}
			}
		}
	}
}

func TestTwoOfFifteenSurvivesTwelve(t *testing.T) {
	secret, shares := sample(scheme(2, 15, 2), 3, 32)
	for i, strategy := range cheaters.Builtins() {
		pile := traces(shares...)
		if strategy == cheaters.Rest {
			pile = shares
		}
		c := collect(lie(strategy, pile, seeded(uint64(i)).Perm(15)[:12]...)...)
		c.Expect = shares[0].Set().Fingerprint
		report := recovers(t, c, secret, "")
		if len(report.With(shamir.Good)) != 3 || len(report.With(shamir.Wrong, shamir.Foreign)) != 12 {
			t.Errorf("%s: %s", strategy, verdicts(report))
		}
	}
}

func TestDifferingClaimsAreErasuresToTheDecoder(t *testing.T) {
	secret, shares := sample(scheme(3, 7, 2), 1, 32)
	honest := traces(shares...)
	c := collect(append(lie(cheaters.Random, honest[:3], 0, 1, 2), honest...)...)
	c.Budget = -1
	recovers(t, c, secret, "wrong wrong wrong good good good good good good good")
}
