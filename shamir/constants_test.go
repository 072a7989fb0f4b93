package shamir

import (
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
)

// The API spells its constants out, so that its documentation shows them.
func TestConstantsAreThoseOfTheEngine(t *testing.T) {
	for i, pair := range [][2]any{
		{MaxHolders, format.MaxHolders}, {DefaultParts, format.DefaultParts},
		{MaxTextSize, find.MaxTextSize}, {MaxLineSize, find.MaxLineSize}, {MaxLines, find.MaxLines}, {MaxContributions, find.MaxItems},
		{WrongChar, Typo(find.WrongChar)}, {MissingChar, Typo(find.MissingChar)}, {ExtraChar, Typo(find.ExtraChar)},
		{SwappedChars, Typo(find.SwappedChars)}, {UnreadableChar, Typo(find.UnreadableChar)},
	} {
		if pair[0] != pair[1] {
			t.Errorf("constant %d is %v here and %v inside", i, pair[0], pair[1])
		}
	}
}
