package shamir

import (
	"crypto/sha256"
	"hash"
	"slices"

	"github.com/sss/sss/internal/gf256"
	"github.com/sss/sss/internal/pipeline"
	"github.com/sss/sss/internal/rs"
)

// An attempt is a recipe for a candidate. Followed again on the same bytes, it
// gives the same candidate.
type attempt struct {
	claims []int   // those that may give the payload
	routes []Route // for each stripe, the first that decodes is taken
	rests  []int   // the whole shares that may give the rests; none to go without
}

// A worker computes a candidate one stripe at a time: the payload, and what each
// holder must then have been dealt. It believes whatever decodes. Only the digests
// can say whether that was true.
type worker struct {
	*group
	stripe int64

	// Part j of claim c is at c·t + j.
	rows    [][]byte // nil where unreadable
	stamps  []int64  // which stripe each row holds, plus one
	buffers [][]byte

	route   Route // empty if the stripe could not be decoded
	rested  bool  // whether dealt has the rests too
	secret  [][]byte
	payload []byte
	dealt   [][]byte // part j of the holder in slot i is at i·t + j
	spare   [][]byte // room for those of dealt that no claim supplies
	hashes  stripeHashes

	suspects map[Route][]int // false in the last stripe that was decoded in full

	// Scratch space, since a search comes through here a million times.
	hash            hash.Hash
	bySlot          []int
	trusted, picked []int
	from, to        []byte
	inputs, outputs [][]byte
}

func (g *group) newWorker() *worker {
	rows, slots := len(g.claims)*g.Parts, len(g.holders)*g.Parts
	all := make([][]byte, 2*rows+2*slots)
	return &worker{
		group: g, stripe: -1, hash: sha256.New(),
		rows: all[:rows], buffers: all[rows:][:rows], dealt: all[2*rows:][:slots], spare: all[2*rows+slots:],
		stamps: make([]int64, rows), bySlot: make([]int, len(g.holders)),
		secret: rs.Rows(g.Parts, g.width(0)), payload: make([]byte, g.Parts*g.width(0)),
	}
}

// newWorkers returns as many workers as there are jobs, cores and memory for.
func (g *group) newWorkers(jobs int64) []*worker {
	n := 1
	if jobs > 1 {
		n = pipeline.Workers(int64(len(g.claims)+len(g.holders)+2) * int64(g.Parts*g.width(0)))
	}
	workers := make([]*worker, min(int64(n), max(jobs, 1)))
	for i := range workers {
		workers[i] = g.newWorker()
	}
	return workers
}

func clearWorkers(workers []*worker) {
	for _, w := range workers {
		rs.Clear(w.buffers)
		rs.Clear(w.spare)
		rs.Clear(w.secret)
		clear(w.payload[:cap(w.payload)])
		w.hashes = stripeHashes{}
	}
}

// row returns part j of claim c in the current stripe, or nil if it is unreadable.
func (w *worker) row(c, j int) []byte {
	i := c*w.Parts + j
	if w.stamps[i] != w.stripe+1 {
		w.rows[i], _ = w.claims[c].read(&w.buffers[i], w.stripe, j)
		w.stamps[i] = w.stripe + 1
	}
	return w.rows[i]
}

// has reports whether the first parts of claim c can be read.
func (w *worker) has(c, parts int) bool {
	for j := range parts {
		if j >= w.claims[c].parts || w.row(c, j) == nil {
			return false
		}
	}
	return true
}

// pick returns, in the space of list, one of the claims for each holder whose
// claims agree on their first parts. The holders whose claims differ are left out.
func (w *worker) pick(list, claims []int, parts int) []int {
	const contested = -1
	list = list[:0]
	for _, c := range claims {
		if !w.has(c, parts) {
			continue
		}
		switch first := &w.bySlot[w.claims[c].slot]; *first {
		case 0:
			*first, list = c+1, append(list, c)
		case contested:
		default:
			same := true
			for j := range parts {
				same = gf256.Equal(w.row(c, j), w.row(*first-1, j)) && same
			}
			if !same {
				*first = contested
			}
		}
	}
	return slices.DeleteFunc(list, func(c int) bool {
		first := &w.bySlot[w.claims[c].slot]
		defer func() { *first = 0 }()
		return *first == contested
	})
}

// gather returns the holders of the claims, and parts from to to−1 of each.
func (w *worker) gather(claims []int, from, to int) ([]byte, [][]byte) {
	w.from, w.inputs = w.from[:0], w.inputs[:0]
	for _, c := range claims {
		w.from = append(w.from, w.claims[c].holder)
		for j := from; j < to; j++ {
			w.inputs = append(w.inputs, w.row(c, j))
		}
	}
	return w.from, w.inputs
}

// decode returns those of the picked claims that lie on the one codeword within
// half the distance of them all, if there is one.
func (w *worker) decode(route Route, picked []int) ([]int, bool) {
	needed, parts := w.shape(route)
	if len(picked) <= needed {
		return picked, len(picked) == needed
	}
	locate := w.line.LocateTraces
	if route == FromShares {
		locate = w.line.LocateShares
	}
	without := func(drop []int) []int {
		return slices.DeleteFunc(slices.Clone(picked), func(c int) bool { return slices.Contains(drop, c) })
	}
	// Known liars are erased, and cost nothing more. While they are within the
	// radius and the others agree, that is the very codeword a full decoding finds.
	if suspects := w.suspects[route]; len(suspects) > 0 && 2*len(suspects) <= len(picked)-needed {
		others := without(suspects)
		if wrong, err := locate(w.gather(others, 0, parts)); err == nil && len(wrong) == 0 {
			return others, true
		}
	}
	wrong, err := locate(w.gather(picked, 0, parts))
	if err != nil || len(wrong) == 0 {
		return picked, err == nil
	}
	for n, i := range wrong {
		wrong[n] = picked[i]
	}
	if w.suspects == nil {
		w.suspects = map[Route][]int{}
	}
	w.suspects[route] = wrong
	return without(wrong), true
}

// The calls to w.line below cannot fail: their holders are distinct and counted,
// and their rows come from one stripe.

// findPayload computes a stripe of the payload, and reports whether it could.
func (w *worker) findPayload(a *attempt, stripe int64) bool {
	w.stripe, w.route, w.rested = stripe, "", false
	for _, route := range a.routes {
		needed, parts := w.shape(route)
		var ok bool
		if w.trusted, ok = w.decode(route, w.pick(w.trusted, a.claims, parts)); !ok {
			continue
		}
		repair := w.line.RepairTraces
		if w.route = route; route == FromShares {
			repair = w.line.RepairShares
		}
		resize(w.secret, w.width(stripe))
		holders, rows := w.gather(w.trusted[:needed], 0, parts)
		_ = repair(w.secret, holders, rows)
		w.payload = w.payload[:w.Parts*w.width(stripe)]
		gf256.Interleave(w.payload, w.secret)
		w.hashes[ofPayload] = sha256.Sum256(w.payload)
		return true
	}
	return false
}

// findTraces follows findPayload, for the holders in the first slots.
func (w *worker) findTraces(slots int) {
	w.extend(0, w.trusted, slots)
	hashParts(w.hash, &w.hashes[ofTraces], w.dealt[:(w.Threshold-1)*w.Parts], w.Parts, 0, 1)
}

// findRests follows findTraces for all slots. The payload and k−1 whole shares fix
// f, so it takes that many from those whose traces are good.
func (w *worker) findRests(a *attempt, slots int) bool {
	w.picked = w.picked[:0]
	for _, c := range a.rests {
		if w.has(c, 1) && gf256.Equal(w.row(c, 0), w.dealt[w.claims[c].slot*w.Parts]) {
			w.picked = append(w.picked, c)
		}
	}
	basis := w.pick(w.picked, w.picked, w.Parts)
	if w.rested = len(basis) >= w.Threshold-1; !w.rested {
		return false
	}
	extend := func() {
		for j := 1; j < w.Parts; j++ {
			w.extend(j, basis[:w.Threshold-1], slots)
		}
	}
	// Comparing is cheaper than decoding, which would find nothing if all agree.
	if extend(); len(basis) >= w.Threshold+2 && (slots < len(w.holders) || !w.restsAgree(basis)) {
		basis, _ = w.decode(FromShares, basis)
		extend()
	}
	hashParts(w.hash, &w.hashes[ofRests], w.dealt[:(w.Threshold-1)*w.Parts], w.Parts, 1, w.Parts)
	return true
}

// restsAgree reports whether the claims have the rests that are in dealt.
func (w *worker) restsAgree(claims []int) bool {
	agree := true
	for _, c := range claims {
		for j := 1; j < w.Parts; j++ {
			agree = gf256.Equal(w.row(c, j), w.dealt[w.claims[c].slot*w.Parts+j]) && agree
		}
	}
	return agree
}

// extend fills in part j of dealt for the first slots, from the payload and from
// at least k−1 claims that agree with it and with each other.
func (w *worker) extend(j int, known []int, slots int) {
	for slot := range slots {
		w.dealt[slot*w.Parts+j] = nil
	}
	for _, c := range known {
		w.dealt[w.claims[c].slot*w.Parts+j] = w.row(c, j)
	}
	w.to, w.outputs = w.to[:0], w.outputs[:0]
	for slot, holder := range w.holders[:slots] {
		if i := slot*w.Parts + j; w.dealt[i] == nil {
			if w.spare[i] == nil {
				w.spare[i] = make([]byte, w.width(0))
			}
			w.dealt[i] = w.spare[i][:w.width(w.stripe)]
			w.to, w.outputs = append(w.to, holder), append(w.outputs, w.dealt[i])
		}
	}
	if len(w.to) > 0 {
		holders, rows := w.gather(known[:w.Threshold-1], j, j+1)
		_ = w.line.Extend(w.outputs, w.to, j, w.secret, holders, rows)
	}
}

// findAll does all that the attempt allows, for the holders in the first slots.
func (w *worker) findAll(a *attempt, stripe int64, slots int) {
	if w.findPayload(a, stripe) {
		w.findTraces(len(w.holders))
		w.findRests(a, slots)
	}
}
