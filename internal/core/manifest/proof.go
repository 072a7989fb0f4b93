package manifest

import (
	"slices"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/math/rule"
)

// A proofShape is what the proof of dealing needs to know of the way in which a set is shared. The
// mask r and the results z are sharings too. Each is fixed by some free rows of 48 bytes.
type proofShape interface {
	// rows returns how many free rows there are.
	rows() int
	// columns returns how many the matrix A has.
	columns() int
	// expand returns the share of each of holders 1 … n in the sharing that has these free rows.
	expand(free [][]byte) [][]byte
	// addTests adds A·Yᵢ to sums, which is laid out as a result of expand. It runs in constant time.
	addTests(sums []byte, matrix [][]byte, s *Share)
	// addFreeTests adds to sums the free rows of the sharing A·Y.
	addFreeTests(sums, matrix [][]byte, payload []byte, shares []*Share)
}

func proofOf(set format.Set) proofShape {
	if set.HasRule() {
		return ruleProof{set}
	}
	return thresholdProof{set}
}

// addProduct adds A·y to sums.
func addProduct(sums []byte, matrix [][]byte, y []byte) {
	for j, row := range matrix {
		sums[j] ^= gf256.Dot(row, y)
	}
}

// addProducts adds A·rows[i] to each sums[i].
func addProducts(sums, matrix, rows [][]byte) {
	for i, row := range rows {
		addProduct(sums[i], matrix, row)
	}
}

// A thresholdProof is for formats 1 and 2. Yᵢ is the holder's value f(αᵢ), laid out as the payload is.
// Each byte of it is a polynomial in i of degree below k, so the free rows are those of holders 1 … k.
type thresholdProof struct{ set format.Set }

func (p thresholdProof) rows() int { return p.set.Threshold }

func (p thresholdProof) columns() int { return int(p.set.PayloadSize()) }

func (p thresholdProof) expand(free [][]byte) [][]byte {
	k, n := p.set.Threshold, p.set.Holders
	all := rs.Rows(n, tests)
	for i, row := range free {
		copy(all[i], row)
	}
	if k < n {
		holders := format.Numbers(n)
		rs.Evaluate(all[k:], holders[k:], holders[:k], free)
	}
	return all
}

func (p thresholdProof) addTests(sums []byte, matrix [][]byte, s *Share) {
	rows := rs.Rows(p.set.Parts, int(p.set.PartSize))
	defer rs.Clear(rows)
	y := make([]byte, p.set.PayloadSize())
	defer clear(y)
	p.set.Line().Value(rows, s.holder, s.parts) // It cannot fail: a whole share has these shapes.
	gf256.Interleave(y, rows)
	addProduct(sums, matrix, y)
}

func (p thresholdProof) addFreeTests(sums, matrix [][]byte, _ []byte, shares []*Share) {
	for i := range sums {
		p.addTests(sums[i], matrix, shares[i])
	}
}

// A ruleProof is for format 3. A is applied to every row of every leaf. [deal.Spread] is linear and
// treats each column alone, so the results are a sharing under the same rule. The free rows are the
// t rows of the root, and then the coins of each gate in pre-order.
type ruleProof struct{ set format.Set }

func (p ruleProof) rows() int {
	values := 1
	for _, n := range p.set.Rule.Tree().Nodes {
		if !n.IsLeaf() {
			values += n.K - 1
		}
	}
	return values * p.set.Parts
}

func (p ruleProof) columns() int { return int(p.set.PartSize) }

func (p ruleProof) expand(free [][]byte) [][]byte {
	root, unused := free[:p.set.Parts], free[p.set.Parts:]
	sharing := deal.Spread(p.set.Scheme, root, func(_ *rule.Node, coins [][]byte) {
		for i := range coins {
			copy(coins[i], unused[i])
		}
		unused = unused[len(coins):]
	})
	defer sharing.Clear()

	all := make([][]byte, len(sharing))
	for i, parts := range sharing {
		all[i] = slices.Concat(parts...)
	}
	return all
}

func (p ruleProof) addTests(sums []byte, matrix [][]byte, s *Share) {
	for _, part := range s.parts {
		for row := range slices.Chunk(part, int(p.set.PartSize)) {
			addProduct(sums[:tests], matrix, row)
			sums = sums[tests:]
		}
	}
}

func (p ruleProof) addFreeTests(sums, matrix [][]byte, payload []byte, _ []*Share) {
	free := p.freeRowsOfDealing(payload)
	defer rs.Clear(free)
	addProducts(sums, matrix, free)
}

// freeRowsOfDealing returns the root and the coins from which the shares were dealt.
func (p ruleProof) freeRowsOfDealing(payload []byte) [][]byte {
	t := p.set.Parts
	free := rs.Rows(p.rows(), int(p.set.PartSize))
	gf256.Deinterleave(free[:t], payload)
	coins := deal.DerivedCoins(p.set, payload)
	unfilled := free[t:]
	for _, n := range p.set.Rule.Tree().Nodes {
		if n.K > 1 {
			count := (n.K - 1) * t
			coins(n, unfilled[:count])
			unfilled = unfilled[count:]
		}
	}
	return free
}
