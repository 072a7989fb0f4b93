package verify

import (
	"crypto/sha256"
	"hash"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/pipeline"
)

// A Route is a way to the secret.
type Route int

// The routes.
const (
	NoRoute    Route = iota
	FromTraces       // K = k + t − 1 traces
	FromShares       // k whole shares
)

// Takes returns how many holders the route takes, and how many parts from each.
func (r Route) Takes(s format.Scheme) (holders, parts int) {
	if r == FromTraces {
		return s.TracesNeeded(), 1
	}
	return s.Threshold, s.Parts
}

// A Chooser says which claims a candidate comes from. Given the same bytes again, it
// must choose so as to give the same candidate.
type Chooser interface {
	// ChoosePayload calls [Stripe.Repair], if it can.
	ChoosePayload(*Stripe)
	// ChooseRests follows a repair, and calls [Rests.Use] if it can.
	ChooseRests(Rests)
}

// A Stripe is one stripe of a candidate: the payload, and what each holder must then
// have been dealt. Whichever claims it is told to use, the shares in it lie on one
// polynomial with its payload, so the digests vouch for all of them or for none.
type Stripe struct {
	g       *Group
	chooser Chooser
	index   int64

	// Part j of claim c is at c·t + j.
	rows    [][]byte // nil where unreadable
	stamps  []int64  // which stripe each row holds, plus one
	buffers [][]byte

	route   Route
	rested  bool
	secret  [][]byte // the payload, a row for each coordinate
	payload []byte
	hashes  format.StripeHashes

	// For the traces and for the rests: the k−1 claims that fix them, together with the
	// payload, and for how many slots they have been computed.
	basis    [2][]int
	extended [2]int
	dealt    [][]byte // part j of the holder in slot i is at i·t + j
	spare    [][]byte // room for those of dealt that no claim supplies

	// Scratch space, since a search comes through here a million times.
	hash            hash.Hash
	from, to        []byte
	inputs, outputs [][]byte
	differs         []Halves // of each claim, in any stripe that a pass had here
}

const trace, rest = 0, 1

// newStripes returns as many as there are jobs, cores and memory for.
func (g *Group) newStripes(jobs int64, newChooser func() Chooser) []*Stripe {
	t, width, n := g.set.Parts, g.set.Width(0), 1
	if jobs > 1 {
		n = pipeline.Workers(int64(len(g.claims)+len(g.holders)+2) * int64(t*width))
	}
	stripes := make([]*Stripe, min(int64(n), max(jobs, 1)))
	for i := range stripes {
		rows, slots, k := len(g.claims)*t, len(g.holders)*t, g.set.Threshold
		all, bases, holders := make([][]byte, 2*rows+2*slots), make([]int, 2*k), make([]byte, 2*len(g.holders))
		stripes[i] = &Stripe{
			g: g, chooser: newChooser(), index: -1, hash: sha256.New(), stamps: make([]int64, rows),
			rows: all[:rows], buffers: all[rows:][:rows], dealt: all[2*rows:][:slots], spare: all[2*rows+slots:],
			secret: rs.Rows(t, width), payload: make([]byte, t*width), basis: [2][]int{bases[:k-1], bases[k:][:k-1]},
			from: holders[len(g.holders):], to: holders[:0:len(g.holders)],
			inputs: make([][]byte, 0, slots), outputs: make([][]byte, 0, len(g.holders)),
		}
	}
	return stripes
}

func clearStripes(stripes ...*Stripe) {
	for _, s := range stripes {
		rs.Clear(s.buffers)
		rs.Clear(s.spare)
		rs.Clear(s.secret)
		clear(s.payload[:cap(s.payload)])
		s.hashes = format.StripeHashes{}
	}
}

// Index returns which stripe of the payload s is.
func (s *Stripe) Index() int64 { return s.index }

// row returns part j of claim c, or nil if it is unreadable.
func (s *Stripe) row(c, j int) []byte {
	i := c*s.g.set.Parts + j
	if s.stamps[i] != s.index+1 {
		s.rows[i], _ = s.g.claims[c].Row(&s.buffers[i], s.index, j)
		s.stamps[i] = s.index + 1
	}
	return s.rows[i]
}

// Has reports whether the first parts of claim c can be read.
func (s *Stripe) Has(c, parts int) bool {
	for j := range parts {
		if j >= s.g.claims[c].Parts || s.row(c, j) == nil {
			return false
		}
	}
	return true
}

// Gather returns the holders of the claims, and parts from to to−1 of each. The slices
// hold until the next call of any method.
func (s *Stripe) Gather(claims []int, from, to int) ([]byte, [][]byte) {
	s.from, s.inputs = s.from[:0], s.inputs[:0]
	for _, c := range claims {
		s.from = append(s.from, s.g.claims[c].Holder)
		for j := from; j < to; j++ {
			s.inputs = append(s.inputs, s.row(c, j))
		}
	}
	return s.from, s.inputs
}

// Repair computes the payload from exactly as many claims as the route takes.
func (s *Stripe) Repair(route Route, claims []int) {
	set, repair := &s.g.set, s.g.line.RepairTraces
	if route == FromShares {
		repair = s.g.line.RepairShares
	}
	_, parts := route.Takes(set.Scheme)
	holders, rows := s.Gather(claims, 0, parts)
	rs.Resize(s.secret, set.Width(s.index))
	if s.route, s.rested, s.extended = NoRoute, false, [2]int{}; repair(s.secret, holders, rows) != nil {
		return
	}
	s.route, s.payload = route, s.payload[:set.Parts*set.Width(s.index)]
	copy(s.basis[trace], claims)
	gf256.Interleave(s.payload, s.secret)
	s.hashes[format.OfPayload] = sha256.Sum256(s.payload)
}

// Rests is a repaired stripe, whose payload can no longer be changed.
type Rests struct{ stripe *Stripe }

// Has is [Stripe.Has].
func (r Rests) Has(c, parts int) bool { return r.stripe.Has(c, parts) }

// Gather is [Stripe.Gather].
func (r Rests) Gather(claims []int, from, to int) ([]byte, [][]byte) {
	return r.stripe.Gather(claims, from, to)
}

// Use takes the rests from the first k−1 of the claims.
func (r Rests) Use(claims []int) {
	s := r.stripe
	s.rested, s.extended[rest] = copy(s.basis[rest], claims) == len(s.basis[rest]), 0
}

// TraceAgrees reports whether claim c has the candidate's trace.
func (r Rests) TraceAgrees(c int) bool { return r.stripe.agrees(c, trace) }

// RestAgrees reports whether claim c has the candidate's rest.
func (r Rests) RestAgrees(c int) bool { return r.stripe.agrees(c, rest) }

// parts returns the range of parts in a half.
func (s *Stripe) parts(half int) (from, to int) { return half, max(1, half*s.g.set.Parts) }

func (s *Stripe) agrees(c, half int) bool {
	if !s.extend(half, len(s.g.holders)) {
		return false
	}
	agrees := true
	for j, to := s.parts(half); j < to; j++ {
		agrees = gf256.Equal(s.row(c, j), s.dealt[s.g.claims[c].slot*s.g.set.Parts+j]) && agrees
	}
	return agrees
}

// extend fills in a half of dealt for the first slots, and reports whether it could.
func (s *Stripe) extend(half, slots int) bool {
	if s.route == NoRoute || half == rest && !s.rested {
		return false
	}
	g, t := s.g, s.g.set.Parts
	for j, to := s.parts(half); j < to && s.extended[half] < slots; j++ {
		for slot := range slots {
			s.dealt[slot*t+j] = nil
		}
		for _, c := range s.basis[half] {
			if s.dealt[g.claims[c].slot*t+j] = s.row(c, j); s.row(c, j) == nil {
				return false
			}
		}
		s.to, s.outputs = s.to[:0], s.outputs[:0]
		for slot, holder := range g.holders[:slots] {
			if i := slot*t + j; s.dealt[i] == nil {
				if s.spare[i] == nil {
					s.spare[i] = make([]byte, g.set.Width(0))
				}
				s.dealt[i] = s.spare[i][:g.set.Width(s.index)]
				s.to, s.outputs = append(s.to, holder), append(s.outputs, s.dealt[i])
			}
		}
		if holders, rows := s.Gather(s.basis[half], j, j+1); len(s.to) > 0 && g.line.Extend(s.outputs, s.to, j, s.secret, holders, rows) != nil {
			return false
		}
	}
	s.extended[half] = max(s.extended[half], slots)
	return true
}

// hashHalf hashes a half of the shares of holders 1 … k−1, and reports whether it could.
func (s *Stripe) hashHalf(half int) bool {
	drawn, t := s.g.set.Threshold-1, s.g.set.Parts
	if !s.extend(half, drawn) {
		return false
	}
	from, to := s.parts(half)
	format.HashParts(s.hash, &s.hashes[format.OfTraces+half], s.dealt[:drawn*t], t, from, to)
	return true
}

// findPayload turns to a stripe, and reports whether its payload could be repaired.
func (s *Stripe) findPayload(index int64) bool {
	s.index, s.route, s.rested = index, NoRoute, false
	s.chooser.ChoosePayload(s)
	return s.route != NoRoute
}

// findTraces is findPayload, and computes the traces for the first slots.
func (s *Stripe) findTraces(index int64, slots int) bool {
	if !s.findPayload(index) || !s.extend(trace, slots) || !s.hashHalf(trace) {
		s.route = NoRoute
	}
	return s.route != NoRoute
}

// findRests follows findTraces, and computes the rests for the first slots.
func (s *Stripe) findRests(slots int) bool {
	s.rested = false
	s.chooser.ChooseRests(Rests{s})
	s.rested = s.extend(rest, slots) && s.hashHalf(rest)
	return s.rested
}
