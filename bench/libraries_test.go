package bench

import (
	"bytes"
	"context"
	"crypto/rand"
	mathrand "math/rand/v2"
	"slices"

	"github.com/cloudflare/circl/group"
	"github.com/cloudflare/circl/secretsharing"
	vault "github.com/hashicorp/vault/shamir"
	"storj.io/infectious"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

const threshold, holders = 3, 5

// A library shares secrets 3-of-5, and keeps the shares in its own types, so that
// no encoding is timed.
type library interface {
	split(secret []byte) error
	// combine recovers from the last n shares.
	combine(n int) ([]byte, error)
}

// A corrector is a library that survives a false share.
type corrector interface {
	library
	// falsify replaces the first share with random bytes.
	falsify() error
}

func seeded(seed byte) *mathrand.ChaCha8 { return mathrand.NewChaCha8([32]byte{seed}) }

func last[S ~[]E, E any](s S, n int) S { return s[len(s)-n:] }

// sssLibrary also makes and checks a fingerprint and judges each share, which the
// others do not.
type sssLibrary struct {
	holders int
	traces  bool
	shares  shamir.Shares
}

func (l *sssLibrary) split(secret []byte) (err error) {
	l.shares, err = shamir.Split(secret, threshold, l.holders)
	for i := 0; l.traces && i < len(l.shares); i++ {
		l.shares[i] = l.shares[i].Trace()
	}
	return err
}

func (l *sssLibrary) combine(n int) ([]byte, error) {
	secret, _, err := shamir.Recover(context.Background(), last(l.shares, n)...)
	return secret, err
}

func (l *sssLibrary) falsify() error {
	lies, err := cheaters.Random.Forge(mathrand.New(seeded(1)), l.shares[:1])
	copy(l.shares, lies)
	return err
}

type vaultLibrary struct{ shares [][]byte }

func (l *vaultLibrary) split(secret []byte) (err error) {
	l.shares, err = vault.Split(secret, holders, threshold)
	return err
}

func (l *vaultLibrary) combine(n int) ([]byte, error) { return vault.Combine(last(l.shares, n)) }

// circlLibrary shares a scalar of ristretto255, the group in which circl does so in
// constant time, for each 32 bytes of the secret.
type circlLibrary struct{ shares [][]secretsharing.Share }

const scalarSize = 32

func (l *circlLibrary) split(secret []byte) error {
	l.shares = l.shares[:0]
	for piece := range slices.Chunk(secret, scalarSize) {
		scalar := group.Ristretto255.NewScalar()
		if err := scalar.UnmarshalBinary(piece); err != nil {
			return err
		}
		l.shares = append(l.shares, secretsharing.New(rand.Reader, threshold-1, scalar).Share(holders))
	}
	return nil
}

func (l *circlLibrary) combine(n int) ([]byte, error) {
	secret := make([]byte, 0, scalarSize*len(l.shares))
	for _, shares := range l.shares {
		scalar, err := secretsharing.Recover(threshold-1, last(shares, n))
		if err != nil {
			return nil, err
		}
		piece, err := scalar.MarshalBinary()
		if err != nil {
			return nil, err
		}
		secret = append(secret, piece...)
	}
	return secret, nil
}

// infectiousLibrary turns an erasure code into secret sharing: it encodes the secret
// with k−1 random pieces, and withholds piece 0, which is the secret itself. The
// code's matrix is made once, outside the timing.
type infectiousLibrary struct{ shares []infectious.Share }

var fec, errFEC = infectious.NewFEC(threshold, holders+1)

func (l *infectiousLibrary) split(secret []byte) error {
	if errFEC != nil {
		return errFEC
	}
	input := make([]byte, threshold*len(secret))
	rand.Read(input[copy(input, secret):])
	l.shares = l.shares[:0]
	return fec.Encode(input, func(s infectious.Share) {
		if s.Number > 0 {
			l.shares = append(l.shares, s.DeepCopy())
		}
	})
}

func (l *infectiousLibrary) combine(n int) (secret []byte, err error) {
	shares := slices.Clone(last(l.shares, n)) // or a correction would outlast the call
	if n > threshold {
		if err := fec.Correct(shares); err != nil {
			return nil, err
		}
	}
	err = fec.Rebuild(shares, func(s infectious.Share) {
		if s.Number == 0 {
			secret = bytes.Clone(s.Data)
		}
	})
	return secret, err
}

func (l *infectiousLibrary) falsify() error {
	seeded(1).Read(l.shares[0].Data)
	return nil
}
