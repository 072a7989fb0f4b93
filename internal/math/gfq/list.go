package gfq

import (
	"context"
	"slices"
	"sort"
)

// WeightedDegree returns the least δ for which the monomials xⁱyʲ with
// i + degree·j ≤ δ outnumber the n·μ(μ+1)/2 conditions of vanishing to order μ
// at n points. It needs 0 < degree < n, and n·μ < 2³¹.
func WeightedDegree(n, degree, mu int) int {
	conditions := int64(n) * int64(mu) * int64(mu+1) / 2
	return sort.Search(n*mu, func(delta int) bool {
		top := int64(delta / degree)
		return (top+1)*(2*int64(delta+1)-top*int64(degree))/2 > conditions
	})
}

// ListDecode is the Guruswami–Sudan algorithm with multiplicity mu. Its result
// includes every polynomial of at most the given degree that passes through
// more than δ/μ of the points (xs[i], ys[i]), where δ is [WeightedDegree]. It
// may include others. The xs are distinct, and 0 < degree < len(xs).
func (f *Field) ListDecode(ctx context.Context, xs, ys []Elem, degree, mu int) ([][]Elem, error) {
	q, err := f.interpolate(ctx, xs, ys, degree, mu)
	if err != nil {
		return nil, err
	}
	return f.yRoots(ctx, q, degree)
}

// A bivariate is Σⱼ q[j](x)·yʲ.
type bivariate [][]Elem

// A candidate is one element of the Gröbner basis in Kötter's algorithm.
type candidate struct {
	q      bivariate
	weight int    // (1, degree)-weighted degree
	taylor []Elem // taylor[b·μ+a] is the coefficient of (x−x₀)ᵃ(y−y₀)ᵇ, for a+b < μ
}

// interpolate returns a nonzero Q of least weighted degree that vanishes to
// order mu at every point, by Kötter's algorithm: one condition at a time, the
// lightest candidate that breaks it mends the others and takes a factor x−x₀.
func (f *Field) interpolate(ctx context.Context, xs, ys []Elem, degree, mu int) (bivariate, error) {
	delta := WeightedDegree(len(xs), degree, mu)
	basis := make([]*candidate, delta/degree+1)
	for j := range basis {
		basis[j] = &candidate{make(bivariate, len(basis)), j * degree, make([]Elem, mu*mu)}
		basis[j].q[j] = []Elem{1}
	}
	inX, inY := matrix(mu, delta+1), matrix(mu, len(basis))
	column := make([]Elem, len(basis))
	for i, x := range xs {
		f.expandPowers(inX, x)
		f.expandPowers(inY, ys[i])
		for _, c := range basis {
			for a := range mu {
				for j, poly := range c.q {
					column[j] = f.Dot(poly, inX[a])
				}
				for b := range mu - a {
					c.taylor[b*mu+a] = f.Dot(column, inY[b])
				}
			}
		}
		// (a−1, b) comes before (a, b), so a factor x−x₀ meets condition (a, b).
		for b := range mu {
			for a := range mu - b {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				basis = f.impose(basis, x, b*mu+a, mu, delta)
			}
		}
	}
	return slices.MinFunc(basis, func(a, b *candidate) int { return a.weight - b.weight }).q, nil
}

// impose makes taylor[at] zero in all candidates. One that grows heavier than
// delta is dropped: it could only ever mend heavier ones still.
func (f *Field) impose(basis []*candidate, x Elem, at, mu, delta int) []*candidate {
	least := -1
	for j, c := range basis {
		if c.taylor[at] != 0 && (least < 0 || c.weight < basis[least].weight) {
			least = j
		}
	}
	if least < 0 {
		return basis
	}
	pivot := basis[least]
	for _, c := range basis {
		if c == pivot || c.taylor[at] == 0 {
			continue
		}
		scale := f.Neg(f.Div(c.taylor[at], pivot.taylor[at]))
		f.AddMul(c.taylor, pivot.taylor, scale)
		for j, poly := range pivot.q {
			c.q[j] = f.plusMultiple(c.q[j], poly, scale, 0)
		}
	}
	if pivot.weight++; pivot.weight > delta {
		return slices.Delete(basis, least, least+1)
	}
	for j, poly := range pivot.q {
		pivot.q[j] = f.timesLinear(poly, x)
	}
	for row := range slices.Chunk(pivot.taylor, mu) {
		copy(row[1:], row)
		row[0] = 0
	}
	return basis
}

// expandPowers sets m[a][i] to the coefficient of (x−at)ᵃ in xⁱ, which is
// C(i, a)·atⁱ⁻ᵃ, by Pascal's rule.
func (f *Field) expandPowers(m [][]Elem, at Elem) {
	m[0][0] = 1
	for i := 1; i < len(m[0]); i++ {
		m[0][i] = f.Mul(m[0][i-1], at)
		for a := 1; a < len(m); a++ {
			m[a][i] = f.Add(f.Mul(m[a][i-1], at), m[a-1][i-1])
		}
	}
}

// yRoots returns a list that includes every p of at most the given degree with
// Q(x, p(x)) = 0, by Roth–Ruckenstein: p(0) is a root γ of Q(0, y), and the rest
// of p is a root of Q(x, γ + x·y). The list is no longer than Q's degree in y.
func (f *Field) yRoots(ctx context.Context, q bivariate, degree int) ([][]Elem, error) {
	type branch struct {
		q      bivariate
		prefix []Elem
	}
	var list [][]Elem
	for stack := []branch{{q: q}}; len(stack) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if len(b.prefix) > degree {
			list = append(list, b.prefix)
			continue
		}
		for _, root := range f.roots(b.q.divideOutX()) {
			stack = append(stack, branch{f.substitute(b.q, root), append(slices.Clip(b.prefix), root)})
		}
	}
	return list, nil
}

// divideOutX divides a nonzero q by the highest power of x that it can, in
// place, and returns the new q(0, y).
func (q bivariate) divideOutX() []Elem {
	order := -1
	for _, poly := range q {
		i := slices.IndexFunc(poly, func(c Elem) bool { return c != 0 })
		if i >= 0 && (order < 0 || i < order) {
			order = i
		}
	}
	atZero := make([]Elem, len(q))
	for j, poly := range q {
		if q[j] = trim(poly); len(q[j]) > 0 {
			q[j] = q[j][order:]
			atZero[j] = q[j][0]
		}
	}
	return atZero
}

// substitute returns q(x, root + x·y).
func (f *Field) substitute(q bivariate, root Elem) bivariate {
	out := make(bivariate, len(q))
	for j, poly := range q {
		out[j] = slices.Clone(poly)
	}
	for i := range out { // Horner's Taylor shift, y → y + root
		for j := len(out) - 2; j >= i; j-- {
			out[j] = f.plusMultiple(out[j], out[j+1], root, 0)
		}
		out[i] = slices.Insert(out[i], 0, make([]Elem, i)...)
	}
	return out
}

func matrix(rows, columns int) [][]Elem {
	return slices.Collect(slices.Chunk(make([]Elem, rows*columns), columns))
}
