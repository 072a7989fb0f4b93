package tracerepair

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/sss/sss/internal/math/gfq"
)

// MaxFieldSize is the number of elements of the largest [Field].
const MaxFieldSize = gfq.MaxSize

// An Elem is an element of a [Field]: a number below its size, whose base-P
// digits are the coefficients of a polynomial modulo [Field.Modulus]. The
// sub-symbols are the elements listed by [Field.Base]; unless M = 1 they are
// not the smallest numbers.
type Elem = uint16

// A Field is the field of symbols F = GF(P^(M·T)) together with its subfield of
// sub-symbols B = GF(P^M). It is safe for concurrent use.
//
// Its arithmetic methods read their arguments modulo its size.
type Field struct {
	gf      *gfq.Field
	p, m, t int
	q, b    int    // |F| and |B|
	base    []Elem // B, in increasing order
	trace   []Elem // Tr(a) for each a

	// The cyclic structure of the full-length codes; see spectrum.go.
	birth      []int32
	dimensions []int32
	bchRuns    atomic.Pointer[[]zeroRun] // found on first use
}

// NewField returns GF(P^(M·T)) over GF(P^M). P is prime, M ≥ 1, T ≥ 2, and the
// field has at most [MaxFieldSize] elements.
func NewField(p, m, t int) (*Field, error) {
	const largestPrime = 251 // whose square is at most MaxFieldSize
	if p < 2 || p > largestPrime || !big.NewInt(int64(p)).ProbablyPrime(0) {
		return nil, fmt.Errorf("invalid field: P is %d; it must be a prime from 2 to %d", p, largestPrime)
	}
	maxDegree := 0
	for q := p; q <= MaxFieldSize; q *= p {
		maxDegree++
	}
	if m < 1 || m > maxDegree/2 {
		return nil, fmt.Errorf("invalid field: M is %d; with P = %d it must be from 1 to %d, since T is at least 2 and P^(M·T) at most %d",
			m, p, maxDegree/2, MaxFieldSize)
	}
	if t < 2 || t > maxDegree/m {
		return nil, fmt.Errorf("invalid field: T is %d; with P = %d and M = %d it must be from 2 to %d, since P^(M·T) is at most %d",
			t, p, m, maxDegree/m, MaxFieldSize)
	}

	gf := gfq.New(p, m*t)
	f := &Field{gf: gf, p: p, m: m, t: t, q: gf.Size(), b: intPower(p, m), trace: make([]Elem, gf.Size())}
	for i := range f.q {
		conjugate := Elem(i)
		for range t {
			f.trace[i] = gf.Add(f.trace[i], conjugate)
			conjugate = gf.Pow(conjugate, f.b)
		}
		if f.InBase(Elem(i)) {
			f.base = append(f.base, Elem(i))
		}
	}
	f.findSpectra()
	return f, nil
}

// Params returns the P, M and T that the field was made with.
func (f *Field) Params() (p, m, t int) { return f.p, f.m, f.t }

// String returns a name such as "GF(16)/GF(4)".
func (f *Field) String() string { return fmt.Sprintf("GF(%d)/GF(%d)", f.q, f.b) }

// Size returns q = |F|.
func (f *Field) Size() int { return f.q }

// SymbolBits returns ⌈log₂|F|⌉, the cost of downloading one symbol.
func (f *Field) SymbolBits() int { return bits.Len(uint(f.q - 1)) }

// TraceBits returns ⌈log₂|B|⌉, the cost of downloading one trace.
func (f *Field) TraceBits() int { return bits.Len(uint(f.b - 1)) }

// MaxK returns q − q/|B|, the largest dimension that traces can repair.
func (f *Field) MaxK() int { return f.q - f.q/f.b }

// Modulus returns the polynomial over GF(P) that defines F, constant term
// first: the least monic primitive one, read as a number in base P. So the
// class of x, which is Elem(P), generates the multiplicative group.
func (f *Field) Modulus() []Elem { return slices.Clone(f.gf.Modulus()) }

// Base returns the elements of B in increasing order, zero first.
func (f *Field) Base() []Elem { return slices.Clone(f.base) }

// InBase reports whether a is an element of B.
func (f *Field) InBase(a Elem) bool { return int(a) < f.q && f.gf.Pow(a, f.b) == a }

// Add returns a + b.
func (f *Field) Add(a, b Elem) Elem { return f.gf.Add(f.wrap(a), f.wrap(b)) }

// Sub returns a − b.
func (f *Field) Sub(a, b Elem) Elem { return f.gf.Sub(f.wrap(a), f.wrap(b)) }

// Mul returns a·b.
func (f *Field) Mul(a, b Elem) Elem { return f.gf.Mul(f.wrap(a), f.wrap(b)) }

// Inv returns 1/a, and 0 for a = 0.
func (f *Field) Inv(a Elem) Elem { return f.gf.Inv(f.wrap(a)) }

// Pow returns aᵉ, for any e. Of zero, only the zeroth power is not zero.
func (f *Field) Pow(a Elem, e int) Elem { return f.gf.Pow(f.wrap(a), e) }

// Trace returns Tr(a) = a + a^|B| + … + a^(|B|^(T−1)), an element of B.
func (f *Field) Trace(a Elem) Elem { return f.trace[f.wrap(a)] }

// Basis returns 1, x, …, x^(T−1), a basis of F over B.
func (f *Field) Basis() []Elem { return slices.Clone(f.gf.Powers()[:f.t]) }

// DualBasis returns the trace-dual of a basis u of F over B: the v for which
// Tr(uᵢ·vⱼ) is 1 if i = j and 0 if not. Then every a is Σ Tr(uᵢ·a)·vᵢ.
func (f *Field) DualBasis(u []Elem) ([]Elem, error) {
	if err := f.checkElems("the basis", u, f.t, f.t); err != nil {
		return nil, err
	}
	// Solve Σⱼ Tr(uᵢ·uⱼ)·vⱼ = uᵢ.
	rows := make([][]Elem, f.t)
	for i, a := range u {
		for _, b := range u {
			rows[i] = append(rows[i], f.trace[f.gf.Mul(a, b)])
		}
		rows[i] = append(rows[i], a)
	}
	if len(f.gf.Reduce(rows, firstInts(f.t))) < f.t {
		return nil, errors.New("not a basis: the elements are linearly dependent over the base field")
	}
	v := make([]Elem, f.t)
	for i, row := range rows {
		v[i] = row[f.t]
	}
	return v, nil
}

func (f *Field) wrap(a Elem) Elem { return Elem(int(a) % f.q) }

// checkElems checks that v holds from least to most elements of F.
func (f *Field) checkElems(what string, v []Elem, least, most int) error {
	switch {
	case least == most && len(v) != most:
		return fmt.Errorf("%s has %d elements; it must have %d", what, len(v), most)
	case len(v) < least || len(v) > most:
		return fmt.Errorf("%s has %d elements; it must have from %d to %d", what, len(v), least, most)
	}
	if i := slices.IndexFunc(v, func(a Elem) bool { return int(a) >= f.q }); i >= 0 {
		return fmt.Errorf("element %d of %s is outside GF(%d); it must be from 0 to %d", i, what, f.q, f.q-1)
	}
	return nil
}

func intPower(base, e int) int {
	x := 1
	for range e {
		x *= base
	}
	return x
}

// firstInts returns 0, 1, …, n−1.
func firstInts(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}
