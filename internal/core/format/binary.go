package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sss/sss/internal/enc/crc32c"
)

// A binary share is a header, its stripes, and the header again. A stripe is
// each part's bytes followed by their CRC. See docs/format.md.
const (
	// As in PNG, the magic changes under every kind of text-mode transfer.
	BinaryMagic     = "\x89sss\r\n\x1a\n"
	UnfinishedMagic = "\x89sss unfinished"

	CRCSize    = 4
	HeaderSize = 8 + 6 + 8 + DigestSize + 2*CRCSize
)

// StripeOffset returns where a stripe begins in a binary share.
func StripeOffset(parts int, stripe int64) int64 {
	return HeaderSize + stripe*int64(parts)*(StripeSize+CRCSize)
}

// BinarySize returns the length of a binary share with the given parts.
func (set Set) BinarySize(parts int) int64 {
	return 2*HeaderSize + int64(parts)*(set.PartSize+set.Stripes()*CRCSize)
}

// Header returns the header of s in the binary form.
func (s Share) Header(tag uint32) []byte {
	b := append(make([]byte, 0, HeaderSize), BinaryMagic...)
	b = append(b, s.Set.Version, byte(s.Set.Threshold), byte(s.Set.Holders), byte(s.Set.Parts), s.Holder, byte(s.Parts))
	b = binary.BigEndian.AppendUint64(b, uint64(s.Set.PartSize))
	b = binary.BigEndian.AppendUint32(append(b, s.Set.Fingerprint[:]...), tag)
	return binary.BigEndian.AppendUint32(b, crc32c.Update(0, b))
}

// IntactHeader reports whether b is a header, of any version, with a good CRC.
func IntactHeader(b []byte) bool {
	return len(b) == HeaderSize && bytes.HasPrefix(b, []byte(BinaryMagic)) &&
		binary.BigEndian.Uint32(b[HeaderSize-CRCSize:]) == crc32c.Update(0, b[:HeaderSize-CRCSize])
}

// ParseHeader reads an intact header, into a share that has no body yet.
func ParseHeader(b []byte) (Share, error) {
	if !Known(b[8]) {
		return Share{}, NewerError(b[8])
	}
	s := Share{Holder: b[12], Parts: int(b[13]), Set: Set{
		Scheme{Threshold: int(b[9]), Holders: int(b[10]), Parts: int(b[11])},
		b[8],
		int64(binary.BigEndian.Uint64(b[14:])),
		Fingerprint(b[22:]),
	}}
	return s, s.validate()
}

// validate rejects what passes its checksum but was never dealt by any sss.
func (s Share) validate() error {
	err := s.Set.Validate()
	if err == nil {
		err = ValidateHolder(int(s.Holder))
	}
	if err == nil && s.Parts != 1 && s.Parts != s.Set.Parts {
		err = errors.New("it is neither a trace nor a whole share")
	}
	if err != nil {
		return Errorf(ErrDamaged, "its header is impossible (%v)", err)
	}
	return nil
}

// Tag returns a share's tag, given the first stripe of its trace. The tag tells
// one share's rows from another's. The fingerprint cannot, as it is known last.
func Tag(firstRow []byte) uint32 { return crc32c.Update(0, firstRow) }

// rowCRC covers where a row belongs, so that one that is out of place, or left on
// the disk from an older share, counts as damage and not as a lie.
func rowCRC(row []byte, tag uint32, stripe int64, part int) uint32 {
	place := append(binary.BigEndian.AppendUint32(make([]byte, 0, 13), tag), byte(part))
	return crc32c.Update(crc32c.Update(0, binary.BigEndian.AppendUint64(place, uint64(stripe))), row)
}

// AppendCRC appends the CRC of a row to b.
func AppendCRC(b, row []byte, tag uint32, stripe int64, part int) []byte {
	return binary.BigEndian.AppendUint32(b, rowCRC(row, tag, stripe, part))
}

// file is the store of a binary share.
type file struct {
	r     io.ReaderAt
	size  int64
	set   Set
	tag   uint32
	parts int     // in the file, which a trace of it may not use
	flaws []Range // in the two headers, or past the second
}

// span returns where a stripe of a part lies, with its CRC.
func (f *file) span(stripe int64, part int) Range {
	size := int64(f.set.Width(stripe) + CRCSize)
	start := StripeOffset(f.parts, stripe) + int64(part)*size
	return Range{start, start + size}
}

// ErrBadRow is the error for a row that cannot be used.
var ErrBadRow = Errorf(ErrDamaged, "part of the share is missing or fails its checksum")

func (f *file) stripe(buf []byte, stripe int64, part int) ([]byte, error) {
	if n, err := f.r.ReadAt(buf, f.span(stripe, part).Start); n < len(buf) {
		return nil, Errorf(ErrDamaged, "part of the share cannot be read (%v)", err)
	}
	row, crc := buf[:len(buf)-CRCSize], buf[len(buf)-CRCSize:]
	if binary.BigEndian.Uint32(crc) != rowCRC(row, f.tag, stripe, part) {
		return nil, ErrBadRow
	}
	return row, nil
}

// OpenBinary opens the share that has the given intact header. The header may claim
// any length, so nothing is allocated for it.
func OpenBinary(r io.ReaderAt, size int64, header []byte) (Share, error) {
	s, err := ParseHeader(header)
	if err != nil {
		return Share{}, err
	}
	f := &file{r: r, size: size, set: s.Set, tag: binary.BigEndian.Uint32(header[HeaderSize-2*CRCSize:]), parts: s.Parts}
	want := s.Set.BinarySize(s.Parts)
	for _, at := range []int64{0, want - HeaderSize} {
		if at+HeaderSize > size || !bytes.Equal(ReadUpTo(r, at, HeaderSize), header) {
			f.flaws = append(f.flaws, Range{at, at + HeaderSize})
		}
	}
	if size > want {
		f.flaws = append(f.flaws, Range{want, size})
	}
	s.body = &body{f}
	return s, nil
}

// IsBinary reports whether s was read in the binary form, or has no other.
func (s Share) IsBinary() bool { return s.file() != nil || s.Set.PartSize > MaxTextPart }

func (s Share) file() *file {
	if s.body == nil {
		return nil
	}
	f, _ := s.store.(*file)
	return f
}

// StripesPresent returns how many leading stripes s has any of. It bounds the
// work that a header can ask for by the size of its file.
func (s Share) StripesPresent() int64 {
	if f := s.file(); f != nil {
		return min(s.Set.Stripes(), f.size/(int64(f.parts)*(StripeSize+CRCSize))+1)
	}
	return s.Set.Stripes()
}

// WriteTo writes s in the binary form. Of a trace, it reads only the trace.
//
// Where s is damaged the copy is too, and the rest of it is still of use. In that
// case WriteTo writes all that it can, then returns [ErrDamaged].
func (s Share) WriteTo(w io.Writer) (n int64, err error) {
	if s.IsZero() {
		return 0, ErrZeroShare
	}
	write := func(b []byte) {
		if err == nil {
			var m int
			m, err = w.Write(b)
			n += int64(m)
		}
	}
	var buf []byte
	var damage error
	record := make([]byte, 0, s.Parts*(s.Set.Width(0)+CRCSize))
	defer func() { clear(buf); clear(record[:cap(record)]) }()

	var tag uint32
	if f := s.file(); f != nil {
		tag = f.tag
	} else if row, err := s.Row(&buf, 0, 0); err == nil {
		tag = Tag(row)
	}
	write(s.Header(tag))
	for stripe := int64(0); stripe < s.StripesPresent() && err == nil; stripe++ {
		record = record[:0]
		for j := range s.Parts {
			row, readErr := s.Row(&buf, stripe, j)
			if readErr == nil {
				record = AppendCRC(append(record, row...), row, tag, stripe, j)
				continue
			}
			if damage = readErr; !errors.Is(readErr, ErrDamaged) {
				return n, readErr
			}
			row = make([]byte, s.Set.Width(stripe))
			record = binary.BigEndian.AppendUint32(append(record, row...), ^rowCRC(row, tag, stripe, j))
		}
		write(record)
	}
	if s.StripesPresent() < s.Set.Stripes() {
		damage = ErrBadRow
	} else {
		write(s.Header(tag))
	}
	if err != nil {
		return n, err
	}
	return n, damage
}

// Binary returns s in the binary form.
func (s Share) Binary() ([]byte, error) {
	var b bytes.Buffer
	if !s.IsZero() && s.file() == nil {
		b.Grow(int(min(s.Set.BinarySize(s.Parts), 1<<30))) // growing would strew copies
	}
	if _, err := s.WriteTo(&b); err != nil {
		clear(b.Bytes())
		return nil, err
	}
	return b.Bytes(), nil
}

// ReadUpTo returns as many of the size bytes at an offset as can be read.
func ReadUpTo(r io.ReaderAt, at, size int64) []byte {
	b := make([]byte, size)
	n, _ := r.ReadAt(b, at)
	return b[:n]
}

// ParseBinary returns a copy of the intact binary share that data is.
func ParseBinary(data []byte) (Share, error) {
	header := data[:min(len(data), HeaderSize)]
	if !IntactHeader(header) {
		if header = data[len(data)-len(header):]; !IntactHeader(header) {
			return Share{}, Errorf(ErrNotShare, "not a binary share")
		}
	}
	s, err := OpenBinary(bytes.NewReader(data), int64(len(data)), header)
	if err != nil {
		return Share{}, err
	} else if len(s.Flaws(nil)) > 0 {
		return Share{}, ErrBadRow
	}
	return s.Load() // with no flaws, data is as long as its header says
}
