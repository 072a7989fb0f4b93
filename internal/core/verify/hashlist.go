package verify

import (
	"crypto/subtle"

	"github.com/sss/sss/internal/core/format"
)

// MaxStripeHashes is the most records in a hashList. They take 6 MiB, and give each stripe its own
// record for secrets of up to 4 GiB. It is a variable so that tests can lower it.
var MaxStripeHashes int64 = 1 << 16

// A hashList records the hashes of the stripes of a pass, so that a replay can check them. To bound
// its memory for a very long secret, one record can cover a span of several stripes. Such a record
// holds the hashes of their hashes.
type hashList struct {
	span    int64 // how many stripes one record covers
	records []format.StripeHashes

	stripes int64            // how many stripes the list will have in all
	added   int64            // how many it has so far
	pending *format.Digester // the stripes added since the last record; nil if span is 1
}

// newHashList returns an empty list for so many stripes, with the shortest span that fits.
func newHashList(stripes int64) *hashList {
	return newHashListWithSpan(stripes, divideRoundingUp(stripes, MaxStripeHashes))
}

func newHashListWithSpan(stripes, span int64) *hashList {
	l := &hashList{
		span:    span,
		records: make([]format.StripeHashes, 0, divideRoundingUp(stripes, span)),
		stripes: stripes,
	}
	if span > 1 {
		l.pending = format.NewDigester()
	}
	return l
}

func divideRoundingUp(a, b int64) int64 { return (a + b - 1) / b }

// add takes the hashes of the next stripe.
func (l *hashList) add(h *format.StripeHashes) {
	l.added++
	if l.span == 1 {
		l.records = append(l.records, *h)
		return
	}
	l.pending.Add(h, format.OfPayload, format.OfTraces, format.OfRests)
	if l.added%l.span == 0 || l.added == l.stripes {
		l.records = append(l.records, l.pending.Sums())
		l.pending.Reset()
	}
}

// matches reports, in constant time, whether h equals a record in each of the given inputs.
func (l *hashList) matches(record int64, h *format.StripeHashes, inputs []int) bool {
	same := 1
	for _, i := range inputs {
		same &= subtle.ConstantTimeCompare(l.records[record][i][:], h[i][:])
	}
	return same == 1
}

// clear overwrites the records. They are unsalted, so they could confirm a guess at a stripe.
func (l *hashList) clear() { clear(l.records) }
