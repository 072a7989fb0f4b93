package handout

import (
	"io"
	"strings"
	"testing"
)

func TestNoSingleHolderNamesTheLockedFile(t *testing.T) {
	for _, c := range []struct {
		onCards []string
		want    string
	}{
		{nil, "found.age"},
		{[]string{"found.age"}, "found.age"},
		{[]string{"will.age"}, "will.age"},
		{[]string{"found.age", "will.age"}, neutralLockedName},
		{[]string{"../will.age"}, neutralLockedName},
		{[]string{`..\will.age`}, neutralLockedName},
		{[]string{"open me.html"}, neutralLockedName},
	} {
		var onCards claims
		for _, name := range c.onCards {
			onCards.add(name, "a card")
		}
		file := LockedFile{Name: "found.age", Data: io.NewSectionReader(strings.NewReader("x"), 0, 1)}
		if got := new(settler).nameAsOnCards(file, onCards, true).Name; got != c.want {
			t.Errorf("with %q on the cards, the name is %q, want %q", c.onCards, got, c.want)
		}
	}
}
