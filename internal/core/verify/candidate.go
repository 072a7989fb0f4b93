package verify

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/core/format"
)

// A candidate adds up the stripes of what may be the secret, and compares it with the
// digests. Nothing else in sss decides that something is true.
type candidate struct {
	set            format.Set
	digests        *format.Digester
	salt           []byte
	tail           [format.TailSize]byte
	solved, rested int64 // stripes so far
}

func newCandidate(set format.Set) *candidate {
	return &candidate{set: set, digests: format.NewDigester(), salt: make([]byte, format.SaltSize(set.Parts))}
}

// reset forgets the candidate, and clears what is secret of it.
func (c *candidate) reset() {
	c.digests.Reset()
	clear(c.salt)
	c.tail, c.solved, c.rested = [format.TailSize]byte{}, 0, 0
}

// add takes the next stripe, if it was repaired.
func (c *candidate) add(s *Stripe) {
	if s.route == NoRoute {
		return
	}
	c.solved++
	c.digests.Add(&s.hashes, format.OfPayload, format.OfTraces)
	if s.rested {
		c.rested++
		c.digests.Add(&s.hashes, format.OfRests)
	}
	at := c.set.PayloadOffset(s.index)
	copyOverlap(c.salt, 0, s.payload, at)
	copyOverlap(c.tail[:], c.set.PayloadSize()-format.TailSize, s.payload, at)
}

// secretSize returns the length of the secret if the candidate matches the
// fingerprint, and 0 if not. Padding is looked at only after a match.
func (c *candidate) secretSize() int64 {
	if c.solved < c.set.Stripes() {
		return 0
	}
	fingerprint := c.digests.Fingerprint(c.set)
	if subtle.ConstantTimeCompare(fingerprint[:], c.set.Fingerprint[:]) == 0 {
		return 0
	}
	if size, ok := c.set.Unpad(&c.tail); ok {
		return size
	}
	return 0
}

// restsMatch reports whether the candidate's rests match its restDigest. That
// proves them only if it matches the fingerprint too.
func (c *candidate) restsMatch() bool {
	if c.rested < c.set.Stripes() {
		return false
	}
	digest := c.digests.RestDigest(c.set, c.salt)
	return subtle.ConstantTimeCompare(digest[:], c.tail[format.TailSize-format.DigestSize:]) == 1
}

// copyOverlap copies whatever part of src falls within dst, given where in the
// payload each begins.
func copyOverlap(dst []byte, dstAt int64, src []byte, srcAt int64) {
	if lo := max(dstAt, srcAt); lo < dstAt+int64(len(dst)) && lo < srcAt+int64(len(src)) {
		copy(dst[lo-dstAt:], src[lo-srcAt:])
	}
}
