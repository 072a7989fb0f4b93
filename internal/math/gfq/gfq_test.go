package gfq

import (
	"math/rand/v2"
	"slices"
	"testing"
)

var testFields = [][2]int{{2, 2}, {2, 4}, {2, 7}, {3, 2}, {3, 4}, {5, 2}, {7, 2}, {13, 1}}

func randomElems(rng *rand.Rand, f *Field, n int) []Elem {
	v := make([]Elem, n)
	for i := range v {
		v[i] = Elem(rng.IntN(f.Size()))
	}
	return v
}

// schoolbook adds and multiplies as polynomials over GF(p), with no tables.
func schoolbook(f *Field, a, b Elem) (sum, product Elem) {
	p, d := f.p, len(f.modulus)-1
	x, y, z := make([]int, d), make([]int, d), make([]int, 2*d)
	for i := range d {
		x[i], y[i] = int(a)%p, int(b)%p
		a, b = a/Elem(p), b/Elem(p)
	}
	for i := range x {
		for j := range y {
			z[i+j] += x[i] * y[j]
		}
	}
	for i := 2*d - 1; i >= d; i-- {
		c := p - z[i]%p
		for j, m := range f.modulus {
			z[i-d+j] += c * int(m)
		}
	}
	for i := d - 1; i >= 0; i-- {
		sum, product = sum*Elem(p)+Elem((x[i]+y[i])%p), product*Elem(p)+Elem(z[i]%p)
	}
	return sum, product
}

func TestArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, pd := range append([][2]int{{2, 16}, {3, 10}, {251, 2}}, testFields...) {
		f := New(pd[0], pd[1])
		check := func(a, b Elem) {
			sum, product := schoolbook(f, a, b)
			if f.Add(a, b) != sum || f.Mul(a, b) != product || f.Sub(sum, b) != a ||
				b != 0 && (f.Div(product, b) != a || f.Pow(b, -2) != f.Inv(f.Mul(b, b))) || f.Pow(a, f.Size()) != a {
				t.Fatalf("GF(%d): wrong arithmetic on %d and %d", f.Size(), a, b)
			}
		}
		for a := range f.Size() {
			check(Elem(a), Elem(rng.IntN(f.Size())))
			for b := 0; f.Size() <= 128 && b < f.Size(); b++ {
				check(Elem(a), Elem(b))
			}
		}
	}
}

func TestEvalAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, pd := range testFields {
		f := New(pd[0], pd[1])
		for length := range f.Size() {
			poly := randomElems(rng, f, length)
			for i, y := range f.EvalAll(poly) {
				if y != f.Eval(poly, f.Exp(i)) {
					t.Fatalf("GF(%d), %d coefficients: wrong value at g^%d", f.Size(), length, i)
				}
			}
		}
	}
}

func TestErrata(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, pd := range testFields {
		f := New(pd[0], pd[1])
		for range 100 {
			syndromes := make([]Elem, rng.IntN(f.n))
			erasures := rng.IntN(len(syndromes) + 1)
			errors := rng.IntN((len(syndromes)-erasures)/2 + 1)
			want, known := make([]Elem, f.n), []Elem{}
			for j, i := range rng.Perm(f.n)[:erasures+errors] {
				want[i] = Elem(rng.IntN(f.Size()))
				if j < erasures {
					known = append(known, f.Exp(i))
				}
			}
			copy(syndromes, f.EvalAll(want))
			if got, err := f.Errata(t.Context(), syndromes, known); err != nil || !slices.Equal(got, want) {
				t.Fatalf("GF(%d), %d errors, %d erasures: got %v, %v; want %v", f.Size(), errors, erasures, got, err, want)
			}
		}
	}
}

// The list is compared with a search through all polynomials, on words spliced
// from several of them.
func TestListDecodeFindsAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	longest := 0
	for _, pd := range [][2]int{{2, 4}, {3, 2}, {13, 1}} {
		f := New(pd[0], pd[1])
		q, xs := f.Size(), append([]Elem{0}, f.Powers()...)
		for trial := range 48 {
			degree, mu := 1+trial%2, 1+trial/2%6
			ys := make([]Elem, q)
			for piece := range slices.Chunk(rng.Perm(q), q/(2+rng.IntN(2))+1) {
				poly := randomElems(rng, f, degree+1)
				for _, i := range piece {
					ys[i] = f.Eval(poly, xs[i])
				}
			}
			list, err := f.ListDecode(t.Context(), xs, ys, degree, mu)
			if err != nil {
				t.Fatal(err)
			}
			near, delta := 0, WeightedDegree(q, degree, mu)
			for v := range []int{1: q * q, 2: q * q * q}[degree] {
				poly, agree := []Elem{Elem(v % q), Elem(v / q % q), Elem(v / q / q)}[:degree+1], 0
				for i, x := range xs {
					if f.Eval(poly, x) == ys[i] {
						agree++
					}
				}
				if mu*agree <= delta {
					continue
				}
				near++
				if !slices.ContainsFunc(list, func(p []Elem) bool { return slices.Equal(p, poly) }) {
					t.Fatalf("GF(%d), μ=%d: %v agrees in %d places but is not in %v", q, mu, poly, agree, list)
				}
			}
			longest = max(longest, near)
		}
	}
	if longest < 3 {
		t.Errorf("the longest list had %d members, too few to exercise branching", longest)
	}
}
