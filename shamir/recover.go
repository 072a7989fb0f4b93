package shamir

import (
	"context"
	"slices"
	"strconv"

	"github.com/sss/sss/internal/core/format"
)

// Recover returns the secret of any mix of shares and traces, and the verdict on
// each; the first has the source "shares[0]". The report is there even on an
// error. For a large secret, use a [Collector].
//
// If every share is a liar's, they can pass off a secret of their own. Prefer
// [RecoverExpecting] whenever the fingerprint was kept.
func Recover(ctx context.Context, shares ...Share) ([]byte, *Report, error) {
	return recoverFrom(ctx, Fingerprint{}, shares)
}

// RecoverExpecting is [Recover] for the set with the given fingerprint, which must not
// be zero. It returns that set's secret or none, whatever the shares are.
func RecoverExpecting(ctx context.Context, fingerprint Fingerprint, shares ...Share) ([]byte, *Report, error) {
	if fingerprint == (Fingerprint{}) {
		return nil, new(Collector).Status(), format.Errorf(ErrInvalid, "the fingerprint to expect is all zero: it was never filled in")
	}
	return recoverFrom(ctx, fingerprint, shares)
}

func (c *Collector) addShares(shares []Share) error {
	c.added = slices.Grow(c.added, len(shares))
	for i, s := range shares {
		if err := c.Add(Contribution{Source: "shares[" + strconv.Itoa(i) + "]", Share: s}); err != nil {
			return err
		}
	}
	return nil
}

func recoverFrom(ctx context.Context, expect Fingerprint, shares []Share) ([]byte, *Report, error) {
	c := Collector{Expect: expect}
	if err := c.addShares(shares); err != nil {
		return nil, c.Status(), err
	}
	secret, report, err := c.Recover(ctx)
	if err != nil {
		return nil, report, err
	}
	defer secret.Clear()
	b, err := secret.Bytes(ctx)
	return b, report, err
}
