// Package rule describes who may open a secret, as a tree of gates. Each gate takes k of its m
// children, and each leaf is a holder. The package knows nothing of shares, and all that it handles
// is public.
package rule

import "errors"

// MaxLeaves is the most leaves in a rule, and so also the most holders.
const MaxLeaves = 64

// A Rule is a tree in its encoding, which lists the nodes in pre-order. A gate is the two bytes
// 0x80 + k and m, and a leaf is one byte, the number of its holder. Holders are numbered from 1 in
// the order of their first leaves. The empty Rule stands for none.
type Rule string

const gateBit = 0x80

// A Node is a gate or a leaf.
type Node struct {
	// A gate needs K of its Children, of which it has at least two.
	K        int
	Children []*Node
	// A leaf has a Holder, and no children.
	Holder int

	// These are set in a [Tree].
	Index int // among all nodes, in pre-order
	Gate  int // the number of a gate, from 1, in pre-order
	Slot  int // which of its holder's leaves a leaf is, from 0
}

// IsLeaf reports whether n is a holder, and no gate.
func (n *Node) IsLeaf() bool { return n.Children == nil }

// A Tree is a rule that has been decoded.
type Tree struct {
	Root  *Node
	Nodes []*Node // in pre-order
	// Leaves has those of each holder, in order. Its first element, for no holder, is empty.
	Leaves [][]*Node
}

// Holders returns how many there are.
func (t *Tree) Holders() int { return len(t.Leaves) - 1 }

// ErrMalformed is the error for bytes that are no rule.
var ErrMalformed = errors.New("the rule is malformed")

// Encode returns the rule of a tree. It fails unless the root is a gate, each gate has 1 ≤ k ≤ m
// and m ≥ 2, there are at most MaxLeaves leaves, and two or more holders are numbered in order.
func Encode(root *Node) (Rule, error) {
	encoded, ok := appendNode(nil, root)
	if size, err := Measure(encoded); !ok || err != nil || size != len(encoded) {
		return "", ErrMalformed
	}
	return Rule(encoded), nil
}

func appendNode(b []byte, n *Node) (_ []byte, ok bool) {
	if n.IsLeaf() {
		return append(b, byte(n.Holder)), n.Holder >= 1 && n.Holder <= MaxLeaves
	}
	if n.K < 1 || n.K > MaxLeaves || len(n.Children) > MaxLeaves {
		return b, false
	}
	b = append(b, gateBit+byte(n.K), byte(len(n.Children)))
	for _, child := range n.Children {
		if b, ok = appendNode(b, child); !ok {
			return b, false
		}
	}
	return b, true
}

// Measure returns the length of the rule that b begins with. No rule is the start of another.
func Measure[Bytes ~string | ~[]byte](b Bytes) (size int, err error) {
	if len(b) == 0 || b[0] < gateBit {
		return 0, ErrMalformed
	}
	leaves, holders := 0, 0
	for awaited := 1; awaited > 0; awaited-- {
		if size == len(b) || leaves+awaited > MaxLeaves {
			return 0, ErrMalformed
		}
		if holder := int(b[size]); holder < gateBit {
			if holder < 1 || holder > holders+1 {
				return 0, ErrMalformed
			}
			holders = max(holders, holder)
			leaves++
			size++
			continue
		}
		if size+1 == len(b) {
			return 0, ErrMalformed
		}
		k, m := int(b[size]-gateBit), int(b[size+1])
		if k < 1 || k > m || m < 2 {
			return 0, ErrMalformed
		}
		awaited += m
		size += 2
	}
	if holders < 2 {
		return 0, ErrMalformed
	}
	return size, nil
}

// IsValid reports whether r is exactly one rule. The other methods need it to be.
func (r Rule) IsValid() bool {
	size, err := Measure(r)
	return err == nil && size == len(r)
}

// holderOfEachLeaf yields them in order.
func (r Rule) holderOfEachLeaf(yield func(int) bool) {
	for i := 0; i < len(r); i++ {
		if r[i] >= gateBit {
			i++ // past its m
		} else if !yield(int(r[i])) {
			return
		}
	}
}

// Holders returns how many there are.
func (r Rule) Holders() (n int) {
	for holder := range r.holderOfEachLeaf {
		n = max(n, holder)
	}
	return n
}

// Leaves returns how many a holder has. That is zero for a number which is not in the rule.
func (r Rule) Leaves(holder int) (n int) {
	for owner := range r.holderOfEachLeaf {
		if owner == holder {
			n++
		}
	}
	return n
}

// MostLeaves returns how many the holder with the most of them has.
func (r Rule) MostLeaves() (most int) {
	var counts [gateBit]int
	for holder := range r.holderOfEachLeaf {
		counts[holder]++
		most = max(most, counts[holder])
	}
	return most
}

// Plain reports whether r is one gate of different holders, and if so, its k.
func (r Rule) Plain() (k int, ok bool) {
	const gateSize = 2
	return int(r[0] - gateBit), len(r) == gateSize+r.Holders() && int(r[1]) == r.Holders()
}

// Threshold returns the rule for any k of n different holders, where n is at most MaxLeaves.
func Threshold(k, n int) Rule {
	encoded := []byte{gateBit + byte(k), byte(n)}
	for holder := 1; holder <= n; holder++ {
		encoded = append(encoded, byte(holder))
	}
	return Rule(encoded)
}

// Tree decodes r.
func (r Rule) Tree() *Tree {
	d := decoder{rest: r, tree: &Tree{Leaves: make([][]*Node, r.Holders()+1)}}
	d.tree.Root = d.node()
	return d.tree
}

type decoder struct {
	rest  Rule
	tree  *Tree
	gates int
}

func (d *decoder) next() int {
	b := d.rest[0]
	d.rest = d.rest[1:]
	return int(b)
}

func (d *decoder) node() *Node {
	n := &Node{Index: len(d.tree.Nodes)}
	d.tree.Nodes = append(d.tree.Nodes, n)
	first := d.next()
	if first < gateBit {
		n.Holder = first
		n.Slot = len(d.tree.Leaves[n.Holder])
		d.tree.Leaves[n.Holder] = append(d.tree.Leaves[n.Holder], n)
		return n
	}
	d.gates++
	n.Gate = d.gates
	n.K = first - gateBit
	n.Children = make([]*Node, d.next())
	for i := range n.Children {
		n.Children[i] = d.node()
	}
	return n
}
