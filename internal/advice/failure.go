package advice

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// Set describes a set that is claimed, and names up to so many of its sources.
func Set(set shamir.SetSources, sources int) string {
	return fmt.Sprintf("%d-of-%d, in %s", set.Threshold, set.Holders, termtext.List(set.Sources, sources))
}

// Sets lists each set with the flag that chooses it.
func Sets(sets []shamir.SetSources) (lines []string) {
	for _, set := range sets {
		lines = append(lines, fmt.Sprintf("  --expect %s   %s", set.Fingerprint, Set(set, 8)))
	}
	return shortened(lines)
}

// Claims says what each of the disputed parameters would need, if they are the true ones.
func Claims(r *shamir.Report) (lines []string) {
	for _, set := range r.Sets {
		if set.Fingerprint != r.Fingerprint {
			continue
		}
		needs := "has enough to be tried"
		if set.Need != nil {
			needs = "needs " + set.Need.String()
		}
		lines = append(lines, fmt.Sprintf("  %d-of-%d (%s) %s", set.Threshold, set.Holders, termtext.List(set.Sources, 3), needs))
	}
	return shortened(lines)
}

func shortened(lines []string) []string {
	if more := len(lines) - 2*MaxNotes; more > 0 {
		return append(lines[:2*MaxNotes], fmt.Sprintf("  and %d more, which verify --json lists", more))
	}
	return lines
}

// NextBudget returns a budget that searches well past where r stopped.
func NextBudget(r *shamir.Report) int64 { return 10 * max(r.Search.Tried, 100) }

// Flags says which flags of the command could help a recovery that failed.
func Flags(r *shamir.Report, err error) []string {
	var further notes
	if r.Search != nil && r.Search.CutShort {
		further.add("To search further, add --budget %d", NextBudget(r))
	}
	switch {
	case errors.Is(err, shamir.ErrSeveralSets):
		return slices.Insert(Sets(r.Sets), 0, "Add the fingerprint that was written down at the split, or that of a share you trust:")
	case r.Disputed && err != nil:
		return append(slices.Concat(Claims(r), further), "Only one of these is true, and a majority proves nothing. To settle it, add --expect with the file of a share that you trust.")
	case errors.Is(err, shamir.ErrTooFew) && r.Threshold == 0 && len(r.Sets) > 0:
		return slices.Insert(Sets(r.Sets), 0, "They carry:")
	case errors.Is(err, shamir.ErrNoMatch):
		return further
	}
	return nil
}
