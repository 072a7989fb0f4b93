// Package line is the code in which secrets are shared: the repair-trace code of Guruswami and
// Wootters, punctured to a line. It knows nothing of files or fingerprints. Package tracerepair
// exports it as tracerepair.Line.
package line

import (
	"errors"
	"fmt"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

// A Code is the repair-trace code punctured to the line β + B, where B is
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
// bytes in them. A Code is safe for concurrent use.
type Code struct {
	k int
	f *field
}

// New returns the code for threshold k and t parts to a share.
func New(k, t int) (*Code, error) {
	if k < 2 || k > 255 {
		return nil, fmt.Errorf("threshold %d is out of range: use 2 to 255", k)
	}
	if t < MinParts || t > MaxParts {
		return nil, fmt.Errorf("%d parts is out of range: use %d to %d", t, MinParts, MaxParts)
	}
	return &codes[t][k], nil
}

// codes has every code, by t and k, so that asking for one allocates nothing.
var codes = func() (all [MaxParts + 1][256]Code) {
	for t := range all {
		for k := range all[t] {
			all[t][k] = Code{k: k, f: fields[t]}
		}
	}
	return all
}()

// ErrTooManyErrors reports that no codeword is within half the distance of a word.
var ErrTooManyErrors = errors.New("too many errors to correct")

var errHolders = errors.New("holder numbers must be distinct, from 1 to 255")

// stackSize sizes the scratch space that small sets keep off the heap.
const stackSize = 32

// RepairTraces sets secret from the traces of exactly K holders. It trusts
// them: see [Code.LocateTraces].
func (c *Code) RepairTraces(secret [][]byte, holders []byte, traces [][]byte) error {
	if err := c.check(holders, secret, traces); err != nil {
		return err
	}
	t := c.f.t
	K := c.k + t - 1
	if len(holders) != K || len(traces) != K || len(secret) != t {
		return fmt.Errorf("repair takes %d holders, a trace for each, and %d rows for the secret", K, t)
	}
	// s = g(β)/m′(β) = Σ traceᵢ·m(i)·wᵢ·Z/(αᵢ·m′(β)), where Z = ∏ αᵢ.
	z := c.f.invSlope
	for _, i := range holders {
		z = c.f.mulPointVarTime(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, stackSize), holders)
	m := make([]byte, t*K)
	for n, i := range holders {
		column := c.f.divPointVarTime(z, i)
		scale := gf256.MulVarTime(w[n], c.f.norm[i])
		for r := range t {
			m[r*K+n] = gf256.MulVarTime(column[r], scale)
		}
	}
	gf256.MatMul(secret, m, traces)
	return nil
}

// RepairShares sets secret from the whole shares of exactly k holders: parts
// holds the first holder's t rows, then the second's, and so on. It trusts
// them: see [Code.LocateShares].
func (c *Code) RepairShares(secret [][]byte, holders []byte, parts [][]byte) error {
	if err := c.check(holders, secret, parts); err != nil {
		return err
	}
	k, t := c.k, c.f.t
	if len(holders) != k || len(parts) != k*t || len(secret) != t {
		return fmt.Errorf("repair takes %d holders, %d parts for each, and %d rows for the secret", k, t, t)
	}
	// s = Σ wᵢ·Z·f(αᵢ)/αᵢ, where Z = ∏ αᵢ and f(αᵢ)/αᵢ = Σ partⱼ·dualⱼ.
	z := element{1}
	for _, i := range holders {
		z = c.f.mulPointVarTime(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, stackSize), holders)
	m := make([]byte, t*k*t)
	for j := range t {
		column := c.f.mulVarTime(z, c.f.dual[j])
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
func (c *Code) Extend(dst [][]byte, targets []byte, part int, secret [][]byte, basis []byte, rows [][]byte) error {
	if err := c.check(basis, secret, rows, dst); err != nil {
		return err
	}
	t := c.f.t
	if len(basis) != c.k-1 || len(rows) != c.k-1 || len(secret) != t || len(dst) != len(targets) {
		return fmt.Errorf("extending takes %d secret rows, %d holders with a row each, and a row per target", t, c.k-1)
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
	z := element{1}
	for _, i := range basis {
		z = c.f.divPointVarTime(z, i)
	}
	w := rs.AppendWeights(make([]byte, 0, stackSize), basis)
	width := t + len(basis)
	m := make([]byte, len(targets)*width)
	for n, a := range targets {
		if a == 0 {
			return errHolders
		}
		row := m[n*width:][:width]
		scale := rs.Lagrange(row[t:], basis, w, a)
		factor := c.f.divPointVarTime(z, a) // 1/(Z(β)·αₐ)
		for r := range t {
			row[r] = gf256.MulVarTime(scale, c.f.traceShiftedVarTime(factor, part+r))
		}
	}
	inputs := make([][]byte, 0, stackSize)
	inputs = append(inputs, secret...)
	inputs = append(inputs, rows...)
	gf256.MatMul(dst, m, inputs)
	return nil
}

// LocateTraces returns the indices of the false traces among those of d ≥ K
// holders. If no codeword is within ⌊(d−K)/2⌋ traces of them, it returns
// [ErrTooManyErrors]. With more liars than that it can also blame the honest,
// which no decoder can rule out.
func (c *Code) LocateTraces(holders []byte, traces [][]byte) ([]int, error) {
	if err := c.check(holders, traces); err != nil {
		return nil, err
	}
	K := c.k + c.f.t - 1
	if len(holders) < K || len(traces) != len(holders) {
		return nil, fmt.Errorf("decoding takes at least %d holders, and a trace for each", K)
	}
	scale := make([]byte, len(holders))
	for n, i := range holders {
		scale[n] = c.f.norm[i]
	}
	locator := rs.NewLocator(holders, scale, K)
	if !locator.Feed(traces) {
		return nil, ErrTooManyErrors
	}
	return locator.Wrong(), nil
}

// LocateShares is [Code.LocateTraces] for the whole shares of d ≥ k holders,
// laid out as for [Code.RepairShares]. Its radius is ⌊(d−k)/2⌋.
func (c *Code) LocateShares(holders []byte, parts [][]byte) ([]int, error) {
	if err := c.check(holders, parts); err != nil {
		return nil, err
	}
	t := c.f.t
	if len(holders) < c.k || len(parts) != len(holders)*t {
		return nil, fmt.Errorf("decoding takes at least %d holders, and %d parts for each", c.k, t)
	}
	// f(β + i) is a polynomial in i of degree below k, and i lies in B. So each
	// coordinate of f(αᵢ) = αᵢ·Σ partⱼ·dualⱼ is a Reed–Solomon codeword over B.
	toCoordinates := rs.Rows(len(holders), t*t)
	for n, i := range holders {
		c.toCoordinates(toCoordinates[n], i)
	}
	length := len(parts[0])
	step := rs.Window / t
	values := rs.Rows(len(holders), t*min(length, step))
	defer rs.Clear(values)
	locator := rs.NewLocator(holders, nil, c.k)
	var dst, src [MaxParts][]byte
	for lo := 0; lo < length; lo += step {
		width := min(step, length-lo)
		for n := range holders {
			values[n] = values[n][:t*width]
			for j := range t {
				dst[j] = values[n][j*width:][:width]
				src[j] = parts[n*t+j][lo:][:width]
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
func (c *Code) Value(dst [][]byte, holder byte, parts [][]byte) error {
	if err := c.check([]byte{holder}, dst, parts); err != nil {
		return err
	}
	if len(dst) != c.f.t || len(parts) != c.f.t {
		return fmt.Errorf("a value takes %d parts, and has as many rows", c.f.t)
	}
	gf256.MatMul(dst, c.toCoordinates(make([]byte, c.f.t*c.f.t), holder), parts)
	return nil
}

// toCoordinates fills in the matrix that takes a holder's parts to f(αᵢ) = αᵢ·Σ partⱼ·dualⱼ.
func (c *Code) toCoordinates(m []byte, holder byte) []byte {
	t := c.f.t
	for j := range t {
		column := c.f.mulPointVarTime(c.f.dual[j], holder)
		for r := range t {
			m[r*t+j] = column[r]
		}
	}
	return m
}

// check returns an error unless the holders are distinct and nonzero, and all rows have one length.
func (c *Code) check(holders []byte, groups ...[][]byte) error {
	if c == nil || c.f == nil {
		return errors.New("a Line must come from NewLine")
	}
	seen := [256]bool{0: true}
	for _, i := range holders {
		if seen[i] {
			return errHolders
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
