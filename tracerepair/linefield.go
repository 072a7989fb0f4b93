package tracerepair

import "github.com/sss/sss/internal/math/gf256"

// The range of t, the degree of F over B = GF(256) in a [Line].
const (
	MinParts = 2
	MaxParts = 8
)

// An extElement is an element of F = B[x]/(m), the coefficient of β⁰ first.
//
// Elements of F are only ever built from holder numbers, to fill matrices, so
// the arithmetic in this file is variable time. Shares meet those matrices in
// gf256.MatMul and nowhere else.
type extElement [MaxParts]byte

// An extField is F for one t.
type extField struct {
	t        int
	modulus  extElement           // m(x) − xᵗ
	norm     [256]byte            // m(i), the norm of β + i; never zero
	trace    [3 * MaxParts]byte   // Tr(βᵉ)
	dual     [MaxParts]extElement // Tr(βʲ·dual[l]) is 1 if j = l, else 0
	invSlope extElement           // 1/m′(β)
}

var extFields = [MaxParts + 1]*extField{
	2: extNewField(0x20, 1),                   // x² + x + 0x20
	3: extNewField(1, 1, 0),                   // x³ + x + 1
	4: extNewField(0x07, 1, 0, 1),             // x⁴ + x³ + x + 0x07
	5: extNewField(0x03, 1, 0, 0, 0),          // x⁵ + x + 0x03
	6: extNewField(0x31, 1, 1, 0, 0, 0),       // x⁶ + x² + x + 0x31
	7: extNewField(1, 1, 0, 0, 0, 0, 0),       // x⁷ + x + 1
	8: extNewField(0x0E, 1, 0, 1, 0, 0, 0, 0), // x⁸ + x³ + x + 0x0E
}

func extNewField(modulus ...byte) *extField {
	f := &extField{t: len(modulus)}
	copy(f.modulus[:], modulus)
	m := append(modulus, 1)

	for i := range f.norm {
		for e := f.t; e >= 0; e-- {
			f.norm[i] = gf256.MulVarTime(f.norm[i], byte(i)) ^ m[e]
		}
	}

	// Tr(z) is the trace of the matrix of multiplication by z.
	power := extElement{1}
	for e := range f.trace {
		z := power
		for j := range f.t {
			f.trace[e] ^= z[j]
			z = f.mulPoint(z, 0)
		}
		power = f.mulPoint(power, 0)
	}

	// In characteristic 2 only odd powers survive differentiation.
	var slope extElement
	for e := 1; e <= f.t; e += 2 {
		slope[e-1] = m[e]
	}
	f.invSlope = f.inv(slope)

	// The dual of the power basis is bⱼ/m′(β), where m(x)/(x − β) = Σ bⱼxʲ.
	b := extElement{1}
	for j := f.t - 1; j >= 0; j-- {
		f.dual[j] = f.mul(b, f.invSlope)
		b = f.mulPoint(b, 0)
		b[0] ^= m[j]
	}
	return f
}

// mulPoint returns z·(β + i).
func (f *extField) mulPoint(z extElement, i byte) (y extElement) {
	top, below := z[f.t-1], byte(0)
	for r := range f.t {
		y[r] = below ^ gf256.MulVarTime(z[r], i) ^ gf256.MulVarTime(top, f.modulus[r])
		below = z[r]
	}
	return y
}

// divPoint returns z/(β + i): the polynomial z + c·m has the root i when
// c = z(i)/m(i), and synthetic division does the rest.
func (f *extField) divPoint(z extElement, i byte) (y extElement) {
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

func (f *extField) mul(a, b extElement) (y extElement) {
	for e := f.t - 1; e >= 0; e-- {
		y = f.mulPoint(y, 0)
		for r := range f.t {
			y[r] ^= gf256.MulVarTime(a[r], b[e])
		}
	}
	return y
}

// inv returns z^(|F|−2), whose exponent is 2 + 4 + … + |F|/2.
func (f *extField) inv(z extElement) extElement {
	y := extElement{1}
	for range 8*f.t - 1 {
		z = f.mul(z, z)
		y = f.mul(y, z)
	}
	return y
}

// traceShifted returns Tr(βᵉ·z), for e ≤ 2t.
func (f *extField) traceShifted(z extElement, e int) (v byte) {
	for r := range f.t {
		v ^= gf256.MulVarTime(z[r], f.trace[e+r])
	}
	return v
}
