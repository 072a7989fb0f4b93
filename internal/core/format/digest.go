package format

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
)

// The three inputs of the digests that are as long as the secret.
const (
	OfPayload = iota
	OfTraces  // of holders 1 … k−1
	OfRests   // of holders 1 … k−1
)

// StripeHashes are the hashes of one stripe of each long input. They are
// unsalted, so they would let a guess at the stripe be tested: none is ever
// stored.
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
	buf    []byte
}

func NewDigester() *Digester {
	return &Digester{[3]hash.Hash{sha256.New(), sha256.New(), sha256.New()}, make([]byte, 0, 192)}
}

func (d *Digester) Reset() {
	for _, chain := range d.chains {
		chain.Reset()
	}
}

func (d *Digester) Add(h *StripeHashes, inputs ...int) {
	for _, i := range inputs {
		d.chains[i].Write(h[i][:])
	}
}

// Fingerprint returns H("set", params, payload, traces of holders 1 … k−1).
func (d *Digester) Fingerprint(s Set) Fingerprint {
	b := s.AppendParams(append(d.buf, "sss set\x00"...))
	return digest(d.chains[OfTraces].Sum(d.chains[OfPayload].Sum(b)))
}

// RestDigest returns H("rest", params, salt, rests of holders 1 … k−1).
func (d *Digester) RestDigest(s Set, salt []byte) [DigestSize]byte {
	b := s.AppendParams(append(d.buf, "sss rest\x00"...))
	return digest(d.chains[OfRests].Sum(append(b, salt...)))
}

// AppendParams appends the parameters as the digests take them.
func (s Set) AppendParams(b []byte) []byte {
	b = append(b, s.Version, byte(s.Threshold), byte(s.Holders), byte(s.Parts))
	return binary.BigEndian.AppendUint64(b, uint64(s.PayloadSize()))
}

// digest hashes b, and clears it.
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
