package bech32

import (
	"crypto/subtle"
	"iter"
	"math/bits"
	"slices"
)

// MaxMend is the longest string in which every typo can be located: the checksum
// takes values 1023 places apart for one another.
const MaxMend = 1023

// A Slip is a kind of typo.
type Slip int

// The slips that [Mend] undoes.
const (
	Wrong Slip = iota
	Missing
	Extra
	Swapped
)

// An Edit is a typo, at an index of the string as it was typed.
type Edit struct {
	Slip  Slip
	Index int
}

// Mend yields each string that is one typo away from values and whose checksum,
// taken from start, holds. Where the typo was is public; the values are not.
func Mend(start State, values []byte) iter.Seq2[Edit, []byte] {
	return func(yield func(Edit, []byte) bool) {
		// A typo at i is undone by whatever joins the state after values[:i]
		// to the state that the remaining values need.
		n := len(values)
		need := make([]State, n+1)
		defer clear(need)
		need[n] = Valid
		for i := n - 1; i >= 0; i-- {
			need[i] = need[i+1].Back(values[i])
		}
		replace := func(slip Slip, i, drop int, with ...byte) bool {
			return yield(Edit{slip, i}, slices.Concat(values[:i], with, values[i+drop:]))
		}
		for i, s := 0, start; ; i++ {
			if v := s.Step(0) ^ need[i]; v < 32 && !replace(Missing, i, 0, byte(v)) {
				return
			}
			if i == n {
				return
			}
			next := s.Step(values[i])
			if next != need[i+1] {
				if v := s.Step(0) ^ need[i+1]; v < 32 && !replace(Wrong, i, 1, byte(v)) {
					return
				}
				if i+1 < n && s.Step(values[i+1]).Step(values[i]) == need[i+2] &&
					!replace(Swapped, i, 2, values[i+1], values[i]) {
					return
				}
			}
			if s == need[i+1] && !replace(Extra, i, 1) {
				return
			}
			s = next
		}
	}
}

// maxRun is the most places at which one missing or extra value may fit. It fits anywhere in a
// run of its like, and each place costs a copy of the string. No random string has such a run.
const maxRun = 32

// MendUnambiguous is [Mend], except that of a string longer than [MaxMend] it yields nothing
// unless all mends give the same result. A missing or an extra value shifts all that follow, and
// is located at any length. A wrong one is located only if no other lies 1023 places from it.
func MendUnambiguous(start State, values []byte) iter.Seq2[Edit, []byte] {
	if len(values) <= MaxMend {
		return Mend(start, values)
	}
	return func(yield func(Edit, []byte) bool) {
		var firstEdit Edit
		var first []byte
		places := 0
		for edit, fixed := range Mend(start, values) {
			places++
			if first == nil {
				firstEdit, first = edit, fixed
				continue
			}
			same := subtle.ConstantTimeCompare(first, fixed) == 1
			clear(fixed)
			if !same || places > maxRun {
				clear(first)
				return
			}
		}
		if first != nil {
			yield(firstEdit, first)
		}
	}
}

// A Doubt says that the value at Index may need Flip added to it.
type Doubt struct {
	Index int
	Flip  byte
}

// Fill settles up to 30 doubts in place so that the checksum holds. It reports
// false, and changes nothing, unless exactly one choice does.
func Fill(start State, values []byte, doubts []Doubt) bool {
	// The checksum is linear over GF(2). Elimination works on the doubts' own
	// contributions, which depend on their places alone.
	type row struct {
		state  State
		doubts uint32
	}
	var pivots [30]row
	reduced := func(r row) row {
		for b, p := range slices.Backward(pivots[:]) {
			mask := -(r.state >> b & 1)
			r = row{r.state ^ p.state&mask, r.doubts ^ p.doubts&uint32(mask)}
		}
		return r
	}
	for i, d := range doubts {
		s := State(d.Flip)
		for range len(values) - 1 - d.Index {
			s = s.Step(0)
		}
		r := reduced(row{s, 1 << i})
		if r.state == 0 {
			return false
		}
		pivots[bits.Len32(uint32(r.state))-1] = r
	}
	r := reduced(row{state: start.After(values) ^ Valid})
	if r.state != 0 {
		return false
	}
	for i, d := range doubts {
		values[d.Index] ^= d.Flip & -byte(r.doubts>>i&1)
	}
	return true
}
