package vaulttext

import (
	"fmt"

	"github.com/sss/sss/internal/bech32"
)

// The standard library decodes through tables, indexed by the key's characters.
// These functions take the same path through every character of the alphabet.

// The lengths of a real key, which is 32 bytes and x.
const (
	base64Len = 44
	hexLen    = 66
)

func isDigit(c byte) byte  { return bech32.Within(c, '0', '9') }
func isUpper(c byte) byte  { return bech32.Within(c, 'A', 'Z') }
func isLower(c byte) byte  { return bech32.Within(c, 'a', 'z') }
func equal(c, d byte) byte { return bech32.Within(c, d, d) }

// hexValue returns the value of c, and 1 if it has one.
func hexValue(c byte) (v, ok byte) {
	digit, letter := isDigit(c), bech32.Within(c|0x20, 'a', 'f')
	return -digit&(c-'0') | -letter&(c|0x20-'a'+10), digit | letter
}

// base64Value returns the value of c, and 1 if it has one.
func base64Value(c byte) (v, ok byte) {
	upper, lower, digit, plus, slash := isUpper(c), isLower(c), isDigit(c), equal(c, '+'), equal(c, '/')
	v = -upper&(c-'A') | -lower&(c-'a'+26) | -digit&(c-'0'+52) | -plus&62 | -slash&63
	return v, upper | lower | digit | plus | slash
}

func inAlphabet(c byte) bool {
	_, ok := base64Value(c)
	return ok == 1
}

// isHex reports whether text is meant as hexadecimal, a typo or two aside. A third
// of base64's characters are hexadecimal digits too, among them A, its zero.
func isHex(text []byte) bool {
	others := len(text)
	for _, c := range text {
		_, ok := hexValue(c)
		others -= int(ok)
	}
	return others <= len(text)/16 && (len(text) != base64Len || looksRandom(text))
}

// misfit returns by how many characters text is longer or shorter than a real key.
func misfit(text []byte) int {
	over := len(text) - base64Len
	if isHex(text) {
		over = len(text) - hexLen
	}
	return max(over, -over)
}

// looksRandom tells keys from prose, in which a digit seldom meets a letter and a
// capital seldom follows a small one. In a key, two pairs in five are such.
func looksRandom(text []byte) bool {
	turns := 0
	for i := 1; i < len(text); i++ {
		a, b := text[i-1], text[i]
		turns += int(isLower(a)&isUpper(b) | isDigit(a)&isLower(b|0x20) | isLower(a|0x20)&isDigit(b))
	}
	return len(text) >= 16 && turns >= len(text)/8
}

// decode returns the bytes that text spells in hexadecimal or padded base64.
func decode(text []byte) ([]byte, error) {
	name, value, bits, block, n := "hexadecimal", hexValue, 4, 2, len(text)
	if !isHex(text) {
		name, value, bits, block = "base64", base64Value, 6, 4
		for n > 0 && len(text)-n < 2 && text[n-1] == '=' {
			n--
		}
	}
	data := make([]byte, 0, n*bits/8)
	var pool uint
	var pooled int
	for i, c := range text[:n] {
		v, ok := value(c)
		if ok == 0 {
			clear(data)
			return nil, fmt.Errorf("character %d is not %s; compare it with the original", i+1, name)
		}
		if pool, pooled = pool<<bits|uint(v), pooled+bits; pooled >= 8 {
			pooled -= 8
			data = append(data, byte(pool>>pooled))
		}
	}
	if len(text)%block != 0 || len(data) < 2 {
		clear(data)
		return nil, fmt.Errorf("characters are missing or extra: it has %d, and a key has %d in base64 or %d in hexadecimal", len(text), base64Len, hexLen)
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
