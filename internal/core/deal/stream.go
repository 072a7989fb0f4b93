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

// Stream deals the secret in src as binary shares, one to each writer in dst. It calls progress with
// the bytes read so far and a total of zero, and once at the end with the true total.
//
// A share begins with [format.UnfinishedMagic] until its last write, so that the output of a failed
// split is not taken for a share.
func Stream(
	ctx context.Context, s format.Scheme, dst []io.WriterAt, src io.Reader, progress func(done, total int64),
) (format.Set, error) {
	if err := s.Validate(); err != nil {
		return format.Set{}, err
	}
	if s.HasRule() {
		return format.Set{}, format.ErrTextOnly
	}
	d := newDealer(s, format.Plain, entropy.Fill)
	defer clear(d.salt)
	if len(dst) != d.Holders || slices.Contains(dst, nil) || src == nil {
		return format.Set{}, format.Errorf(format.ErrInvalid,
			"splitting among %d holders takes a reader, and a writer for each", d.Holders)
	}
	w := &streamDealer{dealer: d, dst: dst, src: src, progress: progress}

	// A buffer holds one stripe of every share, and of the payload twice.
	bufferSize := int64((d.Holders + 2) * d.Parts * format.StripeSize)
	buffers := make([]*recordBuffer, pipeline.Workers(bufferSize))
	for i := range buffers {
		buffers[i] = new(recordBuffer)
		defer buffers[i].clear()
	}

	unfinished := func(byte) []byte { return []byte(format.UnfinishedMagic) }
	if err := w.writeEach(0, unfinished); err != nil {
		return format.Set{}, err
	}
	if err := w.dealFullStripes(ctx, buffers); err != nil {
		return format.Set{}, err
	}
	if w.size == 0 {
		return format.Set{}, errEmptySecret
	}
	set, err := w.dealEnd()
	if err != nil {
		return format.Set{}, err
	}
	if err := w.writeHeaders(set); err != nil {
		return format.Set{}, err
	}
	w.progress(w.size, w.size)
	return set, nil
}

// A streamDealer deals a secret of unknown length, in memory that does not grow with it.
type streamDealer struct {
	*dealer
	dst      []io.WriterAt
	src      io.Reader
	progress func(done, total int64)

	size       int64         // of the secret so far
	last       *recordBuffer // the buffer in which the secret ended
	lastStripe int64
	tags       [format.MaxHolders + 1]uint32 // by holder number; see format.Tag
}

// A recordBuffer is a stripeBuffer whose rows lie in records, as in a binary share.
type recordBuffer struct {
	*stripeBuffer
	input   []byte
	records [][]byte // for each holder: part, CRC, part, CRC, …
}

// shape points the rows into the records, for a stripe of the given width. The first call allocates
// the records, and no later call may ask for a greater width.
func (h *recordBuffer) shape(d *dealer, width int) *stripeBuffer {
	rowWithCRC := width + format.CRCSize
	if h.stripeBuffer == nil {
		h.stripeBuffer = d.newBuffer(width)
		h.records = rs.Rows(d.Holders, d.Parts*rowWithCRC)
	}
	rs.Resize(h.records, d.Parts*rowWithCRC)
	for i, record := range h.records {
		for j := range d.Parts {
			start := j * rowWithCRC
			h.rows[i*d.Parts+j] = record[start : start+width]
		}
	}
	return h.stripeBuffer
}

func (h *recordBuffer) clear() {
	clear(h.input)
	rs.Clear(h.records)
	if h.stripeBuffer != nil {
		h.hashes = format.StripeHashes{}
	}
}

// dealFullStripes reads the source to its end, and deals the stripes that the salt and the secret
// fill completely. It leaves the remainder in w.last.
func (w *streamDealer) dealFullStripes(ctx context.Context, buffers []*recordBuffer) error {
	steps := pipeline.Steps[*recordBuffer]{Begin: w.read, Work: w.deal, End: w.digest}
	// The first stripe is dealt alone, because it gives the tags that the CRCs of all others cover.
	err := pipeline.Run(ctx, buffers, 0, 1, steps)
	if err != nil || w.last != nil {
		return err
	}
	return pipeline.Run(ctx, buffers, 1, math.MaxInt64, steps)
}

// dealEnd pads the remainder and deals it. The padding can spill into one more stripe.
func (w *streamDealer) dealEnd() (format.Set, error) {
	spill := new(recordBuffer)
	defer spill.clear()
	buffers := []*recordBuffer{w.last, spill}
	first := w.lastStripe

	offset := first * format.StripeSize * int64(w.Parts)
	end := format.Pad(w.Parts, w.size, offset, w.last.payload)
	set, err := w.finish(first, end, func(stripe int64, width int) *stripeBuffer {
		return buffers[stripe-first].shape(w.dealer, width)
	})
	if err != nil {
		return format.Set{}, err
	}
	for stripe := first; stripe < set.Stripes(); stripe++ {
		if err := w.write(buffers[stripe-first], stripe); err != nil {
			return format.Set{}, err
		}
	}
	return set, nil
}

// writeHeaders writes the header at the end of every share, and then the one at its start.
func (w *streamDealer) writeHeaders(set format.Set) error {
	header := func(holder byte) []byte {
		return format.Share{Set: set, Holder: holder, Parts: set.Parts}.Header(w.tags[holder])
	}
	if err := w.writeEach(set.BinarySize(set.Parts)-format.HeaderSize, header); err != nil {
		return err
	}
	return w.writeEach(0, header)
}

// read fills the buffer with the next stripe of the salt and the secret. If the source ends, it
// makes the buffer w.last and stops the pipeline.
func (w *streamDealer) read(h *recordBuffer, stripe int64) error {
	if h.input == nil {
		h.input = make([]byte, format.StripeSize*w.Parts)
		h.shape(w.dealer, format.StripeSize)
	}
	n := 0
	if stripe == 0 {
		n = copy(h.input, w.salt)
	}
	// io.ReadFull reports a short read as ErrUnexpectedEOF. A source such as a truncated archive
	// returns that error too, and it must not be taken for the end of the secret.
	for n < len(h.input) {
		m, err := w.src.Read(h.input[n:])
		n += m
		w.size += int64(m)
		if err == io.EOF {
			h.payload = h.input[:n]
			w.last = h
			w.lastStripe = stripe
			return pipeline.ErrStop
		}
		if err != nil {
			return fmt.Errorf("reading the secret: %w", err)
		}
	}
	h.payload = h.input
	w.progress(w.size, 0)
	return nil
}

// deal computes and writes one full stripe of every share. Several calls run at once.
func (w *streamDealer) deal(h *recordBuffer, stripe int64) error {
	w.draw(h.stripeBuffer, entropy.FillFast)
	if err := w.extend(h.stripeBuffer); err != nil {
		return err
	}
	return w.write(h, stripe)
}

// digest adds a stripe to the digests. It is called in the order of the stripes.
func (w *streamDealer) digest(h *recordBuffer, _ int64) error {
	w.digests.Add(&h.hashes, format.OfPayload, format.OfTraces, format.OfRests)
	return nil
}

// write adds the CRCs to a stripe, and writes it to every share.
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

// writeEach writes to every holder's share at the same offset.
func (w *streamDealer) writeEach(at int64, bytesFor func(holder byte) []byte) error {
	for i, holder := range w.holders {
		if _, err := w.dst[i].WriteAt(bytesFor(holder), at); err != nil {
			return fmt.Errorf("holder %d's share: %w", holder, err)
		}
	}
	return nil
}
