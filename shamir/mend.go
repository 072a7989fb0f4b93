package shamir

import (
	"fmt"

	"github.com/sss/sss/internal/search/find"
)

// A Typo is a kind of slip in copying a text share.
type Typo string

// The typos. [Parse] mends one of the first four in the trace and one in the rest, or up
// to three of the last. [Collector.Recover] mends more, if it must.
const (
	WrongChar      Typo = "wrong"
	MissingChar    Typo = "missing"
	ExtraChar      Typo = "extra"
	SwappedChars   Typo = "swapped"    // with the next
	UnreadableChar Typo = "unreadable" // typed as ?, or as a b that could be 6 or 8
)

// A Mend is a typo that the checksum located and undid.
type Mend struct {
	Typo Typo `json:"typo"`
	// Position counts from 1 along the share in its plain form, sss1 and the colon
	// included, spaces and hyphens not.
	Position int `json:"position"`
}

func (m Mend) String() string {
	switch m.Typo {
	case SwappedChars:
		return fmt.Sprintf("characters %d and %d were swapped", m.Position, m.Position+1)
	case ExtraChar:
		return fmt.Sprintf("character %d was one too many", m.Position)
	}
	return fmt.Sprintf("character %d was %s", m.Position, m.Typo)
}

func mendsOf(found []find.Mend) (mends []Mend) {
	for _, m := range found {
		mends = append(mends, Mend{Typo(m.Typo), m.Position})
	}
	return mends
}
