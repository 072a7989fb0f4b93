package shamir

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/binary"
	"hash"
)

// What is shared is not the secret but the payload
//
//	salt ‖ secret ‖ 0x80 ‖ zeros ‖ restDigest
//
// t consecutive bytes to a symbol, and stripeSize symbols to a stripe.
const (
	digestSize  = 16
	shortSecret = 32 // secrets up to this long all give the same payload size
	stripeSize  = 1 << 15

	// tailSize is how much of a payload's end is sure to hold the padding.
	tailSize = shortSecret + 8 + digestSize
)

// saltSize leaves 64 bits of salt hidden until the last of K traces is in.
func saltSize(parts int) int { return 16 * (parts - 1) }

func payloadSize(parts int, secret int64) int64 {
	t := int64(parts)
	return (int64(saltSize(parts)) + max(secret, shortSecret) + 1 + digestSize + t - 1) / t * t
}

func (s Set) payloadSize() int64 { return s.PartSize * int64(s.Parts) }

func (s Set) stripes() int64 { return (s.PartSize + stripeSize - 1) / stripeSize }

// width returns the number of symbols in a stripe.
func (s Set) width(stripe int64) int { return int(min(stripeSize, s.PartSize-stripe*stripeSize)) }

func (s Set) payloadOffset(stripe int64) int64 { return stripe * stripeSize * int64(s.Parts) }

// secretIn returns what a stripe of the payload holds of the size bytes after the
// salt, and where among them that begins.
func (s Set) secretIn(payload []byte, stripe, size int64) ([]byte, int64) {
	at := s.payloadOffset(stripe) - int64(saltSize(s.Parts))
	if at < 0 {
		payload, at = payload[-at:], 0
	}
	return payload[:max(0, min(int64(len(payload)), size-at))], at
}

// unpad returns the secret's length, given the last tailSize bytes of the
// payload, or false if no secret is padded that way.
func (s Set) unpad(tail *[tailSize]byte) (int64, bool) {
	var last, padding int // the last nonzero byte, and how far from the digest it is
	for i, b := range tail[:tailSize-digestSize] {
		nonzero := 1 ^ subtle.ConstantTimeByteEq(b, 0)
		last = subtle.ConstantTimeSelect(nonzero, int(b), last)
		padding = subtle.ConstantTimeSelect(nonzero, tailSize-digestSize-i, padding)
	}
	size := s.payloadSize() - int64(saltSize(s.Parts)+padding+digestSize)
	return size, last == 0x80 && size > 0 && payloadSize(s.Parts, size) == s.payloadSize()
}

// copyOverlap copies whatever part of src falls within dst, given where in the
// payload each begins.
func copyOverlap(dst []byte, dstAt int64, src []byte, srcAt int64) {
	if lo := max(dstAt, srcAt); lo < dstAt+int64(len(dst)) && lo < srcAt+int64(len(src)) {
		copy(dst[lo-dstAt:], src[lo-srcAt:])
	}
}

// The three inputs of the digests that are as long as the secret.
const (
	ofPayload = iota
	ofTraces  // of holders 1 … k−1
	ofRests   // of holders 1 … k−1
)

// stripeHashes are the hashes of one stripe of each long input. They are
// unsalted, so they would let a guess at the stripe be tested: none is ever
// stored.
type stripeHashes [3][sha256.Size]byte

// hashParts sets sum to the SHA-256 of part from of every share, then of the next
// part of every share, and so on up to part to−1. Each share is t of the rows.
func hashParts(h hash.Hash, sum *[sha256.Size]byte, rows [][]byte, t, from, to int) {
	h.Reset()
	for j := from; j < to; j++ {
		for i := j; i < len(rows); i += t {
			h.Write(rows[i])
		}
	}
	h.Sum(sum[:0])
}

// A digester folds stripe hashes, in order, into a set's two digests.
type digester struct {
	chains [3]hash.Hash
	buf    []byte
}

func newDigester() *digester {
	return &digester{[3]hash.Hash{sha256.New(), sha256.New(), sha256.New()}, make([]byte, 0, 192)}
}

func (d *digester) reset() {
	for _, chain := range d.chains {
		chain.Reset()
	}
}

func (d *digester) add(h *stripeHashes, inputs ...int) {
	for _, i := range inputs {
		d.chains[i].Write(h[i][:])
	}
}

// fingerprint returns H("set", params, payload, traces of holders 1 … k−1).
func (d *digester) fingerprint(s Set) Fingerprint {
	b := s.appendParams(append(d.buf, "sss set\x00"...))
	return digest(d.chains[ofTraces].Sum(d.chains[ofPayload].Sum(b)))
}

// restDigest returns H("rest", params, salt, rests of holders 1 … k−1).
func (d *digester) restDigest(s Set, salt []byte) [digestSize]byte {
	b := s.appendParams(append(d.buf, "sss rest\x00"...))
	return digest(d.chains[ofRests].Sum(append(b, salt...)))
}

func (s Set) appendParams(b []byte) []byte {
	b = append(b, formatVersion, byte(s.Threshold), byte(s.Holders), byte(s.Parts))
	return binary.BigEndian.AppendUint64(b, uint64(s.payloadSize()))
}

// digest hashes b, and clears it.
func digest(b []byte) [digestSize]byte {
	sum := sha256.Sum256(b)
	clear(b)
	return [digestSize]byte(sum[:])
}

// numbers returns the holder numbers 1 … n.
func numbers(n int) []byte {
	holders := make([]byte, n)
	for i := range holders {
		holders[i] = byte(i + 1)
	}
	return holders
}
