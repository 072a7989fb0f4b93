package verify

import (
	"crypto/sha256"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

// This file has all that a Chooser may do: read the claims, and name those to use. It must not write
// to the rows from Gather, or keep the Stripe after ChoosePayload.

// A Chooser says which claims each stripe of a candidate is computed from. A [Proof] calls it again
// to release the secret, and fails unless it then leads to the same candidate.
type Chooser interface {
	// ChoosePayload calls [Stripe.Repair], or returns without doing so if it finds no claims to use.
	ChoosePayload(*Stripe)
	// ChooseRests is called after a repair. It calls [Rests.Use] if it finds claims to use.
	ChooseRests(Rests)
}

// A Route is a way to compute the payload.
type Route int

// The routes.
const (
	NoRoute    Route = iota // the payload was not computed
	FromTraces              // from K = k + t − 1 traces
	FromShares              // from k whole shares
)

// Takes returns how many holders the route needs, and how many parts it needs from each.
func (r Route) Takes(s format.Scheme) (holders, parts int) {
	if r == FromTraces {
		return s.TracesNeeded(), 1
	}
	return s.Threshold, s.Parts
}

// Repair computes a secret of t rows from exactly as many holders as the route takes.
func (r Route) Repair(s format.Scheme, secret [][]byte, holders []byte, rows [][]byte) error {
	switch r {
	case FromTraces:
		return s.Line().RepairTraces(secret, holders, rows)
	case FromShares:
		return s.Line().RepairShares(secret, holders, rows)
	default:
		return format.ErrInvalid
	}
}

// Index returns the number of the stripe, counting from 0.
func (s *Stripe) Index() int64 { return s.index }

// Has reports whether claim c has at least so many parts, and they are readable in this stripe.
func (s *Stripe) Has(c, parts int) bool {
	for j := range parts {
		if j >= s.group.claims[c].Parts || s.row(c, j) == nil {
			return false
		}
	}
	return true
}

// Gather returns the holder number of each of the claims, and its rows for the parts from to to−1.
// The slices are valid until the next call of any method of s.
func (s *Stripe) Gather(claims []int, from, to int) (holders []byte, rows [][]byte) {
	s.gatheredHolders = s.gatheredHolders[:0]
	s.gatheredRows = s.gatheredRows[:0]
	for _, c := range claims {
		s.gatheredHolders = append(s.gatheredHolders, s.group.claims[c].Holder)
		for j := from; j < to; j++ {
			s.gatheredRows = append(s.gatheredRows, s.row(c, j))
		}
	}
	return s.gatheredHolders, s.gatheredRows
}

// Repair computes this stripe of the payload. There must be exactly as many claims as the route
// takes, all readable and of distinct holders. Otherwise the stripe is left without a payload.
func (s *Stripe) Repair(route Route, claims []int) {
	s.forgetCandidate()
	set := &s.group.set
	width := set.Width(s.index)
	_, parts := route.Takes(set.Scheme)
	holders, rows := s.Gather(claims, 0, parts)
	rs.Resize(s.payloadRows, width)

	if err := route.Repair(set.Scheme, s.payloadRows, holders, rows); err != nil {
		return
	}

	s.route = route
	s.traces.known = true
	copy(s.traces.basis, claims) // Any k−1 of the claims fix the same traces.
	s.payload = s.payload[:set.Parts*width]
	gf256.Interleave(s.payload, s.payloadRows)
	s.hashes[format.OfPayload] = sha256.Sum256(s.payload)
}

// Rests is the view that a Chooser has of a stripe after the repair. It cannot change the payload.
type Rests struct{ stripe *Stripe }

// Has is [Stripe.Has].
func (r Rests) Has(c, parts int) bool { return r.stripe.Has(c, parts) }

// Gather is [Stripe.Gather].
func (r Rests) Gather(claims []int, from, to int) (holders []byte, rows [][]byte) {
	return r.stripe.Gather(claims, from, to)
}

// Use makes the first k−1 of the claims the source of the candidate's rests. If there are fewer,
// the candidate has no rests.
func (r Rests) Use(claims []int) {
	s := r.stripe
	s.rests.known = len(claims) >= len(s.rests.basis)
	s.rests.slotsDone = 0
	copy(s.rests.basis, claims)
}

// TraceAgrees reports whether claim c has the candidate's trace in this stripe.
func (r Rests) TraceAgrees(c int) bool { return r.stripe.agrees(c, &r.stripe.traces) }

// RestAgrees reports whether claim c has the candidate's rest in this stripe.
func (r Rests) RestAgrees(c int) bool { return r.stripe.agrees(c, &r.stripe.rests) }
