package advice

import (
	"fmt"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A Meter is how far a recovery has come. Its Label is empty if there is no telling.
type Meter struct {
	Have, Needed int
	Label        string
}

// Progress counts what the user brings: whole shares once there is one, and else traces.
func Progress(r *shamir.Report) Meter {
	if r.Need == nil || r.Threshold == 0 {
		return Meter{}
	}
	have, more, usual, noun := r.Traces, r.Need.Traces, r.TracesNeeded(), "trace"
	if r.Need.Shares > 0 && (r.Shares > 0 || r.Need.Traces == 0) {
		have, more, usual, noun = r.Shares, r.Need.Shares, r.Threshold, "share"
	}
	if r.ManifestCode != "" { // which has ruled out the false ones
		have = max(0, usual-more)
	}
	switch {
	case more == 0:
		return Meter{}
	case have+more == usual:
		return Meter{have, usual, fmt.Sprintf("%d of %d %ss", have, usual, noun)}
	}
	return Meter{have, have + more, fmt.Sprintf("%s in, and at least %d more needed", termtext.Count(have, noun), more)}
}

// Figures says what the contributions would survive, and what they cost.
func Figures(r *shamir.Report) []Line {
	return []Line{{Faint, tally(r)}, Linef(Faint, "Download: %s, against %s the classical way.", termtext.Size(r.Download), termtext.Size(r.ClassicalDownload))}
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

// Asking says whom to ask for what: whole shares once there is one, and until then traces.
func Asking(r *shamir.Report) string {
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
	case shares != "" && r.Shares > 0:
		return shares + "; or else ask " + more(need.Traces, "trace") + " alone"
	case shares == "" || need.Shares-rests >= need.Traces:
		return "ask " + more(need.Traces, "trace")
	}
	return "ask " + more(need.Traces, "trace") + "; failing that, " + shares
}

// Verdicts says what a recovery found out.
func Verdicts(r *shamir.Report) []Line {
	name := func(verdict shamir.Verdict) string {
		var names []string
		for _, f := range r.With(verdict) {
			if f.Holder == 0 || verdict == shamir.Foreign {
				names = append(names, termtext.Name(f.Source))
			} else {
				names = append(names, fmt.Sprintf("%s (%s)", termtext.Name(f.Source), Claim(f)))
			}
		}
		return termtext.List(names, 6)
	}
	lines := []Line{{Good, "The secret is recovered and verified."}}
	if liars := name(shamir.Wrong); liars != "" {
		lines = append(lines, Linef(Bad, "Lied, and was corrected: %s.", liars))
	} else {
		lines = append(lines, Line{Normal, "No lie was found."})
	}
	var unlisted []string
	for _, f := range r.Contributions {
		if f.ManifestOnly {
			unlisted = append(unlisted, termtext.Name(f.Source))
		}
	}
	if len(unlisted) > 0 {
		lines = append(lines, Linef(Doubtful, "Only the manifest speaks against %s.", termtext.List(unlisted, 6)))
	}
	if r.DealerFault != "" {
		lines = append(lines, Line{Bad, Sentence(DealerFault(r.DealerFault))})
	}
	if names := name(shamir.Damaged); names != "" {
		lines = append(lines, Linef(Doubtful, "Damaged or unreadable, as by accident: %s.", names))
	}
	if names := name(shamir.Foreign); names != "" {
		lines = append(lines, Linef(Doubtful, "Not of this set: %s.", names))
	}
	return lines
}
