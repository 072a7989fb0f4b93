package cheaters

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/sss/sss/tracerepair"
)

// A Repair is the [Scenario] of the paper: helpers send one trace each for a lost
// symbol, and a decoder repairs it. There is no fingerprint, so past the decoder's
// radius the symbol can be wrong, and the honest accused.
type Repair struct {
	code     *tracerepair.Code
	decoder  *tracerepair.Decoder
	strategy Builtin
	asked    int
	aim      []tracerepair.Elem // for Shift and Frame
}

// NewRepair returns the scenario in which asked of the code's helpers answer, and
// the others are erasures. The decoder must be one of that code's.
//
// The cheaters add their part of a word to their traces. For [Random] it is random
// and nowhere zero, for [BitFlip] all ones, and for [Foreign] a random codeword. For
// [Shift] it is the lightest codeword found that changes the symbol, and for [Frame]
// the lightest that keeps it. Cheaters and erasures sit where the word is not zero,
// which is the worst case. The other strategies are [ErrInapplicable].
func NewRepair(ctx context.Context, code *tracerepair.Code, decoder *tracerepair.Decoder, strategy Builtin, asked int) (*Repair, error) {
	if code == nil || decoder == nil {
		return nil, errors.New("a Repair needs a code and its decoder")
	}
	if least, _ := decoder.Download(0); asked < least || asked > code.Len() {
		return nil, fmt.Errorf("the %s decoder cannot work from %d helpers here: use %d to %d", decoder.Method(), asked, least, code.Len())
	}
	r, err := &Repair{code: code, decoder: decoder, strategy: strategy, asked: asked}, strategy.Validate()
	switch {
	case strategy == Rest, strategy == Impersonate:
		err = fmt.Errorf("%w: in the paper's code a helper sends a bare trace, with no rest and no number; use %s, %s, %s, %s or %s",
			ErrInapplicable, Random, BitFlip, Shift, Frame, Foreign)
	case strategy == Leaves, strategy == OtherRule:
		err = errNeedsRule
	case strategy == Frame && code.K() == 1:
		err = fmt.Errorf("%w: with k = 1 the symbol fixes the polynomial; use k from 2, or %s", ErrInapplicable, Shift)
	case strategy == Shift, strategy == Frame:
		r.aim, err = r.lightWord(ctx, strategy == Frame)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// lightWord returns a light nonzero codeword whose symbol is zero, or is not. If the
// code's lightest is of the other sort, it settles for the best of a sample.
func (r *Repair) lightWord(ctx context.Context, zeroSymbol bool) ([]tracerepair.Elem, error) {
	word, err := r.code.LightWord(ctx)
	if err != nil {
		return nil, err
	}
	if symbol, err := r.code.Repair(word); err != nil || (symbol == 0) == zeroSymbol {
		return word, err
	}
	const work = 1 << 22 // field operations
	f, rng := r.code.Field(), rand.New(rand.NewPCG(0, 0))
	var best []tracerepair.Elem
	for tries := work / r.code.K() / r.code.Len(); best == nil || tries > 0; tries-- {
		poly := r.randomPoly(rng)
		if zeroSymbol { // f ← f − f(z)
			var at tracerepair.Elem
			for _, a := range slices.Backward(poly) {
				at = f.Add(f.Mul(at, r.code.Failed()), a)
			}
			poly[0] = f.Sub(poly[0], at)
		}
		word, symbol, err := r.traces(poly)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if w := weight(word); (symbol == 0) == zeroSymbol && w > 0 && (best == nil || w < weight(best)) {
			best = word
		}
	}
	return best, nil
}

func weight(word []tracerepair.Elem) (w int) {
	for _, a := range word {
		if a != 0 {
			w++
		}
	}
	return w
}

func (r *Repair) randomPoly(rng *rand.Rand) []tracerepair.Elem {
	poly := make([]tracerepair.Elem, r.code.K())
	for i := range poly {
		poly[i] = tracerepair.Elem(rng.IntN(r.code.Field().Size()))
	}
	return poly
}

func (r *Repair) traces(poly []tracerepair.Elem) (word []tracerepair.Elem, lost tracerepair.Elem, err error) {
	symbols, lost, err := r.code.Encode(poly)
	if err == nil {
		word, err = r.code.Traces(symbols)
	}
	return word, lost, err
}

// lie returns the word that the cheaters add.
func (r *Repair) lie(rng *rand.Rand) ([]tracerepair.Elem, error) {
	if r.strategy == Foreign {
		word, _, err := r.traces(r.randomPoly(rng))
		return word, err
	}
	f := r.code.Field()
	units := f.Base()[1:]
	word, scale := make([]tracerepair.Elem, r.code.Len()), units[rng.IntN(len(units))]
	for i := range word {
		switch r.strategy {
		case Random:
			word[i] = units[rng.IntN(len(units))]
		case BitFlip:
			word[i] = 1
		default:
			word[i] = f.Mul(scale, r.aim[i])
		}
	}
	return word, nil
}

func (r *Repair) holders() (int, error) {
	if r == nil || r.code == nil {
		return 0, errors.New("a Repair must come from NewRepair")
	}
	return r.asked, nil
}

func (r *Repair) download(cheaters int) (bits, classical int) {
	f := r.code.Field()
	return r.asked * f.TraceBits(), (r.code.K() + 2*cheaters) * f.SymbolBits()
}

func (r *Repair) play(ctx context.Context, rng *rand.Rand, cheaters int) (*Trial, error) {
	traces, lost, err := r.traces(r.randomPoly(rng))
	if err != nil {
		return nil, err
	}
	lie, err := r.lie(rng)
	if err != nil {
		return nil, err
	}
	seats := rng.Perm(len(traces))
	slices.SortStableFunc(seats, func(i, j int) int { return int(min(lie[j], 1)) - int(min(lie[i], 1)) })
	erased := seats[cheaters:][:len(traces)-r.asked]

	t, points := &Trial{Secret: strconv.Itoa(int(lost))}, r.code.Helpers()
	for _, i := range seats[:cheaters] {
		if lie[i] != 0 {
			traces[i], t.Liars = r.code.Field().Add(traces[i], lie[i]), append(t.Liars, int(points[i]))
		}
	}
	slices.Sort(t.Liars)

	if t.Plain = t.refusal(nil); len(erased) == 0 {
		symbol, err := r.code.Repair(traces)
		if err != nil {
			return nil, err
		}
		t.Plain = t.answer(strconv.Itoa(int(symbol)), nil)
	}
	switch result, err := r.decoder.Decode(ctx, traces, erased); {
	case errors.Is(err, tracerepair.ErrTooManyErrors), errors.Is(err, tracerepair.ErrGaveUp):
		t.Result = t.refusal(nil)
		t.Result.GaveUp = errors.Is(err, tracerepair.ErrGaveUp)
	case err != nil:
		return nil, err
	default:
		named := make([]int, len(result.Liars))
		for n, i := range result.Liars {
			named[n] = int(points[i])
		}
		t.Result = t.answer(strconv.Itoa(int(result.Symbol)), named)
		t.Result.Unproved = !result.LiarsProved
	}
	t.Bare = t.Result
	return t, nil
}
