package deal

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/entropy"
	"github.com/sss/sss/internal/sys/pipeline"
)

// Stream deals the secret in src as binary shares, to dst. It calls progress with the
// bytes read so far and, at the end, their total.
func Stream(ctx context.Context, s format.Scheme, dst []io.WriterAt, src io.Reader, progress func(done, total int64)) (format.Set, error) {
	d, err := newDealer(s, format.Plain, entropy.Fill)
	if err != nil {
		return format.Set{}, err
	}
	defer clear(d.salt)
	if len(dst) != d.Holders || slices.Contains(dst, nil) || src == nil {
		return format.Set{}, format.Errorf(format.ErrInvalid, "splitting among %d holders takes a reader, and a writer for each", d.Holders)
	}
	w := &streamDealer{dealer: d, dst: dst, src: src, progress: progress}
	buffers := make([]*recordBuffer, pipeline.Workers(int64((d.Holders+2)*d.Parts*format.StripeSize)))
	for i := range buffers {
		buffers[i] = new(recordBuffer)
		defer buffers[i].clear()
	}
	if err := w.writeEach(0, func(byte) []byte { return []byte(format.UnfinishedMagic) }); err != nil {
		return format.Set{}, err
	}

	// Until the source runs dry, stripes hold nothing but salt and secret.
	// The first goes alone, since the CRCs of all others depend on it.
	steps := pipeline.Steps[*recordBuffer]{Begin: w.read, Work: w.deal, End: w.digest}
	if err = pipeline.Run(ctx, buffers, 0, 1, steps); err == nil && w.last == nil {
		err = pipeline.Run(ctx, buffers, 1, math.MaxInt64, steps)
	}
	if err != nil {
		return format.Set{}, err
	}
	if w.size == 0 {
		return format.Set{}, errEmptySecret
	}

	// The remainder, once padded, may spill a few bytes into one more stripe.
	last := []*recordBuffer{w.last, new(recordBuffer)}
	defer last[1].clear()
	first := w.lastStripe
	end := format.Pad(d.Parts, w.size, first*format.StripeSize*int64(d.Parts), w.last.payload)
	set, dealt, err := d.finish(first, end, func(stripe int64, width int) *stripeBuffer {
		return last[stripe-first].shape(d, width)
	})
	if err != nil {
		return format.Set{}, err
	}
	for i := range dealt {
		if err := w.write(last[i], first+int64(i)); err != nil {
			return format.Set{}, err
		}
	}
	header := func(holder byte) []byte {
		return format.Share{Set: set, Holder: holder, Parts: set.Parts}.Header(w.tags[holder])
	}
	for _, at := range []int64{set.BinarySize(set.Parts) - format.HeaderSize, 0} {
		if err := w.writeEach(at, header); err != nil {
			return format.Set{}, err
		}
	}
	w.progress(w.size, w.size)
	return set, nil
}

type streamDealer struct {
	*dealer
	dst      []io.WriterAt
	src      io.Reader
	progress func(done, total int64)

	size       int64         // of the secret so far
	last       *recordBuffer // the buffer in which the secret ended
	lastStripe int64
	tags       [format.MaxHolders + 1]uint32
}

// A recordBuffer is a stripeBuffer whose rows lie in records, as in a binary share.
type recordBuffer struct {
	*stripeBuffer
	input   []byte
	records [][]byte // for each holder: part, CRC, part, CRC, …
}

// shape lays the buffer out for a stripe no wider than its first.
func (h *recordBuffer) shape(d *dealer, width int) *stripeBuffer {
	if h.stripeBuffer == nil {
		h.stripeBuffer, h.records = d.newBuffer(width), rs.Rows(d.Holders, d.Parts*(width+format.CRCSize))
	}
	rs.Resize(h.records, d.Parts*(width+format.CRCSize))
	for n := range h.rows {
		h.rows[n] = h.records[n/d.Parts][n%d.Parts*(width+format.CRCSize):][:width]
	}
	return h.stripeBuffer
}

func (h *recordBuffer) clear() {
	clear(h.input)
	rs.Clear(h.records)
}

func (w *streamDealer) read(h *recordBuffer, stripe int64) error {
	if h.input == nil {
		h.input = make([]byte, format.StripeSize*w.Parts)
		h.shape(w.dealer, format.StripeSize)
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
	w.progress(w.size, 0)
	return nil
}

func (w *streamDealer) deal(h *recordBuffer, stripe int64) error {
	w.draw(h.stripeBuffer, entropy.FillFast)
	if err := w.extend(h.stripeBuffer); err != nil {
		return err
	}
	return w.write(h, stripe)
}

func (w *streamDealer) digest(h *recordBuffer, _ int64) error {
	w.digests.Add(&h.hashes, format.OfPayload, format.OfTraces, format.OfRests)
	return nil
}

func (w *streamDealer) write(h *recordBuffer, stripe int64) error {
	return w.writeEach(format.StripeOffset(w.Parts, stripe), func(holder byte) []byte {
		for j, row := range h.rows[int(holder-1)*w.Parts:][:w.Parts] {
			if stripe == 0 && j == 0 {
				w.tags[holder] = format.Tag(row)
			}
			format.AppendCRC(row, row, w.tags[holder], stripe, j) // into the gap after the row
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
