package format

import "crypto/subtle"

// In formats 1 and 2, the dealer shares a payload that contains the secret:
//
//	salt ‖ secret ‖ 0x80 ‖ zeros ‖ restDigest
//
// Every t consecutive bytes of it are one symbol, and every StripeSize symbols are one stripe.
const (
	DigestSize  = 16
	shortSecret = 32 // secrets up to this long all give the same payload size
	StripeSize  = 1 << 15

	// UsualPartSize is the PartSize of a short secret with DefaultParts.
	UsualPartSize = 33

	// longestPadding is the most bytes that the 0x80 and the zeros can take, with 8 parts.
	longestPadding = shortSecret + 8
	// TailSize is how many bytes at the end of a payload always contain the padding and restDigest.
	TailSize = longestPadding + DigestSize
)

// SaltSize returns the length of the salt. It is long enough that at least 64 bits of it stay hidden
// from anyone who has fewer than K traces.
func SaltSize(parts int) int { return 16 * (parts - 1) }

// PayloadSize returns the length of the payload for a secret of the given length.
func PayloadSize(parts int, secret int64) int64 {
	t := int64(parts)
	least := int64(SaltSize(parts)) + max(secret, shortSecret) + 1 + DigestSize
	symbols := (least + t - 1) / t
	return symbols * t
}

// PayloadSize returns the length of the set's payload.
func (s Set) PayloadSize() int64 { return s.PartSize * int64(s.Parts) }

// Stripes returns the number of stripes. All but the last have StripeSize symbols.
func (s Set) Stripes() int64 { return (s.PartSize + StripeSize - 1) / StripeSize }

// Width returns the number of symbols in a stripe.
func (s Set) Width(stripe int64) int { return int(min(StripeSize, s.PartSize-stripe*StripeSize)) }

// PayloadOffset returns where a stripe begins in the payload.
func (s Set) PayloadOffset(stripe int64) int64 { return stripe * StripeSize * int64(s.Parts) }

// SecretIn takes one stripe of the payload, whose secret has the given size. It returns the bytes of
// the secret that are in the stripe, and their offset in the secret.
func (s Set) SecretIn(payload []byte, stripe, size int64) (data []byte, offset int64) {
	data = payload
	offset = s.PayloadOffset(stripe) - int64(SaltSize(s.Parts))
	if offset < 0 {
		data = data[-offset:] // The first stripe begins with the salt.
		offset = 0
	}
	remaining := max(0, size-offset)
	return data[:min(int64(len(data)), remaining)], offset
}

// Unpad returns the length of the secret, given the last TailSize bytes of the payload. It reports
// false unless the padding is exactly what [Pad] makes. It scans the tail in constant time.
func (s Set) Unpad(tail *[TailSize]byte) (size int64, ok bool) {
	marker, padding := findPadding(tail[:longestPadding])
	size = s.PayloadSize() - int64(SaltSize(s.Parts)+padding+DigestSize)
	return size, marker == 0x80 && size > 0 && PayloadSize(s.Parts, size) == s.PayloadSize()
}

// findPadding returns the last nonzero byte of b, and how many bytes there are from that one to the
// end. It runs in constant time.
func findPadding(b []byte) (marker, padding int) {
	for i, c := range b {
		isZero := subtle.ConstantTimeByteEq(c, 0)
		marker = subtle.ConstantTimeSelect(isZero, marker, int(c))
		padding = subtle.ConstantTimeSelect(isZero, padding, len(b)-i)
	}
	return marker, padding
}

// Pad returns the payload of a secret of the given size, from the given offset to its end. The known
// slices are the bytes from that offset to the end of the secret. restDigest is left as zeros.
func Pad(parts int, size, offset int64, known ...[]byte) []byte {
	end := make([]byte, PayloadSize(parts, size)-offset)
	n := 0
	for _, b := range known {
		n += copy(end[n:], b)
	}
	end[n] = 0x80
	return end
}
