package card

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/shamir"
)

const (
	// legible is the smallest type, in points, that is used where there is a choice.
	legible = 6
	// legendStart begins the list of holders.
	legendStart = "Holders: "
)

// list returns the holders as a card without a rule lists them, and the type in which they fit the
// note's box together with the note. The list is empty if the card has none.
func (l Labels) list(scheme shamir.Scheme) (markup string, points int) {
	hasNames := slices.ContainsFunc(l.Holders, func(name string) bool { return name != "" })
	if !l.ListHolders || scheme.Rule != "" || !hasNames || !label.AreInert(l.Holders...) {
		return "", 0
	}
	markup = legend(namesInHTML(l.Holders, maxName))
	points = wording{html.EscapeString(l.shownNote()), markup}.points(noteBox)
	if points < legible {
		return "", 0
	}
	return markup, points
}

// fillList fills the room of the note: with the list of holders too, or else with blanks to write in.
func (l Labels) fillList(v values, scheme shamir.Scheme) {
	markup, points := l.list(scheme)
	if markup == "" {
		if v["note"] == "" {
			v["blanks"] = "yes"
		}
		return
	}
	v["noteSize"] = fmt.Sprint("pt", points)
	if v["note"] == "" {
		v["listAlone"] = markup
	} else {
		v["listAfterNote"] = "<br>" + markup
	}
}

// NamesAll reports whether a card with these labels has the names of all holders in full.
func (l Labels) NamesAll(scheme shamir.Scheme) bool {
	if scheme.Rule == "" {
		markup, _ := l.list(scheme)
		return markup != ""
	}
	v := values{}
	fillRule(v, scheme, 1, l.Holders)
	return len(l.Holders) > 0 && strings.HasSuffix(v["rule"], legend(namesInHTML(l.Holders, maxName)))
}
