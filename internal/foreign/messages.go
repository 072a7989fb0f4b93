package foreign

import (
	"cmp"
	"fmt"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Notes returns a line for each share with a problem, or for every share if all is set.
// Past maxRepeats lines with one detail it only counts, but it names every wrong share.
// The lines hold file names, so escape them for display.
func (r *Report) Notes(all bool, maxRepeats int) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	repeats := map[string]int{}
	omitted := 0
	for _, f := range r.Contributions {
		repeats[f.Detail]++
		switch {
		case f.Verdict != shamir.Wrong && f.Detail != "" && repeats[f.Detail] > maxRepeats:
			omitted++
		case f.Unread != nil:
			add("%s was not read: %v", f.Name(), f.Unread)
		case f.Verdict == shamir.Duplicate:
			add("%s is a duplicate: %s", f.Name(), f.Detail)
		case f.Detail != "":
			add("%s is %s: %s", f.Name(), f.Verdict, f.Detail)
		case all:
			add("%s is %s", f.Name(), f.Verdict)
		}
	}
	if omitted > 0 {
		add("and %d more like these, which verify --json lists", omitted)
	}
	if usual := r.info.SecretSize; r.Recovered && usual != 0 && r.Size != usual {
		add(r.info.SizeNote, termtext.Count(r.Size, "byte"), usual)
	}
	return lines
}

// ThresholdHint suggests a better value for the threshold's flag, or returns "".
func (r *Report) ThresholdHint(flag string) string {
	if r.Fits == 0 {
		return ""
	}
	return fmt.Sprintf("The %ss look as if their threshold is %d, not %d: try %s %d.",
		r.info.Noun, r.Fits, r.K, flag, r.Fits)
}

// Summary returns the Assurance, as a warning if the secret is unchecked.
func (r *Report) Summary() string {
	if r.Certainty == Unchecked {
		return "warning: " + r.Assurance
	}
	return r.Assurance
}

// BadShares returns an error if any share is wrong, damaged or foreign. It is for a
// report of success.
func (r *Report) BadShares() error {
	bad := 0
	for _, f := range r.Contributions {
		if f.Verdict == shamir.Wrong || f.Verdict == shamir.Damaged || f.Verdict == shamir.Foreign {
			bad++
		}
	}
	if bad == 0 {
		return nil
	}
	return fmt.Errorf("a secret can be recovered, but %d of %d %ss cannot be relied on",
		bad, len(r.Contributions), r.info.Noun)
}

// LowestThreshold returns the fewest of these shares that seem to open the secret.
func (r *Report) LowestThreshold() int {
	if r.Fits == 0 {
		return r.K
	}
	return min(r.K, r.Fits)
}

// ReshareAdvice says what to do with the old shares once new ones are dealt. That is
// the usual advice, unless the tool still needs them.
func (r *Report) ReshareAdvice(usual string) (lines []string) {
	if r.Certainty == Unchecked {
		lines = append(lines,
			"But first try the secret from the new shares: it could not be checked, and may be wrong.")
	}
	return append(lines, cmp.Or(r.info.KeepAdvice, usual))
}
