package shamir

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sss/sss/internal/entropy"
	"github.com/sss/sss/internal/pipeline"
	"github.com/sss/sss/internal/rs"
)

// SplitStream reads a secret of any length from src, and writes holder i's
// binary share to dst[i-1], which should start out empty and allow concurrent
// writes to different places, as an *os.File does. It works on all cores, in
// memory that does not grow with the secret. progress may be nil.
//
// Headers are written last, so what an interrupted call leaves behind is never
// taken for a share. On an error the caller should discard all of dst, and on
// success sync it.
func (s Scheme) SplitStream(ctx context.Context, dst []io.WriterAt, src io.Reader, progress func(Progress)) (Set, error) {
	d, err := newDealer(s, entropy.Fill)
	if err != nil {
		return Set{}, err
	}
	defer clear(d.salt)
	if len(dst) != d.Holders || slices.Contains(dst, nil) || src == nil {
		return Set{}, errorf(ErrInvalid, "splitting among %d holders takes a reader, and a writer for each", d.Holders)
	}
	w := &streamDealer{dealer: d, dst: dst, src: src, progress: progress}
	hands := make([]*streamHand, pipeline.Workers(int64((d.Holders+2)*d.Parts*stripeSize)))
	for i := range hands {
		hands[i] = new(streamHand)
		defer hands[i].clear()
	}
	if err := w.writeEach(0, func(byte) []byte { return []byte(unfinishedMagic) }); err != nil {
		return Set{}, err
	}

	// Until the source runs dry, stripes hold nothing but salt and secret.
	// The first goes alone, since the CRCs of all others depend on it.
	steps := pipeline.Steps[*streamHand]{Begin: w.read, Work: w.deal, End: w.digest}
	if err = pipeline.Run(ctx, hands, 0, 1, steps); err == nil && w.last == nil {
		err = pipeline.Run(ctx, hands, 1, math.MaxInt64, steps)
	}
	if err != nil {
		return Set{}, err
	}
	if w.size == 0 {
		return Set{}, errEmptySecret
	}

	// The remainder, once padded, may spill a few bytes into one more stripe.
	last := []*streamHand{w.last, new(streamHand)}
	defer last[1].clear()
	first := w.lastStripe
	end := d.pad(w.size, first*stripeSize*int64(d.Parts), w.last.payload)
	set, dealt, err := d.finish(first, end, func(stripe int64, width int) *hand {
		return last[stripe-first].shape(d, width)
	})
	if err != nil {
		return Set{}, err
	}
	for i := range dealt {
		if err := w.write(last[i], first+int64(i)); err != nil {
			return Set{}, err
		}
	}
	header := func(holder byte) []byte {
		return Share{set: set, holder: holder, parts: set.Parts}.header(w.tags[holder])
	}
	for _, at := range []int64{binarySize(set, set.Parts) - headerSize, 0} {
		if err := w.writeEach(at, header); err != nil {
			return Set{}, err
		}
	}
	w.progress.report(Splitting, w.size, w.size)
	return set, nil
}

type streamDealer struct {
	*dealer
	dst      []io.WriterAt
	src      io.Reader
	progress progressFunc

	size       int64       // of the secret so far
	last       *streamHand // the hand in which the secret ended
	lastStripe int64
	tags       [MaxHolders + 1]uint32
}

// A streamHand is a hand whose rows lie in records, as in a binary share.
type streamHand struct {
	*hand
	input   []byte
	records [][]byte // for each holder: part, CRC, part, CRC, …
}

// shape lays the hand out for a stripe no wider than its first.
func (h *streamHand) shape(d *dealer, width int) *hand {
	if h.hand == nil {
		h.hand, h.records = d.newHand(width), rs.Rows(d.Holders, d.Parts*(width+crcSize))
	}
	resize(h.records, d.Parts*(width+crcSize))
	for n := range h.rows {
		h.rows[n] = h.records[n/d.Parts][n%d.Parts*(width+crcSize):][:width]
	}
	return h.hand
}

func (h *streamHand) clear() {
	clear(h.input)
	rs.Clear(h.records)
}

func (w *streamDealer) read(h *streamHand, stripe int64) error {
	if h.input == nil {
		h.input = make([]byte, stripeSize*w.Parts)
		h.shape(w.dealer, stripeSize)
	}
	n := 0
	if stripe == 0 {
		n = copy(h.input, w.salt)
	}
	// Not io.ReadFull: it would pass off a source's own ErrUnexpectedEOF, from
	// a cut archive say, as the end of the secret.
	for n < len(h.input) {
		m, err := w.src.Read(h.input[n:])
		n, w.size = n+m, w.size+int64(m)
		if err == io.EOF {
			h.payload, w.last, w.lastStripe = h.input[:n], h, stripe
			return pipeline.ErrStop
		} else if err != nil {
			return fmt.Errorf("reading the secret: %w", err)
		}
	}
	h.payload = h.input
	w.progress.report(Splitting, w.size, 0)
	return nil
}

func (w *streamDealer) deal(h *streamHand, stripe int64) error {
	w.draw(h.hand, entropy.FillFast)
	if err := w.extend(h.hand); err != nil {
		return err
	}
	return w.write(h, stripe)
}

func (w *streamDealer) digest(h *streamHand, _ int64) error {
	w.digests.add(&h.hashes, ofPayload, ofTraces, ofRests)
	return nil
}

func (w *streamDealer) write(h *streamHand, stripe int64) error {
	return w.writeEach(stripeOffset(w.Parts, stripe), func(holder byte) []byte {
		for j, row := range h.rows[int(holder-1)*w.Parts:][:w.Parts] {
			if stripe == 0 && j == 0 {
				w.tags[holder] = tagOf(row)
			}
			appendCRC(row, row, w.tags[holder], stripe, j) // into the gap after the row
		}
		return h.records[holder-1]
	})
}

func (w *streamDealer) writeEach(at int64, bytesFor func(holder byte) []byte) error {
	for i, holder := range w.holders {
		if _, err := w.dst[i].WriteAt(bytesFor(holder), at); err != nil {
			return fmt.Errorf("holder %d's share: %w", holder, err)
		}
	}
	return nil
}
