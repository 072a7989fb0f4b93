package tracerepair

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
)

// quickDecoders returns every decoder that applies to c, where it is quick.
func quickDecoders(t *testing.T, c *Code) []*Decoder {
	ctx := t.Context()
	decoders := []*Decoder{must(c.Decoder(ctx, Lifted)), must(c.Decoder(ctx, BCH))}
	if c.fullK() <= c.f.b {
		decoders = append(decoders, must(c.Decoder(ctx, Degree)))
		for mu := 1; mu <= 3; mu++ {
			decoders = append(decoders, must(c.ListDecoder(ctx, mu)))
		}
	}
	if c.f.q <= 27 {
		decoders = append(decoders, must(c.Decoder(ctx, Exact)), must(c.Decoder(ctx, Best)))
	}
	return decoders
}

func TestDecodersAtAndBeyondTheirRadius(t *testing.T) {
	t.Parallel()
	refused, misled := 0, 0
	eachDimension(t, func(t *testing.T, rng *rand.Rand, c *Code) {
		nearest, _, _ := c.lightest(t.Context(), 1, 1<<18)
		for _, d := range quickDecoders(t, c) {
			least, _ := d.Download(0)
			most := c.Len() - least
			for _, erasures := range []int{0, rng.IntN(most + 1), most} {
				radius := d.Radius(erasures)
				for _, aim := range [][]Elem{nil, nearest} {
					stage(rng, c, radius, erasures, aim).mustRepair(t, d)
					stage(rng, c, rng.IntN(radius+1), erasures, aim).mustRepair(t, d)

					s := stage(rng, c, min(radius+1+rng.IntN(3), c.Len()-erasures), erasures, aim)
					res, err := d.Decode(t.Context(), s.traces, s.erased)
					if errors.Is(err, ErrTooManyErrors) {
						refused++
						continue
					}
					misled++
					for _, w := range must(res, err).Codewords {
						far := slices.DeleteFunc(firstInts(len(w)), func(i int) bool { return w[i] == s.traces[i] || slices.Contains(s.erased, i) })
						if !must(c.Contains(w)) || len(far) > radius || must(c.Repair(w)) != res.Symbol {
							t.Fatalf("%s returned %v, which is no codeword within %d", d.Method(), w, radius)
						}
					}
				}
			}
			s := stage(rng, c, 0, most+1, nil)
			if _, err := d.Decode(t.Context(), s.traces, s.erased); !errors.Is(err, ErrTooManyErrors) || d.Radius(most+1) != -1 {
				t.Fatalf("%s with too many erasures: %v", d.Method(), err)
			}
		}
	})
	if refused == 0 || misled == 0 {
		t.Errorf("beyond the radius, %d refusals and %d other codewords; both should occur", refused, misled)
	}
}

func TestRowsDescribeTheDecoders(t *testing.T) {
	ctx, rng := t.Context(), seeded()
	for _, p := range [][3]int{{5, 1, 2}, {2, 2, 3}, {7, 1, 2}, {2, 3, 3}, {3, 2, 3}} {
		f := must(NewField(p[0], p[1], p[2]))
		for k := 1; k <= 5; k++ {
			c := must(NewCode(f, k, 1))
			row := must(c.Bounds(ctx))
			radii := map[Method]int{Lifted: row.Lifted.Errors(), BCH: row.BCH.Errors()}
			if row.Degree > 0 {
				radii[Degree], radii[GuruswamiSudan] = row.Degree.Errors(), row.GS.Errors
			}
			best := must(c.Decoder(ctx, Best))
			if best.Radius(0) != row.Decodable || best.Method() != row.Method {
				t.Errorf("%v: best is %s with radius %d; the row is %+v", f, best.Method(), best.Radius(0), row)
			}
			for m, want := range radii {
				d := must(c.Decoder(ctx, m))
				if d.Method() != m || d.Radius(0) != want || want > row.Decodable || m == GuruswamiSudan && d.Mu() != row.GS.Mu {
					t.Errorf("%v: %s has radius %d; the row is %+v", f, m, d.Radius(0), row)
				}
			}
			if best.Mu() > 3 {
				continue // too slow for a quick test
			}
			aim, _, _ := c.lightest(ctx, row.Proven(), 1<<22)
			for _, liars := range []int{0, row.Decodable / 2, row.Decodable} {
				asked, _ := best.Download(liars)
				stage(rng, c, liars, c.Len()-asked, aim).mustRepair(t, best)
				stage(rng, c, liars, 0, aim).mustRepair(t, best)
			}
		}
	}
}

// In GF(4096)/GF(16) at k = 6, two codewords lie within the radius of one word.
func TestListAgreesOnTheSymbol(t *testing.T) {
	t.Parallel()
	c := fullCode(2, 4, 3, 6)
	light := wordOf(c, 5, 2)
	s := stage(seeded(), c, 1537, 0, light)
	res := s.mustRepair(t, must(c.ListDecoder(t.Context(), 2)))
	if len(res.Codewords) != 2 || slices.Equal(res.Codewords[0], s.sent) || len(res.Liars) != 0 {
		t.Errorf("%d codewords and %d liars; want the decoy first, then the one sent, and no one blamed", len(res.Codewords), len(res.Liars))
	}
}

// No decoder on offer reaches this far, so one is made to: with a radius of 10
// in a code of distance 19, the nearer codeword is the liars' decoy.
func TestListThatDisagreesIsRefused(t *testing.T) {
	ctx, c := t.Context(), fullCode(5, 1, 2, 2)
	bch, list := must(c.Decoder(ctx, BCH)).algorithms[0], c.newListDecoder(Row{BCH: 21}, 3)
	s := stage(seeded(), c, 10, 0, must(c.LightWord(ctx)))
	for _, algorithms := range [][]algorithm{{list}, {bch, list}} {
		d := &Decoder{c, algorithms, 19}
		if res, err := d.Decode(ctx, s.traces, nil); d.Radius(0) != 10 || !errors.Is(err, ErrTooManyErrors) {
			t.Errorf("radius %d: got %v, %v; want a refusal", d.Radius(0), res, err)
		}
	}
}

func TestTraceOutsideTheBaseFieldIsALie(t *testing.T) {
	c, rng := fullCode(5, 1, 2, 3), seeded()
	for _, d := range quickDecoders(t, c) {
		s := stage(rng, c, d.Radius(0), 0, nil)
		for j, i := range s.liars {
			s.traces[i] = []Elem{math.MaxUint16, 7}[j%2]
		}
		s.mustRepair(t, d)
	}
}

func TestHopelessWorkIsRefused(t *testing.T) {
	ctx, c := t.Context(), fullCode(2, 4, 3, 7)
	for _, mu := range []int{c.MaxMu() + 1, 473, math.MaxInt} {
		_, err := c.ListDecoder(ctx, mu)
		if !errors.Is(err, ErrInfeasible) || !strings.HasSuffix(err.Error(), fmt.Sprintf("the largest μ that can is %d", c.MaxMu())) {
			t.Errorf("μ=%d: got %v", mu, err)
		}
	}
	if d := must(c.ListDecoder(ctx, c.MaxMu())); d.Mu() < 3 {
		t.Errorf("the largest μ is only %d", d.Mu())
	}
	if _, err := c.Decoder(ctx, Exact); !errors.Is(err, ErrInfeasible) {
		t.Errorf("exact decoder: got %v", err)
	}
}

// A countdown is a context that is cancelled after a number of looks at it.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyPoint(t *testing.T) {
	c := fullCode(5, 1, 2, 4)
	jobs := map[string]func(context.Context) error{
		"table":    func(ctx context.Context) error { _, err := must(NewField(2, 2, 2)).Table(ctx); return err },
		"distance": func(ctx context.Context) error { _, err := c.Distance(ctx); return err },
	}
	for _, m := range Methods() {
		d := must(c.Decoder(t.Context(), m))
		s := stage(seeded(), c, d.Radius(0), 0, nil)
		jobs[string(m)] = func(ctx context.Context) error { _, err := d.Decode(ctx, s.traces, nil); return err }
	}
	for name, job := range jobs {
		looks := 0
		for ; ; looks++ {
			ctx := &countdown{t.Context(), looks}
			err := job(ctx)
			if err == nil {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, cancelled after %d looks: got %v", name, looks, err)
			}
		}
		if looks < 3 {
			t.Errorf("%s looks at its context only %d times", name, looks)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	c := shortCode(seeded(), must(NewField(5, 1, 2)), 3, 2)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			d := must(c.Decoder(t.Context(), Best))
			s := stage(seeded(), c, d.Radius(0), 0, nil)
			if res, err := d.Decode(t.Context(), s.traces, nil); err != nil || res.Symbol != s.lost {
				t.Errorf("got %v, %v", res, err)
			}
		})
	}
	wg.Wait()
}
