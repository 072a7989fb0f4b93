package shamir

import (
	"context"
	"crypto/sha3"
	"encoding/binary"
	"io"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/sys/entropy"
)

// Split shares a secret of at least one byte among the given number of holders,
// so that any threshold of them recover it. Holder 1's share comes first.
func Split(secret []byte, threshold, holders int) (Shares, error) {
	return Scheme{Threshold: threshold, Holders: holders}.Split(secret)
}

// Split is the function [Split] for any scheme. It keeps all shares in memory;
// for large secrets see [Scheme.SplitStream]. Under a Rule the shares must fit the
// text form, or the error matches [ErrTooLarge].
func (s Scheme) Split(secret []byte) (Shares, error) {
	return s.split(format.Plain, secret, entropy.Fill)
}

// Sample makes up a secret of size letters and digits and splits it, both from
// the seed alone, so that a test or a simulation can be repeated. It takes no
// secret, so that seeded randomness can never come to protect a real one.
func (s Scheme) Sample(seed uint64, size int) (secret []byte, shares Shares, err error) {
	if size < 1 || size > MaxTextSecret {
		return nil, nil, format.Errorf(ErrInvalid, "a sample secret has 1 to %d bytes, not %d", MaxTextSecret, size)
	}
	stream := sha3.NewSHAKE128()
	stream.Write(binary.BigEndian.AppendUint64([]byte("sss sample"), seed))
	secret = make([]byte, size)
	stream.Read(secret)
	for i, b := range secret {
		secret[i] = bech32.Char(b)
	}
	shares, err = s.split(format.Plain, secret, func(rows ...[]byte) {
		for _, row := range rows {
			stream.Read(row)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	return secret, shares, nil
}

func (s Scheme) split(form byte, secret []byte, random func(rows ...[]byte)) (Shares, error) {
	scheme, err := s.toDeal()
	if err != nil {
		return nil, err
	}
	return sharesOf(deal.Split(scheme, form, secret, random))
}

func sharesOf(dealt []format.Share, err error) (Shares, error) {
	if err != nil {
		return nil, err
	}
	shares := make(Shares, len(dealt))
	for i := range dealt {
		shares[i].inner = dealt[i]
	}
	return shares, nil
}

// SplitStream reads a secret of any length from src, and writes holder i's
// binary share to dst[i-1], which should start out empty and allow concurrent
// writes to different places, as an *os.File does. It works on all cores, in
// memory that does not grow with the secret. progress may be nil. Shares under a
// Rule have no binary form, so such a scheme gives [ErrInvalid].
//
// Headers are written last, so what an interrupted call leaves behind is never
// taken for a share. On an error the caller should discard all of dst, and on
// success sync it.
func (s Scheme) SplitStream(ctx context.Context, dst []io.WriterAt, src io.Reader, progress func(Progress)) (Set, error) {
	scheme, err := s.toDeal()
	if err != nil {
		return Set{}, err
	}
	set, err := deal.Stream(ctx, scheme, dst, src, progressOf(Splitting, progress))
	return setOf(set), err
}
