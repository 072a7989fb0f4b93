package tracerepair

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTraceAndDualBasis(t *testing.T) {
	rng := seeded()
	for _, p := range append([][3]int{{2, 4, 3}, {2, 8, 2}, {3, 2, 5}, {251, 1, 2}}, smallFields...) {
		f := must(NewField(p[0], p[1], p[2]))
		base, u := f.Base(), f.Basis()
		scale := Elem(1 + rng.IntN(f.Size()-1))
		for i := range u {
			u[i] = f.Mul(u[i], scale)
		}
		v := must(f.DualBasis(u))
		hits := map[Elem]int{}
		for i := range f.Size() {
			a, b, c := Elem(i), Elem(rng.IntN(f.Size())), base[rng.IntN(len(base))]
			hits[f.Trace(a)]++
			if f.Trace(f.Add(f.Mul(c, a), b)) != f.Add(f.Mul(c, f.Trace(a)), f.Trace(b)) || f.Trace(f.Pow(a, len(base))) != f.Trace(a) {
				t.Fatalf("%v: the trace is not B-linear and invariant at %d", f, a)
			}
			for j := range u {
				a = f.Sub(a, f.Mul(f.Trace(f.Mul(u[j], Elem(i))), v[j]))
			}
			if a != 0 {
				t.Fatalf("%v: the dual basis does not rebuild %d", f, i)
			}
		}
		for _, c := range base {
			if hits[c] != f.Size()/intPower(p[0], p[1]) {
				t.Fatalf("%v: %d is the trace of %d elements", f, c, hits[c])
			}
		}
		u[1] = f.Mul(u[0], base[len(base)-1])
		if _, err := f.DualBasis(u); err == nil {
			t.Errorf("%v: dependent elements were taken for a basis", f)
		}
	}
}

// The numbers that stand for elements are part of the API.
func TestModulus(t *testing.T) {
	for p, want := range map[[3]int][]Elem{{2, 2, 2}: {1, 1, 0, 0, 1}, {5, 1, 2}: {2, 1, 1}} {
		if got := must(NewField(p[0], p[1], p[2])).Modulus(); !slices.Equal(got, want) {
			t.Errorf("%v: modulus %v, want %v", p, got, want)
		}
	}
}

func TestImpossibleParametersGiveTheRange(t *testing.T) {
	ctx, c := t.Context(), fullCode(5, 1, 2, 2)
	f, d, word := c.Field(), must(c.Decoder(ctx, Best)), make([]Elem, 24)
	fails := func(_ any, err error) error { return err }
	_, _, tooLong := c.Encode(make([]Elem, 3))
	for _, tt := range []struct {
		err  error
		want string
	}{
		{fails(NewField(4, 1, 2)), "a prime from 2 to 251"},
		{fails(NewField(1, 1, 2)), "a prime from 2 to 251"},
		{fails(NewField(-3, 1, 2)), "a prime from 2 to 251"},
		{fails(NewField(257, 1, 2)), "a prime from 2 to 251"},
		{fails(NewField(2, 0, 2)), "from 1 to 8"},
		{fails(NewField(2, math.MaxInt, 2)), "from 1 to 8"},
		{fails(NewField(2, 4, 1)), "from 2 to 4"},
		{fails(NewField(2, 4, 5)), "from 2 to 4"},
		{fails(NewField(3, 2, math.MaxInt)), "from 2 to 5"},
		{fails(NewCode(f, 0, 0)), "from 1 to 20"},
		{fails(NewCode(f, 21, 0)), "from 1 to 20"},
		{fails(NewCode(f, 2, 25)), "from 0 to 24"},
		{fails(NewShortCode(f, 2, 0, []Elem{1, 2, 3, 4, 5})), "from 6 to 24"},
		{fails(NewShortCode(f, 2, 0, []Elem{1, 2, 3, 4, 5, 5})), "5 appears twice"},
		{fails(NewShortCode(f, 2, 6, []Elem{1, 2, 3, 4, 5, 6})), "6 appears twice"},
		{fails(NewShortCode(f, 2, 0, []Elem{1, 2, 3, 4, 5, 25})), "from 0 to 24"},
		{tooLong, "from 0 to 2"},
		{fails(f.DualBasis(nil)), "must have 2"},
		{fails(c.Traces(word[1:])), "must have 24"},
		{fails(c.Repair(append(word[1:], 99))), "from 0 to 24"},
		{fails(c.Decoder(ctx, "magic")), "best degree lifted bch gs exact"},
		{fails(c.ListDecoder(ctx, 0)), "from 1 to"},
		{fails(fullCode(5, 1, 2, 6).Decoder(ctx, Degree)), "from 1 to 5"},
		{fails(fullCode(5, 1, 2, 6).Decoder(ctx, GuruswamiSudan)), "from 1 to 5"},
		{fails(shortCode(seeded(), f, 1, 5).Decoder(ctx, Degree)), "at least 20 helpers"},
		{fails(d.Decode(ctx, word[1:], nil)), "must be 24"},
		{fails(d.Decode(ctx, word, []int{24})), "from 0 to 23"},
		{fails(d.Decode(ctx, word, []int{3, 3})), "listed twice"},
		{fails(d.Decode(ctx, word, firstInts(24))), "needs 6"},
	} {
		if tt.err == nil || !strings.Contains(tt.err.Error(), tt.want) {
			t.Errorf("got %v, want an error with %q", tt.err, tt.want)
		}
	}
}
