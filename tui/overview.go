package tui

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/shamir"
)

// overview returns a screen with the set, how far it has come, and the roster.
func (c *collecting) overview(name string) screen {
	r := c.report
	sc := screen{name: name, heading: "Collect the shares", roster: c.seats}
	switch {
	case r.Recovered:
		sc.body = linesOf(advice.Verdicts(r))
	case r.Threshold > 0:
		sc.body = []line{{normal, advice.Tally(r)}}
	case r.Disputed:
		sc.body = []line{{doubtful, "The entries disagree on the set's parameters, so some are false. A majority proves nothing."}}
		for _, claim := range advice.Claims(r) {
			sc.body = append(sc.body, line{normal, sentence(strings.TrimSpace(claim))})
		}
	default:
		sc.body = []line{
			{normal, "Each holder has a share: a long line that begins with sss1. Its part before the colon is the trace, and its part after the colon is the rest."},
			{},
			{normal, "Traces are usually enough, and you will be told if more is needed. What you enter stays masked, and is not written to disk."},
		}
	}
	if r.Threshold > 0 {
		sc.heading = fmt.Sprintf("%d-of-%d, fingerprint %s", r.Threshold, r.Holders, r.Fingerprint)
	} else if r.Disputed {
		sc.heading = fmt.Sprintf("Fingerprint %s", r.Fingerprint)
	} else if r.Fingerprint != (shamir.Fingerprint{}) {
		sc.heading = fmt.Sprintf("Expecting fingerprint %s", r.Fingerprint)
	}
	if c.requested && !r.Recovered {
		sc.body = append(sc.body, line{normal, "Request code: " + c.requestCode})
	}
	return sc
}

// nextStep is the one sentence that says what to do next.
func (c *collecting) nextStep() string {
	r := c.report
	disagree := errors.Is(c.err, shamir.ErrNoMatch)
	switch {
	case r.Recovered:
		return "Enter another holder's trace, rest or share to check it too, or go back to the secret."
	case errors.Is(c.err, context.Canceled) && r.Need == nil:
		return "The check was stopped: enter another holder's trace or share, or " + c.press(goFurther) + " to go on."
	case r.Disputed && c.unfinished():
		return "The search was cut short: " + c.press(goFurther) + " to search further, or enter another holder's trace or share."
	case r.Disputed:
		return "Enter another holder's trace or share: only the true parameters can match the fingerprint."
	case r.Threshold == 0:
		return "Ask any holder for their trace, and type or paste it here; a whole share does too."
	case r.Need == nil && c.job != nil:
		return pick(time.Since(c.job.started) < patience, "Checking the entries.", "Wait while the entries are checked, or enter another holder's meanwhile.")
	case r.Need == nil:
		return "Enter another holder's trace or share."
	case disagree && c.unfinished():
		return "Too many entries are false to sort out quickly: " + c.press(goFurther) + " to search further, or " + advice.Asking(r) + "."
	case disagree:
		return "The entries disagree, so at least one is false: " + advice.Asking(r) + "."
	}
	return sentence(advice.Asking(r))
}
