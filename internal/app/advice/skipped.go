package advice

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Skipped lists the input that gave no share. What was not searched and what may yet hold a share,
// such as a PDF or an encrypted file, are listed apart from mere text, so that no amount of that can
// fold them away.
func Skipped(skipped []shamir.Skipped) []string {
	unread := slices.DeleteFunc(slices.Clone(skipped), func(s shamir.Skipped) bool { return !format.IsUnread(s.Err) })
	return append(searched(skipped), Unread(unread)...)
}

// searched is [Skipped] without what was left unread.
func searched(skipped []shamir.Skipped) []string {
	var strays, promising []shamir.Skipped
	for _, s := range skipped {
		switch {
		case format.IsUnread(s.Err):
		case s.Err == nil, errors.Is(s.Err, format.ErrStray):
			strays = append(strays, s)
		default:
			promising = append(promising, s)
		}
	}
	word := func(s shamir.Skipped) string { return fmt.Sprintf("skipped %s: %s", termtext.Name(s.Source), s.Reason) }
	return append(
		fold(strays, word, "skipped %d more that are no shares"),
		fold(promising, word, "skipped %d more that may hold shares, which verify --json lists")...)
}

// Unread lists the input that was not searched to its end.
func Unread(unread []shamir.Skipped) []string {
	word := func(s shamir.Skipped) string {
		return fmt.Sprintf("%s was not read: %s", termtext.Name(s.Source), s.Reason)
	}
	return fold(unread, word, "%d more were not read, which verify --json lists")
}

// fold words about MaxNotes of the notes, in their order, and counts the others.
func fold(all []shamir.Skipped, word func(shamir.Skipped) string, more string) (lines []string) {
	shown := fairPick(len(all), MaxNotes, func(i int) string { return all[i].File })
	for _, i := range shown {
		lines = append(lines, word(all[i]))
	}
	if len(shown) < len(all) {
		lines = append(lines, fmt.Sprintf(more, len(all)-len(shown)))
	}
	return lines
}

// fairPick chooses up to limit of n things, or all if there is just one more, and returns their
// indexes in order. The folders and files that they come from take turns, so that one sender's flood
// cannot crowd out another's.
func fairPick(n, limit int, fileOf func(index int) string) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	if n <= limit+1 {
		return indexes
	}
	// A thing's turn is how many came before it from its own file, and then from its own folder.
	type turn struct{ inFile, inFolder int }
	turns := make([]turn, n)
	inFile, inFolder := map[string]int{}, map[string]int{}
	for i := range turns {
		file := fileOf(i)
		folder := filepath.Dir(file)
		turns[i] = turn{inFile[file], inFolder[folder]}
		if inFile[file] == 0 {
			inFolder[folder]++
		}
		inFile[file]++
	}
	slices.SortStableFunc(indexes, func(a, b int) int {
		return cmp.Or(turns[a].inFile-turns[b].inFile, turns[a].inFolder-turns[b].inFolder)
	})
	return slices.Sorted(slices.Values(indexes[:limit]))
}
