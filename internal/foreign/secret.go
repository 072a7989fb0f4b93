package foreign

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
)

// Verify judges the shares, and keeps nothing of the secret. It fails with exactly k
// shares, since nothing can be checked then. The threshold is at least 2. There is a
// report even on an error.
func (in *Input) Verify(ctx context.Context, t Threshold) (*Report, error) {
	_, report, err := in.decode(ctx, t, nil)
	if report.Certainty == Unchecked {
		report.Recovered, report.Route = false, ""
		err = fmt.Errorf("%s; add one more %s to notice a bad one, and two to name it", report.Assurance, report.info.Noun)
	}
	return report, err
}

// Draft is like [Input.Recover], but writes the secret in the same pass, before all of
// it is checked. Nobody may see what w receives unless Draft succeeds.
func (in *Input) Draft(ctx context.Context, t Threshold, w io.Writer) (*Report, error) {
	_, report, err := in.decode(ctx, t, func(stripe []byte) error {
		_, err := w.Write(stripe)
		return err
	})
	return report, err
}

// A Secret has been checked as far as its shares allow, and can be computed from
// them again while their Input is open.
type Secret struct {
	d    *decoder
	sums [][sha256.Size]byte // of each stripe
}

// Recover is like [Input.Verify], but accepts exactly k shares and returns the secret.
func (in *Input) Recover(ctx context.Context, t Threshold) (*Secret, *Report, error) {
	var sums [][sha256.Size]byte
	d, report, err := in.decode(ctx, t, func(stripe []byte) error {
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
