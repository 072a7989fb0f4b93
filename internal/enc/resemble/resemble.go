// Package resemble says what a text looks like: a share of sss, a part of one, or the share of
// another tool. It decodes nothing. Its answers keep secrets out of arguments and visible fields,
// and name what a recovery has passed over.
package resemble

import (
	"os"
	"path/filepath"
	"regexp"
)

// A Sign is one way in which a text may look secret. Signs can be combined with |.
type Sign uint

// The signs, from the strongest to the weakest.
const (
	// Share is the marker of a share and 60 characters more.
	Share Sign = 1 << iota
	// ShareStart is the marker and 12 characters more.
	ShareStart
	// OtherShare is a share or a token of another tool, a typo or two aside. File names do not have it.
	OtherShare
	// SharePart is 32 characters or more from any part of a share, in one piece or in groups, typos
	// and all.
	SharePart
	// ReadableOtherShare is whatever another tool's reader takes for one of its shares. A file name may
	// have this sign, so ask for it only where such shares are expected.
	ReadableOtherShare
	// KeyOrSum is a word of 60 letters and digits or more. A key in hexadecimal cannot be told from a
	// SHA-256 sum, which may name a file.
	KeyOrSum
)

// A Likeness is what a text resembles. The zero value stands for nothing.
type Likeness struct {
	Sign Sign
	Tool Tool // with OtherShare and ReadableOtherShare
}

// MinHalfLen is fewer characters than any trace or rest has.
const MinHalfLen = 56

var (
	share      = regexp.MustCompile(`(?i)sss1[ -]?[pz]([ -]?[a-z0-9]){60}`)
	shareStart = regexp.MustCompile(`(?i)sss1[ -]?[pz]([ -]?[a-z0-9]){12}`)
	keyOrSum   = regexp.MustCompile(`[[:alnum:]]{60,}`)
)

// Find returns the strongest of the wanted signs that text has.
func Find(text []byte, wanted Sign) Likeness {
	for sign := Share; sign <= KeyOrSum; sign <<= 1 {
		if wanted&sign == 0 {
			continue
		}
		if tool, found := sign.in(text); found {
			return Likeness{sign, tool}
		}
	}
	return Likeness{}
}

// Has reports whether text has any of the wanted signs.
func Has(text []byte, wanted Sign) bool { return Find(text, wanted) != Likeness{} }

func (s Sign) in(text []byte) (tool Tool, found bool) {
	switch s {
	case Share:
		return "", share.Match(text)
	case ShareStart:
		return "", shareStart.Match(text)
	case SharePart:
		return "", hasSharePart(text)
	case KeyOrSum:
		return "", keyOrSum.Match(text)
	}
	for _, shape := range shapes {
		test := shape.Near
		if s == ReadableOtherShare {
			test = shape.Readable
		}
		if test != nil && test(text) {
			return shape.Tool, true
		}
	}
	return "", false
}

// ReplaceKeysOrSums returns text with each word that has the sign [KeyOrSum] replaced.
func ReplaceKeysOrSums(text string, replace func(word string) string) string {
	return keyOrSum.ReplaceAllStringFunc(text, replace)
}

// InPath is [Find] for what should be a path. The name of something that exists resembles nothing.
func InPath(path string, wanted Sign) Likeness { return Find([]byte(Unknown(path)), wanted) }

// Unknown returns the end of a path, from the first name in it that does not exist.
// Only that part can be a secret that was entered by mistake.
func Unknown(path string) string {
	known := 0
	for i := len(filepath.VolumeName(path)) + 1; i <= len(path); i++ {
		endsName := i == len(path) || os.IsPathSeparator(path[i])
		if !endsName {
			continue
		}
		if _, err := os.Lstat(path[:i]); err != nil {
			break
		}
		known = min(i+1, len(path))
	}
	return path[known:]
}
