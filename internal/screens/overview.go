package screens

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

// overview returns a screen with the set, how far it has come, and the roster.
func (c *collecting) overview(name string) screen {
	r := c.report
	sc := screen{name: name, step: pick(r.Recovered, 2, 1), heading: "Bring the shares together", roster: c.seats, meter: advice.Progress(r),
		about: []string{advice.AboutShares, advice.AboutTraces, advice.AboutFingerprint}}
	switch {
	case r.Recovered:
		sc.body, sc.about = advice.Verdicts(r), []string{advice.AboutFingerprint, advice.AboutLiars}
	case r.Threshold > 0:
	case r.Disputed:
		sc.body = []line{{Tone: doubtful, Text: "The entries disagree on the set's parameters, so some are false. A majority proves nothing."}}
		for _, claim := range advice.Claims(r) {
			sc.body = append(sc.body, line{Tone: normal, Text: sentence(strings.TrimSpace(claim))})
		}
	default:
		sc.body = paragraphs(normal,
			"Each holder has a share: a card, a file, or a line that begins with SSS1. Its first block, up to the colon, is the trace.",
			"Type a card row by row, or paste it"+pick(c.ReadPath != nil, ", or drop a file or a photograph on this window.", ".")+" What you enter stays hidden, and is not written to disk.")
	}
	if c.figures && r.Threshold > 0 {
		sc.body = append(sc.body, advice.Figures(r)...)
	}
	if r.Threshold > 0 {
		sc.heading = fmt.Sprintf("Any %d of %d, fingerprint %s", r.Threshold, r.Holders, r.Fingerprint)
	} else if r.Disputed {
		sc.heading = fmt.Sprintf("Fingerprint %s", r.Fingerprint)
	} else if r.Fingerprint != (shamir.Fingerprint{}) {
		sc.heading = fmt.Sprintf("Expecting fingerprint %s", r.Fingerprint)
	}
	if c.requested && !r.Recovered {
		sc.body = append(sc.body, line{Tone: normal, Text: "Request code: " + c.requestCode})
	}
	return sc
}

// nextStep is the one sentence that says what to do next.
func (c *collecting) nextStep() string {
	r := c.report
	disagree := errors.Is(c.err, shamir.ErrNoMatch)
	switch {
	case r.Recovered:
		return "Enter another holder's share to check it too, or go back to the secret."
	case errors.Is(c.err, context.Canceled) && r.Need == nil:
		return "The check was stopped: enter another holder's trace or share, or " + c.press(goFurther) + " to go on."
	case r.Disputed && c.unfinished():
		return "The search was cut short: " + c.press(goFurther) + " to search further, or enter another holder's trace or share."
	case r.Disputed:
		return "Enter another holder's trace or share: only the true parameters can match the fingerprint."
	case r.Threshold == 0:
		return "Ask any holder for their trace; a whole share does too."
	case r.Need == nil && c.job != nil:
		return pick(time.Since(c.job.started) < patience, "Checking the entries.", "Wait while the entries are checked, or enter another holder's meanwhile.")
	case r.Need == nil:
		return "Enter another holder's trace or share."
	case disagree && c.unfinished():
		return "Too many entries are false to sort out quickly: " + c.press(goFurther) + " to search further, or " + advice.Asking(r) + "."
	case disagree && r.ManifestCode == "":
		return "To find the false entry, " + advice.Asking(r) + "."
	}
	return sentence(advice.Asking(r))
}
