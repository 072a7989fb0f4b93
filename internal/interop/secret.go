package interop

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/sss/sss/internal/gf256"
	"github.com/sss/sss/internal/rs"
	"github.com/sss/sss/shamir"
)

// Verify judges the shares, and keeps nothing of the secret. The threshold is at
// least 2. The report is there even on an error.
func (p *Pile) Verify(ctx context.Context, t Threshold) (*Report, error) {
	_, report, err := p.decode(ctx, t, nil)
	return report, err
}

// Draft is [Pile.Verify], and writes the secret as it goes, before all of it is
// checked. Nobody may see what w receives unless Draft succeeds.
func (p *Pile) Draft(ctx context.Context, t Threshold, w io.Writer) (*Report, error) {
	_, report, err := p.decode(ctx, t, func(stripe []byte) error {
		_, err := w.Write(stripe)
		return err
	})
	return report, err
}

// A Secret has been checked as far as its shares allow, and can be computed from
// them again while their Pile is open.
type Secret struct {
	d    *decoder
	sums [][sha256.Size]byte // of each stripe
}

// Recover is [Pile.Verify], and returns the secret too.
func (p *Pile) Recover(ctx context.Context, t Threshold) (*Secret, *Report, error) {
	var sums [][sha256.Size]byte
	d, report, err := p.decode(ctx, t, func(stripe []byte) error {
		sums = append(sums, sha256.Sum256(stripe))
		return nil
	})
	if err != nil {
		return nil, report, err
	}
	return &Secret{d, sums}, report, nil
}

// Clear overwrites the hashes of the secret, which could test a guess at it.
func (s *Secret) Clear() {
	if s != nil {
		clear(s.sums)
	}
}

// Stream writes the secret. Each stripe must first hash as it did when it was
// checked; if one does not, the error matches [shamir.ErrChanged].
func (s *Secret) Stream(ctx context.Context, w io.Writer) error {
	d, sums := s.d, s.sums
	shares, width := d.live[:d.k], windowSize(d.k, d.size)
	xs, rows := d.points(shares), rs.Rows(d.k, width)
	defer rs.Clear(rows)
	changed := func(what string) error {
		written := int64(len(s.sums)-len(sums)) * stripeSize
		return fmt.Errorf("%w (%s): the %d bytes written are right, but only the start of the secret; try again", shamir.ErrChanged, what, written)
	}
	fill := func(secret []byte, at int64) error {
		for i, share := range shares {
			if rows[i] = rows[i][:len(secret)]; d.read(share, rows[i], at) != nil {
				return changed(share.Name())
			}
		}
		rs.Evaluate([][]byte{secret}, []byte{0}, xs, rows)
		return nil
	}
	return d.stripes(ctx, shamir.Writing, width, fill, func(stripe []byte) error {
		if sum := sha256.Sum256(stripe); !gf256.Equal(sum[:], sums[0][:]) {
			return changed("one of " + names(shares))
		}
		sums = sums[1:]
		_, err := w.Write(stripe)
		return err
	})
}
