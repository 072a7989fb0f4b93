package study

import (
	"context"
	"fmt"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// A Setup is a scenario, with the figures and the words that describe it.
type Setup struct {
	// Scenarios has the scenario, and then the same with a manifest if that is asked for.
	Scenarios []cheaters.Scenario
	// Holders is how many are asked.
	Holders int
	// Radius is the most liars that the decoder is sure to correct, and sure the most
	// that recovery is sure to survive. With a manifest that is spare.
	Radius, sure, spare int

	rule     *advice.Rule   // nil for a threshold
	about    map[string]any // for JSON
	title    string         // "3-of-8, traces"
	opening  string         // the first sentence of a story
	strategy cheaters.Builtin
	dealer   cheaters.Dealer
	tactic   string // what the liars do
	who      string // holder or helper
	what     string // secret or symbol
	unit     string // what each sends
	caveat   string // under a sweep
	ways     []way  // to recover, the real one first

	k, symbolBits int
	available     int                         // whole symbols that classical decoding could ask for
	fewest        func(liars int) (int, bool) // units that the decoder needs
}

// A way is a way to recover that a trial reports on.
type way struct {
	name   string
	answer func(*cheaters.Trial) cheaters.Answer
	counts func(cheaters.Tally) cheaters.Counts
	// remark says why it answered as it did, or nothing.
	remark   func(*cheaters.Trial) string
	scenario int // which of the Scenarios it reports on
}

func realWay(name string, remark func(*cheaters.Trial) string) way {
	return way{name, func(t *cheaters.Trial) cheaters.Answer { return t.Result }, func(t cheaters.Tally) cheaters.Counts { return t.Counts }, remark, 0}
}

func bareWay(name string, remark func(*cheaters.Trial) string) way {
	return way{name, func(t *cheaters.Trial) cheaters.Answer { return t.Bare }, func(t cheaters.Tally) cheaters.Counts { return t.Bare }, remark, 0}
}

func plainWay(name string, remark func(*cheaters.Trial) string) way {
	return way{name, func(t *cheaters.Trial) cheaters.Answer { return t.Plain }, func(t cheaters.Tally) cheaters.Counts { return t.Plain }, remark, 0}
}

// SharingSetup describes a valid sharing, in which the liars follow the strategy. A
// sharing with a Dealer needs the manifest.
func SharingSetup(sharing cheaters.Sharing, strategy cheaters.Builtin, manifest bool) *Setup {
	sharing.Strategy = strategy
	scheme := sharing.Scheme
	k, n := scheme.Threshold, scheme.Holders
	s := &Setup{
		Scenarios: []cheaters.Scenario{sharing}, Holders: n, strategy: strategy, tactic: strategy.Description(),
		who: "holder", what: "secret", unit: "trace", k: k, symbolBits: 8 * scheme.Parts, available: n,
	}
	needed, wholes, send, request := scheme.TracesNeeded(), 0, shamir.FromTraces, fmt.Sprintf("a trace: the first of a share's %d parts", scheme.Parts)
	if sharing.Whole {
		needed, wholes, send, request, s.unit = k, n, shamir.FromShares, "a whole share", "whole share"
	}
	s.Radius, s.sure = scheme.Survives(n, wholes)
	s.fewest = func(liars int) (int, bool) { return needed + 2*liars, needed+2*liars <= n }
	s.about = map[string]any{"threshold": k, "holders": n, "parts": scheme.Parts, "send": send, "expect": !sharing.NoExpect}
	s.title = fmt.Sprintf("%d-of-%d, %d parts, %ss", k, n, scheme.Parts, s.unit)
	s.opening = fmt.Sprintf("A secret is split %d-of-%d, and every holder is asked for %s.", k, n, request)
	if sharing.NoExpect {
		s.title += ", fingerprint unknown"
		s.opening += " Nobody wrote down the fingerprint."
	}
	s.ways = []way{
		realWay("sss", explainRecovery),
		bareWay("decoder alone", s.explainRadius("With no fingerprint and no search it")),
		plainWay("plain Shamir", func(t *cheaters.Trial) string {
			if t.Plain.Outcome == cheaters.Refused {
				return "Too few shares have different numbers."
			}
			return fmt.Sprintf("It trusts the first %d whole shares to arrive, from %s.", k, s.name(t.Trusted))
		}),
	}
	if manifest {
		s.addManifest(sharing)
		s.spare = n - needed
	}
	return s
}

// RepairSetup describes the repair of a symbol in the paper's code, from the traces
// of so many helpers.
func RepairSetup(ctx context.Context, code *tracerepair.Code, decoder *tracerepair.Decoder, strategy cheaters.Builtin, asked int) (*Setup, error) {
	repair, err := cheaters.NewRepair(ctx, code, decoder, strategy, asked)
	if err != nil {
		return nil, err
	}
	f, radius := code.Field(), decoder.Radius(code.Len()-asked)
	s := &Setup{
		Scenarios: []cheaters.Scenario{repair}, Holders: asked, Radius: radius, sure: radius, strategy: strategy, tactic: repairTactics[strategy],
		who: "helper", what: "symbol", unit: "trace", k: code.K(), symbolBits: f.SymbolBits(), available: code.Len(), fewest: decoder.Download,
	}
	p, m, t := f.Params()
	s.about = map[string]any{"field": []int{p, m, t}, "k": code.K(), "helpers": asked, "decoder": decoder.Method(), "radius": radius}
	name, helpers := fmt.Sprintf("%s decoder", decoder.Method()), fmt.Sprint("all ", asked)
	if mu := decoder.Mu(); mu > 0 {
		name, s.about["mu"] = fmt.Sprintf("%s, μ = %d", decoder.Method(), mu), mu
	}
	if asked < code.Len() {
		helpers = fmt.Sprintf("%d of the %d", asked, code.Len())
	}
	if strategy != cheaters.Random && strategy != cheaters.BitFlip {
		s.caveat = "Once the liars have reached their codeword, any more of them send the truth."
	}
	s.title = fmt.Sprintf("%v, k = %d, %d helpers", f, code.K(), asked)
	s.opening = fmt.Sprintf("A symbol of the paper's code, %v with k = %d, is lost, and %s helpers are asked for a trace. There is no fingerprint.", f, code.K(), helpers)
	s.ways = []way{
		realWay(name, s.explainRadius("It")),
		plainWay("plain repair", func(t *cheaters.Trial) string {
			if t.Plain.Outcome == cheaters.Refused {
				return "It needs a trace from every helper."
			}
			return "It trusts every trace."
		}),
	}
	return s, nil
}

var repairTactics = map[cheaters.Builtin]string{
	cheaters.Random:  "send random false traces",
	cheaters.BitFlip: "add 1 to the trace",
	cheaters.Shift:   "pull toward the nearest known codeword with another symbol",
	cheaters.Frame:   "pull toward the nearest known codeword with the same symbol, so that the honest would look wrong",
	cheaters.Foreign: "send the traces of a polynomial of their own",
}

// SweepPoints returns the numbers of cheaters to try, up to most. With a step of
// zero they are all of them, or for many holders a dozen or two. The numbers at which a
// guarantee ends are always among them.
func (s *Setup) SweepPoints(most, step int) []int {
	if step == 0 {
		if step = 1; most > 32 {
			step = chart.Step(most, 26)
		}
	}
	return chart.Sample(0, most, step, s.Radius, s.Radius+1, s.sure, s.sure+1, max(s.sure, s.spare), max(s.sure, s.spare)+1)
}
