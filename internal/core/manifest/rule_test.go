package manifest

import (
	"bytes"
	"math/bits"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
)

// dealtUnderRule returns a payload whose rows have 48 bytes, and its shares. Holder 1 has the first
// child of gate 2, which is that gate's coins, and does not suffice alone.
func dealtUnderRule(t *testing.T, seed byte) (payload []byte, shares []*Share) {
	parsed, err := ruletext.Parse("(a and b) or (c and d)")
	if err != nil {
		t.Fatal(err)
	}
	payload = format.PadForRule(2, format.PlainBytes, bytes.Repeat([]byte("secret"), 11)[:62])
	payload[0] = seed
	set := format.Set{Scheme: format.SchemeOfRule(parsed.Rule, 2), Version: format.Ruled, PartSize: tests}
	set.Fingerprint = set.RuleFingerprint(payload)
	for i, parts := range deal.UnderRule(set, payload) {
		shares = append(shares, NewShare(set, byte(i+1), parts))
	}
	return payload, shares
}

// buildWithCoinsAsMask models one mistake: the mask is dealt with deal.DerivedCoins, as the shares
// are. So the free children of each gate of the mask repeat the dealing's coins. Its root is still
// drawn from the mask's own domain.
func buildWithCoinsAsMask(payload []byte, shares []*Share) *Manifest {
	m := listShares(shares)
	masks := m.deriveMasks(payload, shares)
	unfilled := masks[m.Set.Parts:]
	for _, n := range m.Set.Rule.Tree().Nodes {
		if n.K > 1 {
			count := (n.K - 1) * m.Set.Parts
			deal.DerivedCoins(m.Set, payload)(n, unfilled[:count])
			unfilled = unfilled[count:]
		}
	}
	m.commitTo(shares, masks)
	proofOf(m.Set).addFreeTests(m.z, m.matrix(), payload, shares)
	return m
}

// solve returns an x with matrix·x = y for a square matrix, or nil if that is singular.
func solve(matrix [][]byte, y []byte) []byte {
	var rows [][]byte
	for i, row := range matrix {
		rows = append(rows, append(slices.Clone(row), y[i]))
	}
	for column := range rows {
		pivot := slices.IndexFunc(rows[column:], func(row []byte) bool { return row[column] != 0 })
		if pivot < 0 {
			return nil
		}
		rows[column], rows[column+pivot] = rows[column+pivot], rows[column]
		inverse := gf256.InvVarTime(rows[column][column])
		for j := range rows[column] {
			rows[column][j] = gf256.MulVarTime(rows[column][j], inverse)
		}
		for i, row := range rows {
			factor := row[column]
			for j := 0; i != column && j < len(row); j++ {
				row[j] ^= gf256.MulVarTime(factor, rows[column][j])
			}
		}
	}
	var x []byte
	for _, row := range rows {
		x = append(x, row[len(rows)])
	}
	return x
}

// attack is what holder b can do with their share and the manifest. If the mask repeats the coins, the
// manifest has z = c + A·c = (I + A)·c for each row c of holder a's share. That is 48 equations in 48
// unknowns. With both shares of the gate, b has the payload.
func attack(t *testing.T, m *Manifest, b *Share) (payload []byte) {
	var matrix [][]byte
	for i, row := range m.matrix() {
		matrix = append(matrix, slices.Clone(row))
		matrix[i][i] ^= 1
	}
	var a [][]byte
	for _, z := range m.z[m.Set.Parts:][:m.Set.Parts] {
		row := solve(matrix, z)
		if row == nil {
			t.Fatal("the matrix is singular, as one in 255 is: use another seed")
		}
		a = append(a, row)
	}
	root := rs.Rows(m.Set.Parts, tests)
	code := m.Set.Gate(&rule.Node{K: 2}).Line()
	if err := code.RepairShares(root, []byte{1, 2}, slices.Concat(a, b.parts)); err != nil {
		t.Fatal(err)
	}
	payload = make([]byte, m.Set.PayloadSize())
	gf256.Interleave(payload, root)
	return payload
}

func TestWithTheCoinsAsMaskOneHolderAndTheManifestGiveTheSecret(t *testing.T) {
	for seed := range byte(4) {
		payload, shares := dealtUnderRule(t, seed)
		mistaken := buildWithCoinsAsMask(payload, shares)
		for _, s := range shares {
			if !mistaken.Proves(s) {
				t.Fatalf("holder %d would have noticed the mistake", s.holder)
			}
		}
		if !bytes.Equal(attack(t, mistaken, shares[1]), payload) {
			t.Errorf("seed %d: the attack fails where the mask repeats the coins", seed)
		}

		guess := attack(t, Build(payload, shares), shares[1])
		equalBytes := 0
		for i := range guess {
			if guess[i] == payload[i] {
				equalBytes++
			}
		}
		if equalBytes > 4 {
			t.Errorf("seed %d: the real manifest gives away %d bytes of the payload", seed, equalBytes)
		}
	}
}

func TestTheMaskIsUnrelatedToTheCoins(t *testing.T) {
	differing, compared := 0, 0
	for seed := range byte(20) {
		payload, shares := dealtUnderRule(t, seed)
		m := listShares(shares)
		mask := slices.Concat(m.deriveMasks(payload, shares)...)
		for _, gate := range m.Set.Rule.Tree().Nodes {
			stream := make([]byte, 4*len(mask))
			deal.DerivedCoins(m.Set, payload)(gate, [][]byte{stream})
			for piece := range slices.Chunk(mask, 8) {
				if bytes.Contains(stream, piece) {
					t.Fatalf("seed %d: the mask repeats coins of gate %d", seed, gate.Gate)
				}
			}
		}
		for i, b := range slices.Concat(ruleProof{m.Set}.freeRowsOfDealing(payload)...) {
			differing += bits.OnesCount8(b ^ mask[i])
			compared += 8
		}
	}
	if fraction := float64(differing) / float64(compared); fraction < 0.49 || fraction > 0.51 {
		t.Errorf("the mask differs from the dealing in %.3f of its bits", fraction)
	}
}
