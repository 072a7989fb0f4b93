package tracerepair

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
)

func isdOf(t testing.TB, c *Code, options ISDOptions) *Decoder {
	return must(c.ISDDecoder(t.Context(), options))
}

// Each of these goes past the deterministic decoders.
func TestISDReachesTheSymbolDistance(t *testing.T) {
	t.Parallel()
	rng := seeded()
	for n, c := range []*Code{
		fullCode(2, 4, 3, 6), fullCode(2, 4, 3, 9), fullCode(2, 2, 3, 5), fullCode(2, 1, 9, 7), fullCode(2, 3, 3, 6),
		fullCode(3, 1, 6, 7), fullCode(3, 2, 3, 6), fullCode(7, 1, 3, 6), must(NewCode(must(NewField(5, 1, 4)), 6, 77)),
		shortCode(rng, must(NewField(2, 3, 3)), 3, 4),
	} {
		t.Run(fmt.Sprintf("GF%d/k=%d", c.f.q, c.k), func(t *testing.T) {
			d, row := isdOf(t, c, ISDOptions{Seed: 1}), must(c.Bounds(t.Context()))
			if d.Method() != ISD || d.Radius(0) < row.Symbol.Errors() || d.Radius(0) <= row.Decodable {
				t.Fatalf("%s has radius %d; the row is %+v", d.Method(), d.Radius(0), row)
			}
			least, _ := d.Download(0)
			// Each code meets every aim, and the codes in turn give every pair of aim and erasures.
			aims := [][]Elem{nil, c.constructedWord(), wordOf(c, 0)}
			for i, erasures := range []int{0, rng.IntN(c.Len() - least), c.Len() - least - 2, c.Len() - least} {
				stage(rng, c, d.Radius(erasures), erasures, aims[(n+i)%len(aims)]).mustRepair(t, d)
			}
		})
	}
}

func TestISDClosesTheGapOnAShortCode(t *testing.T) {
	c, rng := fullCode(2, 2, 3, 5), seeded()
	d, light := isdOf(t, c, ISDOptions{}), must(c.LightWord(t.Context()))
	if best := must(c.Decoder(t.Context(), Best)); best.Radius(0) != 10 || d.Radius(0) != 15 {
		t.Fatalf("the radii are %d and %d, want 10 and 15", best.Radius(0), d.Radius(0))
	}
	for range 8 {
		if !stage(rng, c, 15, 0, nil).mustRepair(t, d).LiarsProved || !stage(rng, c, 15, 0, light).mustRepair(t, d).LiarsProved {
			t.Fatal("within half the distance the liars are proved")
		}
	}
}

// At k = 6 the distance is 3071 and the radius 1799. So 1799 liars can put their own
// codeword 1272 away, where even BCH finds it, and only a nearer one is proved.
func TestISDAccusesOnlyWithProof(t *testing.T) {
	c, rng := fullCode(2, 4, 3, 6), seeded()
	d, light := isdOf(t, c, ISDOptions{}), must(c.LightWord(t.Context()))
	framed := stage(rng, c, 1799, 0, light)
	if res := framed.mustRepair(t, d); res.LiarsProved || slices.Equal(res.Codewords[0], framed.sent) {
		t.Error("want the liars' codeword, unproved")
	}
	for _, tt := range []struct {
		errors, erasures int
		proved           bool
	}{{0, 0, true}, {1271, 0, true}, {1272, 0, false}, {1221, 100, true}, {1222, 100, false}} {
		if res := stage(rng, c, tt.errors, tt.erasures, nil).mustRepair(t, d); res.LiarsProved != tt.proved {
			t.Errorf("%+v: proved is %t", tt, res.LiarsProved)
		}
	}
}

func TestISDTellsGivingUpFromTooManyErrors(t *testing.T) {
	ctx, rng := t.Context(), seeded()
	c := fullCode(2, 4, 3, 12)
	var calls []int64
	d := isdOf(t, c, ISDOptions{Budget: 3, Progress: func(done, budget int64) { calls = append(calls, done, budget) }})
	if _, err := d.Decode(ctx, stage(rng, c, 1619, 0, nil).traces, nil); !errors.Is(err, ErrGaveUp) || errors.Is(err, ErrTooManyErrors) {
		t.Errorf("with too small a budget: %v", err)
	}
	stage(rng, c, 957, 0, nil).mustRepair(t, d) // by BCH, in no round
	if !slices.Equal(calls, []int64{1, 3, 2, 3, 3, 3}) {
		t.Errorf("the progress was %v", calls)
	}
	if _, err := d.Decode(ctx, make([]Elem, c.Len()), firstInts(3300)); !errors.Is(err, ErrTooManyErrors) {
		t.Errorf("with too many erasures: %v", err)
	}
	// At k = 2 a deterministic decoder reaches as far, and so its failure is a proof.
	for k, want := range map[int]error{2: ErrTooManyErrors, 6: ErrGaveUp} {
		c := fullCode(2, 4, 3, k)
		d := isdOf(t, c, ISDOptions{})
		s := stage(rng, c, d.Radius(0)+1, 0, nil)
		s.traces[s.liars[0]] = math.MaxUint16
		if _, err := d.Decode(ctx, s.traces, nil); !errors.Is(err, want) {
			t.Errorf("k=%d, one error too many: got %v, want %v", k, err, want)
		}
	}
}

func TestISDRefusesWhatCannotFinish(t *testing.T) {
	c := fullCode(2, 4, 3, 30)
	if _, err := c.Decoder(t.Context(), ISD); !errors.Is(err, ErrInfeasible) {
		t.Errorf("got %v", err)
	}
	if _, err := c.ISDDecoder(t.Context(), ISDOptions{Budget: -1}); err == nil {
		t.Error("a negative budget was taken")
	}
	isdOf(t, c, ISDOptions{Budget: 10})
	isdOf(t, fullCode(2, 4, 3, 16), ISDOptions{})
	c = fullCode(2, 4, 3, 1000) // no search is possible, and none is needed
	d := isdOf(t, c, ISDOptions{})
	stage(seeded(), c, d.Radius(0), 0, nil).mustRepair(t, d)
}

func TestISDIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c := fullCode(2, 4, 3, 16)
	d := isdOf(t, c, ISDOptions{Budget: math.MaxInt64, Progress: func(int64, int64) { cancel() }})
	if _, err := d.Decode(ctx, stage(seeded(), c, 3000, 0, nil).traces, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The word lies midway between two codewords, so the seed decides which is found.
func TestISDDependsOnTheSeedAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	c := fullCode(2, 4, 3, 9)
	s := stage(seeded(), c, 1535, 0, must(c.LightWord(t.Context())))
	sent := map[bool]int{}
	for seed := range uint64(8) {
		d := isdOf(t, c, ISDOptions{Seed: seed})
		runtime.GOMAXPROCS(1)
		one := s.mustRepair(t, d)
		if runtime.GOMAXPROCS(5); !reflect.DeepEqual(one, s.mustRepair(t, d)) {
			t.Errorf("seed %d: the result depends on the cores", seed)
		}
		sent[slices.Equal(one.Codewords[0], s.sent)]++
	}
	if len(sent) != 2 {
		t.Errorf("every seed found the same codeword")
	}
}

// BenchmarkISD times words at the full radius, and checks each symbol. The times are
// about exponentially distributed, so a mean needs many words.
func BenchmarkISD(b *testing.B) {
	f := must(NewField(2, 4, 3))
	for _, run := range [][2]int{{6, 1799}, {7, 1739}, {10, 1679}, {12, 1619}, {16, 1371}, {16, 1499}} {
		c, rounds := must(NewCode(f, run[0], 0)), 0
		d := isdOf(b, c, ISDOptions{Progress: func(int64, int64) { rounds++ }})
		light := must(c.LightWord(b.Context()))
		for _, aim := range []struct {
			name  string
			stage func(*rand.Rand) scene
		}{
			{"random", func(rng *rand.Rand) scene { return stage(rng, c, run[1], 0, nil) }},
			{"aimed", func(rng *rand.Rand) scene { return stage(rng, c, run[1], 0, light) }},
			// Random lies on the light word's support bring no other codeword near.
			{"support", func(rng *rand.Rand) scene {
				aim := slices.Clone(light)
				for i := range aim {
					aim[i] = f.Mul(aim[i], f.base[1+rng.IntN(f.b-1)])
				}
				return stage(rng, c, run[1], 0, aim)
			}},
		} {
			b.Run(fmt.Sprintf("k=%d/errors=%d/%s", c.k, run[1], aim.name), func(b *testing.B) {
				rng := seeded()
				for rounds = 0; b.Loop(); {
					b.StopTimer()
					s := aim.stage(rng)
					b.StartTimer()
					s.mustRepair(b, d)
				}
				b.ReportMetric(float64(rounds)/float64(b.N), "rounds/op")
			})
		}
	}
}
