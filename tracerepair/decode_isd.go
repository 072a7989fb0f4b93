package tracerepair

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"github.com/sss/sss/internal/math/isd"
)

// ISDOptions set up the [ISD] decoder. The zero value is ready to use.
type ISDOptions struct {
	// Seed fixes the random choices. The result is the same on any number of cores.
	Seed uint64
	// Budget is the most rounds to spend on one word; a round takes under 1 ms. Zero
	// means 16 to 32 times the rounds that a word at the full radius is expected to take.
	Budget int64
	// Progress, if not nil, is called after each round with the rounds spent on the
	// word, and the budget. Within one Decode, it gets one call at a time.
	Progress func(done, budget int64)
}

// isdLimit is the most work, in field operations, that a word may be expected to take
// unless a budget is given: some minutes on one core.
const isdLimit = 1 << 38

// An isdDecoder reaches half the symbol distance, by a random search.
type isdDecoder struct {
	c        *Code
	distance Distance
	options  ISDOptions
	search   func() *isd.Code
}

// ISDDecoder returns the [ISD] decoder. Where a deterministic decoder reaches as far,
// it is that decoder. Elsewhere it runs [BCH] first, and then searches on all cores.
//
// Unless a budget is given, a code whose words would take more than some minutes at
// the full radius is refused with [ErrInfeasible].
func (c *Code) ISDDecoder(ctx context.Context, options ISDOptions) (*Decoder, error) {
	if options.Budget < 0 {
		return nil, fmt.Errorf("the budget is %d; it must be a number of rounds, or 0 for the default", options.Budget)
	}
	row, err := c.Bounds(ctx)
	if err != nil {
		return nil, err
	}
	d, err := c.best(ctx, row)
	if err != nil {
		return nil, err
	}
	if row.Exact == 0 {
		exact, err := c.Distance(ctx)
		if err != nil && !errors.Is(err, ErrInfeasible) {
			return nil, err
		}
		d.proven = max(d.proven, exact)
	}
	a := &isdDecoder{c, max(row.Symbol, d.proven), options, sync.OnceValue(func() *isd.Code {
		return isd.New(c.f.gf, c.f.p, c.f.m, c.basis().rows)
	})}
	// Erasures only lower the share of errors among the rest.
	if c.basisWork() > basisLimit || options.Budget == 0 && isd.NewSchedule(c.f.b, row.Dimension, c.Len(), a.radius(0)).Work > isdLimit {
		if a.radius(0) > d.Radius(0) {
			return nil, fmt.Errorf("%w: the %s decoder cannot finish at its radius of %d for k = %d in %v; use the %s decoder, or give it a budget to try fewer errors",
				ErrInfeasible, ISD, a.radius(0), c.k, c.f, Best)
		}
		a.distance = 0 // the others do without it
	}
	d.algorithms = append(d.algorithms, a)
	return d, nil
}

func (d *isdDecoder) method() Method { return ISD }

func (d *isdDecoder) radius(erasures int) int { return (d.distance - Distance(erasures)).Errors() }

// candidates returns what the earliest successful round finds, whichever core is first.
func (d *isdDecoder) candidates(ctx context.Context, r received) ([][]Elem, error) {
	radius := d.radius(len(r.erased))
	schedule := isd.NewSchedule(d.c.f.b, len(d.c.basis().rows), len(r.present), radius)
	budget := d.options.Budget
	if budget == 0 {
		// A power of two, so that rounding errors do not make it differ among machines.
		budget = 1 << int(min(40, math.Ceil(math.Log2(16*schedule.Rounds))))
	}
	word := d.search().Word(r.word, r.present, schedule)
	near := func(codeword []Elem) bool { return r.differences(codeword) <= radius }

	var (
		mu         sync.Mutex
		wg         sync.WaitGroup
		next, done int64
		found      []Elem
	)
	end := budget
	for range min(int64(runtime.GOMAXPROCS(0)), budget) {
		wg.Go(func() {
			searcher := word.Searcher()
			mu.Lock()
			defer mu.Unlock()
			for next < end && ctx.Err() == nil {
				round := next
				next++
				mu.Unlock()
				codeword := searcher.Round(d.options.Seed, uint64(round), near)
				mu.Lock()
				if codeword != nil && round < end {
					found, end = codeword, round
				}
				if done++; d.options.Progress != nil {
					d.options.Progress(done, budget)
				}
			}
		})
	}
	if wg.Wait(); found != nil {
		return [][]Elem{found}, nil
	} else if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%w after %d rounds: either more than %d of the %d traces are wrong, or it needs a larger budget",
		ErrGaveUp, budget, radius, len(r.present))
}
