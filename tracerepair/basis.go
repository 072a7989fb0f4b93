package tracerepair

import (
	"fmt"
	"slices"
)

// An echelon is a generator matrix over B that is the identity on an
// information set: rows[i] is 1 at pivots[i] and 0 at the other pivots.
type echelon struct {
	rows   [][]Elem
	pivots []int
}

// basisLimit bounds the field operations, a few seconds' worth, spent on the
// generator matrix of a short code. Full-length codes do without one.
const basisLimit = 1 << 31

func (c *Code) checkSize() error {
	if c.short() && c.basisWork() > basisLimit {
		return fmt.Errorf("%w: the generator matrix of a short code with k = %d and %d helpers is too large; take a smaller k or the full-length code",
			ErrInfeasible, c.k, c.Len())
	}
	return nil
}

// basisWork estimates the field operations of findBasis.
func (c *Code) basisWork() float64 {
	rows, n := float64(c.k*c.f.t), float64(c.Len())
	if !c.short() {
		rows = float64(c.f.dimensions[c.k])
	}
	return rows * min(rows, n) * n
}

// findBasis reduces the trace words of u·(x−z)ⁱ, for u in a basis of F and i < k.
func (c *Code) findBasis() echelon {
	f := c.f
	var rows [][]Elem
	symbols := make([]Elem, c.Len())
	for i := range c.k {
		if !c.short() && f.dimensions[i+1] == f.dimensions[i] {
			continue // a conjugate of an earlier monomial
		}
		for _, u := range f.Basis() {
			for j, x := range c.offsets {
				symbols[j] = f.gf.Mul(u, f.gf.Pow(x, i))
			}
			rows = append(rows, c.traces(symbols))
		}
	}
	pivots := f.gf.Reduce(rows, firstInts(c.Len()))
	return echelon{rows[:len(pivots)], pivots}
}

// reencode returns the codeword that agrees with word on the information set.
func (e echelon) reencode(f *Field, word []Elem) []Elem {
	codeword := make([]Elem, len(word))
	for i, row := range e.rows {
		f.gf.AddMul(codeword, row, word[e.pivots[i]])
	}
	return codeword
}

// maxInformationSets bounds the matrices that a search keeps.
const maxInformationSets = 8

// informationSets greedily finds disjoint information sets among the positions.
// Any n−d+1 positions contain one.
func (c *Code) informationSets(positions []int) []echelon {
	var sets []echelon
	positions = slices.Clone(positions)
	for len(sets) < maxInformationSets {
		rows := slices.Clone(c.basis().rows)
		for i, row := range rows {
			rows[i] = slices.Clone(row)
		}
		pivots := c.f.gf.Reduce(rows, positions)
		if len(pivots) < len(rows) {
			break
		}
		sets = append(sets, echelon{rows, pivots})
		positions = slices.DeleteFunc(positions, func(i int) bool { return slices.Contains(pivots, i) })
	}
	return sets
}

// combine yields start plus every combination of exactly w of the rows with
// nonzero coefficients in B, until yield returns false; it reports whether it
// got to the end. The yielded slice is reused.
func (f *Field) combine(start []Elem, rows [][]Elem, w int, yield func([]Elem) bool) bool {
	if w == 0 {
		return yield(start)
	}
	sum := make([]Elem, len(start))
	for i := 0; i+w <= len(rows); i++ {
		for _, a := range f.base[1:] {
			copy(sum, start)
			f.gf.AddMul(sum, rows[i], a)
			if !f.combine(sum, rows[i+1:], w-1, yield) {
				return false
			}
		}
	}
	return true
}

// combinations returns C(rows, w)·(|B|−1)ʷ, the number of words combine yields.
func (f *Field) combinations(rows, w int) float64 {
	count := 1.0
	for i := range w {
		count = count * float64((rows-i)*(f.b-1)) / float64(i+1)
	}
	return count
}

// weightOf returns the Hamming weight of word.
func weightOf(word []Elem) (w int) {
	for _, a := range word {
		if a != 0 {
			w++
		}
	}
	return w
}
