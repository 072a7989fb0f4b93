package vaulttext

import (
	"fmt"

	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/search/find"
)

// The standard library decodes through tables, indexed by the key's characters.
// These functions take the same path through every character of the alphabet.

// The lengths of a real key, which is 32 bytes and x.
const (
	base64Len = 44
	hexLen    = 66
)

func isUpper(c byte) byte  { return bech32.Within(c, 'A', 'Z') }
func isLower(c byte) byte  { return bech32.Within(c, 'a', 'z') }
func equal(c, d byte) byte { return bech32.Within(c, d, d) }

// base64Value returns the value of c, and 1 if it has one.
func base64Value(c byte) (v, ok byte) {
	upper, lower := isUpper(c), isLower(c)
	digit := find.IsDigit(c)
	plus, slash := equal(c, '+'), equal(c, '/')
	v = -upper&(c-'A') | -lower&(c-'a'+26) | -digit&(c-'0'+52) | -plus&62 | -slash&63
	return v, upper | lower | digit | plus | slash
}

// isHex reports whether text is meant as hexadecimal, a typo or two aside. A third
// of base64's characters are hexadecimal digits too, among them A, its zero.
func isHex(text []byte) bool {
	others := len(text)
	for _, c := range text {
		_, ok := find.HexValue(c)
		others -= int(ok)
	}
	return others <= len(text)/16 && (len(text) != base64Len || looksRandom(text))
}

// lengthDiff returns by how many characters text is longer or shorter than a real key.
func lengthDiff(text []byte) int {
	over := len(text) - base64Len
	if isHex(text) {
		over = len(text) - hexLen
	}
	return max(over, -over)
}

// looksRandom tells keys from prose, in which a digit seldom meets a letter and a
// capital seldom follows a small one. In a key, two pairs in five are such.
func looksRandom(text []byte) bool {
	changes := 0
	for i := 1; i < len(text); i++ {
		a, b := text[i-1], text[i]
		changes += int(isLower(a)&isUpper(b) | find.IsDigit(a)&find.IsLetter(b) | find.IsLetter(a)&find.IsDigit(b))
	}
	return len(text) >= 16 && changes >= len(text)/8
}

// The errors of decode are formatted only when shown, since most words cause one.
type (
	lengthError    int
	characterError struct {
		position int
		encoding string
	}
)

func (n lengthError) Error() string {
	return fmt.Sprintf("characters are missing or extra: it has %d, and a key has %d in base64 or %d in hexadecimal",
		int(n), base64Len, hexLen)
}

func (e characterError) Error() string {
	return fmt.Sprintf("character %d is not %s; compare it with the original", e.position, e.encoding)
}

type encoding struct {
	name  string
	value func(c byte) (v, ok byte)
	bits  int // in a character
	block int // characters that make whole bytes
}

var (
	hexadecimal  = encoding{name: "hexadecimal", value: find.HexValue, bits: 4, block: 2}
	paddedBase64 = encoding{name: "base64", value: base64Value, bits: 6, block: 4}
)

// decode returns the bytes that text encodes in hexadecimal or padded base64.
func decode(text []byte) ([]byte, error) {
	enc := hexadecimal
	n := len(text) // without padding
	if !isHex(text) {
		enc = paddedBase64
		for n > 0 && len(text)-n < 2 && text[n-1] == '=' {
			n--
		}
	}
	data := make([]byte, 0, n*enc.bits/8)
	var pending uint
	var pendingBits int
	for i, c := range text[:n] {
		v, ok := enc.value(c)
		if ok == 0 {
			clear(data)
			return nil, characterError{i + 1, enc.name}
		}
		pending = pending<<enc.bits | uint(v)
		pendingBits += enc.bits
		if pendingBits >= 8 {
			pendingBits -= 8
			data = append(data, byte(pending>>pendingBits))
		}
	}
	if len(text)%enc.block != 0 || len(data) < 2 {
		clear(data)
		return nil, lengthError(len(text))
	}
	return data, nil
}

// isEncrypted reports whether data begins as an OpenPGP message to a public key
// does: with a packet of tag 1, its length, and version 3.
func isEncrypted(data []byte) bool {
	if len(data) < 128 {
		return false
	}
	short := equal(data[0], 0x84) | equal(data[0], 0xC1)&bech32.Within(data[1], 64, 191)
	long := equal(data[0], 0x85)&bech32.Within(data[1], 0, 4) | equal(data[0], 0xC1)&bech32.Within(data[1], 192, 195)
	return short&equal(data[2], 3)|long&equal(data[3], 3) == 1
}
