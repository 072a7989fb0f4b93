package rule

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// estate is (1 and 1 of (2, 3, 4)) or (5 and 2 of (2, 3, 4)).
const estate Rule = "\x81\x02" + "\x82\x02\x01\x81\x03\x02\x03\x04" + "\x82\x02\x05\x82\x03\x02\x03\x04"

func TestARuleDecodes(t *testing.T) {
	tree := estate.Tree()
	last := tree.Nodes[len(tree.Nodes)-1]
	if tree.Holders() != 5 || len(tree.Nodes) != 13 || last.Holder != 4 || last.Slot != 1 || tree.Root.Children[1].Children[1].Gate != 5 {
		t.Errorf("got %+v, ending in %+v", tree, last)
	}
	if again, err := Encode(tree.Root); again != estate || err != nil {
		t.Errorf("it encodes as %x, %v", again, err)
	}
	if _, plain := estate.Plain(); plain || estate.Leaves(1) != 1 || estate.Leaves(3) != 2 || estate.Leaves(6) != 0 || estate.MostLeaves() != 2 {
		t.Error("its leaves are miscounted")
	}
	if k, plain := Threshold(3, 5).Plain(); k != 3 || !plain {
		t.Errorf("3 of 5 gives %d, %t", k, plain)
	}
}

func TestMalformedRulesAreRefused(t *testing.T) {
	for name, r := range map[string]Rule{
		"empty":              "",
		"a leaf alone":       "\x01",
		"cut short":          estate[:len(estate)-1],
		"cut within a gate":  "\x82\x02\x01\x82",
		"with more after it": estate + "\x01",
		"k of 0":             "\x80\x02\x01\x02",
		"k above m":          "\x83\x02\x01\x02",
		"one child":          "\x82\x02\x01\x81\x01\x02",
		"holder 0":           "\x82\x02\x01\x00",
		"out of order":       "\x82\x02\x02\x01",
		"one holder":         "\x82\x02\x01\x01",
		"65 leaves":          "\x82\x02\x01" + Threshold(2, 64),
	} {
		if r.IsValid() {
			t.Errorf("%s is valid", name)
		}
	}
	if !Threshold(2, 64).IsValid() {
		t.Error("64 leaves are not valid")
	}
}

func TestTracesOpenAGateOnlyWithAWholeValueAbove(t *testing.T) {
	tree := estate.Tree()
	for _, c := range []struct {
		have  Holdings
		parts int
		opens bool
	}{
		{Holdings{Shares: SetOf(1, 2)}, 2, true},
		{Holdings{Shares: SetOf(1), Traces: SetOf(2, 3, 4)}, 2, false}, // an "or" has only a trace
		{Holdings{Shares: SetOf(5), Traces: SetOf(2, 3, 4)}, 2, true},
		{Holdings{Shares: SetOf(5), Traces: SetOf(2, 3, 4)}, 3, false},
		{Holdings{Shares: SetOf(5, 2), Traces: SetOf(3)}, 2, false},
		{Holdings{Traces: All(5)}, 2, false},
	} {
		if got := tree.Opens(c.have, c.parts); got != c.opens {
			t.Errorf("%+v in %d parts: got %t", c.have, c.parts, got)
		}
	}
}

func TestGroupsAreThoseOfAnExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		tree := Random(random.IntN, 6, 12).Tree()
		q := Question{Parts: 2 + random.IntN(2), Steps: 1 << 16}
		q.Have.Traces = Set(random.Uint64() & random.Uint64())
		for range 8 {
			q.Offers = append(q.Offers, Offer{1 + random.IntN(tree.Holders()), random.IntN(3) > 0})
		}
		opens := func(offers Set) bool {
			have := q.Have
			for i := range offers.Each {
				have.Traces = have.Traces.With(q.Offers[i-1].Holder)
				if q.Offers[i-1].Whole {
					have.Shares = have.Shares.With(q.Offers[i-1].Holder)
				}
			}
			return tree.Opens(have, q.Parts)
		}
		var want []Set
		var members Set
		spare := pastLast - 1
		for s := range All(8) + 1 {
			if !opens(s) {
				spare = min(spare, 8-s.Len()-1)
			} else if !slices.ContainsFunc(s.Numbers(), func(i int) bool { return opens(s.Without(i)) }) {
				want = append(want, s)
				members |= s
			}
		}

		groups, _ := tree.Groups(q)
		var got []Set
		for rank := range groups.Count() {
			got = append(got, groups.At(rank))
		}
		slices.Sort(got)
		smallest := groups.Smallest(1000)
		inOrder := slices.IsSortedFunc(smallest, func(a, b Set) int { return a.Len() - b.Len() })
		if !slices.Equal(got, want) || !inOrder || !slices.Equal(slices.Sorted(slices.Values(smallest)), want) {
			t.Fatalf("%+v: got %b and %b, want %b", q, got, smallest, want)
		}
		if groups.Members() != members || groups.Spare() != spare {
			t.Fatalf("%+v: got members %b and spare %d, want %b and %d", q, groups.Members(), groups.Spare(), members, spare)
		}
	}
}

func TestALargeRuleIsCountedExactly(t *testing.T) {
	tree := Threshold(32, 64).Tree()
	groups, err := tree.GroupsAmong(All(64), 1<<16)
	if err != nil || groups.Count() != 1832624140942590534 || groups.Spare() != 32 || groups.Smallest(2)[1] != All(31).With(33) {
		t.Errorf("got %v", err)
	}
	if _, err := tree.GroupsAmong(All(64), 100); err != ErrTangled {
		t.Errorf("with few steps: %v", err)
	}
}

func TestWhoIsNeededAndWhoSuffices(t *testing.T) {
	tree := estate.Tree()
	if got := tree.Indispensable(SetOf(1, 2, 3)); got != SetOf(1) || tree.Indispensable(All(5)) != 0 || tree.Alone() != 0 {
		t.Errorf("got %b", got)
	}
	if got := Rule("\x81\x02\x01\x82\x02\x02\x03").Tree().Alone(); got != SetOf(1) {
		t.Errorf("got %b", got)
	}
}
