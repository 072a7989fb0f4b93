package cheaters_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// Zeros is a strategy of one's own: every liar sends nothing but zeros. That is a
// codeword, so enough liars win a vote.
type Zeros struct{}

func (Zeros) Name() string { return "zeros" }

func (Zeros) Forge(_ *rand.Rand, own []shamir.Share) ([]shamir.Share, error) {
	lies := make([]shamir.Share, len(own))
	for i, share := range own {
		set := share.Set()
		parts := make([]io.ReaderAt, set.Parts)
		for j := range parts {
			parts[j] = bytes.NewReader(make([]byte, set.PartSize))
		}
		var err error
		if lies[i], err = shamir.NewShare(set, share.Holder(), parts...); err != nil {
			return nil, err
		}
	}
	return lies, nil
}

// This runs a new strategy against 3-of-12, in which 4 true traces are enough.
func Example() {
	sharing := cheaters.Sharing{Scheme: shamir.Scheme{Threshold: 3, Holders: 12}, Strategy: Zeros{}}
	simulator := cheaters.Simulator{Trials: 20, Seed: 1}
	tallies, err := simulator.Sweep(context.Background(), sharing, []int{4, 8, 9})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range tallies {
		fmt.Printf("%d liars: %d recovered, %d refused, %d wrong; the decoder alone, %d wrong\n",
			t.Cheaters, t.Recovered, t.Refused, t.Wrong, t.Bare.Wrong)
	}
	// Output:
	// 4 liars: 20 recovered, 0 refused, 0 wrong; the decoder alone, 0 wrong
	// 8 liars: 20 recovered, 0 refused, 0 wrong; the decoder alone, 20 wrong
	// 9 liars: 0 recovered, 20 refused, 0 wrong; the decoder alone, 20 wrong
}

// This is the paper's example: five liars among 15 helpers in GF(16)/GF(4).
func ExampleNewRepair() {
	ctx := context.Background()
	field, _ := tracerepair.NewField(2, 2, 2)
	code, _ := tracerepair.NewCode(field, 2, 0)
	decoder, _ := code.Decoder(ctx, tracerepair.Best)
	repair, err := cheaters.NewRepair(ctx, code, decoder, cheaters.Shift, code.Len())
	if err != nil {
		log.Fatal(err)
	}
	t, err := cheaters.Simulator{Trials: 100}.Run(ctx, repair, 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d repaired, from %d bits in place of %d\n", t.Recovered, t.Trials, t.Bits, t.ClassicalBits)
	// Output: 100 of 100 repaired, from 30 bits in place of 48
}

// Two of five holders lie, and one stays away. That leaves too few to recover, but a trusted
// manifest names the liars all the same.
func ExampleSharing_Play() {
	sharing := cheaters.Sharing{Scheme: shamir.Scheme{Threshold: 3, Holders: 5}, Strategy: cheaters.Shift, Whole: true}
	for _, sharing.Manifest = range []cheaters.ManifestUse{"", cheaters.Trusted} {
		trial, err := sharing.Play(context.Background(), 1, []int{2, 4}, []int{5})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(trial.Result.Outcome, trial.Result.Named)
	}
	// Output:
	// refused []
	// refused [2 4]
}
