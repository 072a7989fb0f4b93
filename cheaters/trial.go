package cheaters

import (
	"slices"

	"github.com/sss/sss/shamir"
)

// A Trial is the story of one recovery. Holders go by their true numbers, whatever
// they claimed, and the helpers of a [Repair] by their points. Nothing in a Trial is
// sensitive: its secret was made up from the seed.
type Trial struct {
	// Secret is the truth. In a [Repair] it is the lost symbol, in decimal.
	Secret string
	// Liars are the cheaters who sent something else than they were dealt, in
	// increasing order.
	Liars []int

	// Result is what the real recovery made of it.
	Result Answer
	// Bare is what the decoder makes of it alone, with no fingerprint and no search.
	// In a [Repair] that is the Result.
	Bare Answer
	// Plain is the answer of a scheme that trusts everyone. In a [Sharing] that is
	// Shamir's interpolation of the first k whole shares to arrive, the cheaters
	// being quickest, or of the first that satisfy its rule. In a [Repair] it is
	// Guruswami–Wootters repair.
	Plain Answer
	// Trusted are the holders whose shares Plain took, in a [Sharing].
	Trusted []int
	// Report is the report of a [Sharing]'s recovery, with sources such as "holder 3".
	// Its Search.Tried is the one thing that can vary with the number of cores.
	Report *shamir.Report

	// Bits and ClassicalBits are as in a [Tally].
	Bits, ClassicalBits int
}

// An Outcome is how an attempt at the secret ended.
type Outcome string

// The outcomes.
const (
	Recovered Outcome = "recovered" // with the true secret
	Wrong     Outcome = "wrong"     // with another, and no warning
	Refused   Outcome = "refused"   // with none
)

// An Answer is the result of one way to recover.
type Answer struct {
	Outcome Outcome
	// Secret is what was returned, unless Refused. It may hold any bytes.
	Secret string
	// Named are the holders who were called wrong or foreign, in increasing order.
	// Accused are those of them who had told the truth.
	Named, Accused []int
	// GaveUp marks a refusal that proves nothing, and Unproved a secret whose liars could
	// not be proved, so that nobody is Named. Only [tracerepair.ISD] gives these.
	GaveUp, Unproved bool
}

// answer judges the secret that a way to recover returned.
func (t *Trial) answer(secret string, named []int) Answer {
	a := t.refusal(named)
	if a.Outcome, a.Secret = Wrong, secret; secret == t.Secret {
		a.Outcome = Recovered
	}
	return a
}

func (t *Trial) refusal(named []int) Answer {
	a := Answer{Outcome: Refused, Named: slices.Sorted(slices.Values(named))}
	for _, holder := range a.Named {
		if _, lied := slices.BinarySearch(t.Liars, holder); !lied {
			a.Accused = append(a.Accused, holder)
		}
	}
	return a
}

// A Tally sums up the trials with one number of cheaters.
type Tally struct {
	Cheaters int `json:"cheaters"`
	Trials   int `json:"trials"`
	// Counts is for [Trial.Result].
	Counts
	// Bits is what all holders sent, for each symbol of the secret. ClassicalBits is
	// the k + 2·Cheaters whole symbols that decoding without traces takes, whether or
	// not there are that many holders. It is zero under a rule.
	Bits          int `json:"bits"`
	ClassicalBits int `json:"classical_bits"`
	// Bare and Plain are for [Trial.Bare] and [Trial.Plain].
	Bare  Counts `json:"decoder_alone"`
	Plain Counts `json:"plain"`
	// DealerCaught counts the trials whose report has a [shamir.Report.DealerFault].
	DealerCaught int `json:"dealer_caught,omitempty"`
}

// Counts are numbers of trials. The first three add up to all of them.
type Counts struct {
	Recovered int `json:"recovered"`
	Wrong     int `json:"wrong"`
	Refused   int `json:"refused"`
	// HonestAccused counts the trials, of any outcome, that named an honest holder.
	HonestAccused int `json:"honest_accused"`
	// Of the recovered trials, Exposed counts those that named all the liars and
	// nobody else, and Framed those that named an honest holder.
	Exposed int `json:"exposed"`
	Framed  int `json:"framed"`
	// GaveUp and Unproved count the answers so marked.
	GaveUp   int `json:"gave_up,omitempty"`
	Unproved int `json:"unproved,omitempty"`
}

func (t *Tally) add(trial *Trial) {
	t.Trials++
	t.Counts.add(trial.Result, trial.Liars)
	t.Bare.add(trial.Bare, trial.Liars)
	t.Plain.add(trial.Plain, trial.Liars)
	if trial.Report != nil && trial.Report.DealerFault != "" {
		t.DealerCaught++
	}
}

func (c *Counts) add(a Answer, liars []int) {
	if len(a.Accused) > 0 {
		c.HonestAccused++
	}
	if a.GaveUp {
		c.GaveUp++
	} else if a.Unproved {
		c.Unproved++
	}
	switch a.Outcome {
	case Wrong:
		c.Wrong++
	case Refused:
		c.Refused++
	case Recovered:
		if c.Recovered++; len(a.Accused) > 0 {
			c.Framed++
		} else if len(a.Named) == len(liars) {
			c.Exposed++
		}
	}
}
