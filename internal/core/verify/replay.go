package verify

import (
	"context"
	"io"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/sys/pipeline"
)

var errChanged = format.Errorf(format.ErrChanged,
	"a share changed, or became unreadable, after the secret was verified: run the recovery again")

// A stripeSource is the source of a set that has a threshold.
type stripeSource struct {
	group      *Group
	newChooser func() Chooser
	hashes     *hashList // of the stripes that matched
}

func (p *stripeSource) clear() { p.hashes.clear() }

func (p *stripeSource) writeSecret(ctx context.Context, w io.Writer, size int64, progress Progress) error {
	return p.replayPayload(ctx, progress, func(s *Stripe) error {
		secret, _ := p.group.set.SecretIn(s.payload, s.index, size)
		if len(secret) == 0 {
			return nil // This stripe holds only padding.
		}
		_, err := w.Write(secret)
		return err
	})
}

// A replay computes the stripes of a proved candidate again. The files of the shares may have
// changed since the pass, and the chooser may choose differently. So a replay releases a stripe
// only if its hashes are those that the pass recorded.
type replay struct {
	compute  func(s *Stripe, index int64) bool
	inputs   []int // the indices in format.StripeHashes of all that compute produces
	release  func(*Stripe) error
	progress Progress

	set     format.Set
	stripes []*Stripe
}

// replayPayload calls release for each stripe in order, with its payload computed and checked.
func (p *stripeSource) replayPayload(ctx context.Context, progress Progress, release func(*Stripe) error) error {
	r := &replay{
		compute:  (*Stripe).computePayload,
		inputs:   []int{format.OfPayload},
		release:  release,
		progress: progress,
	}
	return r.run(ctx, p)
}

// replayShares is like replayPayload, but also computes and checks the shares of holders 1 … k−1.
func (p *stripeSource) replayShares(ctx context.Context, progress Progress, release func(*Stripe) error) error {
	slots := p.group.set.Threshold - 1
	r := &replay{
		compute: func(s *Stripe, index int64) bool {
			return s.computeTraces(index, slots) && s.computeRests(slots)
		},
		inputs:   []int{format.OfPayload, format.OfTraces, format.OfRests},
		release:  release,
		progress: progress,
	}
	return r.run(ctx, p)
}

func (r *replay) run(ctx context.Context, p *stripeSource) error {
	r.set = p.group.set
	r.stripes = p.group.newStripes(r.set.Stripes(), p.newChooser)
	defer clearStripes(r.stripes...)

	if p.hashes.span == 1 {
		return r.releaseChecked(ctx, 0, r.set.Stripes(), p.hashes)
	}
	for record := range int64(len(p.hashes.records)) {
		if err := r.releaseSpan(ctx, p.hashes, record); err != nil {
			return err
		}
	}
	return nil
}

// releaseSpan releases the stripes under a record that covers several. It reads them twice. The
// first reading checks them together against the record, and learns the hashes of each. The second
// releases each stripe that still has those hashes.
func (r *replay) releaseSpan(ctx context.Context, proved *hashList, record int64) error {
	from := record * proved.span
	to := min(from+proved.span, r.set.Stripes())
	separately := newHashListWithSpan(to-from, 1)
	defer separately.clear()
	together := newHashListWithSpan(to-from, proved.span)
	defer together.clear()

	err := r.computeEach(ctx, from, to, func(s *Stripe, _ int64) error {
		separately.add(&s.hashes)
		together.add(&s.hashes)
		return nil
	})
	if err != nil {
		return err
	}
	if !proved.matches(record, &together.records[0], r.inputs) {
		return errChanged
	}
	return r.releaseChecked(ctx, from, to, separately)
}

// releaseChecked releases the stripes from to to−1, given a list with one record for each of them.
// It stops at the first that does not match its record.
func (r *replay) releaseChecked(ctx context.Context, from, to int64, expected *hashList) error {
	return r.computeEach(ctx, from, to, func(s *Stripe, index int64) error {
		if !expected.matches(index-from, &s.hashes, r.inputs) {
			return errChanged
		}
		err := r.release(s)
		r.progress.report(r.set, index)
		return err
	})
}

// computeEach computes the stripes from to to−1 in parallel, and calls visit for each in order.
func (r *replay) computeEach(ctx context.Context, from, to int64, visit func(*Stripe, int64) error) error {
	compute := func(s *Stripe, index int64) error {
		if !r.compute(s, index) {
			return errChanged
		}
		return nil
	}
	return pipeline.Run(ctx, r.stripes, from, to, pipeline.Steps[*Stripe]{Work: compute, End: visit})
}
