// Package gfq is arithmetic in any finite field of at most 2¹⁶ elements, with
// the polynomials, matrices and Reed–Solomon decoding steps built on it.
//
// It indexes tables by, and branches on, its operands: it is not for secrets.
package gfq

// MaxSize is the number of elements of the largest field.
const MaxSize = 1 << 16

// An Elem is a polynomial over GF(p) modulo the field's modulus, written as
// the number whose base-p digits are its coefficients.
type Elem = uint16

// A Field is GF(pᵈ). It is immutable.
type Field struct {
	p, n    int    // characteristic, and order of the multiplicative group
	modulus []Elem // monic and primitive, so the class g of x generates the group

	// log[0] is 2n and exp is zero from 2n on, so a product needs no branch.
	exp  []Elem
	log  []int32
	zech []int32 // zech[i] = log(1 + gⁱ) for i < 2n; nil when p = 2
}

// New returns GF(pᵈ) modulo its numerically least primitive polynomial. The
// caller checks that p is prime, d ≥ 1 and pᵈ ≤ MaxSize.
func New(p, d int) *Field {
	q := 1
	for range d {
		q *= p
	}
	n := q - 1
	f := &Field{p: p, n: n, exp: make([]Elem, 4*n+1), log: make([]int32, q)}
	tail := 1
	for tail%p == 0 || !f.fillPowers(tail) {
		tail++
	}
	for range d {
		f.modulus = append(f.modulus, Elem(tail%p))
		tail /= p
	}
	f.modulus = append(f.modulus, 1)

	copy(f.exp[n:2*n], f.exp[:n])
	f.log[0] = int32(2 * n)
	for i, a := range f.exp[:n] {
		f.log[a] = int32(i)
	}
	if p != 2 {
		f.zech = make([]int32, 2*n)
		for i, a := range f.exp[:2*n] {
			f.zech[i] = f.log[addDigits(p, int(a), 1, 1)]
		}
	}
	return f
}

// fillPowers lists the powers of x modulo xᵈ + tail in f.exp, and reports
// whether there are n of them.
func (f *Field) fillPowers(tail int) bool {
	q, a := f.n+1, 1
	for i := range f.n {
		if i > 0 && a == 1 {
			return false
		}
		f.exp[i] = Elem(a)
		if a *= f.p; a >= q {
			a = addDigits(f.p, a%q, tail, f.p-a/q)
		}
	}
	return a == 1
}

// addDigits returns a + c·b, digit by digit modulo p, for 0 < c < p.
func addDigits(p, a, b, c int) int {
	if p == 2 {
		return a ^ b
	}
	sum := 0
	for place := 1; a > 0 || b > 0; place *= p {
		sum += int((int64(a%p)+int64(c)*int64(b%p))%int64(p)) * place
		a, b = a/p, b/p
	}
	return sum
}

// Size returns the number of elements.
func (f *Field) Size() int { return f.n + 1 }

// Modulus returns the field's modulus, constant term first. Do not modify it.
func (f *Field) Modulus() []Elem { return f.modulus }

// Powers returns g⁰, g¹, …, all the nonzero elements. Do not modify it.
func (f *Field) Powers() []Elem { return f.exp[:f.n:f.n] }

// Exp returns gⁱ, for any i.
func (f *Field) Exp(i int) Elem { return f.exp[i%f.n+f.n] }

// Log returns the i in [0, Size−1) with gⁱ = a, for a ≠ 0.
func (f *Field) Log(a Elem) int { return int(f.log[a]) }

// Int returns 1 + … + 1, with i ≥ 0 terms.
func (f *Field) Int(i int) Elem { return Elem(i % f.p) }

// Add returns a + b.
func (f *Field) Add(a, b Elem) Elem {
	if f.p == 2 || a == 0 || b == 0 {
		return a ^ b
	}
	la := f.log[a] // a + b = a·(1 + b/a)
	return f.exp[la+f.zech[f.log[b]-la+int32(f.n)]]
}

// Neg returns −a.
func (f *Field) Neg(a Elem) Elem { return f.Mul(a, Elem(f.p-1)) }

// Sub returns a − b.
func (f *Field) Sub(a, b Elem) Elem { return f.Add(a, f.Neg(b)) }

// Mul returns a·b.
func (f *Field) Mul(a, b Elem) Elem { return f.exp[f.log[a]+f.log[b]] }

// Inv returns 1/a, and 0 for a = 0.
func (f *Field) Inv(a Elem) Elem {
	if a == 0 {
		return 0
	}
	return f.exp[f.n-int(f.log[a])]
}

// Div returns a/b, and 0 for b = 0.
func (f *Field) Div(a, b Elem) Elem { return f.Mul(a, f.Inv(b)) }

// Pow returns aᵉ, for any e. Of zero, only the zeroth power is not zero.
func (f *Field) Pow(a Elem, e int) Elem {
	if a == 0 && e != 0 {
		return 0
	}
	return f.Exp(int(int64(f.log[a]) * int64(e%f.n) % int64(f.n)))
}

// AddMul adds c·src to the start of dst, which is at least as long.
func (f *Field) AddMul(dst, src []Elem, c Elem) {
	if c == 0 {
		return
	}
	dst = dst[:len(src)]
	times, log := f.exp[f.log[c]:], f.log
	if f.p == 2 {
		for i, a := range src {
			dst[i] ^= times[log[a]]
		}
		return
	}
	for i, a := range src {
		dst[i] = f.Add(dst[i], times[log[a]])
	}
}

// Scale multiplies v by c in place.
func (f *Field) Scale(v []Elem, c Elem) {
	for i, a := range v {
		v[i] = f.Mul(a, c)
	}
}

// Dot returns Σ a[i]·b[i]; b is at least as long as a.
func (f *Field) Dot(a, b []Elem) (sum Elem) {
	b = b[:len(a)]
	exp, log := f.exp, f.log
	if f.p == 2 {
		for i, x := range a {
			sum ^= exp[log[x]+log[b[i]]]
		}
		return sum
	}
	// An addition is three dependent look-ups, so keep several in flight.
	var sums [8]Elem
	for i, x := range a {
		s := &sums[i%len(sums)]
		*s = f.Add(*s, exp[log[x]+log[b[i]]])
	}
	for _, s := range sums {
		sum = f.Add(sum, s)
	}
	return sum
}
