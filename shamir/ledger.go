package shamir

import "crypto/subtle"

// A ledger remembers the stripe hashes of a pass, so that stripes computed again
// can be checked before they are released. So that its size has a bound, an entry
// covers several stripes when there are many.
type ledger struct {
	span    int64 // stripes to an entry
	left    int64 // stripes yet to be added
	entries []stripeHashes
	open    *digester // the entry being made
	inOpen  int64
}

// maxEntries is 6 MiB of them, and one to a stripe for secrets up to 4 GiB. It is
// a variable so that tests can reach past it.
var maxEntries int64 = 1 << 16

func newLedger(stripes int64) *ledger { return newLedgerOf(stripes, (stripes+maxEntries-1)/maxEntries) }

func newLedgerOf(stripes, span int64) *ledger {
	l := &ledger{span: span, left: stripes, entries: make([]stripeHashes, 0, (stripes+span-1)/span)}
	if span > 1 {
		l.open = newDigester()
	}
	return l
}

func (l *ledger) add(h *stripeHashes) {
	if l.left--; l.span == 1 {
		l.entries = append(l.entries, *h)
		return
	}
	l.open.add(h, ofPayload, ofTraces, ofRests)
	if l.inOpen++; l.inOpen == l.span || l.left == 0 {
		l.entries = append(l.entries, stripeHashes{})
		for i, chain := range l.open.chains {
			chain.Sum(l.entries[len(l.entries)-1][i][:0])
		}
		l.open.reset()
		l.inOpen = 0
	}
}

// agrees reports whether h is the same as an entry, in the given inputs.
func (l *ledger) agrees(entry int64, h *stripeHashes, inputs []int) bool {
	same := 1
	for _, i := range inputs {
		same &= subtle.ConstantTimeCompare(l.entries[entry][i][:], h[i][:])
	}
	return same == 1
}

func (l *ledger) clear() { clear(l.entries) }
