package main

import (
	"fmt"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

func describeQuorum(s shamir.Scheme) string {
	if s.TracesNeeded() > s.Holders {
		return fmt.Sprintf("any %d whole shares", s.Threshold)
	}
	return fmt.Sprintf("any %d whole shares, or any %d traces", s.Threshold, s.TracesNeeded())
}

// saySummary tells the dealer what was made, and what it survives.
func (d *dealing) saySummary(set shamir.Set, suffix string) {
	k, n := set.Threshold, set.Holders
	if paths := d.paths(suffix); d.dir != "" {
		say("Wrote %d shares, %s to %s.", n, paths[0], paths[n-1])
	} else if len(d.names) > 0 {
		say("The lines are for %s, in that order.", termtext.List(d.names, n))
	}
	if d.cards {
		say("Beside each is a card to print, ending in %s.", cardSuffix)
	}
	say("Fingerprint: %s", set.Fingerprint)
	say("Write it down. It is not secret, and it tells this set from a forged one.")
	say("Any %d of the %d shares recover the secret; fewer reveal only its length.", k, n)

	liars := func(shares int) string {
		_, searched := set.Survives(n, shares)
		return termtext.Survival(searched)
	}
	if K := set.TracesNeeded(); K > n {
		say("Only whole shares can: traces would take %d holders.", K)
		say("With all %d holders there, whole shares %s.", n, liars(n))
	} else {
		say("So do any %d traces; a trace is the first 1/%d of a share.", K, set.Parts)
		say("With all %d holders there, whole shares %s,", n, liars(n))
		say("and traces %s.", liars(0))
	}
	if k == n {
		say("Every share is needed: if one is lost, so is the secret.")
	}
}
