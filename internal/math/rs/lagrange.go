// Package rs interpolates and decodes Reed–Solomon codes over GF(256) whose
// symbols are rows of bytes: every byte column is a codeword, and a false row
// is false in the same position of all of them.
//
// Evaluation points are public, and must be distinct. Rows are secret.
package rs

import "github.com/sss/sss/internal/math/gf256"

// AppendWeights appends the barycentric weights wᵢ = 1/∏ⱼ(xᵢ − xⱼ), j ≠ i.
func AppendWeights(w, xs []byte) []byte {
	base := len(w)
	for range xs {
		w = append(w, 1)
	}
	// Each difference serves two products, and no product waits on itself.
	p := w[base:]
	for j, xj := range xs {
		for i, xi := range xs[:j] {
			p[i] = gf256.MulVarTime(p[i], xi^xj)
			p[j] = gf256.MulVarTime(p[j], xi^xj)
		}
	}
	for i := range p {
		p[i] = gf256.InvVarTime(p[i])
	}
	return w
}

// Lagrange sets row to the coefficients that take a polynomial's values at xs
// to its value at a, given the weights w of xs. It returns Z(a) = ∏(a − xᵢ).
func Lagrange(row, xs, w []byte, a byte) byte {
	z := byte(1)
	for _, x := range xs {
		z = gf256.MulVarTime(z, a^x)
	}
	// ℓᵢ(a) = Z(a)·wᵢ/(a − xᵢ), which is 0/0 = 1 at a = xᵢ.
	for i, x := range xs {
		if x == a {
			row[i] = 1
			continue
		}
		row[i] = gf256.MulVarTime(gf256.MulVarTime(z, w[i]), gf256.InvVarTime(a^x))
	}
	return z
}

// Evaluate sets dst[a] to the value at targets[a] of the polynomial of degree
// below len(xs) whose value at xs[i] is rows[i].
func Evaluate(dst [][]byte, targets, xs []byte, rows [][]byte) {
	w := AppendWeights(nil, xs)
	m := make([]byte, len(targets)*len(xs))
	for a, x := range targets {
		Lagrange(m[a*len(xs):], xs, w, x)
	}
	gf256.MatMul(dst, m, rows)
}

// Rows returns n zeroed rows of the given length, cut from one allocation.
func Rows(n, length int) [][]byte {
	buf := make([]byte, n*length)
	rows := make([][]byte, n)
	for i := range rows {
		rows[i] = buf[i*length : (i+1)*length : (i+1)*length]
	}
	return rows
}

// Clear zeroes every row, to its capacity.
func Clear(rows [][]byte) {
	for _, row := range rows {
		clear(row[:cap(row)])
	}
}

// Resize sets the length of each row, within its capacity.
func Resize(rows [][]byte, width int) {
	for i := range rows {
		rows[i] = rows[i][:width]
	}
}
