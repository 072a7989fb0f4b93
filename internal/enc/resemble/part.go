package resemble

import (
	"bytes"
	"unicode"

	"github.com/sss/sss/internal/enc/bech32"
)

// hasSharePart looks for the sign [SharePart].
func hasSharePart(text []byte) bool {
	for name := range bytes.FieldsFuncSeq(text, isPathPunctuation) {
		var r run
		for group := range bytes.FieldsFuncSeq(name, isGap) {
			if len(group) > r.group+1 || len(group) < r.group-1 {
				r = run{}
			}
			r.add(group)
			if r.looksLikeShare() {
				return true
			}
		}
	}
	return false
}

func isPathPunctuation(r rune) bool { return r == '/' || r == '\\' || r == '.' || r == '_' }

func isGap(r rune) bool { return r > unicode.MaxASCII || isDigit(byte(r))|isLetter(byte(r)) == 0 }

// A run holds statistics of consecutive groups of characters that have about the same length.
type run struct {
	group    int // the length of the last group
	all      int
	excluded int // b, i, o and 1, which a share has only by mistake
	nonHex   int // g to z: over half of a share, and absent from a hexadecimal hash
	switches int // a digit next to a letter: two pairs in five, and rare in a name
}

func (r *run) add(group []byte) {
	r.group = len(group)
	r.all += len(group)
	for i, c := range group {
		for _, excluded := range []byte("bio1") {
			r.excluded += int(bech32.Within(c|0x20, excluded, excluded))
		}
		r.nonHex += int(bech32.Within(c|0x20, 'g', 'z'))
		if i > 0 {
			r.switches += int(isDigit(c) ^ isDigit(group[i-1]))
		}
	}
}

func (r *run) looksLikeShare() bool {
	return r.all >= 32 && r.excluded <= r.all/6 && r.nonHex >= r.all/4 && r.switches >= 3
}
