package tracerepair

import (
	"context"
	"fmt"

	"github.com/sss/sss/internal/math/gfq"
)

// Work limits of the Guruswami–Sudan decoder, in field operations for one word.
const (
	practicalList = 1 << 32 // to be chosen unasked: some seconds
	listLimit     = 1 << 36 // to be run at all: about a minute
)

// formulaMu is the largest multiplicity tried in a Row. The paper's tables are
// the best of this range.
const formulaMu = 500

// A listDecoder is the paper's modified Guruswami–Sudan decoder.
type listDecoder struct {
	c      *Code
	mu     int
	degree int      // Δ
	unique Distance // words that repair to different symbols are this far apart
}

// ListDecoder returns the [GuruswamiSudan] decoder with multiplicity mu, from 1
// to [Code.MaxMu]. A larger one is refused at once with [ErrInfeasible].
func (c *Code) ListDecoder(ctx context.Context, mu int) (*Decoder, error) {
	if _, ok := c.f.degree(c.fullK()); !ok {
		return nil, c.degreeError(GuruswamiSudan)
	}
	switch most := c.MaxMu(); {
	case most == 0:
		return nil, fmt.Errorf("%w: for k = %d in %v not even μ = 1 can finish; use the %s decoder", ErrInfeasible, c.k, c.f, Best)
	case mu < 1:
		return nil, fmt.Errorf("μ is %d; it must be from 1 to %d", mu, most)
	case mu > most:
		return nil, fmt.Errorf("%w: μ = %d cannot finish for k = %d in %v; the largest μ that can is %d", ErrInfeasible, mu, c.k, c.f, most)
	}
	if err := c.checkSize(); err != nil {
		return nil, err
	}
	row, err := c.formulas(ctx)
	if err != nil {
		return nil, err
	}
	return &Decoder{c: c, algorithms: []algorithm{c.newListDecoder(row, mu)}}, nil
}

// MaxMu returns the largest multiplicity with which the [GuruswamiSudan] decoder
// takes no more than about a minute a word, or 0 if there is none.
func (c *Code) MaxMu() int { return c.largestMu(listLimit) }

func (c *Code) largestMu(limit float64) (mu int) {
	degree, ok := c.f.degree(c.fullK())
	if !ok {
		return 0
	}
	if c.f.p != 2 {
		limit /= 4 // addition is by table
	}
	for n := c.f.q - 1; ; mu++ {
		// Each condition updates, and each point expands μ times, every
		// polynomial of the basis; on average they have half their final size.
		next := mu + 1
		conditions := float64(n) * float64(next*(next+1)/2)
		basis := float64(gfq.WeightedDegree(n, degree, next)/degree + 1)
		if (conditions+float64(n*next))*basis*(conditions/2) > limit {
			return mu
		}
	}
}

// newListDecoder stops where the paper does: at half the best of BCH and its
// character sum, taken with no degenerate multiplier where there can be none. That is
// never above the symbol distance.
func (c *Code) newListDecoder(row Row, mu int) listDecoder {
	f, k := c.f, c.fullK()
	degree, _ := f.degree(k)
	return listDecoder{c, mu, degree, max(row.BCH, f.weil(min(1, f.degeneracy(k)), f.q-1, k-1))}
}

// listRadii fills in the row's Guruswami–Sudan columns.
func (c *Code) listRadii(row *Row) {
	if row.Degree == 0 {
		return
	}
	improve := func(r *ListRadius, errors, mu int) {
		if r.Mu == 0 || errors > r.Errors {
			*r = ListRadius{errors, mu}
		}
	}
	practical := c.largestMu(practicalList)
	printed := max(row.Degree, row.Lifted, row.CharacterSumPaper).Errors()
	d := c.newListDecoder(*row, 0)
	for d.mu = 1; d.mu <= formulaMu; d.mu++ {
		reach := d.reach(0)
		errors := min(reach, d.unique.Errors())
		improve(&row.GSLimit, errors, d.mu)
		if d.mu <= practical {
			improve(&row.GS, errors, d.mu)
		}
		if !c.short() {
			improve(&row.GSPaper, min(reach+1, printed), d.mu)
		}
	}
}

func (d listDecoder) method() Method { return GuruswamiSudan }

func (d listDecoder) radius(erasures int) int {
	return min(d.reach(erasures), (d.unique - Distance(erasures)).Errors())
}

// reach returns the largest e with μ(n−e) > δ, for the n points not erased.
func (d listDecoder) reach(erasures int) int {
	n := d.c.f.q - 1 - erasures
	if n <= d.degree {
		return -1
	}
	return n - gfq.WeightedDegree(n, d.degree, d.mu)/d.mu - 1
}

// Times x^(q/|B|), a codeword is a polynomial of degree at most Δ. The points
// that a short code leaves out take part, with the value zero.
func (d listDecoder) candidates(ctx context.Context, r received) ([][]Elem, error) {
	c, gf, shift := d.c, d.c.f.gf, d.c.f.q/d.c.f.b
	values, erased := make([]Elem, c.f.q), make([]bool, c.f.q)
	for i, x := range c.offsets {
		values[x] = gf.Mul(r.word[i], gf.Pow(x, shift))
	}
	for _, i := range r.erased {
		erased[c.offsets[i]] = true
	}
	var xs, ys []Elem
	for _, x := range gf.Powers() {
		if !erased[x] {
			xs, ys = append(xs, x), append(ys, values[x])
		}
	}
	list, err := gf.ListDecode(ctx, xs, ys, d.degree, d.mu)
	for j, poly := range list {
		list[j] = c.evaluate(poly, c.offsets)
		for i, x := range c.offsets {
			list[j][i] = gf.Mul(list[j][i], gf.Pow(x, -shift))
		}
	}
	return list, err
}
