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

// Reshare deals the secret as a new set, in memory. It keeps its kind.
func (p *Proof) Reshare(ctx context.Context, scheme format.Scheme) ([]format.Share, error) {
	secret, err := p.loadAsDealt(ctx)
	if err != nil {
		return nil, err
	}
	defer clear(secret)
	return deal.Split(scheme, p.form, secret, entropy.Fill)
}

// Reissue writes the share of any holder to w, in the binary form. The proof must have the rests.
func (p *Proof) Reissue(ctx context.Context, w io.Writer, holder byte, progress Progress) error {
	stripes, hasThreshold := p.source.(*stripeSource)
	if !hasThreshold {
		return format.ErrTextOnly
	}
	if !p.restsMatch {
		return errRestsUnproved
	}
	set := p.group.set
	share := format.Share{Set: set, Holder: holder, Parts: set.Parts}
	buffer := rs.Rows(1, set.Width(0)+format.CRCSize) // one row, with room for its CRC
	defer rs.Clear(buffer)

	var tag uint32
	err := stripes.replayShares(ctx, progress, func(s *Stripe) error {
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

var errRestsUnproved = format.Errorf(format.ErrInvalid, "the rests are not proved")

// Share returns the share of one of holders 1 … n, in memory. The proof must have the rests, and the
// shares must be short enough for the text form.
func (p *Proof) Share(ctx context.Context, holder byte) (format.Share, error) {
	if holder < 1 || int(holder) > p.Set().Holders {
		return format.Share{}, format.Errorf(format.ErrInvalid, "holder %d was dealt no share", holder)
	}
	d, err := p.loadDealing(ctx)
	if err != nil {
		return format.Share{}, err
	}
	defer d.clear()
	return format.InMemory(p.Set(), holder, d.shares[holder-1]).Load()
}

// Manifest returns the manifest of the set, under the same conditions as [Proof.Share].
func (p *Proof) Manifest(ctx context.Context) (*manifest.Manifest, error) {
	d, err := p.loadDealing(ctx)
	if err != nil {
		return nil, err
	}
	defer d.clear()
	return manifest.Build(d.payload, d.forManifest(p.Set())), nil
}

// A dealing is all that the dealer of a set had in memory.
type dealing struct {
	payload []byte
	shares  deal.Sharing
}

func (d *dealing) clear() {
	clear(d.payload)
	d.shares.Clear()
}

// forManifest returns the shares of holders 1 … n. They refer to the memory of d.
func (d *dealing) forManifest(set format.Set) []*manifest.Share {
	shares := make([]*manifest.Share, len(d.shares))
	for i, parts := range d.shares {
		shares[i] = manifest.NewShare(set, byte(i+1), parts)
	}
	return shares
}

// loadDealing computes the payload and the shares of holders 1 … n. The caller must clear them.
func (p *Proof) loadDealing(ctx context.Context) (*dealing, error) {
	if !p.restsMatch {
		return nil, errRestsUnproved
	}
	if !p.Set().HasTextForm() {
		return nil, format.Errorf(format.ErrInvalid, "the shares are too long to be held in memory together")
	}
	return p.source.loadDealing(ctx)
}

func (p *stripeSource) loadDealing(ctx context.Context) (*dealing, error) {
	set := p.group.set
	holders := format.Numbers(set.Holders)
	d := &dealing{payload: make([]byte, set.PayloadSize())}
	for range holders {
		d.shares = append(d.shares, rs.Rows(set.Parts, int(set.PartSize)))
	}

	rows := make([][]byte, set.Holders)
	err := p.replayShares(ctx, nil, func(s *Stripe) error {
		copy(d.payload[set.PayloadOffset(s.index):], s.payload)
		start := int(s.index) * format.StripeSize
		end := start + set.Width(s.index)
		for j := range set.Parts {
			for i := range rows {
				rows[i] = d.shares[i][j][start:end]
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
