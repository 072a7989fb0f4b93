package shamir

import (
	"crypto/sha3"
	"encoding/binary"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/entropy"
	"github.com/sss/sss/internal/rs"
)

// Split shares a secret of at least one byte among the given number of holders,
// so that any threshold of them recover it. Holder 1's share comes first.
func Split(secret []byte, threshold, holders int) (Shares, error) {
	return Scheme{Threshold: threshold, Holders: holders}.Split(secret)
}

// Split is the function [Split] for any scheme. It keeps all shares in memory;
// for large secrets see [Scheme.SplitStream].
func (s Scheme) Split(secret []byte) (Shares, error) { return s.split(secret, entropy.Fill) }

// Sample makes up a secret of size letters and digits and splits it, both from
// the seed alone, so that a test or a simulation can be repeated. It takes no
// secret, so that seeded randomness can never come to protect a real one.
func (s Scheme) Sample(seed uint64, size int) (secret []byte, shares Shares, err error) {
	if size < 1 || size > MaxTextSecret {
		return nil, nil, errorf(ErrInvalid, "a sample secret has 1 to %d bytes, not %d", MaxTextSecret, size)
	}
	stream := sha3.NewSHAKE128()
	stream.Write(binary.BigEndian.AppendUint64([]byte("sss sample"), seed))
	secret = make([]byte, size)
	stream.Read(secret)
	for i, b := range secret {
		secret[i] = bech32.Char(b)
	}
	shares, err = s.split(secret, func(rows ...[]byte) {
		for _, row := range rows {
			stream.Read(row)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	return secret, shares, nil
}

func (s Scheme) split(secret []byte, random func(rows ...[]byte)) (Shares, error) {
	d, err := newDealer(s, random)
	if err != nil {
		return nil, err
	}
	if len(secret) == 0 {
		return nil, errEmptySecret
	}
	payload := d.pad(int64(len(secret)), 0, d.salt, secret)

	// Each share has memory of its own: keeping one must not keep the others.
	parts := make([][][]byte, d.Holders)
	for i := range parts {
		parts[i] = rs.Rows(d.Parts, len(payload)/d.Parts)
	}
	set, _, err := d.finish(0, payload, func(stripe int64, width int) *hand {
		h := d.newHand(width)
		for n := range h.rows {
			h.rows[n] = parts[n/d.Parts][n%d.Parts][stripe*stripeSize:][:width]
		}
		return h
	})
	if err != nil {
		return nil, err
	}
	shares := make(Shares, d.Holders)
	for i, holder := range d.holders {
		shares[i] = inMemory(set, holder, parts[i])
	}
	return shares, nil
}
