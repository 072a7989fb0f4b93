package handout

import (
	"context"
	"crypto/subtle"
	"errors"
	"slices"

	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

var errUnproved = errors.New("the new shares do not recover the secret, so none was kept: " +
	"suspect this computer's memory or disk, and try another")

// prove recovers the secret from the very texts that the holders will get. It also checks them
// against their manifest, unless that is nil.
func prove(ctx context.Context, secret []byte, texts [][]byte, m *shamir.Manifest) error {
	c := shamir.Collector{ExpectManifest: m}
	defer c.Clear()
	for _, text := range texts {
		found, err := shamir.Parse("new share", text)
		if err := errors.Join(err, c.Add(found...)); err != nil {
			return err
		}
		// A share that was mended counts as good, but a new one must be right as it stands.
		if slices.ContainsFunc(found, func(c shamir.Contribution) bool { return len(c.Mends) > 0 }) {
			return errUnproved
		}
	}
	recovered, err := allGood(ctx, &c, len(texts))
	if err != nil {
		return err
	}
	defer recovered.Clear()
	again, err := recovered.Bytes(ctx)
	defer clear(again)
	if err == nil && subtle.ConstantTimeCompare(secret, again) == 0 {
		return errUnproved
	}
	return err
}

// allGood recovers from new shares, which must all be good.
func allGood(ctx context.Context, c *shamir.Collector, holders int) (*shamir.Secret, error) {
	c.Budget = -1
	secret, report, err := c.Recover(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	allAreGood := len(report.With(shamir.Good)) == len(report.Contributions)
	if err != nil || report.DealerFault != "" || report.Shares != holders || !allAreGood {
		secret.Clear()
		return nil, errUnproved
	}
	return secret, nil
}

// proveBinary reads new binary shares back, and recovers their set's secret from them.
func proveBinary(ctx context.Context, files []*safefile.File, set shamir.Set, progress func(shamir.Progress)) error {
	c := shamir.Collector{Expect: set.Fingerprint, Progress: progress}
	for _, f := range files {
		size, err := f.Size()
		if err != nil {
			return err
		}
		found, err := shamir.Read("new share", f, size)
		if err := errors.Join(err, c.Add(found...)); err != nil {
			return err
		}
	}
	secret, err := allGood(ctx, &c, len(files))
	secret.Clear()
	return err
}
