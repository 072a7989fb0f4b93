package verify

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/core/format"
)

// A hashList remembers the stripe hashes of a pass, so that stripes computed again
// can be checked before they are released. So that its size has a bound, an entry
// covers several stripes when there are many.
type hashList struct {
	span    int64 // stripes to an entry
	left    int64 // stripes yet to be added
	entries []format.StripeHashes
	open    *format.Digester // the entry being made
	inOpen  int64
}

// MaxStripeHashes entries take 6 MiB, and are one to a stripe for secrets up to 4 GiB. It is
// a variable so that tests can reach past it.
var MaxStripeHashes int64 = 1 << 16

func newHashList(stripes int64) *hashList {
	return newHashListOf(stripes, (stripes+MaxStripeHashes-1)/MaxStripeHashes)
}

func newHashListOf(stripes, span int64) *hashList {
	l := &hashList{span: span, left: stripes, entries: make([]format.StripeHashes, 0, (stripes+span-1)/span)}
	if span > 1 {
		l.open = format.NewDigester()
	}
	return l
}

func (l *hashList) add(h *format.StripeHashes) {
	if l.left--; l.span == 1 {
		l.entries = append(l.entries, *h)
		return
	}
	l.open.Add(h, format.OfPayload, format.OfTraces, format.OfRests)
	if l.inOpen++; l.inOpen == l.span || l.left == 0 {
		l.entries = append(l.entries, l.open.Sums())
		l.open.Reset()
		l.inOpen = 0
	}
}

// agrees reports whether h is the same as an entry, in the given inputs.
func (l *hashList) agrees(entry int64, h *format.StripeHashes, inputs []int) bool {
	same := 1
	for _, i := range inputs {
		same &= subtle.ConstantTimeCompare(l.entries[entry][i][:], h[i][:])
	}
	return same == 1
}

func (l *hashList) clear() { clear(l.entries) }
