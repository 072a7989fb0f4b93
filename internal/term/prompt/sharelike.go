package prompt

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"unicode"

	"github.com/sss/sss/internal/enc/bech32"
)

// MinHalfLen is fewer characters than any trace or rest has.
const MinHalfLen = 56

var shareStart = regexp.MustCompile(`(?i)sss1[ -]?[pz]([ -]?[a-z0-9]){12}`)

// HasShareStart reports whether text has the marker of a share and 12 characters more.
func HasShareStart(text []byte) bool { return shareStart.Match(text) }

// MayBeShare reports whether text has 32 characters or more from any part of a
// share, in one piece or in groups, typos and all. It is for text that should be
// something else, such as a path, and is about to be shown.
func MayBeShare(text []byte) bool {
	isPathPunct := func(r rune) bool { return r == '/' || r == '\\' || r == '.' || r == '_' }
	isGap := func(r rune) bool { return r > unicode.MaxASCII || isDigit(byte(r))|isLetter(byte(r)) == 0 }
	for piece := range bytes.FieldsFuncSeq(text, isPathPunct) {
		var r run
		for group := range bytes.FieldsFuncSeq(piece, isGap) {
			if max(len(group)-r.group, r.group-len(group)) > 1 {
				r = run{}
			}
			if r.add(group); r.looksLikeShare() {
				return true
			}
		}
	}
	return false
}

func isDigit(c byte) byte  { return bech32.Within(c, '0', '9') }
func isLetter(c byte) byte { return bech32.Within(c|0x20, 'a', 'z') }

// A run holds statistics of consecutive groups of characters that have about the same length.
type run struct {
	group    int // the length of the last group
	all      int
	excluded int // b, i, o and 1, which a share has only by mistake
	nonHex   int // g to z: over half of a share, and absent from a hexadecimal hash
	switches int // a digit next to a letter: two pairs in five, and rare in a name
}

func (r *run) add(group []byte) {
	r.group, r.all = len(group), r.all+len(group)
	for i, c := range group {
		for _, f := range []byte("bio1") {
			r.excluded += int(bech32.Within(c|0x20, f, f))
		}
		r.nonHex += int(bech32.Within(c|0x20, 'g', 'z'))
		r.switches += int(isDigit(c) ^ isDigit(group[max(i-1, 0)]))
	}
}

func (r *run) looksLikeShare() bool {
	return r.all >= 32 && r.excluded <= r.all/6 && r.nonHex >= r.all/4 && r.switches >= 3
}

// Unknown returns the end of a path, from the first name in it that does not exist.
// Only that part can be a secret that was entered by mistake.
func Unknown(path string) string {
	known := 0
	for i := 1; i <= len(path); i++ {
		if i < len(path) && !os.IsPathSeparator(path[i]) || i <= len(filepath.VolumeName(path)) {
			continue
		}
		if _, err := os.Lstat(path[:i]); err != nil {
			break
		}
		known = min(i+1, len(path))
	}
	return path[known:]
}
