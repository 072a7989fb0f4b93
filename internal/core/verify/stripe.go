package verify

import (
	"crypto/sha256"
	"hash"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/pipeline"
)

// A Stripe is the workspace in which one stripe of a candidate is computed: first the payload, and
// from that the share that each holder must have been dealt. One goroutine reuses it for many
// stripes and candidates.
//
// The payload and the shares of any k−1 holders fix all other shares. So whichever claims a
// [Chooser] names, the shares here lie on one polynomial. The digests cover the payload and the
// shares of holders 1 … k−1, and if they match, every other share here is true as well.
type Stripe struct {
	group   *Group
	chooser Chooser
	index   int64

	claimed []claimedRow // part j of claim c is at c·t + j

	route       Route    // NoRoute unless the payload has been computed
	payload     []byte   // in the order in which it is hashed and released
	payloadRows [][]byte // the same bytes as t rows, which is how the line code takes them
	traces      half
	rests       half
	dealt       [][]byte // the candidate's shares: part j of the holder in slot i is at i·t + j
	hashes      format.StripeHashes

	differs []Halves // in a pass, where each claim has differed in the stripes computed here

	// A search tries a million candidates, so these buffers are kept and not allocated each time.
	hash            hash.Hash
	dealtBuffers    [][]byte // memory for the rows of dealt that are computed; indexed like dealt
	gatheredHolders []byte
	gatheredRows    [][]byte
	targetHolders   []byte
	targetRows      [][]byte
}

// A claimedRow caches one part of one claim, so that it is read only once for each stripe.
type claimedRow struct {
	loaded bool
	stripe int64  // the stripe that was loaded
	data   []byte // nil if it is unreadable
	buffer []byte // memory for data, if the claim is in a file
}

// A half is the state of either the traces or the rests of a candidate's shares.
type half struct {
	from, to  int // it consists of the parts from to to−1
	hashIndex int // format.OfTraces or format.OfRests

	known     bool  // whether basis has been chosen
	basis     []int // the k−1 claims from which the half is computed, together with the payload
	slotsDone int   // how many leading slots of Stripe.dealt have this half
}

// newStripes returns a workspace for each job that can run at once, as far as cores and memory
// allow, and at least one. Clear them after use.
func (g *Group) newStripes(jobs int64, newChooser func() Chooser) []*Stripe {
	count := int64(1)
	if jobs > 1 {
		// A workspace holds t rows for each claim and each slot, and the payload twice.
		shareSize := int64(g.set.Parts * g.set.Width(0))
		size := int64(len(g.claims)+len(g.holders)+2) * shareSize
		count = min(jobs, int64(pipeline.Workers(size)))
	}
	stripes := make([]*Stripe, count)
	for i := range stripes {
		stripes[i] = g.newStripe(newChooser())
	}
	return stripes
}

func (g *Group) newStripe(chooser Chooser) *Stripe {
	k, t := g.set.Threshold, g.set.Parts
	width := g.set.Width(0)
	slots := len(g.holders)

	// Slices of one type share an allocation, which matters when the secret is short.
	bases := make([]int, 2*(k-1))
	holders := make([]byte, 2*slots)
	rows := make([][]byte, 3*slots*t+slots)
	return &Stripe{
		group:       g,
		chooser:     chooser,
		index:       -1,
		claimed:     make([]claimedRow, len(g.claims)*t),
		payload:     make([]byte, t*width),
		payloadRows: rs.Rows(t, width),
		traces:      half{from: 0, to: 1, hashIndex: format.OfTraces, basis: take(&bases, k-1)},
		rests:       half{from: 1, to: t, hashIndex: format.OfRests, basis: take(&bases, k-1)},
		dealt:       take(&rows, slots*t),

		hash:            sha256.New(),
		dealtBuffers:    take(&rows, slots*t),
		gatheredHolders: take(&holders, slots),
		gatheredRows:    take(&rows, slots*t),
		targetHolders:   take(&holders, slots),
		targetRows:      take(&rows, slots),
	}
}

// take cuts the first n elements off *pool. Appending to the result does not overwrite the pool.
func take[T any](pool *[]T, n int) []T {
	taken := (*pool)[:n:n]
	*pool = (*pool)[n:]
	return taken
}

// clearStripes overwrites the payloads, the shares and the hashes in the workspaces.
func clearStripes(stripes ...*Stripe) {
	for _, s := range stripes {
		for i := range s.claimed {
			clear(s.claimed[i].buffer)
		}
		rs.Clear(s.dealtBuffers)
		rs.Clear(s.payloadRows)
		clear(s.payload[:cap(s.payload)])
		s.hashes = format.StripeHashes{}
	}
}

// row returns part j of claim c in this stripe, or nil if it is unreadable.
func (s *Stripe) row(c, j int) []byte {
	r := &s.claimed[c*s.group.set.Parts+j]
	if !r.loaded || r.stripe != s.index {
		// An error leaves data nil, and the pass reports that as damage.
		r.data, _ = s.group.claims[c].Row(&r.buffer, s.index, j)
		r.loaded = true
		r.stripe = s.index
	}
	return r.data
}

// dealtIndex returns the index in s.dealt of part j of the holder whom claim c names.
func (s *Stripe) dealtIndex(c, j int) int {
	return s.group.claims[c].slot*s.group.set.Parts + j
}

// forgetCandidate marks the payload, the traces and the rests as not computed.
func (s *Stripe) forgetCandidate() {
	s.route = NoRoute
	s.traces.known, s.traces.slotsDone = false, 0
	s.rests.known, s.rests.slotsDone = false, 0
}

// computePayload moves to the given stripe and has the chooser repair it. It reports whether the
// stripe then has a payload.
func (s *Stripe) computePayload(index int64) bool {
	s.index = index
	s.forgetCandidate()
	s.chooser.ChoosePayload(s)
	return s.route != NoRoute
}

// computeTraces calls computePayload, then computes the traces of the first slots and hashes those
// that the fingerprint covers. There must be at least k−1 slots. It reports whether it succeeded.
func (s *Stripe) computeTraces(index int64, slots int) bool {
	if !s.computePayload(index) || !s.extend(&s.traces, slots) {
		s.forgetCandidate()
		return false
	}
	s.hashHalf(&s.traces)
	return true
}

// computeRests does the same for the rests, from the claims that the chooser names. The stripe
// must have its payload already.
func (s *Stripe) computeRests(slots int) bool {
	s.rests.known = false
	s.chooser.ChooseRests(Rests{s})
	if !s.extend(&s.rests, slots) {
		s.rests.known = false
		return false
	}
	s.hashHalf(&s.rests)
	return true
}

// hashHalf hashes one half of the shares of holders 1 … k−1, which extend must have computed.
func (s *Stripe) hashHalf(h *half) {
	k, t := s.group.set.Threshold, s.group.set.Parts
	format.HashParts(s.hash, &s.hashes[h.hashIndex], s.dealt[:(k-1)*t], t, h.from, h.to)
}

// extend fills in one half of s.dealt for the first slots, and reports whether it could.
func (s *Stripe) extend(h *half, slots int) bool {
	if s.route == NoRoute || !h.known {
		return false
	}
	if h.slotsDone >= slots {
		return true
	}
	for j := h.from; j < h.to; j++ {
		if !s.extendPart(j, h.basis, slots) {
			return false
		}
	}
	h.slotsDone = slots
	return true
}

// extendPart fills in part j of s.dealt for the first slots, from the payload and the basis. It
// fails if a claim in the basis is unreadable, or the line code rejects the basis.
func (s *Stripe) extendPart(j int, basis []int, slots int) bool {
	g := s.group
	t := g.set.Parts
	for slot := range slots {
		s.dealt[slot*t+j] = nil
	}

	// The polynomial passes through the rows of the basis, so these need no computing.
	for _, c := range basis {
		row := s.row(c, j)
		if row == nil {
			return false
		}
		s.dealt[s.dealtIndex(c, j)] = row
	}

	// Every other slot is a target, and gets a buffer.
	s.targetHolders = s.targetHolders[:0]
	s.targetRows = s.targetRows[:0]
	for slot, holder := range g.holders[:slots] {
		i := slot*t + j
		if s.dealt[i] != nil {
			continue
		}
		if s.dealtBuffers[i] == nil {
			s.dealtBuffers[i] = make([]byte, g.set.Width(0))
		}
		s.dealt[i] = s.dealtBuffers[i][:g.set.Width(s.index)]
		s.targetHolders = append(s.targetHolders, holder)
		s.targetRows = append(s.targetRows, s.dealt[i])
	}
	if len(s.targetHolders) == 0 {
		return true
	}

	holders, rows := s.Gather(basis, j, j+1)
	err := g.code.Extend(s.targetRows, s.targetHolders, j, s.payloadRows, holders, rows)
	return err == nil
}

// agrees reports whether one half of claim c equals the candidate's. It compares every part, so
// that its time does not show which part differs.
func (s *Stripe) agrees(c int, h *half) bool {
	if !s.extend(h, len(s.group.holders)) {
		return false
	}
	same := true
	for j := h.from; j < h.to; j++ {
		same = s.rowAgrees(c, j) && same
	}
	return same
}

// rowAgrees compares part j of claim c with the candidate's, in constant time.
func (s *Stripe) rowAgrees(c, j int) bool {
	return gf256.Equal(s.row(c, j), s.dealt[s.dealtIndex(c, j)])
}
