package subsets

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// walk returns each subset as a mask, and checks that its labels differ.
func walk(t *testing.T, s Space, budget int64) (masks []uint64) {
	for subset := range s.Walk(budget) {
		var mask, labels uint64
		for _, i := range subset {
			mask, labels = mask|1<<i, labels|1<<s.Labels[i]
		}
		if bits.OnesCount64(labels) != s.Size {
			t.Fatalf("%+v yields %v", s, subset)
		}
		masks = append(masks, mask)
	}
	return masks
}

func TestWalkListsEverySubsetInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		s := Space{Size: 1 + rng.IntN(5)}
		for range rng.IntN(11) {
			s.Labels = append(s.Labels, byte(rng.IntN(7)))
		}
		var want []uint64
		for mask := range uint64(1) << len(s.Labels) {
			var labels uint64
			for i, label := range s.Labels {
				labels |= mask >> i & 1 << label
			}
			if bits.OnesCount64(mask) == s.Size && bits.OnesCount64(labels) == s.Size {
				want = append(want, mask)
			}
		}
		if got := walk(t, s, 1000); !slices.Equal(got, want) || s.Count() != float64(len(want)) {
			t.Fatalf("%+v: got %b, want %b; count %v", s, got, want, s.Count())
		}
	}
}

func TestWalkSamplesWithinItsBudget(t *testing.T) {
	s := Space{Size: 5, Tiers: []int{3, 8}}
	for i := range 60 {
		s.Labels = append(s.Labels, byte(i%40))
	}
	for _, budget := range []int64{0, 1, 3, 1000} {
		got := walk(t, s, budget)
		if int64(len(got)) != budget || fmt.Sprint(got) != fmt.Sprint(walk(t, s, budget)) {
			t.Errorf("budget %d: %d subsets, or two walks differ", budget, len(got))
		}
		if budget == 1000 && (got[0] != 0b11111 || slices.Max(got) < 1<<59) {
			t.Error("a walk starts with the likeliest, and reaches the last claim")
		}
	}
}
