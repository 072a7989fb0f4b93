package advice

import (
	"errors"
	"fmt"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// The sentences in this file are for an heir, who has cards and files but no terminal.

// Standing says how far a recovery has come. It speaks of traces only once one is in.
func Standing(r *shamir.Report) string {
	switch {
	case r.Recovered:
		return "The secret is recovered and verified."
	case r.Threshold == 0:
		return pick(len(r.Sets) > 0, "These shares do not agree on their set.", "No share is in yet.")
	case r.Traces > r.Shares:
		return fmt.Sprintf("In so far: %s, and the first block of %d more.", termtext.Count(r.Shares, "whole share"), r.Traces-r.Shares)
	case r.Shares >= r.Threshold:
		return fmt.Sprintf("%d shares are in.", r.Shares)
	}
	return fmt.Sprintf("%d of the %d shares needed %s in.", r.Shares, r.Threshold, pick(r.Shares == 1, "is", "are"))
}

// Next says what to do after a recovery ended with err, which is nil if none was tried.
func Next(r *shamir.Report, err error) (lines []Line) {
	switch {
	case r.Recovered:
		for _, line := range Verdicts(r) {
			if line.Tone == Bad {
				lines = append(lines, line)
			}
		}
		return lines
	case errors.Is(err, shamir.ErrUnread):
		lines = append(lines, WhyWithheld(r)...)
		lines = append(lines, Line{Strong, "Choose the fingerprint only if it is the one printed on a card that you trust."})
	case r.Disputed:
		lines = append(lines, Line{Strong, "The shares disagree on how many are needed. Choose what a card that you trust says: a majority proves nothing."})
	case r.Fingerprint == shamir.Fingerprint{} && len(r.Sets) > 1:
		lines = append(lines, Line{Strong, "Choose the fingerprint that is printed on a card that you trust. A majority proves nothing: one person can make any number of false shares."})
	case errors.Is(err, shamir.ErrNewer):
		lines = append(lines, Line{Bad, "These shares were made by a newer sss. Use the recover.html that came with them."})
	case r.Threshold == 0:
		lines = append(lines, Line{Strong, pick(len(r.Sets) > 0, "None of these shares has the fingerprint that you gave. Check it, or add others.", "Add a share: a holder's card, file or folder.")})
	case errors.Is(err, shamir.ErrNoMatch):
		lines = append(lines, Line{Bad, "They do not fit together: at least one is false or damaged. Leave them all in; with more, the page can tell which."})
	}
	if r.Need != nil && r.Threshold > 0 {
		whole, need := *r, *r.Need
		if whole.Need = &need; need.Shares > 0 {
			need.Traces = 0
		}
		lines = append(lines, Line{Strong, Sentence(Asking(&whole))})
	}
	if r.Search != nil && r.Search.CutShort {
		lines = append(lines, Line{Doubtful, "Not every combination was tried. The program sss can search further, with --budget."})
	}
	if r.DealerFault != "" {
		lines = append(lines, Line{Bad, Sentence(DealerFault(r.DealerFault))})
	}
	return lines
}

// WhyWithheld says why nothing is given out while some input is unread.
func WhyWithheld(r *shamir.Report) (lines []Line) {
	for _, text := range Unread(r.Unread) {
		lines = append(lines, Line{Doubtful, text})
	}
	return append(lines, Line{Normal, "A true share may be in what was not read, and those that were read may all be false."})
}

// Remarks says what is known of one contribution, beside its source.
func Remarks(f shamir.Finding) []Line {
	what := pick(f.Kind == shamir.KindTrace, "The first block of the share of ", "The share of ") + Holder(f.Holder, f.Name)
	var lines []Line
	switch f.Verdict {
	case shamir.Good:
		lines = []Line{{Good, what + ": genuine."}}
	case shamir.Wrong:
		lines = []Line{Linef(Bad, "False, and left out. It claims to be from %s, but anyone can claim that.", Holder(f.Holder, f.Name))}
		if f.ManifestOnly {
			lines = append(lines, Line{Faint, "Only the manifest speaks against it."})
		}
	case shamir.Duplicate:
		lines = []Line{{Faint, what + ", again. It counts once."}}
	case shamir.Damaged:
		lines = []Line{Linef(Doubtful, "Damaged: %s.", f.Detail), {Faint, "Leave it in: it may be mended once more shares are here."}}
	case shamir.Foreign:
		lines = []Line{Linef(Doubtful, "Not counted: %s.", f.Detail)}
	default:
		lines = []Line{{Normal, what + "."}}
	}
	if len(f.Mends) > 0 {
		lines = append(lines, Linef(Doubtful, "Mended: %s.", Mends(f.Mends)))
	}
	return lines
}

// Typing says how far the copying of a share has come. Its length is zero if still unknown.
func Typing(have, length int) Line {
	if length == 0 {
		return Linef(Normal, "%s so far. Keep going.", termtext.Count(have, "character"))
	}
	return Linef(Normal, "%d of %d characters. Keep going, row by row.", have, length)
}

// Unlocking says how to open a locked file without the page.
func Unlocking(name string) []Line {
	name = termtext.QuotePath(name, "NAME.age")
	return []Line{
		{Normal, "The secret below is its passphrase. The program sss checks the file and opens it: sss recover SHARES --unlock " + name + " -o FILE"},
		{Normal, "So does the free program age, which asks for the passphrase, but cannot tell whether the file was replaced: age -d -o FILE " + name},
	}
}
