package shamir

import (
	"crypto/sha256"
	"hash"

	"github.com/sss/sss/internal/gf256"
	"github.com/sss/sss/internal/rs"
	"github.com/sss/sss/tracerepair"
)

// A dealer shares a payload, stripe by stripe.
//
// The secret and the shares of any k−1 holders fix f, and the other way round.
// So the dealer draws the shares of holders 1 … k−1 at random, which makes f
// uniform, and computes the others.
type dealer struct {
	Scheme
	line    *tracerepair.Line
	holders []byte
	random  func(rows ...[]byte)
	salt    []byte
	digests *digester
}

func newDealer(s Scheme, random func(rows ...[]byte)) (*dealer, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	s = s.withDefaults()
	d := &dealer{s, s.line(), numbers(s.Holders), random, make([]byte, saltSize(s.Parts)), newDigester()}
	random(d.salt)
	return d, nil
}

// A hand is one stripe being dealt.
type hand struct {
	payload []byte
	rows    [][]byte // part j of holder i at (i−1)·t + j
	hashes  stripeHashes
	hash    hash.Hash
	secret  [][]byte // the payload, a row for each coordinate
}

func (d *dealer) newHand(width int) *hand {
	return &hand{rows: make([][]byte, d.Holders*d.Parts), hash: sha256.New(), secret: rs.Rows(d.Parts, width)}
}

// draw makes and hashes the random shares. It does not look at the payload.
func (d *dealer) draw(h *hand, random func(rows ...[]byte)) {
	drawn := h.rows[:(d.Threshold-1)*d.Parts]
	random(drawn...)
	hashParts(h.hash, &h.hashes[ofTraces], drawn, d.Parts, 0, 1)
	hashParts(h.hash, &h.hashes[ofRests], drawn, d.Parts, 1, d.Parts)
}

// extend computes the other shares, and hashes the payload.
func (d *dealer) extend(h *hand) error {
	h.hashes[ofPayload] = sha256.Sum256(h.payload)
	resize(h.secret, len(h.payload)/d.Parts)
	gf256.Deinterleave(h.secret, h.payload)
	defer rs.Clear(h.secret)
	part, drawn := make([][]byte, d.Holders), d.Threshold-1
	for j := range d.Parts {
		for i := range part {
			part[i] = h.rows[i*d.Parts+j]
		}
		if err := d.line.Extend(part[drawn:], d.holders[drawn:], j, h.secret, d.holders[:drawn], part[:drawn]); err != nil {
			return err
		}
	}
	return nil
}

// pad returns the end of a payload, whose secret has the given size. The end
// begins at offset at, with the given bytes, and leaves room for restDigest.
func (d *dealer) pad(size, at int64, known ...[]byte) []byte {
	end := make([]byte, 0, payloadSize(d.Parts, size)-at)
	for _, b := range known {
		end = append(end, b...)
	}
	return append(end, 0x80)[:cap(end)]
}

// finish deals the stripes that hold end, a result of pad, once all earlier ones
// are in d.digests. The function place gives each its hand, with rows in place.
// restDigest covers the random shares of its own symbols, so all of them are
// drawn before any of them is extended.
func (d *dealer) finish(first int64, end []byte, place func(stripe int64, width int) *hand) (Set, []*hand, error) {
	defer clear(end)
	defer clear(d.salt)
	set := Set{Scheme: d.Scheme, PartSize: first*stripeSize + int64(len(end)/d.Parts)}
	var hands []*hand
	for stripe := first; stripe < set.stripes(); stripe++ {
		h := place(stripe, set.width(stripe))
		h.payload = end[int(stripe-first)*stripeSize*d.Parts:][:set.width(stripe)*d.Parts]
		d.draw(h, d.random)
		d.digests.add(&h.hashes, ofTraces, ofRests)
		hands = append(hands, h)
	}
	restDigest := d.digests.restDigest(set, d.salt)
	copy(end[len(end)-digestSize:], restDigest[:])
	for _, h := range hands {
		if err := d.extend(h); err != nil {
			return Set{}, nil, err
		}
		d.digests.add(&h.hashes, ofPayload)
		h.hashes = stripeHashes{}
	}
	set.Fingerprint = d.digests.fingerprint(set)
	return set, hands, nil
}

// resize sets the length of each row, within its capacity.
func resize(rows [][]byte, width int) {
	for i := range rows {
		rows[i] = rows[i][:width]
	}
}
