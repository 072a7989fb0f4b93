package tracerepair

import (
	"fmt"
	"slices"
	"sync"
)

// A Code is a Reed–Solomon code of dimension k over F with one failed node z,
// and the repair-trace code that its helpers α send:
//
//	{ (Tr(λ(α)·f(α)/(α−z)))_α : deg f < k }.
//
// Every slice of symbols or traces has one entry for each helper, in the order
// of [Code.Helpers]; a position is an index into it. A Code is safe for
// concurrent use.
type Code struct {
	f       *Field
	k       int
	failed  Elem
	offsets []Elem // α − z for each helper
	lambda  []Elem // nil at full length, where λ = 1
	basis   func() echelon
}

// NewCode returns the full-length code of dimension k, from 1 to [Field.MaxK],
// in which the node at the point failed is repaired by all q−1 others. Helper i
// is at failed + xⁱ, which makes the repair-trace code cyclic. The paper takes
// failed = 0.
func NewCode(f *Field, k int, failed Elem) (*Code, error) {
	if err := f.checkCode(k, failed); err != nil {
		return nil, err
	}
	return newCode(f, k, failed, f.gf.Powers()), nil
}

// NewShortCode returns the code of dimension k whose nodes are only the failed
// one and the given distinct helpers. Repair needs k + q/|B| − 1 helpers.
//
// The multipliers λ extend to a polynomial that vanishes on the m points left
// out, so the traces, with zeros there, are a word of the full-length code of
// dimension k+m. The bounds and decoders are those of that code.
func NewShortCode(f *Field, k int, failed Elem, helpers []Elem) (*Code, error) {
	if err := f.checkCode(k, failed); err != nil {
		return nil, err
	}
	if err := f.checkElems("the list of helpers", helpers, k+f.q/f.b-1, f.q-1); err != nil {
		return nil, fmt.Errorf("k = %d in %v: %w", k, f, err)
	}
	gf := f.gf
	offsets, used := make([]Elem, len(helpers)), make([]bool, f.q)
	used[0] = true
	for i, a := range helpers {
		offsets[i] = gf.Sub(a, failed)
		if used[offsets[i]] {
			return nil, fmt.Errorf("the point %d appears twice; the helpers and the failed node must all differ", a)
		}
		used[offsets[i]] = true
	}
	c := newCode(f, k, failed, offsets)
	if len(helpers) == f.q-1 {
		return c, nil
	}
	c.lambda = slices.Repeat([]Elem{1}, len(helpers))
	for b, isNode := range used { // λ(z+x) = Π (1 − x/b) over the offsets b left out
		if !isNode {
			scale := gf.Neg(gf.Inv(Elem(b)))
			for i, x := range offsets {
				c.lambda[i] = gf.Mul(c.lambda[i], gf.Add(1, gf.Mul(x, scale)))
			}
		}
	}
	return c, nil
}

func newCode(f *Field, k int, failed Elem, offsets []Elem) *Code {
	c := &Code{f: f, k: k, failed: failed, offsets: offsets}
	c.basis = sync.OnceValue(c.findBasis)
	return c
}

func (f *Field) checkCode(k int, failed Elem) error {
	if k < 1 || k > f.MaxK() {
		return fmt.Errorf("k is %d; in %v it must be from 1 to %d", k, f, f.MaxK())
	}
	if int(failed) >= f.q {
		return fmt.Errorf("the failed node is %d; in %v it must be from 0 to %d", failed, f, f.q-1)
	}
	return nil
}

// Field returns the code's field.
func (c *Code) Field() *Field { return c.f }

// K returns the dimension of the Reed–Solomon code.
func (c *Code) K() int { return c.k }

// Len returns the number of helpers, n.
func (c *Code) Len() int { return len(c.offsets) }

// Failed returns the point of the failed node.
func (c *Code) Failed() Elem { return c.failed }

// Helpers returns the points of the helpers.
func (c *Code) Helpers() []Elem {
	points := make([]Elem, c.Len())
	for i, x := range c.offsets {
		points[i] = c.f.gf.Add(c.failed, x)
	}
	return points
}

// Multipliers returns each helper's λ(α) = 1/Π(α−β), the product being over the
// other nodes, scaled so that the failed node's is 1. At full length all are 1.
func (c *Code) Multipliers() []Elem {
	if !c.short() {
		return slices.Repeat([]Elem{1}, c.Len())
	}
	return slices.Clone(c.lambda)
}

func (c *Code) short() bool { return c.lambda != nil }

// fullK is the dimension of the full-length code that contains this one.
func (c *Code) fullK() int { return c.k + c.f.q - 1 - c.Len() }

// Encode evaluates a polynomial of at most k coefficients, constant term first.
// It returns the symbols of the helpers and the one the failed node has lost.
func (c *Code) Encode(poly []Elem) (symbols []Elem, lost Elem, err error) {
	if err := c.f.checkElems("the polynomial", poly, 0, c.k); err != nil {
		return nil, 0, err
	}
	return c.evaluate(poly, c.Helpers()), c.f.gf.Eval(poly, c.failed), nil
}

func (c *Code) evaluate(poly, points []Elem) []Elem {
	gf := c.f.gf
	all, values := gf.EvalAll(poly), make([]Elem, len(points))
	for i, a := range points {
		if a == 0 {
			values[i] = gf.Eval(poly, 0)
		} else {
			values[i] = all[gf.Log(a)]
		}
	}
	return values
}

// Traces returns the sub-symbol that each helper sends, given its symbol.
func (c *Code) Traces(symbols []Elem) ([]Elem, error) {
	if err := c.f.checkElems("the list of symbols", symbols, c.Len(), c.Len()); err != nil {
		return nil, err
	}
	return c.traces(symbols), nil
}

func (c *Code) traces(symbols []Elem) []Elem {
	word := make([]Elem, len(symbols))
	for i, s := range symbols {
		if c.short() {
			s = c.f.gf.Mul(s, c.lambda[i])
		}
		word[i] = c.f.trace[c.f.gf.Div(s, c.offsets[i])]
	}
	return word
}

// Repair is the Guruswami–Wootters repair: it returns the failed node's symbol
// from the traces of all helpers. It trusts them, and one wrong trace makes the
// result wrong; a [Decoder] does not.
func (c *Code) Repair(traces []Elem) (Elem, error) {
	if err := c.f.checkElems("the list of traces", traces, c.Len(), c.Len()); err != nil {
		return 0, err
	}
	return c.repair(traces), nil
}

// repair uses the parity checks Tr(u·f(z)) = −Σ Tr(u·(α−z))·trace(α). Summed
// against the dual basis, they are f(z) = −Σ (α−z)·trace(α).
func (c *Code) repair(word []Elem) Elem { return c.f.gf.Neg(c.f.gf.Dot(c.offsets, word)) }

// Dimension returns the dimension of the repair-trace code over B, at most k·T.
// The error is [ErrInfeasible], and only for a large short code.
func (c *Code) Dimension() (int, error) {
	if !c.short() {
		return int(c.f.dimensions[c.k]), nil
	}
	if err := c.checkSize(); err != nil {
		return 0, err
	}
	return len(c.basis().rows), nil
}

// Contains reports whether word belongs to the repair-trace code. The error is
// [ErrInfeasible], and only for a large short code.
func (c *Code) Contains(word []Elem) (bool, error) {
	if err := c.checkSize(); err != nil {
		return false, err
	}
	return len(word) == c.Len() && c.contains(word), nil
}

func (c *Code) contains(word []Elem) bool {
	for _, a := range word {
		if !c.f.InBase(a) {
			return false
		}
	}
	if c.short() {
		return slices.Equal(word, c.basis().reencode(c.f, word))
	}
	for e, a := range c.fourier(word) {
		if a != 0 && int(c.f.birth[e]) > c.k {
			return false
		}
	}
	return true
}

// fourier returns Σ word(α)·(α−z)⁻ᵉ for each frequency e.
func (c *Code) fourier(word []Elem) []Elem {
	gf := c.f.gf
	poly := make([]Elem, c.f.q-1)
	for i, x := range c.offsets {
		poly[gf.Log(gf.Inv(x))] = word[i]
	}
	return gf.EvalAll(poly)
}
