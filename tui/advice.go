package tui

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// overview returns a screen with the set, how far it has come, and the roster.
func (c *collecting) overview(name string) screen {
	r := c.report
	sc := screen{name: name, heading: "Collect the shares", roster: c.seats}
	switch {
	case r.Recovered:
		sc.body = verdicts(r)
	case r.Threshold > 0:
		sc.body = []line{{normal, tally(r)}}
	case r.Disputed:
		sc.body = []line{{doubtful, "The entries disagree on the set's parameters, so some are false. A majority proves nothing."}}
		for _, set := range r.Sets {
			if set.Fingerprint == r.Fingerprint {
				needs := "has enough entries to be tried"
				if set.Need != nil {
					needs = "needs " + set.Need.String()
				}
				sc.body = append(sc.body, linef(normal, "%d-of-%d, in %s, %s.", set.Threshold, set.Holders, termtext.List(set.Sources, 3), needs))
			}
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

// tally returns words such as "3 of 4 traces · 1 of 3 shares · would survive no liar yet".
func tally(r *shamir.Report) string {
	count := func(have, needed int, noun string) string {
		return fmt.Sprintf(pick(have > needed, "%[1]d %[3]s (%[2]d needed)", "%d of %d %s"), have, needed, noun)
	}
	text := count(r.Shares, r.Threshold, "shares")
	if r.TracesNeeded() <= max(r.Holders, r.Traces) {
		text = count(r.Traces, r.TracesNeeded(), "traces") + " · " + text
	}
	switch _, n := r.Survives(r.Traces, r.Shares); {
	case len(r.With(shamir.Wrong)) > max(n, 0): // more than it was sure to
		return text + " · survived " + termtext.Count(len(r.With(shamir.Wrong)), "liar")
	case n < 0:
		return text + " · would survive no liar yet"
	case n == 0:
		return text + " · would notice a liar, but survive none"
	default:
		return text + " · would survive " + termtext.Count(n, "liar")
	}
}

// advice is the one sentence that says what to do next.
func (c *collecting) advice() string {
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
		return "Too many entries are false to sort out quickly: " + c.press(goFurther) + " to search further, or " + asking(r) + "."
	case disagree:
		return "The entries disagree, so at least one is false: " + asking(r) + "."
	}
	return sentence(asking(r))
}

// asking says whom to ask for what: traces first, and whole shares if those fall short.
func asking(r *shamir.Report) string {
	need, rests := r.Need, len(r.Need.RestFrom)
	more := func(n int, what string) string {
		return pick(n == 1, "one more holder", fmt.Sprint(n, " more holders")) + " for their " + what
	}
	var shares string
	holders := pick(rests <= 8, termtext.Holders(need.RestFrom), fmt.Sprintf("the %d who gave only a trace", rests))
	switch {
	case need.Shares == 0:
	case rests == 0:
		shares = "ask " + more(need.Shares, "whole share")
	case rests < need.Shares:
		shares = "ask " + holders + " for the rest, and " + more(need.Shares-rests, "whole share")
	case rests == need.Shares:
		shares = "ask " + holders + " for the rest (after the colon)"
	default:
		shares = fmt.Sprintf("ask any %s of %s for the rest (after the colon)", pick(need.Shares == 1, "one", fmt.Sprint(need.Shares)), holders)
	}
	switch {
	case need.Traces == 0 && shares == "":
		return "every holder is in, so look for another copy of any share that may be false or damaged"
	case need.Traces == 0:
		return shares
	case shares == "" || need.Shares-rests >= need.Traces:
		return "ask " + more(need.Traces, "trace")
	}
	return "ask " + more(need.Traces, "trace") + "; failing that, " + shares
}

// verdicts says what a recovery found out.
func verdicts(r *shamir.Report) []line {
	name := func(verdict shamir.Verdict) string {
		var names []string
		for _, f := range r.With(verdict) {
			if f.Holder == 0 || verdict == shamir.Foreign {
				names = append(names, f.Source)
			} else {
				names = append(names, fmt.Sprintf("%s (which claims to be from holder %d)", f.Source, f.Holder))
			}
		}
		return termtext.List(names, 6)
	}
	lines := []line{{good, "The secret is recovered and verified."}, {normal, tally(r)}}
	if liars := name(shamir.Wrong); liars != "" {
		lines = append(lines, linef(bad, "Lied, and was corrected: %s.", liars))
	} else {
		lines = append(lines, line{normal, "No lie was found."})
	}
	if names := name(shamir.Damaged); names != "" {
		lines = append(lines, linef(doubtful, "Damaged or unreadable, as by accident: %s.", names))
	}
	if names := name(shamir.Foreign); names != "" {
		lines = append(lines, linef(doubtful, "Not of this set: %s.", names))
	}
	return append(lines, linef(normal, "Download: %s, against %s the classical way.", termtext.Size(r.Download), termtext.Size(r.ClassicalDownload)))
}
