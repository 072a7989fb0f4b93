package verify

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
)

// A Plan names the claims from which a candidate is computed under a rule. It has a Choice for each
// node, in pre-order. Like a [Chooser] it is not trusted, and it supplies no byte of the candidate.
type Plan []Choice

// A Choice says where the value of one node comes from.
type Choice struct {
	Claim    int      // for a leaf
	Children rule.Set // for a gate, the children to use, numbered from 1
	Route    Route    // for a gate with k ≥ 2, whether to use their traces or their whole values
}

// A PlanTester computes the candidates of plans, one after another, and compares them with the
// fingerprint. It releases nothing: after a match a search must still call [Group.CheckPlan].
type PlanTester struct {
	group   *Group
	plan    Plan
	nodes   []nodeBuffers // in pre-order
	payload []byte
	took    [FromShares + 1]bool // the routes that gates took for the last candidate
}

// nodeBuffers is the memory for one node. A search tries a million candidates, so it is kept.
type nodeBuffers struct {
	value   [][]byte // for a leaf, rows of its claim; for a gate, rows of its own
	numbers []byte   // of the children that a gate uses
	inputs  [][]byte // their rows
}

// NewPlanTester returns a tester for a group that has a rule. Clear it after use.
func (g *Group) NewPlanTester() *PlanTester {
	return &PlanTester{
		group:   g,
		nodes:   make([]nodeBuffers, len(g.tree.Nodes)),
		payload: make([]byte, g.set.PayloadSize()),
	}
}

// Clear overwrites the last candidate, and the values of its gates.
func (t *PlanTester) Clear() {
	clear(t.payload)
	for _, n := range t.group.tree.Nodes {
		if !n.IsLeaf() {
			rs.Clear(t.nodes[n.Index].value)
		}
	}
}

// Matches reports whether the candidate of the plan matches the fingerprint.
func (t *PlanTester) Matches(plan Plan) bool { return t.secretOf(plan) != nil }

// secretOf computes the candidate of a plan into t.payload. If that matches the fingerprint and is
// padded correctly, it returns the part that is the kind and the body, and otherwise nil. No other
// code compares a payload of format 3 with a fingerprint. The padding is examined only after a match.
func (t *PlanTester) secretOf(plan Plan) []byte {
	set := &t.group.set
	if len(plan) != len(t.nodes) {
		return nil
	}
	t.plan = plan
	clear(t.took[:])
	root := t.valueOf(t.group.tree.Root, set.Parts)
	if root == nil {
		return nil
	}
	gf256.Interleave(t.payload, root)

	fingerprint := set.RuleFingerprint(t.payload)
	if subtle.ConstantTimeCompare(fingerprint[:], set.Fingerprint[:]) != 1 {
		return nil
	}
	secret, _ := set.UnpadForRule(t.payload)
	return secret
}

// valueOf returns the first rows of a node's value: 1 for its trace, or t for all of it. It returns
// nil if the plan does not lead to them.
func (t *PlanTester) valueOf(n *rule.Node, rows int) [][]byte {
	choice := t.plan[n.Index]
	if n.IsLeaf() {
		return t.valueOfLeaf(n, choice.Claim, rows)
	}
	if choice.Children == 0 || choice.Children&^rule.All(len(n.Children)) != 0 {
		return nil
	}
	if n.K == 1 {
		return t.valueOf(n.Children[choice.Children.First()-1], rows)
	}
	value := t.repair(n, choice)
	if value == nil {
		return nil
	}
	return value[:rows]
}

func (t *PlanTester) valueOfLeaf(leaf *rule.Node, c, rows int) [][]byte {
	claims := t.group.claims
	if c < 0 || c >= len(claims) || int(claims[c].Holder) != leaf.Holder {
		return nil
	}
	b := &t.nodes[leaf.Index]
	b.value = b.value[:0]
	for j := range rows {
		row := claims[c].Leaf(leaf.Slot, j)
		if row == nil {
			return nil
		}
		b.value = append(b.value, row)
	}
	return b.value
}

// repair returns the value of a gate with k ≥ 2, computed by the line code from the chosen children.
func (t *PlanTester) repair(gate *rule.Node, choice Choice) [][]byte {
	set := &t.group.set
	scheme := set.Gate(gate)
	_, rowsEach := choice.Route.Takes(scheme)
	b := &t.nodes[gate.Index]
	b.numbers = b.numbers[:0]
	b.inputs = b.inputs[:0]
	for number := range choice.Children.Each {
		rows := t.valueOf(gate.Children[number-1], rowsEach)
		if rows == nil {
			return nil
		}
		b.numbers = append(b.numbers, byte(number))
		b.inputs = append(b.inputs, rows...)
	}

	if b.value == nil {
		b.value = rs.Rows(set.Parts, int(set.PartSize))
	}
	if err := choice.Route.Repair(scheme, b.value, b.numbers, b.inputs); err != nil {
		return nil
	}
	t.took[choice.Route] = true
	return b.value
}
