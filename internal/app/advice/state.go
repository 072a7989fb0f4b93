package advice

import (
	"errors"

	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/shamir"
)

// A State is the verdict on one entry, as people are told it. Every front end words the same state.
type State int

// The states.
const (
	Pending      State = iota // it counts, and nothing has judged it
	Genuine                   // it is what was dealt
	GenuineTrace              // its trace is, and too few whole shares are in to check its rest
	False                     // the fingerprint proves it a lie
	Unlisted                  // only the trusted manifest speaks against it
	Repeated
	Damaged
	Unreadable // its file could not be read
	Foreign
)

// StateOf chooses the state of a finding.
func StateOf(f shamir.Finding) State {
	switch {
	case errors.Is(f.Err, intake.ErrUnreadable):
		return Unreadable
	case f.Verdict == shamir.Good:
		return Genuine
	case f.Verdict == shamir.Wrong && f.ManifestOnly:
		return Unlisted
	case f.Verdict == shamir.Wrong:
		return False
	case f.Verdict == shamir.Duplicate:
		return Repeated
	case f.Verdict == shamir.Damaged:
		return Damaged
	case f.Verdict == shamir.Foreign:
		return Foreign
	case f.Reason == shamir.RestUnproved:
		return GenuineTrace
	}
	return Pending
}

// A Count is how many holders have handed in something that may be true.
type Count struct {
	Traces int // at least a trace
	Shares int // a whole share
}

// CountOf counts what is in. Unlike the report's own figures, it leaves out whatever is already
// proved false or damaged. A sound trace counts even if its rest does not.
func CountOf(r *shamir.Report) (count Count) {
	hasTrace, hasShare := mayBeTrue(r)
	for holder := 1; holder <= shamir.MaxHolders; holder++ {
		if hasTrace[holder] {
			count.Traces++
		}
		if hasShare[holder] {
			count.Shares++
		}
	}
	return count
}

// mayBeTrue says, by holder, whether a trace and a whole share are in that nothing has spoken against.
func mayBeTrue(r *shamir.Report) (hasTrace, hasShare [shamir.MaxHolders + 1]bool) {
	if r.Holders == 0 {
		return hasTrace, hasShare
	}
	for _, f := range r.Contributions {
		switch state := StateOf(f); {
		case f.Reason == shamir.RestOfFalseTrace:
		case state == Pending, state == Genuine, state == GenuineTrace:
			hasTrace[f.Holder] = true
			hasShare[f.Holder] = hasShare[f.Holder] || f.Kind == shamir.KindShare
		case f.Reason == shamir.FalseRest, f.Reason == shamir.DamagedRest:
			hasTrace[f.Holder] = true
		}
	}
	return hasTrace, hasShare
}
