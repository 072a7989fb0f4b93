package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A State is how far a holder has come. Its sign and tone only repeat its words.
type State struct {
	Sign, Words string
	Tone        Tone
}

var (
	damaged    = State{"!", "damaged entry", Doubtful}
	shareGood  = State{"✓", "good share", Good}
	traceGood  = State{"✓", "good trace", Good}
	shareIn    = State{"●", "whole share in", Normal}
	traceIn    = State{"◐", "trace in", Normal}
	waiting    = State{"○", "waiting", Faint}
	notChecked = State{"○", "not needed", Faint}

	// Of the states that a holder's contributions give, the first here is theirs.
	states = []State{damaged, shareGood, traceGood, shareIn, traceIn, waiting, notChecked}
)

// A Seat is a holder's place in the roster.
type Seat struct {
	Holder int
	Name   string
	State  State
	Detail string
}

// claimsOf returns, for each number, the different contributions to the set that claim it.
func claimsOf(r *shamir.Report) map[int][]shamir.Finding {
	claims := map[int][]shamir.Finding{}
	for _, f := range r.With(shamir.Good, shamir.Wrong, shamir.Damaged, shamir.Unchecked) {
		claims[f.Holder] = append(claims[f.Holder], f)
	}
	return claims
}

// Seats returns a seat for each holder who was dealt a share, and for any other
// number that a contribution claims. The manifest may be nil.
func Seats(r *shamir.Report, trusted *shamir.Manifest) (seats []Seat) {
	if r.Holders == 0 {
		return nil
	}
	claims := claimsOf(r)
	for holder := 1; holder <= shamir.MaxHolders; holder++ {
		if holder <= r.Holders || claims[holder] != nil {
			seat := seatOf(holder, claims[holder], r.Recovered)
			if trusted != nil && holder <= len(trusted.Names) {
				seat.Name = trusted.Names[holder-1]
			}
			seats = append(seats, seat)
		}
	}
	return seats
}

func seatOf(holder int, claims []shamir.Finding, recovered bool) Seat {
	found := map[State]bool{pick(recovered, notChecked, waiting): true}
	var details []string
	for _, f := range claims {
		whole, detail := f.Kind == shamir.KindShare, termtext.Name(f.Source)
		switch {
		case f.ManifestOnly:
			detail += " claims this number, and the manifest does not list it"
		case f.Verdict == shamir.Wrong:
			detail += " claims this number, and lied" // its owner may be blameless, or absent
		case f.Verdict == shamir.Damaged:
			found[damaged], detail = true, detail+": "+f.Detail
		case f.Verdict == shamir.Good:
			found[pick(whole, shareGood, traceGood)] = true
		case recovered && strings.HasPrefix(f.Detail, "its trace is good"):
			found[traceGood], detail = true, detail+": too few whole shares to check its rest"
		default:
			found[pick(whole, shareIn, traceIn)] = true
		}
		if len(f.Mends) > 0 {
			detail += " (mended)"
		}
		details = append(details, detail)
	}
	// A damaged copy no longer matters once there is a sound one.
	found[damaged] = found[damaged] && !found[shareGood] && !found[shareIn] && !found[traceIn]
	first := slices.IndexFunc(states, func(s State) bool { return found[s] })
	return Seat{holder, "", states[first], strings.Join(details, "; ")}
}

// ByState returns a line for each state, such as "Waiting: holders 2, 5-9."
func ByState(seats []Seat) (lines []Line) {
	for _, st := range states {
		holders := slices.DeleteFunc(slices.Clone(seats), func(s Seat) bool { return s.State != st })
		var runs []string
		for i := 0; i < len(holders); i++ {
			run, end := fmt.Sprint(holders[i].Holder), i
			for end+1 < len(holders) && holders[end+1].Holder == holders[end].Holder+1 {
				end++
			}
			if holders[i].Name != "" && len(holders) <= MaxNotes {
				run += " (" + holders[i].Name + ")"
			} else if end > i+1 {
				run, i = fmt.Sprint(run, "-", holders[end].Holder), end
			}
			runs = append(runs, run)
		}
		if runs != nil {
			lines = append(lines, Line{st.Tone, Sentence(st.Words + pick(len(holders) == 1, ": holder ", ": holders ") + strings.Join(runs, ", "))})
		}
	}
	return lines
}
