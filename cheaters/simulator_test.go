package cheaters_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

func sharing(k, n int, strategy cheaters.Strategy) cheaters.Sharing {
	return cheaters.Sharing{Scheme: shamir.Scheme{Threshold: k, Holders: n}, Strategy: strategy}
}

func upTo(n int) (all []int) {
	for i := range n + 1 {
		all = append(all, i)
	}
	return all
}

func TestEveryStrategyMeetsThePromises(t *testing.T) {
	const trials = 4
	for _, scheme := range []shamir.Scheme{{Threshold: 2, Holders: 5}, {Threshold: 3, Holders: 8}, {Threshold: 4, Holders: 9, Parts: 3}} {
		for _, strategy := range cheaters.Builtins() {
			for _, wholes := range []int{0, scheme.Holders} {
				if strategy == cheaters.Rest && wholes == 0 {
					continue
				}
				s := cheaters.Sharing{Scheme: scheme, Strategy: strategy, Whole: wholes > 0}
				decoded, searched := scheme.Survives(scheme.Holders, wholes)
				for e, got := range must(cheaters.Simulator{Trials: trials}.Sweep(t.Context(), s, upTo(scheme.Holders))) {
					switch {
					case got.Cheaters != e, got.Trials != trials, got.Recovered+got.Refused != trials, got.HonestAccused > 0,
						e <= searched && got.Exposed != trials,
						e <= decoded && got.Bare.Recovered != trials,
						e > searched && strategy == cheaters.Random && got.Refused != trials,
						e == 0 && got.Plain.Recovered != trials,
						e > 0 && strategy == cheaters.Random && got.Plain.Wrong != trials:
						t.Errorf("%+v: %+v", s, got)
					}
				}
			}
		}
	}
}

func TestTrialShowsWhatTheFingerprintPrevents(t *testing.T) {
	play := func(strategy cheaters.Builtin, liars int) *cheaters.Trial {
		trial := must(cheaters.Simulator{Seed: 3}.Trial(t.Context(), sharing(3, 12, strategy), liars, 0))
		if r := trial.Result; len(trial.Liars) != liars || r.Secret != trial.Secret || !slices.Equal(r.Named, trial.Liars) || r.Accused != nil {
			t.Fatalf("%s: %+v", strategy, trial)
		}
		return trial
	}
	// The liars' three shares, and the nearest codeword, are the same false sharing.
	if s := play(cheaters.Shift, 5); s.Plain.Outcome != cheaters.Wrong || s.Plain.Secret != s.Bare.Secret || len(s.Plain.Secret) != len(s.Secret) ||
		!slices.Equal(s.Trusted, s.Liars[:3]) || len(s.Bare.Accused) != 4 || s.Bits != 12*8 || s.ClassicalBits != 13*16 {
		t.Errorf("shift: %+v", s)
	}
	if f := play(cheaters.Frame, 7); f.Plain.Secret != f.Secret || f.Bare.Secret != f.Secret || len(f.Bare.Accused) != 4 {
		t.Errorf("frame: %+v", f)
	}
	if got := must(cheaters.Simulator{Trials: 3}.Run(t.Context(), sharing(3, 12, cheaters.Frame), 7)).Bare; got != (cheaters.Counts{Recovered: 3, HonestAccused: 3, Framed: 3}) {
		t.Errorf("frame, counted: %+v", got)
	}
}

// One flipped bit reaches the secret only if it is not in the salt or the digest.
func TestPlainShamirIsComputed(t *testing.T) {
	got := must(cheaters.Simulator{Trials: 200}.Run(t.Context(), sharing(3, 6, cheaters.BitFlip), 1)).Plain
	if got.Wrong < 70 || got.Recovered < 70 || got.Refused > 0 {
		t.Errorf("%+v; 16 of the 33 symbols are the secret's", got)
	}
}

func TestWithoutTheFingerprintOrASearch(t *testing.T) {
	s := sharing(3, 7, cheaters.Foreign)
	s.NoExpect = true
	if got := must(cheaters.Simulator{Trials: 2}.Sweep(t.Context(), s, []int{0, 1, 6, 7})); got[0].Recovered != 2 || got[1].Refused != 2 || got[2].Refused != 2 || got[3].Wrong != 2 {
		t.Errorf("no fingerprint: %+v", got)
	}
	s = sharing(3, 7, cheaters.Random)
	s.Budget = -1
	if got := must(cheaters.Simulator{Trials: 2}.Sweep(t.Context(), s, []int{1, 2})); got[0].Recovered != 2 || got[1].Refused != 2 {
		t.Errorf("no search: %+v", got)
	}
}

func TestTheSeedAloneDecides(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s := sharing(3, 16, cheaters.BitFlip)
	s.Budget = 600 // enough for several workers, and too little to be sure
	sweep := func(cores int, seed uint64) []cheaters.Tally {
		runtime.GOMAXPROCS(cores)
		return must(cheaters.Simulator{Trials: 20, Seed: seed}.Sweep(t.Context(), s, []int{1, 12}))
	}
	one := sweep(1, 5)
	if one[1].Recovered == 0 || one[1].Refused == 0 {
		t.Fatalf("nothing is left to chance: %+v", one[1])
	}
	if many := sweep(7, 5); !reflect.DeepEqual(one, many) {
		t.Errorf("one core gives %+v, and seven %+v", one, many)
	}
	if reflect.DeepEqual(one, sweep(2, 6)) {
		t.Error("another seed gives the same run")
	}

	simulator, recovered, secrets := cheaters.Simulator{Trials: 20, Seed: 5}, 0, map[string]bool{}
	for i := range simulator.Trials {
		trial := must(simulator.Trial(t.Context(), s, 12, i))
		if secrets[trial.Secret] = true; trial.Result.Outcome == cheaters.Recovered {
			recovered++
		}
	}
	if alone := must(simulator.Run(t.Context(), s, 12)); alone != one[1] || recovered != alone.Recovered || len(secrets) != simulator.Trials {
		t.Errorf("a sweep gives %+v, a run %+v, and single trials %d of %d", one[1], alone, recovered, len(secrets))
	}
}

func TestProgressAndCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last int64
	simulator := cheaters.Simulator{Trials: 1e9, Progress: func(done, total int64) {
		if last++; done != last || total != 3e9 {
			t.Errorf("call %d reports %d of %d", last, done, total)
		}
		if done == 10 {
			cancel()
		}
	}}
	if _, err := simulator.Sweep(ctx, sharing(2, 3, cheaters.Random), upTo(2)); !errors.Is(err, context.Canceled) || last < 10 {
		t.Errorf("after %d trials: %v", last, err)
	}
}

type forgeFunc func(rng *rand.Rand, own []shamir.Share) ([]shamir.Share, error)

func (forgeFunc) Name() string { return "custom" }

func (f forgeFunc) Forge(rng *rand.Rand, own []shamir.Share) ([]shamir.Share, error) {
	return f(rng, own)
}

func TestUnusualStrategies(t *testing.T) {
	other := newDeal(2, 9, 3, 500).shares
	for name, c := range map[string]struct {
		forge        forgeFunc
		liars, named int
	}{
		"the truth":     {func(_ *rand.Rand, own []shamir.Share) ([]shamir.Share, error) { return own, nil }, 0, 0},
		"only traces":   {func(_ *rand.Rand, own []shamir.Share) ([]shamir.Share, error) { return traces(own), nil }, 2, 0},
		"one share":     {func(_ *rand.Rand, own []shamir.Share) ([]shamir.Share, error) { return append(own[:1], own[0]), nil }, 1, 0},
		"another shape": {func(*rand.Rand, []shamir.Share) ([]shamir.Share, error) { return other[:2], nil }, 2, 2},
	} {
		s := sharing(3, 6, c.forge)
		s.Whole = true
		got := must(cheaters.Simulator{}.Trial(t.Context(), s, 2, 0))
		if len(got.Liars) != c.liars || len(got.Result.Named) != c.named || got.Result.Accused != nil ||
			got.Result.Secret != got.Secret || got.Bare.Secret != got.Secret || got.Plain.Secret != got.Secret {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestSimulatorRefuses(t *testing.T) {
	run := func(trials int, s cheaters.Scenario, liars int) string {
		_, err := cheaters.Simulator{Trials: trials}.Run(t.Context(), s, liars)
		return fmt.Sprint(err)
	}
	forging := func(f func(own []shamir.Share) []shamir.Share) string {
		return run(9, sharing(3, 5, forgeFunc(func(_ *rand.Rand, own []shamir.Share) ([]shamir.Share, error) { return f(own), nil })), 2)
	}
	usual := sharing(3, 5, cheaters.Random)
	for want, got := range map[string]string{
		"6 liars among 5 holders: use 0 to 5": run(1, usual, 6),
		"-1 liars":                            run(1, usual, -1),
		"use 1 or more":                       run(0, usual, 1),
		"no scenario":                         run(1, nil, 1),
		"NewRepair":                           run(1, new(cheaters.Repair), 0),
		"needs a Strategy":                    run(1, sharing(3, 5, nil), 1),
		"no strategy":                         run(1, sharing(3, 5, cheaters.Builtin("bribe")), 0),
		"send whole shares":                   run(1, sharing(3, 5, cheaters.Rest), 1),
		"threshold of 6":                      run(1, sharing(6, 5, cheaters.Random), 1),
		"returned 1 for 2":                    forging(func(own []shamir.Share) []shamir.Share { return own[:1] }),
		"an empty share":                      forging(func([]shamir.Share) []shamir.Share { return make([]shamir.Share, 2) }),
		"cleared one": forging(func(own []shamir.Share) []shamir.Share {
			defer own[0].Clear()
			return must(cheaters.Foreign.Forge(seeded(), own))
		}),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	failing := sharing(3, 5, forgeFunc(func(rng *rand.Rand, _ []shamir.Share) ([]shamir.Share, error) {
		return nil, fmt.Errorf("no. %d", rng.Uint64())
	}))
	if _, first := (cheaters.Simulator{}).Trial(t.Context(), failing, 1, 0); run(50, failing, 1) != first.Error() {
		t.Errorf("the error is not that of the first trial, %v", first)
	}
}
