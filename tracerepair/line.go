package tracerepair

import (
	"errors"
	"fmt"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

// A Line is the repair-trace code punctured to the line β + B, where B is
// GF(256) and F = B(β) has degree t over it.
//
// A secret symbol s ∈ F is f(0) for a polynomial f over F of degree below k.
// Holder i, from 1 to 255, has the point αᵢ = β + i and the t parts
//
//	Tr(βʲ·f(αᵢ)/αᵢ),  j = 0 … t−1.
//
// Part 0 is the holder's trace. With m the minimal polynomial of β,
// g(i) = m(i)·traceᵢ is a polynomial over B of degree below K = k + t − 1, and
// s = g(β)/m′(β). So the traces form an MDS code: any K of them give s, and d
// of them correct ⌊(d−K)/2⌋ lies.
//
// The methods work on many symbols at once. A row holds one byte of each: a
// part is one row, and the secret is t rows, the coefficients of β⁰ first. All
// rows in a call have one length, and outputs must not overlap inputs. The time
// taken depends on holder numbers and on which rows are false, never on the
// bytes in them. A Line is safe for concurrent use.
type Line struct {
	k int
	f *extField
}

// NewLine returns the code for threshold k and t parts to a share.
func NewLine(k, t int) (*Line, error) {
	if k < 2 || k > 255 {
		return nil, fmt.Errorf("threshold %d is out of range: use 2 to 255", k)
	}
	if t < MinParts || t > MaxParts {
		return nil, fmt.Errorf("%d parts is out of range: use %d to %d", t, MinParts, MaxParts)
	}
	return &Line{k: k, f: extFields[t]}, nil
}

// lineStack sizes the scratch space that small sets keep off the heap.
const lineStack = 32

// RepairTraces sets secret from the traces of exactly K holders. It trusts
// them: see [Line.LocateTraces].
func (l *Line) RepairTraces(secret [][]byte, holders []byte, traces [][]byte) error {
	if err := l.check(holders, secret, traces); err != nil {
		return err
	}
	t, K := l.f.t, l.k+l.f.t-1
	if len(holders) != K || len(traces) != K || len(secret) != t {
		return fmt.Errorf("repair takes %d holders, a trace for each, and %d rows for the secret", K, t)
	}
	// s = g(β)/m′(β) = Σ traceᵢ·m(i)·wᵢ·Z/(αᵢ·m′(β)), where Z = ∏ αᵢ.
	z := l.f.invSlope
	for _, i := range holders {
		z = l.f.mulPoint(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, lineStack), holders)
	m := make([]byte, t*K)
	for n, i := range holders {
		column, scale := l.f.divPoint(z, i), gf256.MulVarTime(w[n], l.f.norm[i])
		for r := range t {
			m[r*K+n] = gf256.MulVarTime(column[r], scale)
		}
	}
	gf256.MatMul(secret, m, traces)
	return nil
}

// RepairShares sets secret from the whole shares of exactly k holders: parts
// holds the first holder's t rows, then the second's, and so on. It trusts
// them: see [Line.LocateShares].
func (l *Line) RepairShares(secret [][]byte, holders []byte, parts [][]byte) error {
	if err := l.check(holders, secret, parts); err != nil {
		return err
	}
	k, t := l.k, l.f.t
	if len(holders) != k || len(parts) != k*t || len(secret) != t {
		return fmt.Errorf("repair takes %d holders, %d parts for each, and %d rows for the secret", k, t, t)
	}
	// s = Σ wᵢ·Z·f(αᵢ)/αᵢ, where Z = ∏ αᵢ and f(αᵢ)/αᵢ = Σ partⱼ·dualⱼ.
	z := extElement{1}
	for _, i := range holders {
		z = l.f.mulPoint(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, lineStack), holders)
	m := make([]byte, t*k*t)
	for j := range t {
		column := l.f.mul(z, l.f.dual[j])
		for r := range t {
			for n := range holders {
				m[r*k*t+n*t+j] = gf256.MulVarTime(column[r], w[n])
			}
		}
	}
	gf256.MatMul(secret, m, parts)
	return nil
}

// Extend computes one part for each of the target holders, into dst, from the
// secret and the same part of the k−1 holders in basis, given in rows.
//
// Drawing the basis's rows at random and extending each part deals a fresh
// sharing; extending from honest holders tells what every other was dealt.
func (l *Line) Extend(dst [][]byte, targets []byte, part int, secret [][]byte, basis []byte, rows [][]byte) error {
	if err := l.check(basis, secret, rows, dst); err != nil {
		return err
	}
	t := l.f.t
	if len(basis) != l.k-1 || len(rows) != l.k-1 || len(secret) != t || len(dst) != len(targets) {
		return fmt.Errorf("extending takes %d secret rows, %d holders with a row each, and a row per target", t, l.k-1)
	}
	if part < 0 || part >= t {
		return fmt.Errorf("part %d is out of range: use 0 to %d", part, t-1)
	}
	// Interpolating f through 0 and the basis, with Z(x) = ∏(x − i), gives
	//
	//	f(αₐ)/αₐ = s·Z(a)/(Z(β)·αₐ) + Σ ℓᵢ(a)·f(αᵢ)/αᵢ.
	//
	// Z(a) and the Lagrange coefficients ℓᵢ(a) lie in B and pass through Tr,
	// so the parts do not mix.
	z := extElement{1}
	for _, i := range basis {
		z = l.f.divPoint(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, lineStack), basis)
	width := t + len(basis)
	m := make([]byte, len(targets)*width)
	for n, a := range targets {
		if a == 0 {
			return errLineHolders
		}
		row := m[n*width:][:width]
		scale, c := rs.Lagrange(row[t:], basis, w, a), l.f.divPoint(z, a)
		for r := range t {
			row[r] = gf256.MulVarTime(scale, l.f.traceShifted(c, part+r))
		}
	}
	gf256.MatMul(dst, m, append(append(make([][]byte, 0, lineStack), secret...), rows...))
	return nil
}

// LocateTraces returns the indices of the false traces among those of d ≥ K
// holders. If no codeword is within ⌊(d−K)/2⌋ traces of them, it returns
// [ErrTooManyErrors]. With more liars than that it can also blame the honest,
// which no decoder can rule out.
func (l *Line) LocateTraces(holders []byte, traces [][]byte) ([]int, error) {
	if err := l.check(holders, traces); err != nil {
		return nil, err
	}
	K := l.k + l.f.t - 1
	if len(holders) < K || len(traces) != len(holders) {
		return nil, fmt.Errorf("decoding takes at least %d holders, and a trace for each", K)
	}
	scale := make([]byte, len(holders))
	for n, i := range holders {
		scale[n] = l.f.norm[i]
	}
	locator := rs.NewLocator(holders, scale, K)
	if !locator.Feed(traces) {
		return nil, ErrTooManyErrors
	}
	return locator.Wrong(), nil
}

// LocateShares is [Line.LocateTraces] for the whole shares of d ≥ k holders,
// laid out as for [Line.RepairShares]. Its radius is ⌊(d−k)/2⌋.
func (l *Line) LocateShares(holders []byte, parts [][]byte) ([]int, error) {
	if err := l.check(holders, parts); err != nil {
		return nil, err
	}
	t := l.f.t
	if len(holders) < l.k || len(parts) != len(holders)*t {
		return nil, fmt.Errorf("decoding takes at least %d holders, and %d parts for each", l.k, t)
	}
	// f(β + i) is a polynomial in i of degree below k, and i lies in B. So each
	// coordinate of f(αᵢ) = αᵢ·Σ partⱼ·dualⱼ is a Reed–Solomon codeword over B.
	toCoordinates := rs.Rows(len(holders), t*t)
	for n, i := range holders {
		l.toCoordinates(toCoordinates[n], i)
	}
	length, step := len(parts[0]), rs.Window/t
	values := rs.Rows(len(holders), t*min(length, step))
	defer rs.Clear(values)
	locator := rs.NewLocator(holders, nil, l.k)
	var dst, src [MaxParts][]byte
	for lo := 0; lo < length; lo += step {
		width := min(step, length-lo)
		for n := range holders {
			values[n] = values[n][:t*width]
			for j := range t {
				dst[j], src[j] = values[n][j*width:][:width], parts[n*t+j][lo:][:width]
			}
			gf256.MatMul(dst[:t], toCoordinates[n], src[:t])
		}
		if !locator.Feed(values) {
			return nil, ErrTooManyErrors
		}
	}
	return locator.Wrong(), nil
}

// Value sets the t rows of dst to the coordinates of f(αᵢ), given holder i's t parts. Each
// is a polynomial in i over B, of degree below k.
func (l *Line) Value(dst [][]byte, holder byte, parts [][]byte) error {
	if err := l.check([]byte{holder}, dst, parts); err != nil {
		return err
	} else if len(dst) != l.f.t || len(parts) != l.f.t {
		return fmt.Errorf("a value takes %d parts, and has as many rows", l.f.t)
	}
	gf256.MatMul(dst, l.toCoordinates(make([]byte, l.f.t*l.f.t), holder), parts)
	return nil
}

// toCoordinates fills in the matrix that takes a holder's parts to f(αᵢ) = αᵢ·Σ partⱼ·dualⱼ.
func (l *Line) toCoordinates(m []byte, holder byte) []byte {
	t := l.f.t
	for j := range t {
		column := l.f.mulPoint(l.f.dual[j], holder)
		for r := range t {
			m[r*t+j] = column[r]
		}
	}
	return m
}

var errLineHolders = errors.New("holder numbers must be distinct, from 1 to 255")

// check vets what all methods require: distinct holders, rows of one length.
func (l *Line) check(holders []byte, groups ...[][]byte) error {
	if l == nil || l.f == nil {
		return errors.New("a Line must come from NewLine")
	}
	seen := [256]bool{0: true}
	for _, i := range holders {
		if seen[i] {
			return errLineHolders
		}
		seen[i] = true
	}
	length := -1
	for _, rows := range groups {
		for _, row := range rows {
			if length >= 0 && len(row) != length {
				return errors.New("all rows must have the same length")
			}
			length = len(row)
		}
	}
	return nil
}
