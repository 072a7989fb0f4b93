package format

import (
	"crypto/sha256"
	"hash"
)

// The digests have three inputs that are as long as the secret. These constants index them.
const (
	OfPayload = iota
	OfTraces  // of holders 1 … k−1
	OfRests   // of holders 1 … k−1
)

// StripeHashes are the hashes of one stripe of each of those inputs. They are unsalted, so they
// could confirm a guess at the stripe. They must stay in memory, and be cleared after use.
type StripeHashes [3][sha256.Size]byte

// HashParts sets sum to the SHA-256 of part from of every share, then of the next
// part of every share, and so on up to part to−1. Each share is t of the rows.
func HashParts(h hash.Hash, sum *[sha256.Size]byte, rows [][]byte, t, from, to int) {
	h.Reset()
	for j := from; j < to; j++ {
		for i := j; i < len(rows); i += t {
			h.Write(rows[i])
		}
	}
	h.Sum(sum[:0])
}

// A Digester folds stripe hashes, in order, into a set's two digests.
type Digester struct {
	chains [3]hash.Hash
	buf    []byte // empty, with room for the input of either digest
}

// NewDigester returns a Digester that has no stripes yet.
func NewDigester() *Digester {
	// The longest input is that of RestDigest for 8 parts: 9 + 12 + 112 + 32 bytes.
	return &Digester{
		chains: [3]hash.Hash{sha256.New(), sha256.New(), sha256.New()},
		buf:    make([]byte, 0, 192),
	}
}

// Reset forgets all the stripes.
func (d *Digester) Reset() {
	for _, chain := range d.chains {
		chain.Reset()
	}
}

// Add takes the hashes of the next stripe of each of the given inputs.
func (d *Digester) Add(h *StripeHashes, inputs ...int) {
	for _, i := range inputs {
		d.chains[i].Write(h[i][:])
	}
}

// Fingerprint returns H("set", params, payload, traces of holders 1 … k−1).
func (d *Digester) Fingerprint(s Set) Fingerprint {
	b := append(d.buf, "sss set\x00"...)
	b = s.AppendParams(b)
	b = d.chains[OfPayload].Sum(b)
	b = d.chains[OfTraces].Sum(b)
	return digest(b)
}

// RestDigest returns H("rest", params, salt, rests of holders 1 … k−1).
func (d *Digester) RestDigest(s Set, salt []byte) [DigestSize]byte {
	b := append(d.buf, "sss rest\x00"...)
	b = s.AppendParams(b)
	b = append(b, salt...)
	b = d.chains[OfRests].Sum(b)
	return digest(b)
}

// digest returns the first DigestSize bytes of the SHA-256 of b, and clears b.
func digest(b []byte) [DigestSize]byte {
	sum := sha256.Sum256(b)
	clear(b)
	return [DigestSize]byte(sum[:])
}

// Sums returns the hash so far of each input's stripe hashes.
func (d *Digester) Sums() (sums StripeHashes) {
	for i, chain := range d.chains {
		chain.Sum(sums[i][:0])
	}
	return sums
}
