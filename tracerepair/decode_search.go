package tracerepair

import (
	"context"
	"fmt"
	"slices"
)

// Work limits of the exact decoder, in field operations for the worst word.
const (
	practicalSearch = 1 << 28 // to be chosen unasked: under a second
	searchLimit     = 1 << 34 // to be run at all: under a minute
)

// A searchDecoder reaches half the exact distance. Of m disjoint information
// sets, one holds at most ⌊e/m⌋ of e errors, and it tries all such patterns.
type searchDecoder struct {
	c        *Code
	distance Distance
}

func (c *Code) exactDecoder(ctx context.Context) (algorithm, error) {
	distance, err := c.Distance(ctx)
	if err != nil {
		return nil, fmt.Errorf("%w; use the %s decoder", err, Best)
	}
	dim, err := c.Dimension()
	if err != nil {
		return nil, err
	}
	d := searchDecoder{c, distance}
	if d.work(dim) > searchLimit {
		return nil, fmt.Errorf("%w: the %s decoder cannot finish for k = %d in %v; use the %s decoder", ErrInfeasible, Exact, c.k, c.f, Best)
	}
	return d, nil
}

// work bounds the cost of a word, over all numbers of erasures.
func (d searchDecoder) work(dim int) (worst float64) {
	for spare := range int(d.distance) { // d − 1 − erasures
		sets := min(1+spare/dim, maxInformationSets) // at least this many exist
		words := float64(dim * dim)                  // the cost of finding one
		for w := 0; w <= min(dim, spare/2/sets) && words <= searchLimit; w++ {
			words += d.c.f.combinations(dim, w)
		}
		worst = max(worst, float64(sets)*float64(d.c.Len())*words)
	}
	return worst
}

func (d searchDecoder) method() Method { return Exact }

func (d searchDecoder) radius(erasures int) int { return (d.distance - Distance(erasures)).Errors() }

func (d searchDecoder) candidates(ctx context.Context, r received) (found [][]Elem, err error) {
	radius, sets := d.radius(len(r.erased)), d.c.informationSets(r.present)
	visit := func(codeword []Elem) bool {
		if r.differences(codeword) <= radius {
			found = append(found, slices.Clone(codeword))
		}
		return found == nil && ctx.Err() == nil
	}
	for w := 0; w <= min(radius/len(sets), len(sets[0].rows)); w++ {
		for _, set := range sets {
			if !d.c.f.combine(set.reencode(d.c.f, r.word), set.rows, w, visit) {
				return found, ctx.Err()
			}
		}
	}
	return nil, nil
}
