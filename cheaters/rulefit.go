package cheaters

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
)

// This file has false manifests and cheating dealers under a rule.

// A fit is a sharing under a rule that was made to agree with some whole shares. If those belong to
// any one sharing, it agrees with all of them.
type fit struct {
	reader  *ruleReader
	madeUp  *rand.Rand
	free    [][]byte // the root, and then the coins of each gate in pre-order
	sharing deal.Sharing
}

// newFit takes the parts of each holder: none, a trace, which it ignores, or a whole share. Clear the
// fit after use.
func newFit(set format.Set, known deal.Sharing) (*fit, error) {
	f := &fit{reader: &ruleReader{set: set, known: known}, madeUp: seeded(), sharing: emptySharing(set)}
	root := set.Rule.Tree().Root
	value := f.reader.value(root)
	if value == nil {
		value = randomValue(f.madeUp, set)
	}
	f.free = slices.Clone(value)
	return f, f.give(root, value)
}

func (f *fit) clear() {
	f.reader.clear()
	f.sharing.Clear()
}

// give shares a value among the leaves below a node. A gate keeps the values that the known shares
// give to its first k−1 children, and makes up any that are missing.
func (f *fit) give(n *rule.Node, value [][]byte) error {
	set := f.reader.set
	if n.IsLeaf() {
		for j, row := range leafOf(set, f.sharing[n.Holder-1], n.Slot) {
			copy(row, value[j])
		}
		return nil
	}

	values := slices.Repeat([][][]byte{value}, len(n.Children))
	if n.K > 1 {
		var err error
		values, err = extendGate(set, n, value, f.basis(n))
		if err != nil {
			return err
		}
		f.reader.computed = append(f.reader.computed, slices.Concat(values...)...)
		f.free = append(f.free, slices.Concat(values[:n.K-1]...)...)
	}
	for i, child := range n.Children {
		if err := f.give(child, values[i]); err != nil {
			return err
		}
	}
	return nil
}

// basis returns a value for at least k−1 children of a gate, and nil for the others.
func (f *fit) basis(gate *rule.Node) [][][]byte {
	values := make([][][]byte, len(gate.Children))
	missing := gate.K - 1
	for i, child := range gate.Children {
		values[i] = f.reader.value(child)
		if values[i] != nil {
			missing--
		}
	}
	for i := range values {
		if values[i] == nil && missing > 0 {
			values[i] = randomValue(f.madeUp, f.reader.set)
			missing--
		}
	}
	return values
}

// readSharing returns the parts of the first of the shares for each holder. Clear them after use.
func readSharing(set format.Set, shares []shamir.Share) (deal.Sharing, error) {
	known := make(deal.Sharing, set.Holders)
	for i, s := range shares {
		if known[s.Holder()-1] != nil {
			continue
		}
		known[s.Holder()-1] = partsOf(s)
		if known[s.Holder()-1] == nil {
			known.Clear()
			return nil, fmt.Errorf("share %d cannot be read: give an intact one", i)
		}
	}
	return known, nil
}

// falseManifestUnderRule is [FalseManifest] for shares that fit a set with a rule.
func falseManifestUnderRule(set format.Set, shares []shamir.Share) (*shamir.Manifest, error) {
	known, err := readSharing(set, shares)
	if err != nil {
		return nil, err
	}
	defer known.Clear()
	f, err := newFit(set, known)
	defer f.clear()
	if err != nil {
		return nil, err
	}

	listed := make([]*manifest.Share, set.Holders)
	for i, parts := range f.sharing {
		for j, part := range known[i] {
			copy(parts[j], part)
		}
		listed[i] = manifest.NewShare(set, byte(i+1), parts)
	}
	return publish(manifest.BuildFromFreeRows(f.free, listed))
}

// agree reports whether the whole shares of all holders are a sharing, with any root and coins.
func agree(set format.Set, shares []shamir.Share) (bool, error) {
	known, err := readSharing(set, shares)
	if err != nil {
		return false, err
	}
	defer known.Clear()
	f, err := newFit(set, known)
	defer f.clear()
	return slices.EqualFunc(slices.Concat(known...), slices.Concat(f.sharing...), bytes.Equal), err
}

// dealInconsistentUnderRule falsifies one leaf. It must be one that the other leaves determine, or
// the shares would still agree, on another payload.
func dealInconsistentUnderRule(rng *rand.Rand, set shamir.Set, honest []shamir.Share) ([]shamir.Share, error) {
	inner := bridge.SetOf(set)
	leaves := slices.Concat(inner.Rule.Tree().Leaves...)
	for _, i := range rng.Perm(len(leaves)) {
		h := emptySharing(inner)
		randomizeLeaf(rng, inner, h[leaves[i].Holder-1], leaves[i].Slot)
		dealt, err := addSharing(honest, h)
		if err != nil {
			return nil, err
		}
		consistent, err := agree(inner, dealt)
		if err == nil && !consistent {
			return dealt, nil
		}
		shamir.Shares(dealt).Clear()
		if err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("%w: every gate of this rule needs all its children, so any shares agree; choose another dealer",
		ErrInapplicable)
}

// dealUnderivedCoins deals the true payload, with coins of its own choice at one gate or more.
func dealUnderivedCoins(rng *rand.Rand, set shamir.Set, honest []shamir.Share) ([]shamir.Share, error) {
	inner := bridge.SetOf(set)
	gates := slices.DeleteFunc(inner.Rule.Tree().Nodes, func(n *rule.Node) bool { return n.K < 2 })
	if len(gates) == 0 {
		return nil, fmt.Errorf("%w: dealing under this rule takes no coins; choose another dealer", ErrInapplicable)
	}
	chosen := gates[rng.IntN(len(gates))].Gate
	h := deal.Spread(inner.Scheme, zeroValue(inner), func(gate *rule.Node, free [][]byte) {
		rs.Clear(free)
		if gate.Gate == chosen || rng.IntN(2) == 0 {
			randomize(rng, free)
		}
	})
	return addSharing(honest, h)
}
