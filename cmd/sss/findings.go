package main

import (
	"fmt"
	"strings"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// maxNotes keeps stray input from burying what matters.
const maxNotes = 12

func saySkipped(skipped []shamir.Skipped) {
	for i, s := range skipped {
		if i == maxNotes && len(skipped) > maxNotes+1 {
			say("skipped %d more that are no shares", len(skipped)-i)
			return
		}
		say("skipped %s: %s", s.Source, s.Reason)
	}
}

func sayMends(who string, mends []shamir.Mend) {
	if len(mends) > 0 {
		say("%s was mended: %s", who, describeMends(mends))
	}
}

func describeMends(mends []shamir.Mend) string {
	words := make([]string, len(mends))
	for i, m := range mends {
		words[i] = m.String()
	}
	return strings.Join(words, "; ")
}

// sayFindings says all that is out of the ordinary in a report. With everything
// set, it has a line for the good and the unchecked too.
func sayFindings(r *shamir.Report, everything bool) {
	saySkipped(r.Skipped)
	blameless := map[int]bool{} // numbers that something other than a lie claims
	for _, f := range r.With(shamir.Good, shamir.Unchecked, shamir.Damaged) {
		blameless[f.Holder] = true
	}
	for _, f := range r.Contributions {
		who := fmt.Sprintf("holder %d (%s)", f.Holder, f.Source)
		switch {
		case f.Holder == 0:
			who = f.Source
		case f.Verdict == shamir.Wrong && blameless[f.Holder]:
			// The number is only a claim, and its owner may be blameless.
			who = fmt.Sprintf("%s, which claims to be from holder %d,", f.Source, f.Holder)
		}
		sayMends(who, f.Mends)
		switch {
		case f.Verdict == shamir.Wrong && !everything:
			say("%s lied and was corrected", who)
		case f.Verdict == shamir.Good || f.Verdict == shamir.Unchecked && f.Detail == "":
			if everything {
				say("%s is %s: a %s", who, f.Verdict, kindName(f.Kind))
			}
		case f.Verdict == shamir.Duplicate:
			say("%s is a duplicate: %s", who, f.Detail)
		case f.Verdict != shamir.Unchecked || everything:
			say("%s is %s: %s", who, f.Verdict, f.Detail)
		}
	}
	if r.Recovered && r.Search != nil && r.Search.CutShort {
		say("the search for true rests was cut short after %s: raise --budget to judge them", termtext.Count(r.Search.Tried, "subset"))
	}
}

func kindName(k shamir.Kind) string {
	if k == shamir.KindShare {
		return "whole share"
	}
	return string(k)
}

// listSets returns lines that show each set, with the flag that chooses it.
func listSets(sets []shamir.SetSources) string {
	var b strings.Builder
	for i, set := range sets {
		if i == 2*maxNotes {
			fmt.Fprintf(&b, "%s  and %d more, which verify --json lists", newline, len(sets)-i)
			break
		}
		fmt.Fprintf(&b, "%s  --expect %s   %d-of-%d, in %s", newline, set.Fingerprint, set.Threshold, set.Holders, termtext.List(set.Sources, 8))
	}
	return b.String()
}
