// Package deal draws the randomness of a sharing, and computes the shares.
package deal

import (
	"crypto/sha256"
	"hash"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

var errEmptySecret = format.Errorf(format.ErrInvalid, "the secret is empty: there is nothing to split")

// A dealer shares a payload, stripe by stripe.
//
// Each symbol of the payload is f(0) for a polynomial f of degree below k. The symbol and the shares
// of any k−1 holders correspond one to one with f. So the dealer draws the shares of holders
// 1 … k−1 at random, which makes f uniform, and computes the other shares from them.
type dealer struct {
	format.Scheme
	version byte
	holders []byte
	random  func(rows ...[]byte)
	salt    []byte
	digests *format.Digester
}

// newDealer returns a dealer for a valid scheme that has a threshold.
func newDealer(s format.Scheme, version byte, random func(rows ...[]byte)) *dealer {
	s = s.WithDefaults()
	d := &dealer{
		Scheme:  s,
		version: version,
		holders: format.Numbers(s.Holders),
		random:  random,
		salt:    make([]byte, format.SaltSize(s.Parts)),
		digests: format.NewDigester(),
	}
	random(d.salt)
	return d
}

// A stripeBuffer holds one stripe while it is dealt.
type stripeBuffer struct {
	payload     []byte
	rows        [][]byte // part j of holder i at (i−1)·t + j
	hashes      format.StripeHashes
	hash        hash.Hash
	payloadRows [][]byte // the payload as t rows, which is how the line code takes it
}

// newBuffer returns a buffer whose payload and rows the caller must point at memory.
func (d *dealer) newBuffer(width int) *stripeBuffer {
	return &stripeBuffer{
		rows:        make([][]byte, d.Holders*d.Parts),
		hash:        sha256.New(),
		payloadRows: rs.Rows(d.Parts, width),
	}
}

// draw fills the shares of holders 1 … k−1 with random bytes, and hashes them.
// It does not look at the payload.
func (d *dealer) draw(h *stripeBuffer, random func(rows ...[]byte)) {
	drawn := h.rows[:(d.Threshold-1)*d.Parts]
	random(drawn...)
	format.HashParts(h.hash, &h.hashes[format.OfTraces], drawn, d.Parts, 0, 1)
	format.HashParts(h.hash, &h.hashes[format.OfRests], drawn, d.Parts, 1, d.Parts)
}

// extend computes the other shares, and hashes the payload.
func (d *dealer) extend(h *stripeBuffer) error {
	h.hashes[format.OfPayload] = sha256.Sum256(h.payload)
	rs.Resize(h.payloadRows, len(h.payload)/d.Parts)
	gf256.Deinterleave(h.payloadRows, h.payload)
	defer rs.Clear(h.payloadRows)
	return extendShares(d.Scheme, h.rows, h.payloadRows)
}

// extendShares computes the shares of holders k … n from the secret and the shares of holders
// 1 … k−1. Part j of holder i is rows[(i−1)·t + j].
func extendShares(s format.Scheme, rows, secret [][]byte) error {
	drawn := s.Threshold - 1
	holders := format.Numbers(s.Holders)
	basis, targets := holders[:drawn], holders[drawn:]
	part := make([][]byte, s.Holders) // part j of every holder
	for j := range s.Parts {
		for i := range part {
			part[i] = rows[i*s.Parts+j]
		}
		if err := s.Line().Extend(part[drawn:], targets, j, secret, basis, part[:drawn]); err != nil {
			return err
		}
	}
	return nil
}

// finish deals the end of the payload, which comes from [format.Pad] and begins at the stripe first,
// and returns the set. All earlier stripes must be in d.digests. It calls bufferFor to get a buffer
// for each stripe, with its rows in place. It clears end and the salt.
func (d *dealer) finish(
	first int64, end []byte, bufferFor func(stripe int64, width int) *stripeBuffer,
) (format.Set, error) {
	defer clear(end)
	defer clear(d.salt)
	set := format.Set{
		Scheme:   d.Scheme,
		Version:  d.version,
		PartSize: first*format.StripeSize + int64(len(end)/d.Parts),
	}

	// restDigest is part of the payload, and covers all the random shares. So those are drawn first.
	var buffers []*stripeBuffer
	unassigned := end
	for stripe := first; stripe < set.Stripes(); stripe++ {
		width := set.Width(stripe)
		h := bufferFor(stripe, width)
		h.payload = unassigned[:width*d.Parts]
		unassigned = unassigned[len(h.payload):]
		d.draw(h, d.random)
		d.digests.Add(&h.hashes, format.OfTraces, format.OfRests)
		buffers = append(buffers, h)
	}
	restDigest := d.digests.RestDigest(set, d.salt)
	copy(end[len(end)-format.DigestSize:], restDigest[:])

	// Now the payload is complete, and the other shares can be computed.
	for _, h := range buffers {
		if err := d.extend(h); err != nil {
			return format.Set{}, err
		}
		d.digests.Add(&h.hashes, format.OfPayload)
		h.hashes = format.StripeHashes{}
	}
	set.Fingerprint = d.digests.Fingerprint(set)
	return set, nil
}

// Split deals a secret in memory, with the given source of randomness. The form is [format.Plain],
// or [format.Typed] if the secret begins with its kind. Unless there is a rule, that is the version.
func Split(s format.Scheme, form byte, secret []byte, random func(rows ...[]byte)) ([]format.Share, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if len(secret) == 0 {
		return nil, errEmptySecret
	}
	if s.HasRule() {
		return splitUnderRule(s.WithDefaults(), form, secret, random)
	}
	d := newDealer(s, form, random)
	payload := format.Pad(d.Parts, int64(len(secret)), 0, d.salt, secret)

	// Each share has memory of its own: keeping one must not keep the others.
	parts := make([][][]byte, d.Holders)
	for i := range parts {
		parts[i] = rs.Rows(d.Parts, len(payload)/d.Parts)
	}
	set, err := d.finish(0, payload, func(stripe int64, width int) *stripeBuffer {
		h := d.newBuffer(width)
		start := int(stripe) * format.StripeSize
		for i := range parts {
			for j, part := range parts[i] {
				h.rows[i*d.Parts+j] = part[start : start+width]
			}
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
