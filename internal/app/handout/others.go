package handout

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/internal/term/termtext"
)

// What a kit's instructions say of the other holders. A rebuilt kit is made by reading this back.
const (
	othersHeading = "THE OTHER HOLDERS"
	othersRow     = "  Holder #%d: %s"
	othersUnnamed = "The other holders are not named here, by the owner's choice."
	othersOnCard  = "The names of the other holders are on your card."
)

var othersRowPattern = regexp.MustCompile(`(?m)^  Holder #(\d{1,3}): (.+)$`)

// othersAreOnCard reports whether the names are left to the card, where encryption protects them.
func (b *builder) othersAreOnCard(holder int) bool {
	return b.IsEncrypted() && safeForCard(b.set.Scheme, b.cardLabels(holder)).NamesAll(b.set.Scheme)
}

// namesForReadMe returns the names that a holder's instructions may show.
func (b *builder) namesForReadMe(holder int) []string {
	if b.othersAreOnCard(holder) {
		return nil
	}
	return b.sharedNames()
}

// listOthers tells an heir whom to call.
func (b *builder) listOthers(l *letter, holder int) {
	if b.Anonymous {
		l.add(othersUnnamed)
		return
	}
	if b.othersAreOnCard(holder) {
		l.add(othersOnCard)
		return
	}
	var rows []string
	for i, name := range label.Inert(b.Names...) {
		if i+1 != holder && name != "" {
			rows = append(rows, fmt.Sprintf(othersRow, i+1, termtext.Escape(name)))
		}
	}
	if rows != nil {
		l.add(othersHeading)
		*l = append(*l, strings.Join(rows, "\n")) // not wrapped, so that each name stays on its line
	}
}
