package line

import "github.com/sss/sss/internal/math/gf256"

// The range of t, the degree of F over B = GF(256) in a [Code].
const (
	MinParts = 2
	MaxParts = 8
)

// An element is an element of F = B[x]/(m), the coefficient of β⁰ first.
//
// Elements of F are only ever built from holder numbers, to fill matrices, so
// the arithmetic in this file is variable time. Shares meet those matrices in
// gf256.MatMul and nowhere else.
type element [MaxParts]byte

// A field is F for one t.
type field struct {
	t        int
	modulus  element            // m(x) − xᵗ
	norm     [256]byte          // m(i), the norm of β + i; never zero
	trace    [3 * MaxParts]byte // Tr(βᵉ)
	dual     [MaxParts]element  // Tr(βʲ·dual[l]) is 1 if j = l, else 0
	invSlope element            // 1/m′(β)
}

var fields = [MaxParts + 1]*field{
	2: newField(0x20, 1),                   // x² + x + 0x20
	3: newField(1, 1, 0),                   // x³ + x + 1
	4: newField(0x07, 1, 0, 1),             // x⁴ + x³ + x + 0x07
	5: newField(0x03, 1, 0, 0, 0),          // x⁵ + x + 0x03
	6: newField(0x31, 1, 1, 0, 0, 0),       // x⁶ + x² + x + 0x31
	7: newField(1, 1, 0, 0, 0, 0, 0),       // x⁷ + x + 1
	8: newField(0x0E, 1, 0, 1, 0, 0, 0, 0), // x⁸ + x³ + x + 0x0E
}

func newField(modulus ...byte) *field {
	f := &field{t: len(modulus)}
	copy(f.modulus[:], modulus)
	m := append(modulus, 1)

	for i := range f.norm {
		for e := f.t; e >= 0; e-- {
			f.norm[i] = gf256.MulVarTime(f.norm[i], byte(i)) ^ m[e]
		}
	}

	// Tr(z) is the trace of the matrix of multiplication by z.
	power := element{1}
	for e := range f.trace {
		z := power
		for j := range f.t {
			f.trace[e] ^= z[j]
			z = f.mulPointVarTime(z, 0)
		}
		power = f.mulPointVarTime(power, 0)
	}

	// In characteristic 2 only odd powers survive differentiation.
	var slope element
	for e := 1; e <= f.t; e += 2 {
		slope[e-1] = m[e]
	}
	f.invSlope = f.invVarTime(slope)

	// The dual of the power basis is bⱼ/m′(β), where m(x)/(x − β) = Σ bⱼxʲ.
	b := element{1}
	for j := f.t - 1; j >= 0; j-- {
		f.dual[j] = f.mulVarTime(b, f.invSlope)
		b = f.mulPointVarTime(b, 0)
		b[0] ^= m[j]
	}
	return f
}

// mulPointVarTime returns z·(β + i).
func (f *field) mulPointVarTime(z element, i byte) (y element) {
	top, below := z[f.t-1], byte(0)
	for r := range f.t {
		y[r] = below ^ gf256.MulVarTime(z[r], i) ^ gf256.MulVarTime(top, f.modulus[r])
		below = z[r]
	}
	return y
}

// divPointVarTime returns z/(β + i): the polynomial z + c·m has the root i when
// c = z(i)/m(i), and synthetic division does the rest.
func (f *field) divPointVarTime(z element, i byte) (y element) {
	var c byte
	for r := f.t - 1; r >= 0; r-- {
		c = gf256.MulVarTime(c, i) ^ z[r]
	}
	c = gf256.MulVarTime(c, gf256.InvVarTime(f.norm[i]))
	y[f.t-1] = c
	for r := f.t - 1; r > 0; r-- {
		y[r-1] = gf256.MulVarTime(y[r], i) ^ z[r] ^ gf256.MulVarTime(c, f.modulus[r])
	}
	return y
}

func (f *field) mulVarTime(a, b element) (y element) {
	for e := f.t - 1; e >= 0; e-- {
		y = f.mulPointVarTime(y, 0)
		for r := range f.t {
			y[r] ^= gf256.MulVarTime(a[r], b[e])
		}
	}
	return y
}

// invVarTime returns z^(|F|−2), whose exponent is 2 + 4 + … + |F|/2.
func (f *field) invVarTime(z element) element {
	y := element{1}
	for range 8*f.t - 1 {
		z = f.mulVarTime(z, z)
		y = f.mulVarTime(y, z)
	}
	return y
}

// traceShiftedVarTime returns Tr(βᵉ·z), for e ≤ 2t.
func (f *field) traceShiftedVarTime(z element, e int) (v byte) {
	for r := range f.t {
		v ^= gf256.MulVarTime(z[r], f.trace[e+r])
	}
	return v
}
