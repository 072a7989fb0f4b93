package tracerepair

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// smallFields has every field of up to 81 elements.
var smallFields = [][3]int{
	{2, 1, 2}, {2, 1, 3}, {2, 1, 4}, {2, 1, 5}, {2, 1, 6}, {2, 2, 2}, {2, 2, 3}, {2, 3, 2},
	{3, 1, 2}, {3, 1, 3}, {3, 1, 4}, {3, 2, 2}, {5, 1, 2}, {7, 1, 2},
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(2023, 6)) }

func fullCode(p, m, t, k int) *Code { return must(NewCode(must(NewField(p, m, t)), k, 0)) }

// shortCode leaves out some random nodes, and fails another.
func shortCode(rng *rand.Rand, f *Field, k, leftOut int) *Code {
	var points []Elem
	for _, a := range rng.Perm(f.q)[leftOut:] {
		points = append(points, Elem(a))
	}
	return must(NewShortCode(f, k, points[0], points[1:]))
}

// eachSmallCode runs test, for each k in each small field, on a full-length
// code and on a short one, with random failed nodes.
func eachSmallCode(t *testing.T, test func(t *testing.T, rng *rand.Rand, c *Code)) {
	for _, p := range smallFields {
		f, rng := must(NewField(p[0], p[1], p[2])), seeded()
		for k := 1; k <= f.MaxK(); k++ {
			for _, c := range []*Code{
				must(NewCode(f, k, Elem(rng.IntN(f.q)))),
				shortCode(rng, f, k, min(f.MaxK()-k, 1+rng.IntN(f.b))),
			} {
				t.Run(fmt.Sprintf("%d,%d,%d/k=%d,n=%d", f.p, f.m, f.t, k, c.Len()), func(t *testing.T) { test(t, rng, c) })
			}
		}
	}
}

// eachDimension is eachSmallCode for slow tests. It still has every k in every field, but in fields
// of more than 27 elements it takes the full-length code and the short one in turns.
func eachDimension(t *testing.T, test func(t *testing.T, rng *rand.Rand, c *Code)) {
	eachSmallCode(t, func(t *testing.T, rng *rand.Rand, c *Code) {
		isFull := c.Len() == c.f.q-1
		if c.f.q <= 27 || c.k == c.f.MaxK() || isFull == (c.k%2 == 1) {
			test(t, rng, c)
		}
	})
}

func randomPoly(rng *rand.Rand, c *Code) []Elem {
	poly := make([]Elem, c.k)
	for i := range poly {
		poly[i] = Elem(rng.IntN(c.f.q))
	}
	return poly
}

// send returns the honest traces of poly, and the lost symbol.
func send(c *Code, poly []Elem) ([]Elem, Elem) {
	symbols, lost, err := c.Encode(poly)
	return must(c.Traces(must(symbols, err))), lost
}

// wordOf returns the traces of the sum of the given powers of x.
func wordOf(c *Code, exponents ...int) []Elem {
	poly := make([]Elem, c.k)
	for _, e := range exponents {
		poly[e] = 1
	}
	word, _ := send(c, poly)
	return word
}

// A scene is one repair with known culprits.
type scene struct {
	sent, traces  []Elem
	lost          Elem
	liars, erased []int
}

// stage corrupts a random codeword. With no aim the places and lies are random.
// With a codeword as aim, erasures and lies fall on its support first, and each
// lie is the value of sent+aim: all of them pull toward that codeword.
func stage(rng *rand.Rand, c *Code, errors, erasures int, aim []Elem) scene {
	var s scene
	s.sent, s.lost = send(c, randomPoly(rng, c))
	s.traces = slices.Clone(s.sent)
	order := rng.Perm(c.Len())
	if aim != nil {
		slices.SortStableFunc(order, func(i, j int) int { return int(min(aim[j], 1)) - int(min(aim[i], 1)) })
	}
	for _, i := range order[:erasures+errors] {
		lie := c.f.base[1+rng.IntN(c.f.b-1)]
		if aim != nil && aim[i] != 0 {
			lie = aim[i]
		}
		s.traces[i] = c.f.Add(s.traces[i], lie)
	}
	s.erased, s.liars = order[:erasures], slices.Sorted(slices.Values(order[erasures:erasures+errors]))
	return s
}

// mustRepair checks the symbol and the blame.
func (s scene) mustRepair(t testing.TB, d *Decoder) *Result {
	t.Helper()
	what := fmt.Sprintf("%s, %d errors, %d erasures", d.Method(), len(s.liars), len(s.erased))
	res, err := d.Decode(context.Background(), s.traces, s.erased)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	if !res.LiarsProved && d.Method() == ISD && res.Symbol == s.lost && res.Liars == nil {
		return res
	}
	if res.Symbol != s.lost || !res.LiarsProved || !slices.ContainsFunc(res.Codewords, func(w []Elem) bool { return slices.Equal(w, s.sent) }) {
		t.Fatalf("%s: repaired %d, want %d and the codeword sent", what, res.Symbol, s.lost)
	}
	honest := func(i int) bool { return s.traces[i] == s.sent[i] }
	if slices.ContainsFunc(res.Liars, honest) || len(res.Codewords) == 1 && !slices.Equal(res.Liars, s.liars) {
		t.Fatalf("%s: named %v, want %v", what, res.Liars, s.liars)
	}
	return res
}
