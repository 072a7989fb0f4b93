package shamir

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/bech32"
)

// A Typo is a kind of slip in copying a text share.
type Typo string

// The typos that [Parse] mends: one of the first four in the trace and one in the
// rest, or up to three of the last.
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

// A half is a trace or a rest that is sought in a sheet.
type half struct {
	start  bech32.State
	before int                      // characters of the share that precede it
	fits   func(values []byte) bool // whether values with a good checksum will do
	luck   *int                     // how many more guesses mending may make; nil for none
}

// guess reports whether n more guesses may be tested against the checksum. Each
// has a chance of 2⁻³⁰ to pass by luck.
func (h half) guess(n int) bool {
	if *h.luck < n {
		return false
	}
	*h.luck -= n
	return true
}

// A reading is a half that was found, up to the cell end.
type reading struct {
	values []byte
	mends  []Mend
	end    int
}

const (
	maxUnreadable = 3
	maxDoubts     = 22 // bits; eight of the checksum's 30 are left to check the guess
	maxEitherWay  = 5  // letters b that are tried both ways beside a typo
)

// exact reads the cells from from to to−1 as they stand, with every b a 6 or
// every b an 8.
func (sh *sheet) exact(h half, from, to int) (reading, bool) {
	if sh.count(from, to, unreadable) > 0 {
		return reading{}, false
	}
	values := slices.Clone(sh.values[from:to])
	for range 1 + min(1, sh.count(from, to, sixOrEight)) {
		if h.start.After(values) == bech32.Valid && h.fits(values) {
			return reading{values: values, end: to}, true
		}
		for i, f := range sh.flags[from:to] {
			values[i] ^= f & sixOrEight / sixOrEight * (valueSix ^ valueEight)
		}
	}
	clear(values)
	return reading{}, false
}

// mended reads the cells from from to to−1 with their typos undone.
func (sh *sheet) mended(h half, from, to int) (reading, bool) {
	if !sh.spend(to - from) {
		return reading{}, false
	}
	var holes, either []int
	for i, f := range sh.flags[from:to] {
		if f&unreadable != 0 {
			holes = append(holes, i)
		} else if f&sixOrEight != 0 {
			either = append(either, i)
		}
	}
	if len(holes) > maxUnreadable {
		return reading{}, false
	}
	values := make([]byte, to-from)
	defer clear(values)
	// Bit i of a choice makes the i-th b an 8; all ones makes every b an 8.
	choose := func(choice int) {
		copy(values, sh.values[from:to])
		for n, i := range either {
			values[i] ^= byte(choice>>min(n, maxEitherWay)&1) * (valueSix ^ valueEight)
		}
	}
	fill := func(choice int, either []int) (reading, bool) {
		var doubts []bech32.Doubt
		var mends []Mend
		for _, i := range holes {
			for bit := range 5 {
				doubts = append(doubts, bech32.Doubt{Index: i, Flip: 1 << bit})
			}
		}
		for _, i := range either {
			doubts = append(doubts, bech32.Doubt{Index: i, Flip: valueSix ^ valueEight})
		}
		if len(doubts) == 0 || len(doubts) > maxDoubts || !h.guess(1<<len(doubts)) || !sh.spend(len(doubts)*len(values)) {
			return reading{}, false
		}
		if choose(choice); !bech32.Fill(h.start, values, doubts) || !h.fits(values) {
			return reading{}, false
		}
		for _, i := range slices.Sorted(slices.Values(slices.Concat(holes, either))) {
			mends = append(mends, Mend{UnreadableChar, h.before + i + 1})
		}
		return reading{slices.Clone(values), mends, to}, true
	}

	choices := []int{0}
	if len(either) > 0 {
		choices = append(choices, -1)
	}
	for _, choice := range choices {
		if r, ok := fill(choice, nil); ok {
			return r, true
		}
	}
	if r, ok := fill(0, either); ok {
		return r, true
	}
	if len(holes) > 1 || len(values) > bech32.MaxMend {
		return reading{}, false
	}
	for choice := 1; len(either) <= maxEitherWay && choice < 1<<len(either)-1; choice++ {
		choices = append(choices, choice)
	}
	typos := [...]Typo{bech32.Wrong: WrongChar, bech32.Missing: MissingChar, bech32.Extra: ExtraChar, bech32.Swapped: SwappedChars}
	for _, choice := range choices {
		if !h.guess(32*len(values)) || !sh.spend(4*len(values)) {
			break
		}
		choose(choice)
		for edit, fixed := range bech32.Mend(h.start, values) {
			if h.fits(fixed) {
				return reading{fixed, []Mend{{typos[edit.Slip], h.before + edit.Index + 1}}, to}, true
			}
			clear(fixed)
		}
	}
	return reading{}, false
}

// sized reads a half that should have n cells, from from and short of limit. A
// reading that ends with a word is preferred, even a mended one, to one that
// takes a character from whatever follows.
func (sh *sheet) sized(h half, from, n, limit int) (reading, bool) {
	for _, aligned := range []bool{true, false} {
		usable := func(to int) bool { return to <= limit && (to == limit || sh.boundary(to)) == aligned }
		if usable(from + n) {
			if r, ok := sh.exact(h, from, from+n); ok {
				return r, true
			}
		}
		for _, to := range []int{from + n, from + n - 1, from + n + 1} {
			if h.luck != nil && usable(to) {
				if r, ok := sh.mended(h, from, to); ok {
					return r, true
				}
			}
		}
	}
	return reading{}, false
}
