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
func (c *Codeword) Verify(ctx context.Context, t Threshold) (*Report, error) {
	_, report, err := c.decode(ctx, t, nil)
	if report.Certainty == Unchecked {
		report.Recovered = false
		report.Route = ""
		err = fmt.Errorf("%s; add one more %s to notice a bad one, and two to name it",
			report.Assurance, report.info.Noun)
	}
	return report, err
}

// Draft is like [Codeword.Recover], but writes the secret in the same pass, before all of
// it is checked. Nobody may see what w receives unless Draft succeeds.
func (c *Codeword) Draft(ctx context.Context, t Threshold, w io.Writer) (*Report, error) {
	_, report, err := c.decode(ctx, t, func(stripe []byte) error {
		_, err := w.Write(stripe)
		return err
	})
	return report, err
}

// A checkedSecret is a [Secret] that is computed from its shares again when it is written.
type checkedSecret struct {
	d    *decoder
	sums [][sha256.Size]byte // of each stripe
}

// Recover is like [Codeword.Verify], but accepts exactly k shares and returns the secret.
func (c *Codeword) Recover(ctx context.Context, t Threshold) (Secret, *Report, error) {
	var sums [][sha256.Size]byte
	d, report, err := c.decode(ctx, t, func(stripe []byte) error {
		sums = append(sums, sha256.Sum256(stripe))
		return nil
	})
	if err != nil {
		clear(sums)
		return nil, report, err
	}
	secret := &checkedSecret{d, sums}
	c.secrets = append(c.secrets, secret)
	return secret, report, nil
}

// Stream writes the secret. Each stripe must first hash as it did when it was
// checked; if one does not, the error matches [shamir.ErrChanged].
func (s *checkedSecret) Stream(ctx context.Context, w io.Writer) error {
	d := s.d
	shares := d.live[:d.k]
	xs := d.points(shares)
	width := windowSize(d.k, d.size)
	rows := rs.Rows(d.k, width)
	defer rs.Clear(rows)

	written := 0 // stripes
	changed := func(what string) error {
		return fmt.Errorf("%w (%s): the %d bytes written are right, but only the start of the secret; try again",
			shamir.ErrChanged, what, int64(written)*stripeSize)
	}
	fill := func(secret []byte, at int64) error {
		for i, share := range shares {
			rows[i] = rows[i][:len(secret)]
			if d.read(share, rows[i], at) != nil {
				return changed(share.Name())
			}
		}
		rs.Evaluate([][]byte{secret}, []byte{0}, xs, rows)
		return nil
	}
	emit := func(stripe []byte) error {
		sum := sha256.Sum256(stripe)
		if !gf256.Equal(sum[:], s.sums[written][:]) {
			return changed("one of " + names(shares))
		}
		written++
		_, err := w.Write(stripe)
		return err
	}
	return d.stripes(ctx, shamir.Writing, width, fill, emit)
}
