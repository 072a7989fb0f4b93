package cheaters_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/tracerepair"
)

func paperCode(p, m, t, k int) *tracerepair.Code {
	return must(tracerepair.NewCode(must(tracerepair.NewField(p, m, t)), k, 0))
}

func TestRepairWithinTheRadius(t *testing.T) {
	const trials = 2
	field := must(tracerepair.NewField(5, 1, 2))
	short := must(tracerepair.NewShortCode(field, 2, 7, must(tracerepair.NewCode(field, 2, 7)).Helpers()[3:]))
	for _, code := range []*tracerepair.Code{paperCode(2, 2, 2, 3), paperCode(5, 1, 2, 4), short} {
		for _, method := range tracerepair.Methods() {
			decoder := must(code.Decoder(t.Context(), method))
			for _, strategy := range []cheaters.Builtin{cheaters.Random, cheaters.BitFlip, cheaters.Shift, cheaters.Frame, cheaters.Foreign} {
				if method != tracerepair.Best && strategy != cheaters.Random {
					continue
				}
				for erased := range 2 {
					repair := must(cheaters.NewRepair(t.Context(), code, decoder, strategy, code.Len()-erased))
					got := must(cheaters.Simulator{Trials: trials}.Run(t.Context(), repair, decoder.Radius(erased)))
					if got.Exposed != trials || got.Bare != got.Counts || got.Plain.Refused != erased*trials || got.Bits != (code.Len()-erased)*code.Field().TraceBits() {
						t.Errorf("%v, %s, %s, %d erased: %+v", code.Field(), method, strategy, erased, got)
					}
				}
			}
		}
	}
}

// In GF(16)/GF(4) with k = 2 the radius is 5. The nearest codeword with another
// symbol is 11 away, and those with the same symbol differ by a constant, so by 15.
func TestRepairBeyondTheRadius(t *testing.T) {
	code := paperCode(2, 2, 2, 2)
	decoder := must(code.Decoder(t.Context(), tracerepair.Best))
	for _, c := range []struct {
		strategy        cheaters.Builtin
		asked, cheaters int
		want            cheaters.Counts
	}{
		{cheaters.Shift, 15, 6, cheaters.Counts{Wrong: 10, HonestAccused: 10}},
		{cheaters.Shift, 15, 15, cheaters.Counts{Wrong: 10}},
		{cheaters.Shift, 11, 3, cheaters.Counts{Recovered: 10, Exposed: 10}},
		{cheaters.Shift, 11, 4, cheaters.Counts{Wrong: 10, HonestAccused: 10}},
		{cheaters.Frame, 15, 9, cheaters.Counts{Refused: 10}},
		{cheaters.Frame, 15, 10, cheaters.Counts{Recovered: 10, HonestAccused: 10, Framed: 10}},
	} {
		repair := must(cheaters.NewRepair(t.Context(), code, decoder, c.strategy, c.asked))
		if got := must(cheaters.Simulator{Trials: 10}.Run(t.Context(), repair, c.cheaters)); got.Counts != c.want {
			t.Errorf("%+v: got %+v", c, got.Counts)
		}
	}
	repair := must(cheaters.NewRepair(t.Context(), code, decoder, cheaters.Random, 15))
	if got := must(cheaters.Simulator{Trials: 10}.Sweep(t.Context(), repair, upTo(1))); got[0].Plain.Recovered != 10 || got[1].Plain.Wrong != 10 {
		t.Errorf("plain repair, with no liar and with one: %+v", got)
	}
}

// At k = 6 the lightest word known is the counterexample to the printed
// character-sum bound. It keeps the symbol, so Shift must find another.
func TestAimsWhereThePrintedBoundFails(t *testing.T) {
	code := paperCode(2, 4, 3, 6)
	decoder := must(code.Decoder(t.Context(), tracerepair.BCH))
	play := func(strategy cheaters.Builtin) *cheaters.Trial {
		repair := must(cheaters.NewRepair(t.Context(), code, decoder, strategy, code.Len()))
		return must(cheaters.Simulator{}.Trial(t.Context(), repair, code.Len(), 0))
	}
	if got := play(cheaters.Frame); len(got.Liars) != 3071 || got.Result.Outcome != cheaters.Recovered {
		t.Errorf("frame: %d liars, %s", len(got.Liars), got.Result.Outcome)
	}
	if got := play(cheaters.Shift); len(got.Liars) >= 3840 || got.Result.Outcome != cheaters.Wrong {
		t.Errorf("shift: %d liars, %s", len(got.Liars), got.Result.Outcome)
	}
}

func TestNewRepairRefuses(t *testing.T) {
	code := paperCode(5, 1, 2, 1)
	decoder := must(code.Decoder(t.Context(), tracerepair.Best))
	for _, strategy := range []cheaters.Builtin{cheaters.Rest, cheaters.Impersonate, cheaters.Frame} {
		if _, err := cheaters.NewRepair(t.Context(), code, decoder, strategy, 24); !errors.Is(err, cheaters.ErrInapplicable) {
			t.Errorf("%s: %v", strategy, err)
		}
	}
	errorOf := func(_ *cheaters.Repair, err error) string { return fmt.Sprint(err) }
	for want, got := range map[string]string{
		"4 helpers here: use 5 to 24":  errorOf(cheaters.NewRepair(t.Context(), code, decoder, cheaters.Random, 4)),
		"25 helpers here: use 5 to 24": errorOf(cheaters.NewRepair(t.Context(), code, decoder, cheaters.Random, 25)),
		"no strategy":                  errorOf(cheaters.NewRepair(t.Context(), code, decoder, "bribe", 24)),
		"needs a code":                 errorOf(cheaters.NewRepair(t.Context(), code, nil, cheaters.Random, 24)),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
