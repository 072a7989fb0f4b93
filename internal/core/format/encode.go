package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// WriteTo writes s in the binary form. If s is a trace, it reads only the trace.
//
// Where s is damaged the copy is damaged too, and the other rows are still of use. In that case
// WriteTo writes all that it can, and then returns [ErrDamaged].
func (s Share) WriteTo(w io.Writer) (int64, error) {
	if s.IsZero() {
		return 0, ErrZeroShare
	}
	if s.Set.HasRule() {
		return 0, ErrTextOnly
	}
	e := &encoder{share: s, w: w, record: make([]byte, 0, s.Parts*(s.Set.Width(0)+CRCSize))}
	defer e.clear()
	err := e.encode()
	return e.written, err
}

// An encoder writes one share in the binary form.
type encoder struct {
	share Share
	w     io.Writer
	tag   uint32

	buf    []byte // for reading a row
	record []byte // one stripe, as it is written

	written int64
	damage  error // the error of the last row that was damaged
}

func (e *encoder) clear() {
	clear(e.buf)
	clear(e.record[:cap(e.record)])
}

func (e *encoder) write(b []byte) error {
	n, err := e.w.Write(b)
	e.written += int64(n)
	return err
}

func (e *encoder) encode() error {
	s := e.share
	if f := s.file(); f != nil {
		e.tag = f.tag
	} else if row, err := s.Row(&e.buf, 0, 0); err == nil {
		e.tag = Tag(row)
	}
	header := s.Header(e.tag)
	if err := e.write(header); err != nil {
		return err
	}
	for stripe := range s.StripesPresent() {
		if err := e.encodeStripe(stripe); err != nil {
			return err
		}
	}
	if s.StripesPresent() < s.Set.Stripes() {
		return ErrBadRow // The share is cut short, and so is the copy.
	}
	if err := e.write(header); err != nil {
		return err
	}
	return e.damage
}

func (e *encoder) encodeStripe(stripe int64) error {
	s := e.share
	e.record = e.record[:0]
	for j := range s.Parts {
		row, err := s.Row(&e.buf, stripe, j)
		switch {
		case err == nil:
			e.record = append(e.record, row...)
			e.record = AppendCRC(e.record, row, e.tag, stripe, j)
		case errors.Is(err, ErrDamaged):
			// Zeros under a wrong CRC keep the row damaged, so that it cannot be taken for a lie.
			e.damage = err
			zeros := make([]byte, s.Set.Width(stripe))
			e.record = append(e.record, zeros...)
			e.record = binary.BigEndian.AppendUint32(e.record, ^rowCRC(zeros, e.tag, stripe, j))
		default:
			return err
		}
	}
	return e.write(e.record)
}

// Binary returns s in the binary form.
func (s Share) Binary() ([]byte, error) {
	var b bytes.Buffer
	if !s.IsZero() && s.file() == nil {
		// Growing the buffer later would leave copies of the share in freed memory. The size that
		// the header of a file claims is not trusted for this.
		b.Grow(int(min(s.Set.BinarySize(s.Parts), 1<<30)))
	}
	if _, err := s.WriteTo(&b); err != nil {
		clear(b.Bytes())
		return nil, err
	}
	return b.Bytes(), nil
}
