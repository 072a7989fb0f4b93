package cheaters

import (
	"slices"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/shamir"
)

// A ruleReader computes the values of a rule's nodes from its leaves, with no fingerprint.
type ruleReader struct {
	set   format.Set
	known deal.Sharing // for each holder, no parts, a trace or a whole share
	// corrects makes each gate decode its children. Otherwise it trusts the first of them.
	corrects bool

	blamed   rule.Set // the holders whose leaves a gate has corrected
	computed [][]byte
}

// A nodeReading is the trace or the value of a node, or nothing.
type nodeReading struct {
	rows [][]byte
	from int // the holder, if the rows are those of one leaf
}

func (r *ruleReader) clear() { rs.Clear(r.computed) }

// value returns all the rows of a node, or nil.
func (r *ruleReader) value(n *rule.Node) [][]byte {
	rows := r.read(n).rows
	if len(rows) < r.set.Parts {
		return nil
	}
	return rows
}

func (r *ruleReader) read(n *rule.Node) nodeReading {
	if n.IsLeaf() {
		return nodeReading{rows: leafOf(r.set, r.known[n.Holder-1], n.Slot), from: n.Holder}
	}
	var children []nodeReading
	for _, child := range n.Children {
		children = append(children, r.read(child))
	}
	if n.K == 1 { // Nothing tells which child is true, so it takes the first that has the most rows.
		return slices.MaxFunc(children, func(a, b nodeReading) int { return len(a.rows) - len(b.rows) })
	}

	value := r.repair(n, verify.FromShares, children)
	if value == nil && r.corrects {
		value = r.repair(n, verify.FromTraces, children)
	}
	return nodeReading{rows: value}
}

// repair returns the value of a gate with k ≥ 2 by one route, or nil.
func (r *ruleReader) repair(gate *rule.Node, route verify.Route, children []nodeReading) [][]byte {
	scheme := r.set.Gate(gate)
	needed, rowsEach := route.Takes(scheme)
	var numbers []byte
	for i, child := range children {
		if len(child.rows) >= rowsEach {
			numbers = append(numbers, byte(i+1))
		}
	}
	if len(numbers) < needed {
		return nil
	}
	rowsOf := func(numbers []byte) (rows [][]byte) {
		for _, number := range numbers {
			rows = append(rows, children[number-1].rows[:rowsEach]...)
		}
		return rows
	}

	if r.corrects {
		locate := scheme.Line().LocateShares
		if route == verify.FromTraces {
			locate = scheme.Line().LocateTraces
		}
		positions, err := locate(numbers, rowsOf(numbers))
		if err != nil {
			return nil
		}
		var believed []byte
		for position, number := range numbers {
			if slices.Contains(positions, position) {
				r.blamed = r.blamed.With(children[number-1].from)
			} else {
				believed = append(believed, number)
			}
		}
		numbers = believed
	}

	value := zeroValue(r.set)
	r.computed = append(r.computed, value...)
	if err := route.Repair(scheme, value, numbers[:needed], rowsOf(numbers[:needed])); err != nil {
		return nil
	}
	return value
}

// A bareRule is a [bareCode] for a set that has a rule.
type bareRule struct{ set format.Set }

// usable returns the messages that have the right shape, whatever their fingerprint.
func (c bareRule) usable(messages []message) []message {
	return slices.DeleteFunc(slices.Clone(messages), func(m message) bool { return !fits(m.Share, c.set) })
}

// interpolate trusts the first whole shares to arrive that satisfy the rule.
func (c bareRule) interpolate(t *Trial, messages []message) (_ Answer, trusted []int, _ error) {
	tree := c.set.Rule.Tree()
	var first []message
	var seen rule.Set
	for _, m := range c.usable(messages) {
		if m.Kind() == shamir.KindShare && !seen.Has(m.Holder()) && !tree.Admits(seen) {
			seen = seen.With(m.Holder())
			first = append(first, m)
			trusted = append(trusted, m.from)
		}
	}
	if !tree.Admits(seen) {
		return t.refusal(nil), nil, nil
	}
	slices.Sort(trusted)
	return c.answer(t, first, false), trusted, nil
}

// decode has each gate take the codeword within half the distance. Rival claims to one number are left out.
func (c bareRule) decode(t *Trial, messages []message, _ bool) (Answer, error) {
	messages = c.usable(messages)
	claims := map[int]int{}
	for _, m := range messages {
		claims[m.Holder()]++
	}
	messages = slices.DeleteFunc(messages, func(m message) bool { return claims[m.Holder()] > 1 })
	return c.answer(t, messages, true), nil
}

func (c bareRule) answer(t *Trial, messages []message, corrects bool) Answer {
	reader := &ruleReader{set: c.set, known: make(deal.Sharing, c.set.Holders), corrects: corrects}
	for _, m := range messages {
		reader.known[m.Holder()-1] = partsOf(m.Share)
	}
	root := reader.value(c.set.Rule.Tree().Root)
	if root == nil {
		return t.refusal(nil)
	}
	var named []int
	for _, m := range messages {
		if reader.blamed.Has(m.Holder()) {
			named = append(named, m.from)
		}
	}
	payload := make([]byte, c.set.PayloadSize())
	gf256.Interleave(payload, root)
	body := payload[format.RuleSaltSize(c.set.Parts)+1:] // after the salt and the kind
	return t.answer(string(body[:len(t.Secret)]), named)
}
