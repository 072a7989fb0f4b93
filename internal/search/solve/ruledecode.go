package solve

import (
	"slices"

	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
)

// Under a rule, decoding goes up the tree. A gate with k ≥ 2 decodes its children's traces, and then
// their whole values, through the line code. The children of a gate with k = 1 should all be equal.
// Where they differ, or where several claims name one holder, each possibility is a branch. No
// branch is preferred for having more supporters, since one liar can have any number of leaves.

// These bound the work of decoding. Whatever they cut off is left to the search.
const (
	maxReadings     = 8   // of one node
	maxCombinations = 16  // of its children's branches, for one gate and one route
	maxBranches     = 256 // such combinations in the whole tree
)

// A reading is one possibility for the trace or the value of a node, with the way to it.
type reading struct {
	node   *rule.Node
	choice verify.Choice
	inputs []*reading // of the children in choice

	whole bool     // it has all t rows, and not only the trace
	rows  [][]byte // nil for a gate, unless a gate above it needs them
}

// writePlan sets the choices of the nodes that the reading comes from.
func (r *reading) writePlan(plan verify.Plan) {
	plan[r.node.Index] = r.choice
	for _, input := range r.inputs {
		input.writePlan(plan)
	}
}

// A ruleDecoder decodes some claims of a group that has a rule.
type ruleDecoder struct {
	group    *Group
	byHolder [][]int // the claims to use
	branches int     // how many more it may follow
	computed [][]byte
}

// decodeRule returns a plan whose candidate matches the fingerprint, if decoding the claims leads to one.
func (g *Group) decodeRule(claims []int) (verify.Plan, bool) {
	d := &ruleDecoder{group: g, byHolder: g.byHolder(claims), branches: maxBranches}
	defer func() { rs.Clear(d.computed) }()
	tester := g.NewPlanTester()
	defer tester.Clear()

	plan := make(verify.Plan, len(g.Tree().Nodes))
	for _, r := range d.read(g.Tree().Root, false) {
		r.writePlan(plan)
		if r.whole && tester.Matches(plan) {
			return plan, true
		}
	}
	return nil, false
}

// byHolder divides claims by their holder numbers, and keeps their order.
func (g *Group) byHolder(claims []int) [][]int {
	byHolder := make([][]int, g.set.Holders+1)
	for _, c := range claims {
		holder := g.claims[c].Holder
		byHolder[holder] = append(byHolder[holder], c)
	}
	return byHolder
}

// read returns the readings of a node. A gate computes its rows only if needRows is true, which it is
// below a gate with k ≥ 2. So the payload is left for package verify to compute.
func (d *ruleDecoder) read(n *rule.Node, needRows bool) []*reading {
	switch {
	case n.IsLeaf():
		return d.readLeaf(n)
	case n.K == 1:
		return d.passUp(n, needRows)
	}

	children := make([][]*reading, len(n.Children))
	for i, child := range n.Children {
		children[i] = d.read(child, true)
	}
	var found []*reading
	for _, route := range tracesFirst {
		for _, inputs := range d.combinations(n, route, children) {
			if r := d.decode(n, route, inputs, needRows); r != nil {
				found = addReading(found, r)
			}
		}
	}
	return found
}

func (d *ruleDecoder) readLeaf(leaf *rule.Node) (found []*reading) {
	for _, c := range d.byHolder[leaf.Holder] {
		if len(found) == maxReadings {
			break
		}
		claim := &d.group.claims[c]
		r := &reading{node: leaf, choice: verify.Choice{Claim: c}, whole: claim.Parts > 1}
		for j := range claim.Parts {
			r.rows = append(r.rows, claim.Leaf(leaf.Slot, j))
		}
		found = addReading(found, r)
	}
	return found
}

// passUp returns the readings of a gate with k = 1, which are those of its children. The first
// reading of every child comes before the second of any.
func (d *ruleDecoder) passUp(gate *rule.Node, needRows bool) (found []*reading) {
	children := make([][]*reading, len(gate.Children))
	most := 0
	for i, child := range gate.Children {
		children[i] = d.read(child, needRows)
		most = max(most, len(children[i]))
	}
	for n := range most {
		for i, readings := range children {
			if n >= len(readings) {
				continue
			}
			r := &reading{
				node:   gate,
				choice: verify.Choice{Children: rule.SetOf(i + 1)},
				inputs: readings[n : n+1],
				whole:  readings[n].whole,
			}
			if needRows {
				r.rows = readings[n].rows
			}
			found = addReading(found, r)
		}
	}
	return found
}

// addReading appends r, unless an earlier reading has all its rows or there are enough already.
func addReading(found []*reading, r *reading) []*reading {
	if r.rows == nil {
		return append(found, r)
	}
	if len(found) == maxReadings || hasRows(found, r.rows) {
		return found
	}
	return append(found, r)
}

// hasRows reports whether any of the readings begins with the given rows.
func hasRows(readings []*reading, rows [][]byte) bool {
	return slices.ContainsFunc(readings, func(r *reading) bool {
		return len(r.rows) >= len(rows) && slices.EqualFunc(r.rows[:len(rows)], rows, gf256.Equal)
	})
}

// combinations returns the words that a gate is to decode on a route. Each has one reading, or nil,
// for each child. The first leaves out the children that have branches, so that they are erasures.
// The others take one branch of each.
func (d *ruleDecoder) combinations(gate *rule.Node, route verify.Route, children [][]*reading) [][]*reading {
	_, rows := route.Takes(d.group.set.Gate(gate))
	branches := make([][]*reading, len(children))
	settled := make([]*reading, len(children))
	contested := false
	for i, readings := range children {
		for _, r := range readings {
			if len(r.rows) >= rows && !hasRows(branches[i], r.rows[:rows]) {
				branches[i] = append(branches[i], r)
			}
		}
		if len(branches[i]) == 1 {
			settled[i] = branches[i][0]
		}
		contested = contested || len(branches[i]) > 1
	}

	words := [][]*reading{settled}
	if !contested {
		return words
	}
	for word := range product(branches) {
		if len(words) > maxCombinations || d.branches == 0 {
			break
		}
		d.branches--
		words = append(words, slices.Clone(word))
	}
	return words
}

// decode returns the reading of a gate that lies within half the distance of a word, or nil if there
// is none.
func (d *ruleDecoder) decode(gate *rule.Node, route verify.Route, word []*reading, needRows bool) *reading {
	scheme := d.group.set.Gate(gate)
	needed, rowsEach := route.Takes(scheme)
	numbers, rows := gatherWord(word, rowsEach)
	if len(numbers) < needed {
		return nil
	}
	liars, ok := locateLiars(scheme, route, numbers, rows)
	if !ok {
		return nil
	}

	r := &reading{node: gate, choice: verify.Choice{Route: route}, whole: true}
	chosen := make([]*reading, len(word))
	for position, number := range numbers {
		if len(r.inputs) < needed && !slices.Contains(liars, position) {
			r.choice.Children = r.choice.Children.With(int(number))
			r.inputs = append(r.inputs, word[number-1])
			chosen[number-1] = word[number-1]
		}
	}
	if !needRows {
		return r
	}

	r.rows = rs.Rows(scheme.Parts, int(d.group.set.PartSize))
	d.computed = append(d.computed, r.rows...)
	numbers, rows = gatherWord(chosen, rowsEach)
	if err := route.Repair(scheme, r.rows, numbers, rows); err != nil {
		return nil
	}
	return r
}

// gatherWord returns the numbers of the children that a word has, and so many rows of each.
func gatherWord(word []*reading, rowsEach int) (numbers []byte, rows [][]byte) {
	for i, r := range word {
		if r != nil {
			numbers = append(numbers, byte(i+1))
			rows = append(rows, r.rows[:rowsEach]...)
		}
	}
	return numbers, rows
}

// product yields every way to take one element from each list. An empty list gives the zero value.
// The slice that it yields is reused.
func product[T any](lists [][]T) func(yield func([]T) bool) {
	return func(yield func([]T) bool) {
		taken := make([]T, len(lists))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(lists) {
				return yield(taken)
			}
			if len(lists[i]) == 0 {
				return fill(i + 1)
			}
			for _, element := range lists[i] {
				taken[i] = element
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}
