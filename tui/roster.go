package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/shamir"
)

// A state is how far a holder has come. Its sign and tone only repeat its words.
type state struct {
	sign, words string
	tone        tone
}

var (
	damaged    = state{"!", "damaged entry", doubtful}
	shareGood  = state{"✓", "good share", good}
	traceGood  = state{"✓", "good trace", good}
	shareIn    = state{"●", "whole share in", normal}
	traceIn    = state{"◐", "trace in", normal}
	waiting    = state{"○", "waiting", faint}
	notChecked = state{"○", "not needed", faint}

	// Of the states that a holder's contributions give, the first here is theirs.
	states = []state{damaged, shareGood, traceGood, shareIn, traceIn, waiting, notChecked}
)

// A seat is a holder's place in the roster.
type seat struct {
	holder int
	state  state
	detail string
}

// claimsOf returns, for each number, the different contributions to the set that claim it.
func claimsOf(r *shamir.Report) map[int][]shamir.Finding {
	claims := map[int][]shamir.Finding{}
	for _, f := range r.With(shamir.Good, shamir.Wrong, shamir.Damaged, shamir.Unchecked) {
		claims[f.Holder] = append(claims[f.Holder], f)
	}
	return claims
}

// seatsOf returns a seat for each holder who was dealt a share, and for any other
// number that a contribution claims.
func seatsOf(r *shamir.Report) (seats []seat) {
	if r.Holders == 0 {
		return nil
	}
	claims := claimsOf(r)
	for holder := 1; holder <= shamir.MaxHolders; holder++ {
		if holder <= r.Holders || claims[holder] != nil {
			seats = append(seats, seatOf(holder, claims[holder], r.Recovered))
		}
	}
	return seats
}

func seatOf(holder int, claims []shamir.Finding, recovered bool) seat {
	found := map[state]bool{pick(recovered, notChecked, waiting): true}
	var details []string
	for _, f := range claims {
		whole, detail := f.Kind == shamir.KindShare, f.Source
		switch {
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
	first := slices.IndexFunc(states, func(s state) bool { return found[s] })
	return seat{holder, states[first], strings.Join(details, "; ")}
}

// byState returns a line for each state, such as "Waiting: holders 2, 5-9."
func byState(seats []seat) (lines []line) {
	for _, st := range states {
		var holders []int
		for _, s := range seats {
			if s.state == st {
				holders = append(holders, s.holder)
			}
		}
		var runs []string
		for i := 0; i < len(holders); i++ {
			run, end := fmt.Sprint(holders[i]), i
			for end+1 < len(holders) && holders[end+1] == holders[end]+1 {
				end++
			}
			if end > i+1 {
				run, i = fmt.Sprint(run, "-", holders[end]), end
			}
			runs = append(runs, run)
		}
		if runs != nil {
			lines = append(lines, line{st.tone, sentence(st.words + pick(len(holders) == 1, ": holder ", ": holders ") + strings.Join(runs, ", "))})
		}
	}
	return lines
}
