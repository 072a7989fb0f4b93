package verify

import (
	"context"
	"io"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/entropy"
)

// This file has what a Proof can make besides the secret: shares, and the manifest.

// Reshare deals the secret as a new set, in memory. The new set has the same format version.
func (p *Proof) Reshare(ctx context.Context, scheme format.Scheme) ([]format.Share, error) {
	secret, err := p.loadAsDealt(ctx)
	if err != nil {
		return nil, err
	}
	defer clear(secret)
	return deal.Split(scheme, p.group.set.Version, secret, entropy.Fill)
}

// Reissue writes the share of any holder to w, in the binary form. The proof must have the rests.
func (p *Proof) Reissue(ctx context.Context, w io.Writer, holder byte, progress Progress) error {
	if !p.restsMatch {
		return format.Errorf(format.ErrInvalid, "the rests are not proved")
	}
	set := p.group.set
	share := format.Share{Set: set, Holder: holder, Parts: set.Parts}
	buffer := rs.Rows(1, set.Width(0)+format.CRCSize) // one row, with room for its CRC
	defer rs.Clear(buffer)

	var tag uint32
	err := p.replayShares(ctx, progress, func(s *Stripe) error {
		rs.Resize(buffer, set.Width(s.index))
		row := buffer[0]
		for j := range set.Parts {
			if err := s.extendTo(buffer, []byte{holder}, j); err != nil {
				return err
			}
			// The header holds the tag, which is computed from the first row.
			if s.index == 0 && j == 0 {
				tag = format.Tag(row)
				if _, err := w.Write(share.Header(tag)); err != nil {
					return err
				}
			}
			if _, err := w.Write(format.AppendCRC(row, row, tag, s.index, j)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	_, err = w.Write(share.Header(tag)) // A binary share ends with a copy of its header.
	return err
}

// Manifest returns the manifest of the set. The proof must have the rests, and the shares must be
// short enough for the text form.
func (p *Proof) Manifest(ctx context.Context) (*manifest.Manifest, error) {
	d, err := p.loadDealing(ctx)
	if err != nil {
		return nil, err
	}
	defer d.clear()
	return manifest.Build(d.payload, d.shares), nil
}

// A dealing is all that the dealer of a set had in memory.
type dealing struct {
	payload []byte
	parts   [][]byte          // part j of holder i is at (i−1)·t + j
	shares  []*manifest.Share // of holders 1 … n; they refer to parts
}

func (d *dealing) clear() {
	clear(d.payload)
	rs.Clear(d.parts)
}

// loadDealing computes the payload and the shares of holders 1 … n. The caller must clear them.
func (p *Proof) loadDealing(ctx context.Context) (*dealing, error) {
	set := p.group.set
	if !p.restsMatch || set.PartSize > format.MaxTextPart {
		return nil, format.Errorf(format.ErrInvalid, "the rests are not proved, or too long")
	}
	t := set.Parts
	holders := format.Numbers(set.Holders)
	d := &dealing{
		payload: make([]byte, set.PayloadSize()),
		parts:   rs.Rows(set.Holders*t, int(set.PartSize)),
	}

	rows := make([][]byte, set.Holders)
	err := p.replayShares(ctx, nil, func(s *Stripe) error {
		copy(d.payload[set.PayloadOffset(s.index):], s.payload)
		start := int(s.index) * format.StripeSize
		end := start + set.Width(s.index)
		for j := range t {
			for i := range rows {
				rows[i] = d.parts[i*t+j][start:end]
			}
			if err := s.extendTo(rows, holders, j); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		d.clear()
		return nil, err
	}

	d.shares = make([]*manifest.Share, set.Holders)
	for i, holder := range holders {
		d.shares[i] = manifest.NewShare(set, holder, d.parts[i*t:(i+1)*t])
	}
	return d, nil
}

// extendTo computes part j of each target holder's share into dst. It uses only what replayShares
// has checked: the payload, and the shares of holders 1 … k−1.
func (s *Stripe) extendTo(dst [][]byte, targets []byte, j int) error {
	g := s.group
	basis := g.holders[:g.set.Threshold-1]
	rows := make([][]byte, len(basis))
	for slot := range rows {
		rows[slot] = s.dealt[slot*g.set.Parts+j]
	}
	return g.code.Extend(dst, targets, j, s.payloadRows, basis, rows)
}
