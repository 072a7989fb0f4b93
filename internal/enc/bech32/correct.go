package bech32

import (
	"iter"
	"math/bits"
	"slices"
)

// CorrectVarTime yields each string whose checksum, taken from start, holds, and that
// differs from values at the erased places and at exactly wrong others, none before from.
//
// The checksum is linear over GF(32), so an error at place i adds a multiple of one
// vector to the syndrome. The search is for places whose vectors span it. Its time
// depends on the syndrome, which depends on the errors alone.
func CorrectVarTime(start State, values []byte, from int, erased []int, wrong int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		// The syndrome goes last, and is reduced along with the vectors.
		vectors := make([]State, len(values)-from+1)
		vectors[len(vectors)-1] = start.After(values) ^ Valid
		for i, v := len(vectors)-2, State(1); i >= 0; i, v = i-1, v.Step(0) {
			vectors[i] = v
		}
		for _, i := range erased {
			if vectors[i-from] == 0 {
				return // the checksum cannot tell the erased places apart
			}
			newLine(vectors[i-from]).reduceAll(vectors[:0], vectors)
		}
		spans(vectors, from, wrong, nil, func(places []int) bool {
			var doubts []Doubt
			for _, i := range slices.Concat(erased, places) {
				for bit := range 5 {
					doubts = append(doubts, Doubt{i, 1 << bit})
				}
			}
			fixed := slices.Clone(values)
			if !Fill(start, fixed, doubts) || slices.ContainsFunc(places, func(i int) bool { return fixed[i] == values[i] }) {
				clear(fixed)
				return true
			}
			return yield(fixed)
		})
	}
}

// spans yields chosen, with each n more places whose vectors span the last vector.
func spans(vectors []State, first, n int, chosen []int, yield func([]int) bool) bool {
	last := len(vectors) - 1
	if syndrome := vectors[last]; n == 0 || syndrome == 0 {
		return n > 0 || syndrome != 0 || yield(chosen)
	} else if n == 1 {
		l := newLine(syndrome)
		for i, v := range vectors[:last] {
			if v != 0 && l.reduce(v) == 0 && !yield(append(chosen, first+i)) {
				return false
			}
		}
		return true
	}
	later := make([]State, 0, last)
	for i, v := range vectors[:last] {
		if v != 0 && !spans(newLine(v).reduceAll(later, vectors[i+1:]), first+i+1, n-1, append(chosen, first+i), yield) {
			return false
		}
	}
	return true
}

// A line is the 32 multiples of a nonzero vector, by their leading coordinates.
type line struct {
	shift     int
	multiples [32]State
}

func newLine(v State) *line {
	l := &line{shift: (bits.Len32(uint32(v)) - 1) / 5 * 5}
	var all [32]State
	for n := 1; n < len(all); n *= 2 {
		for a := range n {
			all[n+a] = all[a] ^ v
			l.multiples[all[n+a]>>l.shift] = all[n+a]
		}
		v = v&0x1ef7bdef<<1 ^ v>>4&0x02108421*9 // each coordinate times x, modulo x⁵ + x³ + 1
	}
	return l
}

// reduce returns v modulo the line.
func (l *line) reduce(v State) State { return v ^ l.multiples[v>>l.shift&31] }

func (l *line) reduceAll(dst, vectors []State) []State {
	for _, v := range vectors {
		dst = append(dst, l.reduce(v))
	}
	return dst
}
