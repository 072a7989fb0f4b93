package deal

import (
	"crypto/sha3"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
)

// Dealing under a rule is the construction of Benaloh and Leichter: each gate shares its value among
// its children. As in Bellare, Dai and Rogaway's "Reimagining Secret Sharing", the coins are derived
// from a salted payload, so whoever has recovered the payload can deal again and compare.

// A Sharing has the t parts of each holder, with holder 1 first. Part j is row j of each of the
// holder's leaves in turn.
type Sharing [][][]byte

// Clear overwrites all the parts.
func (s Sharing) Clear() {
	for _, parts := range s {
		rs.Clear(parts)
	}
}

// Coins fills the free rows of a gate, which are the t rows of child 1, then those of child 2, and so
// on to child k−1. It is called for each gate with k ≥ 2, in pre-order.
type Coins func(gate *rule.Node, free [][]byte)

// Spread shares a value of t rows under the rule of a valid scheme. The result is linear in the root
// and the coins, and each column of it depends only on the same column of those.
func Spread(scheme format.Scheme, root [][]byte, coins Coins) Sharing {
	tree := scheme.Rule.Tree()
	s := &spreader{scheme: scheme, coins: coins, width: len(root[0])}
	for _, leaves := range tree.Leaves[1:] {
		s.sharing = append(s.sharing, rs.Rows(scheme.Parts, len(leaves)*s.width))
	}
	s.give(tree.Root, root)
	return s.sharing
}

type spreader struct {
	scheme  format.Scheme
	coins   Coins
	width   int // of a row
	sharing Sharing
}

// give hands a value to a node, and so to all the leaves below it.
func (s *spreader) give(n *rule.Node, value [][]byte) {
	switch {
	case n.IsLeaf():
		for j, part := range s.sharing[n.Holder-1] {
			copy(part[n.Slot*s.width:], value[j])
		}
	case n.K == 1:
		for _, child := range n.Children {
			s.give(child, value)
		}
	default:
		t := s.scheme.Parts
		shares := rs.Rows(len(n.Children)*t, s.width)
		defer rs.Clear(shares)
		s.coins(n, shares[:(n.K-1)*t])
		extendShares(s.scheme.Gate(n), shares, value) // It cannot fail for a valid rule.
		for i, child := range n.Children {
			s.give(child, shares[i*t:(i+1)*t])
		}
	}
}

// DerivedCoins returns the coins with which a payload is dealt. Those of a gate are the output of
// SHAKE256("rule coins", params, payload, the gate's number).
func DerivedCoins(set format.Set, payload []byte) Coins {
	return func(gate *rule.Node, free [][]byte) {
		stream := sha3.NewSHAKE256()
		defer stream.Reset()
		stream.Write(set.AppendParams([]byte("sss rule coins\x00")))
		stream.Write(payload)
		stream.Write([]byte{byte(gate.Gate)})
		for _, row := range free {
			stream.Read(row)
		}
	}
}

// UnderRule returns what each holder of a set of format 3 is dealt, given its payload.
func UnderRule(set format.Set, payload []byte) Sharing {
	root := rs.Rows(set.Parts, int(set.PartSize))
	defer rs.Clear(root)
	gf256.Deinterleave(root, payload)
	return Spread(set.Scheme, root, DerivedCoins(set, payload))
}

// splitUnderRule is [Split] for a valid scheme that has a rule, and a secret that is not empty.
func splitUnderRule(s format.Scheme, form byte, secret []byte, random func(rows ...[]byte)) ([]format.Share, error) {
	kind, body := format.PlainBytes, secret
	if form == format.Typed {
		kind, body = format.SecretKind(secret[0]), secret[1:]
	}
	if most := s.MaxRuleBody(); int64(len(body)) > most {
		return nil, format.Errorf(format.ErrTooLarge,
			"under this rule a secret can have at most %d bytes, and this one has %d: lock it as a file instead",
			most, len(body))
	}

	payload := format.PadForRule(s.Parts, kind, body)
	defer clear(payload)
	random(payload[:format.RuleSaltSize(s.Parts)])
	set := format.Set{Scheme: s, Version: format.Ruled, PartSize: int64(len(payload) / s.Parts)}
	set.Fingerprint = set.RuleFingerprint(payload)

	shares := make([]format.Share, s.Holders)
	for i, parts := range UnderRule(set, payload) {
		shares[i] = format.InMemory(set, byte(i+1), parts)
	}
	return shares, nil
}
