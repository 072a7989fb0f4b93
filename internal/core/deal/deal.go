// Package deal draws the randomness of a sharing, and computes the shares.
package deal

import (
	"crypto/sha256"
	"hash"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/line"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

var errEmptySecret = format.Errorf(format.ErrInvalid, "the secret is empty: there is nothing to split")

// A dealer shares a payload, stripe by stripe.
//
// The secret and the shares of any k−1 holders fix f, and the other way round.
// So the dealer draws the shares of holders 1 … k−1 at random, which makes f
// uniform, and computes the others.
type dealer struct {
	format.Scheme
	version byte
	line    *line.Code
	holders []byte
	random  func(rows ...[]byte)
	salt    []byte
	digests *format.Digester
}

func newDealer(s format.Scheme, version byte, random func(rows ...[]byte)) (*dealer, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	s = s.WithDefaults()
	d := &dealer{s, version, s.Line(), format.Numbers(s.Holders), random, make([]byte, format.SaltSize(s.Parts)), format.NewDigester()}
	random(d.salt)
	return d, nil
}

// A stripeBuffer holds one stripe while it is dealt.
type stripeBuffer struct {
	payload []byte
	rows    [][]byte // part j of holder i at (i−1)·t + j
	hashes  format.StripeHashes
	hash    hash.Hash
	secret  [][]byte // the payload, a row for each coordinate
}

func (d *dealer) newBuffer(width int) *stripeBuffer {
	return &stripeBuffer{rows: make([][]byte, d.Holders*d.Parts), hash: sha256.New(), secret: rs.Rows(d.Parts, width)}
}

// draw makes and hashes the random shares. It does not look at the payload.
func (d *dealer) draw(h *stripeBuffer, random func(rows ...[]byte)) {
	drawn := h.rows[:(d.Threshold-1)*d.Parts]
	random(drawn...)
	format.HashParts(h.hash, &h.hashes[format.OfTraces], drawn, d.Parts, 0, 1)
	format.HashParts(h.hash, &h.hashes[format.OfRests], drawn, d.Parts, 1, d.Parts)
}

// extend computes the other shares, and hashes the payload.
func (d *dealer) extend(h *stripeBuffer) error {
	h.hashes[format.OfPayload] = sha256.Sum256(h.payload)
	rs.Resize(h.secret, len(h.payload)/d.Parts)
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

// finish deals the stripes that hold end, a result of format.Pad, once all earlier ones
// are in d.digests. The function place gives each its buffer, with rows in place.
// restDigest covers the random shares of its own symbols, so all of them are
// drawn before any of them is extended.
func (d *dealer) finish(first int64, end []byte, place func(stripe int64, width int) *stripeBuffer) (format.Set, []*stripeBuffer, error) {
	defer clear(end)
	defer clear(d.salt)
	set := format.Set{Scheme: d.Scheme, Version: d.version, PartSize: first*format.StripeSize + int64(len(end)/d.Parts)}
	var buffers []*stripeBuffer
	for stripe := first; stripe < set.Stripes(); stripe++ {
		h := place(stripe, set.Width(stripe))
		h.payload = end[int(stripe-first)*format.StripeSize*d.Parts:][:set.Width(stripe)*d.Parts]
		d.draw(h, d.random)
		d.digests.Add(&h.hashes, format.OfTraces, format.OfRests)
		buffers = append(buffers, h)
	}
	restDigest := d.digests.RestDigest(set, d.salt)
	copy(end[len(end)-format.DigestSize:], restDigest[:])
	for _, h := range buffers {
		if err := d.extend(h); err != nil {
			return format.Set{}, nil, err
		}
		d.digests.Add(&h.hashes, format.OfPayload)
		h.hashes = format.StripeHashes{}
	}
	set.Fingerprint = d.digests.Fingerprint(set)
	return set, buffers, nil
}

// Split deals a secret in memory, with the given source of randomness.
func Split(s format.Scheme, version byte, secret []byte, random func(rows ...[]byte)) ([]format.Share, error) {
	d, err := newDealer(s, version, random)
	if err != nil {
		return nil, err
	}
	if len(secret) == 0 {
		return nil, errEmptySecret
	}
	payload := format.Pad(d.Parts, int64(len(secret)), 0, d.salt, secret)

	// Each share has memory of its own: keeping one must not keep the others.
	parts := make([][][]byte, d.Holders)
	for i := range parts {
		parts[i] = rs.Rows(d.Parts, len(payload)/d.Parts)
	}
	set, _, err := d.finish(0, payload, func(stripe int64, width int) *stripeBuffer {
		h := d.newBuffer(width)
		for n := range h.rows {
			h.rows[n] = parts[n/d.Parts][n%d.Parts][stripe*format.StripeSize:][:width]
		}
		return h
	})
	if err != nil {
		return nil, err
	}
	shares := make([]format.Share, d.Holders)
	for i, holder := range d.holders {
		shares[i] = format.InMemory(set, holder, parts[i])
	}
	return shares, nil
}
