package verify

import (
	"context"
	"io"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/pipeline"
)

// A Proof is the only way to a secret, and only a pass whose candidate matched the
// fingerprint makes one. It holds no byte of the secret: it computes each stripe again,
// and releases it only if it hashes as it did in that pass.
type Proof struct {
	group      *Group
	newChooser func() Chooser
	size       int64       // of the secret as it was dealt
	kind       format.Kind // zero in format 1
	shown      int64       // its size as it is released
	restsMatch bool
	differs    []Halves
	hashes     *hashList
}

var errChanged = format.Errorf(format.ErrChanged, "a share changed, or became unreadable, after the secret was verified: run the recovery again")

// Set returns the set whose secret it is.
func (p *Proof) Set() format.Set { return p.group.set }

// Size returns the length of the secret.
func (p *Proof) Size() int64 { return p.shown }

// HasRests reports whether the candidate matched restDigest too.
func (p *Proof) HasRests() bool { return p.restsMatch }

// Clear overwrites the hashes, after which p releases nothing. p may be nil.
func (p *Proof) Clear() {
	if p != nil {
		p.hashes.clear()
	}
}

// stream writes the secret as it was dealt.
func (p *Proof) stream(ctx context.Context, w io.Writer, progress Progress) error {
	return p.replay(ctx, (*Stripe).findPayload, []int{format.OfPayload}, progress, func(s *Stripe) (err error) {
		if secret, _ := p.group.set.SecretIn(s.payload, s.index, p.size); len(secret) > 0 {
			_, err = w.Write(secret)
		}
		return err
	})
}

// Reissue writes the binary share of any holder. The proof must have the rests.
func (p *Proof) Reissue(ctx context.Context, w io.Writer, holder byte, progress Progress) error {
	if !p.restsMatch {
		return format.Errorf(format.ErrInvalid, "the rests are not proved")
	}
	g, t, drawn := p.group, p.group.set.Parts, p.group.set.Threshold-1
	var tag uint32
	writeHeader := func() error {
		_, err := w.Write(format.Share{Set: g.set, Holder: holder, Parts: t}.Header(tag))
		return err
	}
	record := rs.Rows(1, g.set.Width(0)+format.CRCSize)
	defer rs.Clear(record)
	err := p.replayShares(ctx, progress, func(s *Stripe) error {
		rs.Resize(record, g.set.Width(s.index))
		for j := range t {
			if err := g.line.Extend(record, []byte{holder}, j, s.secret, g.holders[:drawn], s.drawn(j)); err != nil {
				return err
			}
			if s.index == 0 && j == 0 {
				tag = format.Tag(record[0])
				if err := writeHeader(); err != nil {
					return err
				}
			}
			if _, err := w.Write(format.AppendCRC(record[0], record[0], tag, s.index, j)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return writeHeader()
}

// replayShares is replay for the payload and the shares of holders 1 … k−1, which fix all others.
func (p *Proof) replayShares(ctx context.Context, progress Progress, release func(*Stripe) error) error {
	drawn := p.group.set.Threshold - 1
	find := func(s *Stripe, index int64) bool { return s.findTraces(index, drawn) && s.findRests(drawn) }
	return p.replay(ctx, find, []int{format.OfPayload, format.OfTraces, format.OfRests}, progress, release)
}

// drawn returns part j of holders 1 … k−1.
func (s *Stripe) drawn(j int) [][]byte {
	rows := make([][]byte, s.g.set.Threshold-1)
	for slot := range rows {
		rows[slot] = s.dealt[slot*s.g.set.Parts+j]
	}
	return rows
}

// replay finds each stripe again, checks the given inputs against their hashes, and
// only then releases it, in order.
func (p *Proof) replay(ctx context.Context, find func(*Stripe, int64) bool, inputs []int, progress Progress, release func(*Stripe) error) error {
	g, list := p.group, p.hashes
	stripes := g.newStripes(g.set.Stripes(), p.newChooser)
	defer clearStripes(stripes...)
	run := func(from, to int64, end func(*Stripe, int64) error) error {
		return pipeline.Run(ctx, stripes, from, to, pipeline.Steps[*Stripe]{End: end, Work: func(s *Stripe, stripe int64) error {
			if !find(s, stripe) {
				return errChanged
			}
			return nil
		}})
	}
	releaseChecked := func(from, to int64, against *hashList) error {
		return run(from, to, func(s *Stripe, stripe int64) error {
			if !against.agrees(stripe-from, &s.hashes, inputs) {
				return errChanged
			}
			defer progress.report(g.set, stripe)
			return release(s)
		})
	}
	if list.span == 1 {
		return releaseChecked(0, g.set.Stripes(), list)
	}

	// An entry vouches for a run of stripes at once. Read the run once to learn
	// the hash of each, and again to release them.
	for entry := range int64(len(list.entries)) {
		from, to := entry*list.span, min((entry+1)*list.span, g.set.Stripes())
		each, all := newHashListOf(to-from, 1), newHashListOf(to-from, list.span)
		err := run(from, to, func(s *Stripe, _ int64) error {
			each.add(&s.hashes)
			all.add(&s.hashes)
			return nil
		})
		if err == nil && !list.agrees(entry, &all.entries[0], inputs) {
			err = errChanged
		}
		if err == nil {
			err = releaseChecked(from, to, each)
		}
		each.clear()
		all.clear()
		if err != nil {
			return err
		}
	}
	return nil
}
