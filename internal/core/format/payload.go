package format

import "crypto/subtle"

// What is shared is not the secret but the payload
//
//	salt ‖ secret ‖ 0x80 ‖ zeros ‖ restDigest
//
// t consecutive bytes to a symbol, and StripeSize symbols to a stripe.
const (
	DigestSize  = 16
	shortSecret = 32 // secrets up to this long all give the same payload size
	StripeSize  = 1 << 15

	// UsualPartSize is that of a short secret in DefaultParts.
	UsualPartSize = 33

	// TailSize is how much of a payload's end is sure to hold the padding.
	TailSize = shortSecret + 8 + DigestSize
)

// SaltSize leaves 64 bits of salt hidden until the last of K traces is in.
func SaltSize(parts int) int { return 16 * (parts - 1) }

// PayloadSize returns the length of the payload for a secret of the given length.
func PayloadSize(parts int, secret int64) int64 {
	t := int64(parts)
	return (int64(SaltSize(parts)) + max(secret, shortSecret) + 1 + DigestSize + t - 1) / t * t
}

func (s Set) PayloadSize() int64 { return s.PartSize * int64(s.Parts) }

func (s Set) Stripes() int64 { return (s.PartSize + StripeSize - 1) / StripeSize }

// Width returns the number of symbols in a stripe.
func (s Set) Width(stripe int64) int { return int(min(StripeSize, s.PartSize-stripe*StripeSize)) }

func (s Set) PayloadOffset(stripe int64) int64 { return stripe * StripeSize * int64(s.Parts) }

// SecretIn returns what a stripe of the payload holds of the size bytes after the
// salt, and where among them that begins.
func (s Set) SecretIn(payload []byte, stripe, size int64) ([]byte, int64) {
	at := s.PayloadOffset(stripe) - int64(SaltSize(s.Parts))
	if at < 0 {
		payload, at = payload[-at:], 0
	}
	return payload[:max(0, min(int64(len(payload)), size-at))], at
}

// Unpad returns the secret's length, given the last TailSize bytes of the
// payload, or false if no secret is padded that way.
func (s Set) Unpad(tail *[TailSize]byte) (int64, bool) {
	var last, padding int // the last nonzero byte, and how far from the digest it is
	for i, b := range tail[:TailSize-DigestSize] {
		nonzero := 1 ^ subtle.ConstantTimeByteEq(b, 0)
		last = subtle.ConstantTimeSelect(nonzero, int(b), last)
		padding = subtle.ConstantTimeSelect(nonzero, TailSize-DigestSize-i, padding)
	}
	size := s.PayloadSize() - int64(SaltSize(s.Parts)+padding+DigestSize)
	return size, last == 0x80 && size > 0 && PayloadSize(s.Parts, size) == s.PayloadSize()
}

// Pad returns the end of a payload, whose secret has the given size. The end begins
// at offset at, with the known bytes, and leaves room for restDigest.
func Pad(parts int, size, at int64, known ...[]byte) []byte {
	end := make([]byte, 0, PayloadSize(parts, size)-at)
	for _, b := range known {
		end = append(end, b...)
	}
	return append(end, 0x80)[:cap(end)]
}
