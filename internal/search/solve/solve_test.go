package solve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
)

const secret = "correct horse"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// withLiars deals a k-of-n set. It returns the true shares, and a copy in which the first liars have
// random bytes in one part.
func withLiars(k, n, liars, part int) (dealt, handedIn []format.Share) {
	rng := rand.NewChaCha8([32]byte{})
	fill := func(rows ...[]byte) {
		for _, row := range rows {
			rng.Read(row)
		}
	}
	dealt = must(deal.Split(format.Scheme{Threshold: k, Holders: n}, format.Plain, []byte(secret), fill))
	for i, s := range dealt {
		s = must(s.Load())
		if i < liars {
			fill(must(s.Row(nil, 0, part)))
		}
		handedIn = append(handedIn, s)
	}
	return dealt, handedIn
}

func tracesOf(shares []format.Share) (traces []format.Share) {
	for _, s := range shares {
		traces = append(traces, s.Trace())
	}
	return traces
}

// groupsOf sorts the shares. Those without one of the given sources each come from a file of their own.
func groupsOf(shares []format.Share, sources ...Source) []*Group {
	var entries []verify.Entry
	for i, s := range shares {
		entries = append(entries, verify.Entry{Share: s})
		if i >= len(sources) {
			sources = append(sources, Source{File: fmt.Sprint(i)})
		}
	}
	return Groups(must(verify.Sort(context.Background(), entries, format.Set{}, true)), sources)
}

// checkResult checks that r gives the secret, and that just the first liars differ from it.
func checkResult(t *testing.T, r Result, liars int) {
	t.Helper()
	if !r.matches() {
		t.Fatal("nothing matched")
	}
	var out bytes.Buffer
	if err := r.Proof.Stream(t.Context(), &out, nil); err != nil || out.String() != secret {
		t.Errorf("got %q, %v", &out, err)
	}
	for c, differs := range r.Differs {
		if differs.Any() != (c < liars) {
			t.Errorf("claim %d differs in %+v", c, differs)
		}
	}
}

func TestDecodingReachesHalfTheDistanceAndNoFurther(t *testing.T) {
	// Nine traces of a 3-of-9 set correct two liars, and nine whole shares correct three.
	for liars, route := range []verify.Route{verify.FromTraces, verify.FromTraces, verify.FromTraces, verify.FromShares} {
		_, shares := withLiars(3, 9, liars, 0)
		s := Solver{Budget: -1}
		r := must(s.Solve(t.Context(), groupsOf(shares), Hints{}))
		checkResult(t, r, liars)
		if !r.Took[route] || !r.Proof.HasRests() || s.Tried != 0 {
			t.Errorf("%d liars: took %v, and tried %d subsets", liars, r.Took, s.Tried)
		}
	}
	_, shares := withLiars(3, 9, 4, 0)
	s := Solver{Budget: -1}
	if r := must(s.Solve(t.Context(), groupsOf(shares), Hints{})); r.matches() || !s.CutShort {
		t.Errorf("four liars: %+v", s)
	}
}

func TestAHolderWithTwoClaimsIsAnErasure(t *testing.T) {
	dealt, lies := withLiars(2, 5, 2, 0)
	s := Solver{Budget: -1}
	traces := tracesOf(slices.Concat(lies[:2], dealt))
	checkResult(t, must(s.Solve(t.Context(), groupsOf(traces), Hints{})), 2)
}

func TestTheSearchTriesEachSubsetOnceWithinItsBudget(t *testing.T) {
	const subsets = 126 // of 4 traces among 9
	for _, c := range []struct {
		liars           int
		budget, tried   int64
		found, cutShort bool
	}{
		{liars: 5, tried: subsets, found: true}, // The true subset is the last.
		{liars: 6, tried: subsets},
		{liars: 6, budget: subsets, tried: subsets},
		{liars: 6, budget: 49, tried: 49, cutShort: true},
	} {
		_, shares := withLiars(3, 9, c.liars, 0)
		s := Solver{Budget: c.budget}
		r := must(s.Solve(t.Context(), groupsOf(tracesOf(shares)), Hints{}))
		if r.matches() != c.found || s.Tried != c.tried || s.CutShort != c.cutShort {
			t.Errorf("%+v: %+v", c, s)
		}
		if c.found {
			checkResult(t, r, c.liars)
		}
	}
}

func TestTheSearchFindsTheRests(t *testing.T) {
	_, shares := withLiars(3, 7, 5, 1)
	var s Solver
	r := must(s.Solve(t.Context(), groupsOf(shares), Hints{}))
	checkResult(t, r, 5)
	if !r.Proof.HasRests() || s.Tried != 21 {
		t.Errorf("tried %d pairs among 7 shares", s.Tried)
	}
}

func TestHintsNeedNoBudget(t *testing.T) {
	dealt, shares := withLiars(3, 9, 6, 0)
	listing := func(shares []format.Share) *manifest.Manifest {
		var loaded []*manifest.Share
		for _, s := range shares {
			loaded = append(loaded, manifest.Load(s))
		}
		return manifest.Build(nil, loaded)
	}
	for name, hints := range map[string]Hints{
		"a trial":  {Good: map[int]int{6: 2, 7: 2, 8: 2}},
		"trusted":  {Trusted: listing(dealt)},
		"the last": {Carried: map[format.Set][]*manifest.Manifest{dealt[0].Set: {listing(shares), listing(dealt)}}},
	} {
		t.Run(name, func(t *testing.T) {
			s := Solver{Budget: -1}
			checkResult(t, must(s.Solve(t.Context(), groupsOf(shares), hints)), 6)
		})
	}
}

func TestATrialLeavesItsReserve(t *testing.T) {
	_, shares := withLiars(3, 9, 6, 0)
	s := Solver{Budget: 100}
	must(s.Trial(t.Context(), groupsOf(tracesOf(shares)), Hints{}, 0.75))
	if s.Left() != 0.75 || s.Tried != 0 || s.CutShort {
		t.Errorf("%+v", s)
	}
}

func TestACancelledSearchStops(t *testing.T) {
	_, shares := withLiars(9, 20, 12, 0)
	ctx, cancel := context.WithCancel(t.Context())
	s := Solver{Searching: func(int64, int64) { cancel() }}
	if _, err := s.Solve(ctx, groupsOf(tracesOf(shares)), Hints{}); !errors.Is(err, context.Canceled) || s.Tried > 90_000 {
		t.Errorf("error %v after %d subsets", err, s.Tried)
	}
}

func TestRanksAndLabels(t *testing.T) {
	dealt, lies := withLiars(2, 6, 6, 0)
	late := dealt[5]
	late.Holder = 9
	flood, guess := Source{File: "flood"}, Source{GuessAt: 1}
	g := groupsOf(
		[]format.Share{lies[0], lies[3], late, dealt[0], dealt[1], dealt[4], lies[4], dealt[5]},
		flood, flood, Source{File: "a"}, Source{File: "b"}, Source{File: "c"}, guess, guess, Source{GuessAt: 2},
	)[0]
	if got := g.labels(); !bytes.Equal(got, []byte{1, 4, 9, 1, 2, 0, 0, 3}) {
		t.Errorf("the labels are %v", got)
	}
	sorted, tiers := g.likeliestFirst([]int{0, 1, 2, 3, 4}, g.labels())
	if !slices.Equal(sorted, []int{4, 3, 2, 1, 0}) || !slices.Equal(tiers, []int{1, 2, 3, 4}) {
		t.Errorf("the order is %v, in tiers %v", sorted, tiers)
	}
}

func TestEachFileHasOneWeight(t *testing.T) {
	shares, _ := withLiars(2, 6, 0, 0)
	shares[0].Set.Holders, shares[1].Set.Holders, shares[2].Set.Holders = 7, 7, 8
	flood := Source{File: "flood"}
	var got []string
	for _, g := range groupsOf(shares, flood, flood, flood) {
		got = append(got, fmt.Sprint(g.set.Holders, ":", g.weight))
	}
	if !slices.Equal(got, []string{"6:3", "8:0.5", "7:0.5"}) {
		t.Errorf("the weights are %v", got)
	}
}

func TestGrantPassesOnWhatIsNotNeeded(t *testing.T) {
	bids := []*bid{{weight: 1, wanted: 1}, {weight: 2, wanted: 1}, {weight: 1, wanted: 0.1}}
	unused := grant(bids, 1)
	for i, want := range []float64{0.3, 0.6, 0.1} {
		if math.Abs(bids[i].granted-want) > 1e-9 || unused > 1e-9 {
			t.Errorf("bid %d got %v, want %v; %v is unused", i, bids[i].granted, want, unused)
		}
	}
	if got := allot([]space{{count: 10}, {count: 1000}, {count: math.Inf(1)}}, 101); !slices.Equal(got, []int64{10, 45, 46}) {
		t.Errorf("the spaces got %v", got)
	}
}

func TestDefaultBudget(t *testing.T) {
	for _, c := range []struct {
		k             int
		stripes, want int64
	}{{19, 2, 1 << 20}, {39, 1, 1 << 18}, {3, 5, 1 << 18}, {3, 1 << 20, 256}} {
		set := format.Set{Scheme: format.Scheme{Threshold: c.k, Parts: 2}, PartSize: c.stripes * format.StripeSize}
		if got := defaultBudget(set); got != c.want {
			t.Errorf("%+v: %d", c, got)
		}
	}
}

// For a small set, the line code keeps its matrices on the stack too.
func TestTestingASubsetAllocatesNothing(t *testing.T) {
	_, shares := withLiars(3, 9, 5, 0)
	w := groupsOf(shares)[0].newWorkers(1)[0]
	ctx := t.Context()
	for _, a := range []attempt{
		{payloadClaims: []int{0, 3, 5, 8}, routes: onlyTraces},
		{payloadClaims: []int{0, 3, 5}, routes: onlyShares},
	} {
		if n := testing.AllocsPerRun(10, func() { w.matchesFingerprint(ctx, a, 0) }); n > 0 {
			t.Errorf("%v allocations for %v", n, a.payloadClaims)
		}
	}
}
