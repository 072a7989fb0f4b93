package tracerepair

import (
	"context"
	"fmt"
	"slices"
)

// Work limits of the search for the minimum distance, in field operations.
const (
	distanceLimit = 1 << 32 // for Code.Distance: some seconds
	probeLimit    = 1 << 25 // spent at most before a refusal
	rowLimit      = 1 << 28 // for a Row, divided by the dimension so that a table stays quick
)

// Distance returns the exact minimum distance of the repair-trace code. If that
// would take more than some seconds it returns [ErrInfeasible] early.
func (c *Code) Distance(ctx context.Context) (Distance, error) {
	row, err := c.formulas(ctx)
	if err != nil {
		return 0, err
	}
	d, err := c.distance(ctx, row.Proven(), distanceLimit)
	if err == nil && d == 0 {
		err = fmt.Errorf("%w: the exact distance for k = %d in %v is out of reach; it is at least %d",
			ErrInfeasible, c.k, c.f, row.Proven())
	}
	return d, err
}

// LightWord returns a nonzero codeword of low weight: the direction in which
// liars do the most harm. Its weight is the minimum distance whenever
// [Code.Distance] has to search for that, and never above [Row.Lightest].
func (c *Code) LightWord(ctx context.Context) ([]Elem, error) {
	row, err := c.formulas(ctx)
	if err != nil {
		return nil, err
	}
	word, _, err := c.lightest(ctx, row.Proven(), distanceLimit)
	return word, err
}

// distance returns the minimum distance, or 0 if that takes more than limit.
func (c *Code) distance(ctx context.Context, lower Distance, limit float64) (Distance, error) {
	if !c.short() {
		singleton := Distance(c.Len() - int(c.f.dimensions[c.k]) + 1)
		if lower == min(singleton, c.f.lightWeight(c.k)) {
			return lower, nil
		}
	}
	if c.basisWork() > min(limit/8, probeLimit) {
		return 0, nil
	}
	word, minimal, err := c.lightest(ctx, lower, limit)
	if !minimal {
		return 0, err
	}
	return Distance(weightOf(word)), nil
}

// lightest is the Brouwer–Zimmermann search. It lists the codewords by their
// weight w on information sets, until all that remain must be at least as heavy
// as the lightest seen. It reports whether it got that far.
func (c *Code) lightest(ctx context.Context, lower Distance, limit float64) (best []Elem, minimal bool, err error) {
	best = c.constructedWord()
	upper, probe := weightOf(best), min(limit/8, probeLimit)
	if upper == int(lower) || c.basisWork() > probe {
		return best, upper == int(lower), nil
	}
	n, dim := c.Len(), len(c.basis().rows)

	// floor(w) is the least weight of a word that weighs w or more on each set.
	// In a cyclic code the n shifts of one set cover each position dim times.
	sets := []echelon{c.basis()}
	floor := func(w int) int { return max(int(lower), (w*n+dim-1)/dim) }
	if c.short() {
		sets = c.informationSets(firstInts(n))
		floor = func(w int) int { return max(int(lower), w*len(sets)) }
	}
	work := func(w int) float64 { return float64(len(sets)*n) * c.f.combinations(dim, w) / float64(c.f.b-1) }

	spent := 0.0
	for w := 1; w <= dim && floor(w) < upper; w++ {
		total := spent
		for v := w; v <= dim && floor(v) < upper && total <= limit; v++ {
			total += work(v)
		}
		// A cheap round is worth trying anyway: a lighter word shortens the rest.
		if spent += work(w); total > limit && spent > probe {
			return best, false, nil
		}
		visit := func(word []Elem) bool {
			if weight := weightOf(word); weight < upper {
				best, upper = slices.Clone(word), weight
			}
			return floor(w) < upper && ctx.Err() == nil
		}
		for _, set := range sets {
			for i, row := range set.rows { // up to a scalar, the first coefficient is 1
				c.f.combine(row, set.rows[i+1:], w-1, visit)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
	}
	return best, true, nil
}

// lightWeight is the weight of constructedWord in a full-length code.
func (f *Field) lightWeight(k int) Distance {
	if k == 1 {
		return Distance(f.q - f.q/f.b)
	}
	return Distance(f.q - 1 - f.q/f.b*intPower(f.p, f.degeneracy(k)))
}

// constructedWord returns a light nonzero codeword that needs no search.
func (c *Code) constructedWord() []Elem {
	f, gf := c.f, c.f.gf
	poly := []Elem{1} // in x−z; its word is not zero, since it repairs to 1
	if j := f.degeneracy(c.k); j > 0 && !c.short() {
		// The word takes each of its values equally often, but one of its zeros is at
		// the failed node. Less a value, it has all its zeros among the helpers.
		word := c.traces(c.evaluate(f.degeneratePoly(j), c.offsets))
		value := slices.Max(word)
		for i, a := range word {
			word[i] = gf.Sub(a, value)
		}
		return word
	} else if c.k > 1 {
		// Tr(1/x + a) has q/|B| zeros when Tr(a) ≠ 0.
		poly = append(poly, Elem(slices.Index(f.trace, gf.Int(1))))
	}
	return c.traces(c.evaluate(poly, c.offsets))
}

// degeneratePoly returns an f of degree Pʲ+1 for which x ↦ Tr(f(x)/x) is
// GF(P)-linear of rank M−j, so that its word weighs q − Pʲ·q/|B|.
//
// Let Σ vᵢ·a^(Pⁱ) be the polynomial whose roots are a j-dimensional subspace V of
// B, and take f(x)/x = Σ gᵢ·x^(Pⁱ) with gᵢ^(P^(j−i)) = v_(j−i). The absolute
// trace of a·f(x)/x then vanishes for all x exactly when a is in V.
func (f *Field) degeneratePoly(j int) []Elem {
	gf := f.gf
	v := []Elem{1}
	for i := range j {
		// Adjoin a root r, a power of B's generator: v ← vᴾ − v(r)^(P−1)·v.
		r, at := gf.Exp(i*((f.q-1)/(f.b-1))), Elem(0)
		next := make([]Elem, len(v)+1)
		for e, a := range v {
			at = gf.Add(at, gf.Mul(a, gf.Pow(r, intPower(f.p, e))))
			next[e+1] = gf.Pow(a, f.p)
		}
		gf.AddMul(next, v, gf.Neg(gf.Pow(at, f.p-1)))
		v = next
	}
	poly := make([]Elem, intPower(f.p, j)+2)
	for i := range j + 1 {
		poly[intPower(f.p, i)+1] = gf.Pow(v[j-i], f.b/intPower(f.p, j-i))
	}
	return poly
}
