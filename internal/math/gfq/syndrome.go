package gfq

import (
	"context"
	"slices"
)

// Errata solves the key equation of a Reed–Solomon code. Given the power sums
// syndromes[t] = Σ Y·Xᵗ of unknown values Y at distinct nonzero locators X,
// some of which are known (the erasures), it returns each Y at index Log(X).
//
// The answer is right if 2·(unknown locators) + len(known) ≤ len(syndromes).
// Otherwise it is nil or wrong, so the caller must check it.
func (f *Field) Errata(ctx context.Context, syndromes, known []Elem) ([]Elem, error) {
	if len(known) > len(syndromes) {
		return nil, nil
	}
	// With the syndromes reversed, a coefficient of Λ·S is a dot product.
	reversed := slices.Clone(syndromes)
	slices.Reverse(reversed)
	coefficient := func(locator []Elem, t int) Elem {
		return f.Dot(locator[:min(len(locator), t+1)], reversed[len(reversed)-1-t:])
	}

	// Berlekamp–Massey, started from the erasures' locator Π(1 − X·x).
	locator := []Elem{1}
	for _, x := range known {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		locator = f.timesLinear(locator, x)
	}
	slices.Reverse(locator)
	length, shift := len(known), 1
	previous, previousMiss := slices.Clone(locator), Elem(1)
	for t := len(known); t < len(syndromes); t, shift = t+1, shift+1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		miss := coefficient(locator, t)
		c := f.Neg(f.Div(miss, previousMiss))
		if miss == 0 || 2*length > t+len(known) {
			locator = f.plusMultiple(locator, previous, c, shift)
			continue
		}
		locator, previous = f.plusMultiple(slices.Clone(locator), previous, c, shift), locator
		length, previousMiss, shift = t+1+len(known)-length, miss, 0
	}
	locator = trim(locator)
	if len(locator)-1 != length || 2*length-len(known) > len(syndromes) {
		return nil, nil
	}

	// Forney: Y = −X·Ω(1/X)/Λ′(1/X), where Ω = Λ·S mod x^length.
	evaluator, derivative := make([]Elem, length), make([]Elem, length)
	for t := range length {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		evaluator[t] = coefficient(locator, t)
		derivative[t] = f.Mul(f.Int(t+1), locator[t+1])
	}
	above, below := f.EvalAll(evaluator), f.EvalAll(derivative)
	values := make([]Elem, f.n)
	for i, y := range f.EvalAll(locator) {
		if y == 0 {
			values[(f.n-i)%f.n] = f.Neg(f.Div(f.Mul(f.Exp(-i), above[i]), below[i]))
			length--
		}
	}
	if length != 0 {
		return nil, nil
	}
	return values, nil
}
