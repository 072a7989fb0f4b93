package verify

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/core/format"
)

// A candidate accumulates the stripes of what may be the payload, and compares the result with the
// set's two digests. No other code compares a payload with a fingerprint.
type candidate struct {
	set     format.Set
	digests *format.Digester
	salt    []byte                // the start of the payload
	tail    [format.TailSize]byte // the end of the payload: the padding and restDigest

	stripesWithPayload int64
	stripesWithRests   int64
}

func newCandidate(set format.Set) *candidate {
	return &candidate{
		set:     set,
		digests: format.NewDigester(),
		salt:    make([]byte, format.SaltSize(set.Parts)),
	}
}

// reset overwrites what c holds of the payload, and makes c ready for another candidate.
func (c *candidate) reset() {
	c.digests.Reset()
	clear(c.salt)
	clear(c.tail[:])
	c.stripesWithPayload = 0
	c.stripesWithRests = 0
}

// add takes the next stripe. One without a payload is not counted, and then c can never match.
func (c *candidate) add(s *Stripe) {
	if s.route == NoRoute {
		return
	}
	c.stripesWithPayload++
	c.digests.Add(&s.hashes, format.OfPayload, format.OfTraces)
	if s.rests.known {
		c.stripesWithRests++
		c.digests.Add(&s.hashes, format.OfRests)
	}

	offset := c.set.PayloadOffset(s.index)
	tailOffset := c.set.PayloadSize() - format.TailSize
	copyOverlap(c.salt, 0, s.payload, offset)
	copyOverlap(c.tail[:], tailOffset, s.payload, offset)
}

// matchFingerprint reports whether the candidate is complete, matches the fingerprint and is
// padded correctly. If so, it also returns the length of the secret. The padding is examined only
// after a match, so that a forged share cannot make this a padding oracle.
func (c *candidate) matchFingerprint() (secretSize int64, ok bool) {
	if c.stripesWithPayload < c.set.Stripes() {
		return 0, false
	}
	fingerprint := c.digests.Fingerprint(c.set)
	if subtle.ConstantTimeCompare(fingerprint[:], c.set.Fingerprint[:]) != 1 {
		return 0, false
	}
	return c.set.Unpad(&c.tail)
}

// matchRestDigest reports whether the candidate's rests match the restDigest in its own payload.
// That proves the rests only if the payload matches the fingerprint too.
func (c *candidate) matchRestDigest() bool {
	if c.stripesWithRests < c.set.Stripes() {
		return false
	}
	computed := c.digests.RestDigest(c.set, c.salt)
	inPayload := c.tail[format.TailSize-format.DigestSize:]
	return subtle.ConstantTimeCompare(computed[:], inPayload) == 1
}

// copyOverlap treats dst and src as windows onto the payload that begin at the given offsets, and
// copies the bytes that lie in both.
func copyOverlap(dst []byte, dstOffset int64, src []byte, srcOffset int64) {
	start := max(dstOffset, srcOffset)
	end := min(dstOffset+int64(len(dst)), srcOffset+int64(len(src)))
	if start < end {
		copy(dst[start-dstOffset:], src[start-srcOffset:])
	}
}
