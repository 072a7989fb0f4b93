package shamir

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sss/sss/internal/crc32c"
)

// A binary share is a header, its stripes, and the header again. A stripe is
// each part's bytes followed by their CRC. See docs/format.md.
const (
	// As in PNG, the magic changes under every kind of text-mode transfer.
	binaryMagic     = "\x89sss\r\n\x1a\n"
	unfinishedMagic = "\x89sss unfinished"

	crcSize    = 4
	headerSize = 8 + 6 + 8 + digestSize + 2*crcSize
)

func stripeOffset(parts int, stripe int64) int64 {
	return headerSize + stripe*int64(parts)*(stripeSize+crcSize)
}

func binarySize(set Set, parts int) int64 {
	return 2*headerSize + int64(parts)*(set.PartSize+set.stripes()*crcSize)
}

func (s Share) header(tag uint32) []byte {
	b := append(make([]byte, 0, headerSize), binaryMagic...)
	b = append(b, formatVersion, byte(s.set.Threshold), byte(s.set.Holders), byte(s.set.Parts), s.holder, byte(s.parts))
	b = binary.BigEndian.AppendUint64(b, uint64(s.set.PartSize))
	b = binary.BigEndian.AppendUint32(append(b, s.set.Fingerprint[:]...), tag)
	return binary.BigEndian.AppendUint32(b, crc32c.Update(0, b))
}

// intactHeader reports whether b is a header, of any version, with a good CRC.
func intactHeader(b []byte) bool {
	return len(b) == headerSize && bytes.HasPrefix(b, []byte(binaryMagic)) &&
		binary.BigEndian.Uint32(b[headerSize-crcSize:]) == crc32c.Update(0, b[:headerSize-crcSize])
}

// parseHeader reads an intact header, into a share that has no body yet.
func parseHeader(b []byte) (Share, error) {
	if b[8] != formatVersion {
		return Share{}, errNewer(b[8])
	}
	s := Share{holder: b[12], parts: int(b[13]), set: Set{
		Scheme{Threshold: int(b[9]), Holders: int(b[10]), Parts: int(b[11])},
		int64(binary.BigEndian.Uint64(b[14:])),
		Fingerprint(b[22:]),
	}}
	return s, s.vetHeader()
}

// vetHeader rejects what passes its checksum but was never dealt by any sss.
func (s Share) vetHeader() error {
	err := s.set.Validate()
	if err == nil {
		err = validateHolder(s.Holder())
	}
	if err == nil && s.parts != 1 && s.parts != s.set.Parts {
		err = errors.New("it is neither a trace nor a whole share")
	}
	if err != nil {
		return errorf(ErrDamaged, "its header is impossible (%v)", err)
	}
	return nil
}

// tagOf returns a share's tag, given the first stripe of its trace. The tag tells
// one share's rows from another's. The fingerprint cannot, as it is known last.
func tagOf(firstRow []byte) uint32 { return crc32c.Update(0, firstRow) }

// rowCRC covers where a row belongs, so that one that is out of place, or left on
// the disk from an older share, counts as damage and not as a lie.
func rowCRC(row []byte, tag uint32, stripe int64, part int) uint32 {
	place := append(binary.BigEndian.AppendUint32(make([]byte, 0, 13), tag), byte(part))
	return crc32c.Update(crc32c.Update(0, binary.BigEndian.AppendUint64(place, uint64(stripe))), row)
}

func appendCRC(b, row []byte, tag uint32, stripe int64, part int) []byte {
	return binary.BigEndian.AppendUint32(b, rowCRC(row, tag, stripe, part))
}

// file is the store of a binary share.
type file struct {
	r      io.ReaderAt
	size   int64
	header []byte
	set    Set
	tag    uint32
	parts  int     // in the file, which a trace of it may not use
	flaws  []Range // in the two headers, or past the second
}

// span returns where a stripe of a part lies, with its CRC.
func (f *file) span(stripe int64, part int) Range {
	size := int64(f.set.width(stripe) + crcSize)
	start := stripeOffset(f.parts, stripe) + int64(part)*size
	return Range{start, start + size}
}

var errBadRow = errorf(ErrDamaged, "part of the share is missing or fails its checksum")

func (f *file) stripe(buf []byte, stripe int64, part int) ([]byte, error) {
	if n, err := f.r.ReadAt(buf, f.span(stripe, part).Start); n < len(buf) {
		return nil, errorf(ErrDamaged, "part of the share cannot be read (%v)", err)
	}
	row, crc := buf[:len(buf)-crcSize], buf[len(buf)-crcSize:]
	if binary.BigEndian.Uint32(crc) != rowCRC(row, f.tag, stripe, part) {
		return nil, errBadRow
	}
	return row, nil
}

// openBinary opens the share that has the given intact header. The header may claim
// any length, so nothing is allocated for it.
func openBinary(r io.ReaderAt, size int64, header []byte) (Share, error) {
	s, err := parseHeader(header)
	if err != nil {
		return Share{}, err
	}
	f := &file{r: r, size: size, header: header, set: s.set, tag: binary.BigEndian.Uint32(header[headerSize-2*crcSize:]), parts: s.parts}
	want := binarySize(s.set, s.parts)
	for _, at := range []int64{0, want - headerSize} {
		if at+headerSize > size || !bytes.Equal(readUpTo(r, at, headerSize), header) {
			f.flaws = append(f.flaws, Range{at, at + headerSize})
		}
	}
	if size > want {
		f.flaws = append(f.flaws, Range{want, size})
	}
	s.body = &body{f}
	return s, nil
}

// IsBinary reports whether s was read in the binary form, or has no other.
func (s Share) IsBinary() bool { return s.file() != nil || s.set.PartSize > maxTextPart }

func (s Share) file() *file {
	if s.body == nil {
		return nil
	}
	f, _ := s.store.(*file)
	return f
}

// stripesPresent returns how many leading stripes s has any of. It bounds the
// work that a header can ask for by the size of its file.
func (s Share) stripesPresent() int64 {
	if f := s.file(); f != nil {
		return min(s.set.stripes(), f.size/(int64(f.parts)*(stripeSize+crcSize))+1)
	}
	return s.set.stripes()
}

// WriteTo writes s in the binary form. Of a trace, it reads only the trace.
//
// Where s is damaged the copy is too, and the rest of it is still of use. In that
// case WriteTo writes all that it can, then returns [ErrDamaged].
func (s Share) WriteTo(w io.Writer) (n int64, err error) {
	if s.IsZero() {
		return 0, errZeroShare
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
	record := make([]byte, 0, s.parts*(s.set.width(0)+crcSize))
	defer func() { clear(buf); clear(record[:cap(record)]) }()

	var tag uint32
	if f := s.file(); f != nil {
		tag = f.tag
	} else if row, err := s.read(&buf, 0, 0); err == nil {
		tag = tagOf(row)
	}
	write(s.header(tag))
	for stripe := int64(0); stripe < s.stripesPresent() && err == nil; stripe++ {
		record = record[:0]
		for j := range s.parts {
			row, readErr := s.read(&buf, stripe, j)
			if readErr == nil {
				record = appendCRC(append(record, row...), row, tag, stripe, j)
				continue
			}
			if damage = readErr; !errors.Is(readErr, ErrDamaged) {
				return n, readErr
			}
			row = make([]byte, s.set.width(stripe))
			record = binary.BigEndian.AppendUint32(append(record, row...), ^rowCRC(row, tag, stripe, j))
		}
		write(record)
	}
	if s.stripesPresent() < s.set.stripes() {
		damage = errBadRow
	} else {
		write(s.header(tag))
	}
	if err != nil {
		return n, err
	}
	return n, damage
}

// MarshalBinary returns s in the binary form.
func (s Share) MarshalBinary() ([]byte, error) {
	var b bytes.Buffer
	if !s.IsZero() && s.file() == nil {
		b.Grow(int(min(binarySize(s.set, s.parts), 1<<30))) // growing would strew copies
	}
	if _, err := s.WriteTo(&b); err != nil {
		clear(b.Bytes())
		return nil, err
	}
	return b.Bytes(), nil
}

// UnmarshalBinary copies an intact binary share or trace into s. To make use of
// a damaged one, see [Read].
func (s *Share) UnmarshalBinary(data []byte) error {
	c, ok := readBinary("", bytes.NewReader(data), int64(len(data)))
	switch {
	case !ok:
		return errorf(ErrNotShare, "not a binary share")
	case c.Err != nil:
		return c.Err
	case len(c.Share.file().flaws) > 0:
		return errBadRow
	}
	loaded, err := c.Share.load() // with no flaws, data is as long as its header says
	if err == nil {
		*s = loaded
	}
	return err
}
