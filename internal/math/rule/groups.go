package rule

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"
)

// An Offer is a share or a trace that could be added to what is at hand.
type Offer struct {
	Holder int
	Whole  bool
}

// A Question asks which groups of offers would give the secret.
type Question struct {
	Parts  int      // of a value
	Have   Holdings // what is at hand in any case
	Offers []Offer  // at most 64, numbered from 1, and best in the order of their holders
	// Steps bounds the work. Each takes about a microsecond and a hundred bytes.
	Steps int
}

// DealingSteps is how many steps it may take to find the groups of a rule that sss deals.
const DealingSteps = 1 << 18

// ErrTangled is the error for a question that would take more than its steps. That needs a rule in
// which many holders each appear in several places.
var ErrTangled = errors.New("the rule is too tangled to work out who can open it: name fewer holders more than once")

// Groups is the minimal sufficient sets of offers: each gives the secret, and no smaller part of it does.
type Groups struct {
	// Steps is how many of the question's were used.
	Steps int

	d      *diagram
	opens  ref // the function
	groups ref // the family
	counts map[ref]uint64
}

// Groups answers a question.
func (t *Tree) Groups(q Question) (*Groups, error) {
	d := newDiagram(q.Steps)
	_, opens := d.reach(t.Root, &q)
	g := &Groups{d: d, opens: opens, groups: d.minimal(opens), counts: map[ref]uint64{no: 0, yes: 1}}
	if d.steps < 0 {
		return nil, ErrTangled
	}
	g.Steps = q.Steps - d.steps
	return g, nil
}

// GroupsAmong is Groups for the whole shares of some holders. The sets are then of holders' numbers.
func (t *Tree) GroupsAmong(holders Set, steps int) (*Groups, error) {
	return t.Completions(Holdings{}, 2, holders, true, steps)
}

// Completions is Groups for what some holders could add to what is at hand: their whole shares, or
// else their traces. The sets are then of holders' numbers.
func (t *Tree) Completions(have Holdings, parts int, holders Set, whole bool, steps int) (*Groups, error) {
	offers := make([]Offer, t.Holders())
	for holder := range (holders & All(t.Holders())).Each {
		offers[holder-1] = Offer{holder, whole}
	}
	return t.Groups(Question{Parts: parts, Have: have, Offers: offers, Steps: steps})
}

// reach is [Node.Reach] as two functions of the offers: whether the node has at least its trace,
// and whether it has its value.
func (d *diagram) reach(n *Node, q *Question) (trace, value ref) {
	if n.IsLeaf() {
		return d.reachOfLeaf(n, q)
	}
	traces, values := make([]ref, len(n.Children)), make([]ref, len(n.Children))
	for i, child := range n.Children {
		traces[i], values[i] = d.reach(child, q)
	}
	if n.K == 1 {
		return d.atLeast(1, traces), d.atLeast(1, values)
	}
	value = d.atLeast(n.K, values)
	if !slices.Equal(traces, values) { // or traces could add nothing
		value = d.or(value, d.atLeast(n.K+q.Parts-1, traces))
	}
	return value, value
}

func (d *diagram) reachOfLeaf(n *Node, q *Question) (trace, value ref) {
	switch n.Reach(q.Have, q.Parts) {
	case Value:
		return yes, yes
	case Trace:
		trace = yes
	}
	for i, offer := range slices.Backward(q.Offers) {
		if offer.Holder != n.Holder {
			continue
		}
		taken := d.function(int32(i+1), no, yes)
		trace = d.or(taken, trace)
		if offer.Whole {
			value = d.or(taken, value)
		}
	}
	return trace, value
}

// Count returns how many groups there are. By Sperner's theorem, that of 64 offers fits.
func (g *Groups) Count() uint64 { return g.count(g.groups) }

func (g *Groups) count(family ref) uint64 {
	n, ok := g.counts[family]
	if !ok {
		b := g.d.branches[family]
		n = g.count(b.without) + g.count(b.with)
		g.counts[family] = n
	}
	return n
}

// At returns the group of a rank below Count. Those with the earlier offers come first.
func (g *Groups) At(rank uint64) (group Set) {
	for family := g.groups; family != yes; {
		b := g.d.branches[family]
		if with := g.count(b.with); rank < with {
			group = group.With(int(b.variable))
			family = b.with
		} else {
			rank -= with
			family = b.without
		}
	}
	return group
}

// Smallest returns up to n groups: the smallest first, and among those of one size, the ones with
// the earlier offers.
func (g *Groups) Smallest(n int) []Set {
	known := map[ref][]Set{no: nil, yes: {0}}
	var smallest func(family ref) []Set
	smallest = func(family ref) []Set {
		sets, ok := known[family]
		if ok {
			return sets
		}
		b := g.d.branches[family]
		for _, s := range smallest(b.with) {
			sets = append(sets, s.With(int(b.variable)))
		}
		sets = append(sets, smallest(b.without)...)
		slices.SortFunc(sets, func(x, y Set) int {
			return cmp.Or(x.Len()-y.Len(), cmp.Compare(bits.Reverse64(uint64(y)), bits.Reverse64(uint64(x))))
		})
		sets = sets[:min(n, len(sets))]
		known[family] = sets
		return sets
	}
	return smallest(g.groups)
}

// Members returns the offers that are in any group. The others can never matter.
func (g *Groups) Members() (members Set) {
	seen := map[ref]bool{no: true, yes: true}
	var visit func(f ref)
	visit = func(f ref) {
		if seen[f] {
			return
		}
		seen[f] = true
		b := g.d.branches[f]
		members = members.With(int(b.variable))
		visit(b.without)
		visit(b.with)
	}
	visit(g.opens)
	return members
}

// Spare returns how many of the offers may be lost, whichever they are, with the others still
// giving the secret. It is −1 if even all of them do not.
func (g *Groups) Spare() int {
	// The fewest losses that close it are the shortest way to "no", where only a loss counts.
	fewest := map[ref]int{no: 0, yes: pastLast}
	var losses func(f ref) int
	losses = func(f ref) int {
		n, ok := fewest[f]
		if !ok {
			b := g.d.branches[f]
			n = min(1+losses(b.without), losses(b.with))
			fewest[f] = n
		}
		return n
	}
	return losses(g.opens) - 1
}
