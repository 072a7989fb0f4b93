package vaulttext

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sss/sss/internal/search/find"
)

// Resembles reports whether text has a word that may be a key, a typo or two aside,
// or a token. Unlike [Parse], it expects file names too, and lets those pass: a
// SHA-256 sum, say, or words run together.
func Resembles(text []byte) bool {
	words := bytes.FieldsFunc(text, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`"',:;=[]`, r) })
	return slices.ContainsFunc(words, func(w []byte) bool { return nearHex(w) || nearBase64(w) || nearToken(w) })
}

// count returns how many characters of w are of a class.
func count(w []byte, class func(byte) byte) (n int) {
	for _, c := range w {
		n += int(class(c))
	}
	return n
}

func nearHex(w []byte) bool {
	digits := count(w, func(c byte) byte { _, ok := find.HexValue(c); return ok })
	return len(w) >= hexLen-1 && len(w) <= hexLen+2 && digits >= len(w)-2 && !bytes.ContainsAny(w, "./_-")
}

// nearBase64 counts pairs of adjacent characters. In a key, one in six are both small
// letters, and as many both capitals; in a name, most are of one kind.
func nearBase64(w []byte) bool {
	if len(w) < base64Len-maxLengthDiff || len(w) > base64Len+maxLengthDiff {
		return false
	}
	for _, class := range []func(byte) byte{isLower, isUpper, find.IsDigit} {
		pairs := 0
		for i := 1; i < len(w); i++ {
			pairs += int(class(w[i-1]) & class(w[i]))
		}
		if pairs >= 20 {
			return false
		}
	}
	known := count(w, func(c byte) byte { _, ok := base64Value(c); return ok })
	return known >= len(w)-2 && min(count(w, isLower), count(w, isUpper)) >= 5
}

func nearToken(w []byte) bool {
	kind, body, _ := bytes.Cut(w, []byte("."))
	return slices.Contains(tokenPrefixes, string(kind)+".") &&
		len(body) >= 22 && !bytes.ContainsAny(body, "./") && min(count(body, isLower), count(body, isUpper)) > 0
}
