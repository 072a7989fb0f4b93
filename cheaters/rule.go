package cheaters

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
)

// This file has the lies of holders under a rule. As in collude.go, liars who collude add a sharing h
// of their own to the true one. So all the liars under a gate agree with each other.

var errNeedsRule = fmt.Errorf("%w: it is for a set with a rule, and this one has a threshold; choose another strategy",
	ErrInapplicable)

// A ruleMove is h in the making.
type ruleMove struct {
	rng   *rand.Rand
	set   format.Set
	liars rule.Set
	h     deal.Sharing
}

// moveUnderRule adds h to the liars' parts from the given one on. If keepSecret is true, the root of
// h is zero, so that the errors cancel. Otherwise it is random.
func moveUnderRule(rng *rand.Rand, set shamir.Set, own []shamir.Share, keepSecret bool, firstPart int) (
	[]shamir.Share, error,
) {
	m := &ruleMove{rng: rng, set: bridge.SetOf(set)}
	m.h = emptySharing(m.set)
	for _, s := range own {
		m.liars = m.liars.With(s.Holder())
	}
	var root [][]byte
	if !keepSecret {
		root = randomValue(rng, m.set)
	}
	if err := m.give(m.set.Rule.Tree().Root, root); err != nil {
		return nil, err
	}
	for _, parts := range m.h {
		rs.Clear(parts[:firstPart])
	}
	return addSharing(own, m.h)
}

// give shares a value of h among the leaves below a node. A nil value stands for zero.
func (m *ruleMove) give(n *rule.Node, value [][]byte) error {
	if n.IsLeaf() {
		for j, row := range value {
			copy(m.h[n.Holder-1][j][n.Slot*len(row):], row)
		}
		return nil
	}
	values, err := m.childValues(n, value)
	if err != nil {
		return err
	}
	for i, child := range n.Children {
		if err := m.give(child, values[i]); err != nil {
			return err
		}
	}
	return nil
}

// childValues shares a gate's value so that it is zero at as many of the other children as it can be.
// Those then seem to agree with the liars. Errors that cancel begin at the gates nearest to the liars.
func (m *ruleMove) childValues(gate *rule.Node, value [][]byte) ([][][]byte, error) {
	if gate.K == 1 {
		return slices.Repeat([][][]byte{value}, len(gate.Children)), nil
	}
	cancels := value == nil
	var lying, others []int
	for _, i := range m.rng.Perm(len(gate.Children)) {
		if m.hasLiar(gate.Children[i], cancels) {
			lying = append(lying, i)
		} else {
			others = append(others, i)
		}
	}
	values := make([][][]byte, len(gate.Children))
	if len(lying) == 0 {
		return values, nil
	}

	mostZeros := gate.K - 1
	if cancels {
		mostZeros-- // One more zero would make all of h zero.
		value = zeroValue(m.set)
	}
	zeros := others[:min(mostZeros, len(others))]
	for _, i := range zeros {
		values[i] = zeroValue(m.set)
	}
	for _, i := range lying[:gate.K-1-len(zeros)] {
		values[i] = randomValue(m.rng, m.set)
	}
	values, err := extendGate(m.set, gate, value, values)
	if err != nil {
		return nil, err
	}
	for _, i := range zeros {
		values[i] = nil
	}
	return values, nil
}

// hasLiar reports whether a liar has a leaf below n. If onlyCopies is true, that leaf must hold the
// very value of n.
func (m *ruleMove) hasLiar(n *rule.Node, onlyCopies bool) bool {
	if n.IsLeaf() {
		return m.liars.Has(n.Holder)
	}
	if onlyCopies && n.K > 1 {
		return false
	}
	return slices.ContainsFunc(n.Children, func(child *rule.Node) bool { return m.hasLiar(child, onlyCopies) })
}

// forgeLeaves puts random bytes in some leaves of each share. One of them stays true, unless there is
// only one.
func forgeLeaves(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	if set.Rule == "" {
		return nil, errNeedsRule
	}
	inner := bridge.SetOf(set)
	h := emptySharing(inner)
	for _, s := range own {
		leaves := inner.Leaves(byte(s.Holder()))
		falseLeaves := 1 + rng.IntN(max(1, leaves-1))
		rs.Clear(h[s.Holder()-1]) // The holder may have been given before.
		for _, slot := range rng.Perm(leaves)[:falseLeaves] {
			randomizeLeaf(rng, inner, h[s.Holder()-1], slot)
		}
	}
	return addSharing(own, h)
}

// forgeOtherRule keeps the bytes and the fingerprint, and changes the threshold of one gate.
func forgeOtherRule(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	if set.Rule == "" {
		return nil, errNeedsRule
	}
	tree := bridge.SetOf(set).Rule.Tree()
	gates := slices.DeleteFunc(slices.Clone(tree.Nodes), (*rule.Node).IsLeaf)
	gate := gates[rng.IntN(len(gates))]
	if gate.K > 1 {
		gate.K--
	} else {
		gate.K++
	}
	other, err := rule.Encode(tree.Root)
	if err != nil {
		return nil, err
	}
	set.Rule = ruletext.Format(other, nil)
	return relabel(own, set)
}

// checkAllLie fails if a strategy has left any share as it was. That happens only under a rule, to
// errors that must cancel.
func checkAllLie(own, lies []shamir.Share) error {
	for i, lie := range lies {
		if own[i].Set().Rule != "" && sameShare(lie, own[i]) {
			return fmt.Errorf("%w: holder %d suffices alone, so nothing can cancel their error; choose another strategy",
				ErrInapplicable, lie.Holder())
		}
	}
	return nil
}

// addSharing returns the shares or traces plus their holders' parts of h.
func addSharing(own []shamir.Share, h deal.Sharing) ([]shamir.Share, error) {
	return rebuild(own, shamir.Share.Holder, func(i, j int) io.ReaderAt {
		return masked{own[i].Part(j), h[own[i].Holder()-1][j]}
	})
}

// emptySharing returns parts of zeros for all the holders of a set that has a rule.
func emptySharing(set format.Set) (sharing deal.Sharing) {
	for _, holder := range format.Numbers(set.Holders) {
		sharing = append(sharing, rs.Rows(set.Parts, set.Leaves(holder)*int(set.PartSize)))
	}
	return sharing
}

func zeroValue(set format.Set) [][]byte { return rs.Rows(set.Parts, int(set.PartSize)) }

func randomValue(rng *rand.Rand, set format.Set) [][]byte {
	value := zeroValue(set)
	randomize(rng, value)
	return value
}

func randomize(rng *rand.Rand, rows [][]byte) {
	for _, row := range rows {
		noise(rng.Uint64()).ReadAt(row, 0)
	}
}

func randomizeLeaf(rng *rand.Rand, set format.Set, parts [][]byte, slot int) {
	randomize(rng, leafOf(set, parts, slot))
}

// leafOf returns the rows of one leaf in a holder's parts, without copying them.
func leafOf(set format.Set, parts [][]byte, slot int) (rows [][]byte) {
	size := int(set.PartSize)
	for _, part := range parts {
		rows = append(rows, part[slot*size:(slot+1)*size])
	}
	return rows
}

// extendGate returns the values of all children of a gate with k ≥ 2, from its own value and those of
// the first k−1 children that have one in known.
func extendGate(set format.Set, gate *rule.Node, value [][]byte, known [][][]byte) ([][][]byte, error) {
	var basis []byte
	for i := range known {
		if known[i] != nil && len(basis) < gate.K-1 {
			basis = append(basis, byte(i+1))
		}
	}
	values := make([][][]byte, len(gate.Children))
	for j := range set.Parts {
		var rows [][]byte
		for _, number := range basis {
			rows = append(rows, known[number-1][j])
		}
		extended := rs.Rows(len(values), int(set.PartSize))
		if err := set.Gate(gate).Line().Extend(extended, format.Numbers(len(values)), j, value, basis, rows); err != nil {
			return nil, err
		}
		for i, row := range extended {
			values[i] = append(values[i], row)
		}
	}
	return values, nil
}
