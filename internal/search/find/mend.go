package find

import (
	"slices"

	"github.com/sss/sss/internal/enc/bech32"
)

// The kinds of typo. Package shamir documents them.
const (
	WrongChar      = "wrong"
	MissingChar    = "missing"
	ExtraChar      = "extra"
	SwappedChars   = "swapped"
	UnreadableChar = "unreadable"
)

// A Mend is a typo that the checksum located and undid.
type Mend struct {
	Typo     string
	Position int // from 1, along the share in its plain form
}

// A half is a trace or a rest that is sought in a text.
type half struct {
	start   bech32.State
	before  int                      // characters of the share that precede it
	fits    func(values []byte) bool // whether values with a good checksum will do
	guesses *int                     // how many more guesses mending may make; nil for none
}

// mayGuess reports whether n more guesses may be tested against the checksum. Each
// has a chance of 2⁻³⁰ to pass by luck.
func (h half) mayGuess(n int) bool {
	if *h.guesses < n {
		return false
	}
	*h.guesses -= n
	return true
}

// A reading is a half that was found, up to the symbol end.
type reading struct {
	values  []byte
	mends   []Mend
	end     int
	line    int  // where it begins, if it was read in a layout
	guessed bool // its layout was one of many
}

const (
	maxUnreadable = 3
	maxDoubts     = 22 // bits; eight of the checksum's 30 are left to check the guess
	maxEitherWay  = 5  // letters b that are tried both ways beside a typo
)

// exact reads the symbols from from to to−1 as they stand, with every b a 6 or
// every b an 8.
func (s *symbols) exact(h half, from, to int) (reading, bool) {
	if s.count(from, to, unreadable) > 0 {
		return reading{}, false
	}
	values := slices.Clone(s.values[from:to])
	for range 1 + min(1, s.count(from, to, sixOrEight)) {
		if h.start.After(values) == bech32.Valid && h.fits(values) {
			return reading{values: values, end: to}, true
		}
		for i, f := range s.flags[from:to] {
			values[i] ^= f & sixOrEight / sixOrEight * (valueSix ^ valueEight)
		}
	}
	clear(values)
	return reading{}, false
}

// mended reads the symbols from from to to−1 with their typos undone.
func (s *symbols) mended(h half, from, to int) (reading, bool) {
	if !s.spend(to - from) {
		return reading{}, false
	}
	m := mender{symbols: s, half: h, from: from, guess: make([]byte, to-from)}
	defer clear(m.guess)
	for i, f := range s.flags[from:to] {
		if f&unreadable != 0 {
			m.holes = append(m.holes, i)
		} else if f&sixOrEight != 0 {
			m.either = append(m.either, i)
		}
	}
	if len(m.holes) > maxUnreadable {
		return reading{}, false
	}
	choices := []int{0, -1}[:1+min(1, len(m.either))]
	for _, choice := range choices {
		if r, ok := m.fill(choice, nil); ok {
			return r, true
		}
	}
	if r, ok := m.fill(0, m.either); ok || len(m.holes) > 1 {
		return r, ok
	}
	for choice := 1; len(m.either) <= maxEitherWay && choice < 1<<len(m.either)-1; choice++ {
		choices = append(choices, choice)
	}
	return m.undoOneTypo(choices)
}

// A mender guesses at one half.
type mender struct {
	*symbols
	half
	from          int
	guess         []byte
	holes, either []int // where it has a ?, and where a b
}

// choose starts a guess. Bit i of the choice makes the i-th b an 8, and −1 all of them.
func (m *mender) choose(choice int) {
	copy(m.guess, m.values[m.from:])
	for n, i := range m.either {
		m.guess[i] ^= byte(choice>>min(n, maxEitherWay)&1) * (valueSix ^ valueEight)
	}
}

// fill solves for the holes, and for whether each of either is a 6 or an 8.
func (m *mender) fill(choice int, either []int) (r reading, ok bool) {
	var doubts []bech32.Doubt
	for _, i := range m.holes {
		for bit := range 5 {
			doubts = append(doubts, bech32.Doubt{Index: i, Flip: 1 << bit})
		}
	}
	for _, i := range either {
		doubts = append(doubts, bech32.Doubt{Index: i, Flip: valueSix ^ valueEight})
	}
	if len(doubts) == 0 || len(doubts) > maxDoubts || !m.mayGuess(1<<len(doubts)) || !m.spend(len(doubts)*len(m.guess)) {
		return r, false
	}
	if m.choose(choice); !bech32.Fill(m.start, m.guess, doubts) || !m.fits(m.guess) {
		return r, false
	}
	for _, i := range slices.Sorted(slices.Values(slices.Concat(m.holes, either))) {
		r.mends = append(r.mends, Mend{UnreadableChar, m.before + i + 1})
	}
	return reading{values: slices.Clone(m.guess), mends: r.mends, end: m.from + len(m.guess)}, true
}

func (m *mender) undoOneTypo(choices []int) (reading, bool) {
	typos := [...]string{bech32.Wrong: WrongChar, bech32.Missing: MissingChar, bech32.Extra: ExtraChar, bech32.Swapped: SwappedChars}
	for _, choice := range choices {
		if !m.mayGuess(32*len(m.guess)) || !m.spend(4*len(m.guess)) {
			break
		}
		m.choose(choice)
		for edit, fixed := range bech32.MendUnambiguous(m.start, m.guess) {
			if m.fits(fixed) {
				return reading{values: fixed, mends: []Mend{{typos[edit.Slip], m.before + edit.Index + 1}}, end: m.from + len(m.guess)}, true
			}
			clear(fixed)
		}
	}
	return reading{}, false
}

// sized reads a half that should have n symbols, from from and short of limit. A
// reading that ends with a word is preferred, even a mended one, to one that
// takes a character from whatever follows.
func (s *symbols) sized(h half, from, n, limit int) (reading, bool) {
	for _, aligned := range []bool{true, false} {
		usable := func(to int) bool { return to <= limit && (to == limit || s.boundary(to)) == aligned }
		if usable(from + n) {
			if r, ok := s.exact(h, from, from+n); ok {
				return r, true
			}
		}
		for _, to := range []int{from + n, from + n - 1, from + n + 1} {
			if h.guesses != nil && usable(to) {
				if r, ok := s.mended(h, from, to); ok {
					return r, true
				}
			}
		}
	}
	return reading{}, false
}
