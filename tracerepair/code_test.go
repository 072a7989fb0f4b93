package tracerepair

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// Everything is recomputed as the paper defines it, with the dual basis.
func TestRepairFollowsTheDefinitions(t *testing.T) {
	eachSmallCode(t, func(t *testing.T, rng *rand.Rand, c *Code) {
		f, z, helpers := c.Field(), c.Failed(), c.Helpers()
		lambda := func(a Elem) Elem {
			product := Elem(1)
			for _, b := range append([]Elem{z}, helpers...) {
				if b != a {
					product = f.Mul(product, f.Sub(a, b))
				}
			}
			return f.Inv(product)
		}
		poly := randomPoly(rng, c)
		eval := func(a Elem) (y Elem) {
			for i, coefficient := range poly {
				y = f.Add(y, f.Mul(coefficient, f.Pow(a, i)))
			}
			return y
		}
		traces, lost := send(c, poly)
		multipliers, scale := c.Multipliers(), f.Inv(lambda(z))
		for i, a := range helpers {
			l := f.Mul(lambda(a), scale)
			if multipliers[i] != l || traces[i] != f.Trace(f.Mul(f.Mul(l, eval(a)), f.Inv(f.Sub(a, z)))) {
				t.Fatalf("wrong multiplier or trace at %d", a)
			}
		}
		var byDualBasis Elem
		dual := must(f.DualBasis(f.Basis()))
		for j, u := range f.Basis() {
			for i, a := range helpers {
				byDualBasis = f.Sub(byDualBasis, f.Mul(dual[j], f.Mul(f.Trace(f.Mul(u, f.Sub(a, z))), traces[i])))
			}
		}
		if want, got := eval(z), must(c.Repair(traces)); lost != want || got != want || byDualBasis != want {
			t.Fatalf("lost %d, repaired %d, by the dual basis %d; want %d", lost, got, byDualBasis, want)
		}
	})
}

func TestRepairOfEveryNode(t *testing.T) {
	f, rng := must(NewField(3, 1, 3)), seeded()
	for z := range f.Size() {
		c := must(NewCode(f, f.MaxK(), Elem(z)))
		if traces, lost := send(c, randomPoly(rng, c)); must(c.Repair(traces)) != lost {
			t.Errorf("node %d is not repaired", z)
		}
	}
}

// spanOf returns a basis of the span of the trace words of all monomials.
func spanOf(c *Code) [][]Elem {
	var rows [][]Elem
	for i := range c.k {
		for _, u := range c.f.Basis() {
			word, _ := send(c, append(make([]Elem, i), u))
			rows = append(rows, word)
		}
	}
	return rows[:len(c.f.gf.Reduce(rows, firstInts(c.Len())))]
}

func TestDimensionAndMembership(t *testing.T) {
	t.Parallel()
	eachDimension(t, func(t *testing.T, rng *rand.Rand, c *Code) {
		span := spanOf(c)
		if got := must(c.Dimension()); got != len(span) {
			t.Fatalf("dimension %d, want %d", got, len(span))
		}
		sent, _ := send(c, randomPoly(rng, c))
		words := [][]Elem{sent, stage(rng, c, 1, 0, nil).traces}
		if larger, err := NewShortCode(c.f, c.k+1, c.Failed(), c.Helpers()); err == nil {
			nearMiss, _ := send(larger, randomPoly(rng, larger))
			words = append(words, nearMiss)
		}
		for _, word := range words {
			rest := slices.Clone(word)
			for _, row := range span {
				c.f.gf.AddMul(rest, row, c.f.gf.Neg(rest[slices.Index(row, 1)]))
			}
			if want := weightOf(rest) == 0; must(c.Contains(word)) != want {
				t.Errorf("Contains(%v) is not %v", word, want)
			}
		}
		outside := slices.Clone(span[0]) // the right spectrum, the wrong alphabet
		c.f.gf.Scale(outside, c.f.Basis()[1])
		if must(c.Contains(outside)) || must(c.Contains(sent[1:])) {
			t.Error("a word outside Bⁿ is taken for a codeword")
		}
	})
}

func TestLargeShortCodeRepairsButRefusesAMatrix(t *testing.T) {
	rng := seeded()
	c := shortCode(rng, must(NewField(2, 4, 3)), 1000, 100)
	traces, lost := send(c, randomPoly(rng, c))
	if must(c.Repair(traces)) != lost {
		t.Error("not repaired")
	}
	_, contains := c.Contains(traces)
	_, dimension := c.Dimension()
	_, decoder := c.Decoder(t.Context(), BCH)
	_, distance := c.Distance(t.Context())
	for _, err := range []error{contains, dimension, decoder, distance} {
		if !errors.Is(err, ErrInfeasible) {
			t.Errorf("got %v, want ErrInfeasible", err)
		}
	}
}
