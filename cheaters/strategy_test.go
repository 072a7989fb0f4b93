package cheaters_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// These tests decode with tracerepair itself, so that they owe nothing to the simulator.

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func part(s shamir.Share, j int) []byte { return must(io.ReadAll(s.Part(j))) }

func same(a, b shamir.Share) bool {
	return bytes.Equal(must(a.MarshalBinary()), must(b.MarshalBinary()))
}

func traces(shares []shamir.Share) (cut []shamir.Share) {
	for _, s := range shares {
		cut = append(cut, s.Trace())
	}
	return cut
}

// A deal is a true sharing. In its piles the first holders lie.
type deal struct {
	shamir.Set
	secret []byte
	shares []shamir.Share
	line   *tracerepair.Line
}

func newDeal(k, n, parts, size int) deal {
	secret, shares, err := shamir.Scheme{Threshold: k, Holders: n, Parts: parts}.Sample(7, size)
	return deal{must(shares, err)[0].Set(), secret, shares, must(tracerepair.NewLine(k, parts))}
}

func forEachDeal(t *testing.T, test func(*testing.T, deal)) {
	// The last is longer than the period of a collusion, and than a block of noise.
	for _, p := range [][4]int{{2, 7, 2, 32}, {3, 8, 2, 32}, {3, 9, 3, 5}, {5, 12, 4, 100}, {2, 13, 8, 32}, {4, 9, 2, 20000}} {
		t.Run(fmt.Sprintf("%d-of-%d,t=%d", p[0], p[1], p[2]), func(t *testing.T) { test(t, newDeal(p[0], p[1], p[2], p[3])) })
	}
}

func (d deal) pile(strategy cheaters.Builtin, liars int) []shamir.Share {
	return slices.Concat(must(strategy.Forge(seeded(), d.shares[:liars])), d.shares[liars:])
}

func (d deal) rows(pile []shamir.Share) (holders []byte, rows [][]byte) {
	for _, s := range pile {
		holders, rows = append(holders, byte(s.Holder())), append(rows, part(s, 0))
		for j := 1; j < d.Parts && s.Kind() == shamir.KindShare; j++ {
			rows = append(rows, part(s, j))
		}
	}
	return holders, rows
}

// decode is the bare decoder. It returns the payload, and the places that it blames.
func (d deal) decode(pile []shamir.Share) (payload []byte, blamed []int, err error) {
	locate, repair, needed := d.line.LocateTraces, d.line.RepairTraces, d.TracesNeeded()
	if pile[0].Kind() == shamir.KindShare {
		locate, repair, needed = d.line.LocateShares, d.line.RepairShares, d.Threshold
	}
	if blamed, err = locate(d.rows(pile)); err != nil {
		return nil, nil, err
	}
	var believed []shamir.Share
	for i, s := range pile {
		if !slices.Contains(blamed, i) {
			believed = append(believed, s)
		}
	}
	payload = make([]byte, int(d.PartSize)*d.Parts)
	holders, rows := d.rows(believed[:needed])
	return payload, blamed, repair(slices.Collect(slices.Chunk(payload, int(d.PartSize))), holders, rows)
}

// fools requires that the bare decoder blames only honest holders, and some. It
// reports whether the payload is the true one.
func (d deal) fools(t *testing.T, pile []shamir.Share, liars int) (payloadKept bool) {
	t.Helper()
	payload, blamed, err := d.decode(pile)
	if err != nil || len(blamed) == 0 || slices.Min(blamed) < liars {
		t.Fatalf("with the first %d lying, the decoder blames the places %v (%v)", liars, blamed, err)
	}
	truth, _, err := d.decode(d.shares)
	return bytes.Equal(payload, must(truth, err))
}

// exposed requires that the real recovery gives the secret, and this verdict on all
// the liars, who come first.
func (d deal) exposed(t *testing.T, pile []shamir.Share, liars int, verdict shamir.Verdict) {
	t.Helper()
	c := shamir.Collector{Expect: d.Fingerprint}
	for i, s := range pile {
		must(0, c.Add(shamir.Contribution{Source: fmt.Sprint(i), Share: s}))
	}
	secret, report, err := c.Recover(t.Context())
	if err != nil || !bytes.Equal(must(secret.Bytes(t.Context())), d.secret) {
		t.Fatalf("not recovered: %v", err)
	}
	for i, f := range report.Contributions {
		if i < liars && f.Verdict != verdict || i >= liars && f.Verdict != shamir.Good {
			t.Errorf("with the first %d lying, place %d is %s", liars, i, f.Verdict)
		}
	}
}

func TestLiesAreWellFormedAndRepeatable(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		untouched := newDeal(d.Threshold, d.Holders, d.Parts, len(d.secret))
		for _, strategy := range cheaters.Builtins() {
			for _, own := range [][]shamir.Share{d.shares[:1], d.shares[2:5], d.shares, traces(d.shares[:3])} {
				lies, err := strategy.Forge(seeded(), own)
				if strategy == cheaters.Rest && own[0].Kind() == shamir.KindTrace {
					if !errors.Is(err, cheaters.ErrInapplicable) {
						t.Errorf("rest on traces: %v", err)
					}
					continue
				}
				if err != nil || len(lies) != len(own) {
					t.Fatalf("%s: %d lies for %d shares: %v", strategy, len(lies), len(own), err)
				}
				for i, again := range must(strategy.Forge(seeded(), own)) {
					var lie shamir.Share
					switch err := lie.UnmarshalText(must(lies[i].MarshalText())); {
					case err != nil, same(lie, own[i]), !same(lie, again), lie.Kind() != own[i].Kind(),
						(lie.Set() == d.Set) != (strategy != cheaters.Foreign),
						(lie.Holder() == own[i].Holder()) != (strategy != cheaters.Impersonate):
						t.Errorf("%s turned %v into %v (%v)", strategy, own[i], lie, err)
					}
				}
			}
		}
		if !slices.EqualFunc(d.shares, untouched.shares, same) {
			t.Error("the true shares were changed")
		}
	})
}

func differingBits(a, b []byte) (n int) {
	for i := range a {
		n += bits.OnesCount8(a[i] ^ b[i])
	}
	return n
}

func TestRandomChangesHalfOfEveryPart(t *testing.T) {
	d := newDeal(3, 6, 3, 30000)
	pile := d.pile(cheaters.Random, 1)
	for j := range d.Parts {
		row := part(pile[0], j)
		for _, other := range [][]byte{part(d.shares[0], j), part(pile[0], (j+1)%d.Parts), make([]byte, len(row))} {
			if share := float64(differingBits(row, other)) / float64(8*len(row)); share < 0.49 || share > 0.51 {
				t.Errorf("part %d differs in %.3f of its bits", j, share)
			}
		}
	}
	d.exposed(t, pile, 1, shamir.Wrong)
}

func TestBitFlipChangesOneBitOfTheTrace(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		pile := d.pile(cheaters.BitFlip, 2)
		for i := range 2 {
			for j := range d.Parts {
				if got, want := differingBits(part(pile[i], j), part(d.shares[i], j)), max(1-j, 0); got != want {
					t.Errorf("part %d differs in %d bits, want %d", j, got, want)
				}
			}
		}
		d.exposed(t, traces(pile), 2, shamir.Wrong)
	})
}

// No two codewords agree in more than K−1 places, so no fewer liars could do it.
func TestShiftFoolsTheDecoderWithTheFewestLiars(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		for _, whole := range []bool{false, true} {
			needed, send := d.TracesNeeded(), traces
			if whole {
				needed, send = d.Threshold, slices.Clone
			}
			liars := d.Holders - (needed - 1) - (d.Holders-needed)/2
			pile := send(d.pile(cheaters.Shift, liars))
			if d.fools(t, pile, liars) {
				t.Errorf("whole = %t: %d liars left the secret as it was", whole, liars)
			}
			d.exposed(t, pile, liars, shamir.Wrong)
		}
	})
}

// A codeword with the same secret agrees with the true one in up to k−2 places.
func TestFrameKeepsTheSecretAndBlamesTheHonest(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		liars := d.Holders - (d.Threshold - 2) - (d.Holders-d.TracesNeeded())/2
		if !d.fools(t, traces(d.pile(cheaters.Frame, liars)), liars) {
			t.Error("the traces decode to another secret")
		}
		liars = d.Holders - (d.Threshold - 2) - (d.Holders-d.Threshold)/2
		pile := d.pile(cheaters.Frame, liars)
		if !d.fools(t, pile, liars) {
			t.Error("the shares decode to another secret")
		}
		if d.Holders-liars >= d.Threshold {
			d.exposed(t, pile, liars, shamir.Wrong)
		}
	})
}

func TestRestKeepsTheFingerprint(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		// With everyone lying, only the moved polynomial is there to match it.
		all := d.pile(cheaters.Rest, d.Holders)
		if !slices.EqualFunc(traces(all), traces(d.shares), same) {
			t.Fatal("a trace was changed")
		}
		secret, report, err := shamir.Recover(t.Context(), all[:d.Threshold]...)
		if err != nil || !bytes.Equal(secret, d.secret) || report.Route != shamir.FromShares || len(report.With(shamir.Unchecked)) != d.Threshold {
			t.Fatalf("k false shares give %+v: %v", report, err)
		}

		liars := d.Holders - (d.Threshold - 2) - (d.Holders-d.Threshold)/2
		pile := d.pile(cheaters.Rest, liars)
		if !d.fools(t, pile, liars) {
			t.Error("the shares decode to another secret")
		}
		d.exposed(t, pile, liars, shamir.Wrong)
	})
}

func TestImpersonateClaimsHonestNumbers(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		pile := d.pile(cheaters.Impersonate, 2)
		if a, b := pile[0].Holder(), pile[1].Holder(); a == b || min(a, b) <= 2 || max(a, b) > d.Holders {
			t.Errorf("holders 1 and 2 claim to be %d and %d", a, b)
		}
		d.exposed(t, traces(pile), 2, shamir.Wrong)
	})
}

func TestForeignIsASetOfItsOwn(t *testing.T) {
	forEachDeal(t, func(t *testing.T, d deal) {
		pile := d.pile(cheaters.Foreign, d.Threshold)
		theirs, report, err := shamir.Recover(t.Context(), pile[:d.Threshold]...)
		if err != nil || bytes.Equal(theirs, d.secret) || report.Scheme != d.Scheme || report.PartSize != d.PartSize {
			t.Errorf("the lies alone give %+v: %v", report, err)
		}
		if _, _, err := shamir.Recover(t.Context(), pile...); !errors.Is(err, shamir.ErrSeveralSets) {
			t.Errorf("without the fingerprint: %v", err)
		}
		d.exposed(t, pile, d.Threshold, shamir.Foreign)
	})
}

func TestSharesOfTwoSetsKeepTheirPlaces(t *testing.T) {
	a, b := newDeal(3, 5, 2, 32), newDeal(2, 4, 3, 32)
	own := []shamir.Share{a.shares[3], b.shares[0].Trace(), a.shares[1], b.shares[2]}
	for i, lie := range must(cheaters.Shift.Forge(seeded(), own)) {
		if lie.Set() != own[i].Set() || lie.Holder() != own[i].Holder() || lie.Kind() != own[i].Kind() || same(lie, own[i]) {
			t.Errorf("%v became %v", own[i], lie)
		}
	}
}

func TestForgeRefuses(t *testing.T) {
	own := newDeal(2, 3, 2, 32).shares
	errorOf := func(_ []shamir.Share, err error) string { return fmt.Sprint(err) }
	for want, got := range map[string]string{
		"use one of random, bitflip": errorOf(cheaters.Builtin("bribe").Forge(seeded(), own)),
		"randomness":                 errorOf(cheaters.Random.Forge(nil, own)),
		"share 1 is empty":           errorOf(cheaters.Random.Forge(seeded(), []shamir.Share{own[0], {}})),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
