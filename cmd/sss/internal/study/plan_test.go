package study

import (
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

func TestShapeIsThatOfRealShares(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		for _, size := range []int{1, 32, 33, 34, 35, 39, 40, 41, 1000, 65536} {
			scheme := shamir.Scheme{Threshold: 2, Holders: 2, Parts: parts}
			_, shares, err := scheme.Sample(1, size)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := shape(scheme, int64(size)); err != nil || got.PartSize != shares[0].Set().PartSize {
				t.Errorf("%d bytes in %d parts: planned %d, dealt %d (%v)", size, parts, got.PartSize, shares[0].Set().PartSize, err)
			}
		}
	}
}

// Each figure of a plan is what a recovery then does, and one more liar is too many.
func TestPlanAgreesWithTheSimulator(t *testing.T) {
	plan, err := NewPlan(shamir.Scheme{Threshold: 3, Holders: 8}, 32)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range plan.Data().([]planRow) {
		for whole, o := range map[bool]*offer{false: row.Traces, true: row.Shares} {
			sharing := cheaters.Sharing{Scheme: shamir.Scheme{Threshold: 3, Holders: row.Present, Parts: row.Parts}, Strategy: cheaters.Random, Whole: whole}
			play := func(liars int) *cheaters.Trial {
				trial, err := cheaters.Simulator{}.Trial(t.Context(), sharing, liars, 0)
				if err != nil {
					t.Fatal(err)
				}
				return trial
			}
			if o == nil {
				if play(0).Result.Outcome != cheaters.Refused {
					t.Errorf("%+v: the plan says that they are too few", sharing)
				}
			} else if most := play(o.Liars); most.Result.Outcome != cheaters.Recovered || most.Report.Download != o.Bytes ||
				play(o.Liars+1).Result.Outcome != cheaters.Refused ||
				play(o.Decoded).Bare.Outcome != cheaters.Recovered || play(o.Decoded+1).Bare.Outcome == cheaters.Recovered {
				t.Errorf("%+v does not do as planned: %+v", sharing, o)
			}
		}
	}
}

func TestRanges(t *testing.T) {
	if got, want := ranges([]int{1, 2, 3, 5, 7, 8}), "1 to 3, 5 and 7 to 8"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
