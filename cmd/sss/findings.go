package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sss/sss/internal/intake"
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

// claimant names a source with the number that it claims. Anyone can claim any number,
// so its owner may be blameless, and may have sent nothing.
func claimant(source string, holder int) string {
	if holder == 0 {
		return source
	}
	return fmt.Sprintf("%s, which claims to be from holder %d,", source, holder)
}

// sayFindings says all that is out of the ordinary in a report. With everything
// set, it has a line for the good and the unchecked too.
func sayFindings(r *shamir.Report, everything bool) {
	saySkipped(r.Skipped)
	type kind struct {
		holder  int
		verdict shamir.Verdict
	}
	const unfolded = 4 // findings of one kind that get a line each
	var folded []kind
	sources := map[kind][]string{}
	for _, f := range r.Contributions {
		routine := f.Verdict == shamir.Good || f.Verdict == shamir.Unchecked
		if routine && !everything && len(f.Mends) == 0 {
			continue
		}
		k := kind{f.Holder, f.Verdict}
		if sources[k] = append(sources[k], f.Source); len(sources[k]) == unfolded+1 {
			folded = append(folded, k)
		}
		if len(sources[k]) > unfolded {
			continue
		}
		who := claimant(f.Source, f.Holder)
		if f.Verdict == shamir.Good {
			who = fmt.Sprintf("holder %d (%s)", f.Holder, f.Source)
		}
		sayMends(who, f.Mends)
		switch {
		case routine && !everything:
		case errors.Is(f.Err, intake.ErrUnreadable):
			say("%s was not read: %s", f.Source, f.Detail)
		case f.Verdict == shamir.Wrong && !everything:
			say("%s lied and was corrected", who)
		case f.Detail == "":
			say("%s is %s: a %s", who, f.Verdict, kindName(f.Kind))
		case f.Verdict == shamir.Duplicate:
			say("%s is a duplicate: %s", who, f.Detail)
		default:
			say("%s is %s: %s", who, f.Verdict, f.Detail)
		}
	}
	for _, k := range folded {
		more := sources[k][unfolded:]
		say("likewise %s: %s", k.verdict, termtext.List(more, 4))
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
