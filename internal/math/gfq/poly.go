package gfq

import "slices"

// A polynomial is the slice of its coefficients, constant term first.

// Eval returns poly(x).
func (f *Field) Eval(poly []Elem, x Elem) (y Elem) {
	for _, c := range slices.Backward(poly) {
		y = f.Add(f.Mul(y, x), c)
	}
	return y
}

// EvalAll returns poly(g⁰), poly(g¹), …: the discrete Fourier transform. The
// polynomial has at most Size−1 coefficients.
func (f *Field) EvalAll(poly []Elem) []Elem {
	out := make([]Elem, f.n)
	f.transform(out, trim(poly), 1)
	return out
}

// transform evaluates the polynomial poly[0], poly[stride], … at the powers of
// g^stride, whose order is len(out). It is mixed-radix Cooley–Tukey, on
// a(x) = Σⱼ xʲ·aⱼ(xʳ) with r the least prime factor of that order.
func (f *Field) transform(out, poly []Elem, stride int) {
	if len(poly) <= stride {
		var c Elem
		if len(poly) > 0 {
			c = poly[0]
		}
		for i := range out {
			out[i] = c
		}
		return
	}
	r := 2
	for len(out)%r != 0 {
		r++
	}
	clear(out)
	part := make([]Elem, len(out)/r)
	for shift := 0; shift < min(r*stride, len(poly)); shift += stride {
		f.transform(part, poly[shift:], stride*r)
		twiddle := 0
		for block := range slices.Chunk(out, len(part)) {
			for i, a := range part {
				block[i] = f.Add(block[i], f.exp[int(f.log[a])+twiddle])
				if twiddle += shift; twiddle >= f.n {
					twiddle -= f.n
				}
			}
		}
	}
}

// roots returns the distinct roots of a nonzero polynomial.
func (f *Field) roots(poly []Elem) []Elem {
	poly = trim(poly)
	switch len(poly) {
	case 1:
		return nil
	case 2:
		return []Elem{f.Neg(f.Div(poly[0], poly[1]))}
	}
	var roots []Elem
	for x := range f.Size() {
		if f.Eval(poly, Elem(x)) == 0 {
			roots = append(roots, Elem(x))
		}
	}
	return roots
}

// timesLinear returns (x − root)·poly, reusing poly's storage.
func (f *Field) timesLinear(poly []Elem, root Elem) []Elem {
	if len(poly) == 0 {
		return poly
	}
	var below Elem
	c := f.Neg(root)
	for i, a := range poly {
		poly[i], below = f.Add(below, f.Mul(a, c)), a
	}
	return append(poly, below)
}

// plusMultiple returns a + c·xˢʰⁱᶠᵗ·b, reusing a's storage.
func (f *Field) plusMultiple(a, b []Elem, c Elem, shift int) []Elem {
	if len(b) == 0 || c == 0 {
		return a
	}
	if short := len(b) + shift - len(a); short > 0 {
		a = append(a, make([]Elem, short)...)
	}
	f.AddMul(a[shift:], b, c)
	return a
}

// trim drops leading zero coefficients.
func trim(poly []Elem) []Elem {
	for len(poly) > 0 && poly[len(poly)-1] == 0 {
		poly = poly[:len(poly)-1]
	}
	return poly
}
