package format

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/enc/bech32"
)

// A post-quantum identity of age is 32 bytes in the Bech32 of BIP 173, in capitals. See
// https://c2sp.org/age. The functions here take no branch on those bytes.
const (
	AgeKeySize = 32

	ageKeyPrefix = "age-secret-key-pq-"
	ageKeyStart  = len(ageKeyPrefix) + len("1")
)

// AgeIdentity returns the line by which age knows a key.
func AgeIdentity(key []byte) []byte {
	values := bech32.Pack(key)
	defer clear(values[:cap(values)])
	values = bech32.Start(ageKeyPrefix).After(values).AppendClassicChecksum(values)
	defer clear(values)

	text := make([]byte, 0, ageKeyStart+len(values))
	text = append(text, ageKeyPrefix+"1"...)
	text = appendChars(text, values)
	for i, c := range text {
		isLower := bech32.Within(c, 'a', 'z') // 1 or 0
		text[i] = c - isLower*('a'-'A')
	}
	return text
}

// ParseAgeIdentity is the inverse of [AgeIdentity]. It reports false for any other text.
func ParseAgeIdentity(text []byte) (key []byte, ok bool) {
	values := make([]byte, bech32.Len(AgeKeySize))
	defer clear(values)
	if len(text) != ageKeyStart+len(values)+bech32.ChecksumLen {
		return nil, false
	}
	for i := range values {
		values[i] = bech32.Value(text[ageKeyStart+i]) & 31
	}
	key, _ = bech32.Unpack(values)

	// Writing the key again checks the prefix, the alphabet, the padding and the checksum at once.
	again := AgeIdentity(key)
	defer clear(again)
	if subtle.ConstantTimeCompare(again, text) != 1 {
		clear(key)
		return nil, false
	}
	return key, true
}
