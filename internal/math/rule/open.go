package rule

import "math/bits"

// A Set is a set of numbers from 1 to 64. Number i is its bit i − 1.
type Set uint64

// SetOf returns the set of some numbers.
func SetOf(numbers ...int) (s Set) {
	for _, n := range numbers {
		s = s.With(n)
	}
	return s
}

// All returns the numbers from 1 to n.
func All(n int) Set { return Set(1)<<n - 1 }

// Has reports whether n is in s.
func (s Set) Has(n int) bool { return n >= 1 && s>>(n-1)&1 == 1 }

// With returns s and n. A number outside the range adds nothing.
func (s Set) With(n int) Set {
	if n < 1 {
		return s
	}
	return s | 1<<(n-1)
}

// Without returns s less n.
func (s Set) Without(n int) Set { return s &^ SetOf(n) }

// Len returns how many numbers s has.
func (s Set) Len() int { return bits.OnesCount64(uint64(s)) }

// First returns the lowest number of a set that is not empty.
func (s Set) First() int { return bits.TrailingZeros64(uint64(s)) + 1 }

// Lowest returns the n lowest numbers of s, or all of them if it has fewer.
func (s Set) Lowest(n int) Set {
	higher := s
	for range n {
		higher &= higher - 1
	}
	return s &^ higher
}

// Each yields the numbers in order.
func (s Set) Each(yield func(int) bool) {
	for ; s != 0; s &= s - 1 {
		if !yield(s.First()) {
			return
		}
	}
}

// Numbers returns them in order.
func (s Set) Numbers() (numbers []int) {
	for n := range s.Each {
		numbers = append(numbers, n)
	}
	return numbers
}

// Holdings says whose shares are at hand. Whoever is among Shares counts as among Traces too.
type Holdings struct {
	Traces Set // the holders who gave at least the first part of each of their leaves
	Shares Set // those who gave all parts
}

// A Reach is how much of a node's value can be had.
type Reach int

// The reaches, from the least to the most.
const (
	Nothing Reach = iota
	Trace         // the first of its parts
	Value         // all of them
)

// Reach says how much of a node can be had, where a value has so many parts.
//
// A gate with k = 1 has whatever one of its children has. Any other gate has its value if k children
// have theirs, or if k + parts − 1 have their traces, and otherwise nothing.
func (n *Node) Reach(h Holdings, parts int) Reach {
	if n.IsLeaf() {
		switch {
		case h.Shares.Has(n.Holder):
			return Value
		case h.Traces.Has(n.Holder):
			return Trace
		}
		return Nothing
	}
	traces, values := n.Count(h, parts)
	switch {
	case values >= n.K, n.K > 1 && traces >= n.K+parts-1:
		return Value
	case n.K == 1 && traces > 0:
		return Trace
	}
	return Nothing
}

// Count returns how many of a gate's children have at least their traces, and their values.
func (n *Node) Count(h Holdings, parts int) (traces, values int) {
	for _, child := range n.Children {
		reach := child.Reach(h, parts)
		if reach >= Trace {
			traces++
		}
		if reach == Value {
			values++
		}
	}
	return traces, values
}

// Opens reports whether the holdings give the secret.
func (t *Tree) Opens(h Holdings, parts int) bool { return t.Root.Reach(h, parts) == Value }

// Admits reports whether some holders together may open the secret.
func (t *Tree) Admits(holders Set) bool {
	const anyParts = 2 // which make no difference to whole shares
	return t.Opens(Holdings{Shares: holders}, anyParts)
}

// Indispensable returns those of some holders without any one of whom the others may not open the secret.
func (t *Tree) Indispensable(holders Set) (found Set) {
	for holder := range holders.Each {
		if !t.Admits(holders.Without(holder)) {
			found = found.With(holder)
		}
	}
	return found
}

// Alone returns the holders who may each open the secret without any other.
func (t *Tree) Alone() (found Set) {
	for holder := range All(t.Holders()).Each {
		if t.Admits(SetOf(holder)) {
			found = found.With(holder)
		}
	}
	return found
}
