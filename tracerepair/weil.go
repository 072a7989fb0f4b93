package tracerepair

import "math"

// With ψ the canonical additive character of F, the word of f has
//
//	1/|B| · Σ_{a ∈ B} Σ_{x ≠ 0} ψ(a·f(x)/x)
//
// zeros. Weil's theorem bounds the inner sums, and so the weight. Since ψ(yᴾ) = ψ(y),
// each term c·x^(P·e) first folds into c^(1/P)·xᵉ. docs/paper.md has the proofs.

// foldedDegree returns D_j: the largest number coprime to P that is at most
// (k−2)/Pʲ, or 0 if there is none.
func (f *Field) foldedDegree(k, j int) int {
	d := max(k-2, 0) / intPower(f.p, j)
	if d > 0 && d%f.p == 0 {
		d--
	}
	return d
}

// symbolSum bounds the weight of a word with f(0) ≠ 0. Its pole at 0 cannot fold away.
func (f *Field) symbolSum(k int) Distance {
	return f.weil(0, f.q-1, min(f.foldedDegree(k, 0)+1, k-1))
}

// zeroSymbolSum bounds the weight of a nonzero word with f(0) = 0. If a·f(x)/x folds
// to a constant for Pʲ multipliers a, it folds to degree D_j or less for the others.
func (f *Field) zeroSymbolSum(k int) Distance {
	least := Distance(f.q - 1) // a constant word
	for j := 0; j < f.m && f.foldedDegree(k, j) > 0; j++ {
		least = min(least, f.weil(j, f.q, f.foldedDegree(k, j)-1)-1) // x = 0 is no helper
	}
	return max(least, 0)
}

// degeneracy returns the largest j for which a word that is not constant can have Pʲ
// multipliers that fold to a constant.
func (f *Field) degeneracy(k int) (j int) {
	for j < f.m-1 && f.foldedDegree(k, j+1) > 0 {
		j++
	}
	return j
}

// printedCharacterSum is the paper's d₃, which takes j = 1 whenever M ≥ 2. It can be
// false of the code, but is never above symbolSum.
func (f *Field) printedCharacterSum(k int) Distance { return f.weil(min(1, f.m-1), f.q-1, k-1) }

// weil returns ⌈(1 − Pʲ/|B|)·(points − roots·√q)⌉, or 0 if that is not positive.
func (f *Field) weil(j, points, roots int) Distance {
	n, r, b, q := int64(points), int64(roots), int64(f.b), int64(f.q)
	if r*r*q >= n*n {
		return 0
	}
	// The least d with |B|·d ≥ c·n − ⌊c·r·√q⌋. The square is below 2⁴⁸, so the floor of
	// its floating-point root is exact.
	c := b - int64(intPower(f.p, j))
	root := int64(math.Sqrt(float64(c * c * r * r * q)))
	return Distance((c*n - root + b - 1) / b)
}
