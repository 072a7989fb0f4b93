package find

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/term/termtext"
)

// A mixedFile may be several run together, as by cat, and some of them a liar's. So
// every valid header in it counts, and whatever intact rows do not account for is
// searched for text.
type mixedFile struct {
	Reader
	source Source
	r      io.ReaderAt
	size   int64

	found    []Item
	searched int64 // the end of what is accounted for
}

// A mark is a header with a good CRC, or the magic of a sealed stream.
type mark struct {
	at    int64
	bytes []byte
}

func (m mark) isStream() bool { return len(m.bytes) == len(StreamMagic) }

// markAt returns the bytes of the mark at an offset, or nil.
func (f *mixedFile) markAt(at int64) []byte {
	b := format.ReadUpTo(f.r, max(at, 0), max(0, min(format.HeaderSize, f.size-at)))
	if format.IntactHeader(b) {
		return b
	}
	if bytes.HasPrefix(b, []byte(StreamMagic)) && f.Opener != nil {
		return []byte(StreamMagic)
	}
	clear(b)
	return nil
}

// marks returns them all, in order. It compares eight bytes at a time, so that no
// branch depends on one byte of a share.
func (f *mixedFile) marks() (found []mark, err error) {
	try := func(at int64) {
		if b := f.markAt(at); b != nil && at >= 0 && (found == nil || found[len(found)-1].at < at) {
			found = append(found, mark{at, b})
		}
	}
	header, stream := binary.BigEndian.Uint64([]byte(format.BinaryMagic)), binary.BigEndian.Uint64([]byte(StreamMagic))
	var recent uint64
	chunk := make([]byte, min(f.size, 64<<10))
	defer clear(chunk)
	try(0) // both ends, even if a bad sector spoils their chunk
	for at := int64(0); at < f.size; at += int64(len(chunk)) {
		n, _ := f.r.ReadAt(chunk[:min(int64(len(chunk)), f.size-at)], at)
		for i, c := range chunk[:n] {
			if recent = recent<<8 | uint64(c); recent == header || recent == stream {
				try(at + int64(i) - 7)
			}
		}
		if len(found) > 2*MaxItems {
			return nil, TooManyError(f.source.String(), MaxItems)
		}
	}
	try(f.size - format.HeaderSize)
	return found, nil
}

// length returns how long the header says that its share is, or 0 if it is unusable.
func (h mark) length() int64 {
	if s, err := format.ParseHeader(h.bytes); err == nil {
		return s.Set.BinarySize(s.Parts)
	}
	return 0
}

// begins reports whether the first row of the header's share follows it.
func (h mark) begins(r io.ReaderAt, size int64) bool {
	s, err := format.OpenBinary(io.NewSectionReader(r, h.at, size-h.at), size-h.at, h.bytes)
	if err != nil {
		return true
	}
	var buf []byte
	_, err = s.Row(&buf, 0, 0)
	clear(buf)
	return err == nil
}

// An extent is where a share lies, as far as its headers tell.
type extent struct {
	format.Range
	mark
}

// extents pairs the headers up. No share reaches past another's header, so the time
// to read them all is linear.
func extents(r io.ReaderAt, size int64, headers []mark) (all []extent) {
	twins := func(i int) bool {
		return i+1 < len(headers) && !headers[i].isStream() && bytes.Equal(headers[i].bytes, headers[i+1].bytes)
	}
	frames := func(i int) bool {
		return twins(i) && headers[i+1].at+format.HeaderSize-headers[i].at == headers[i].length()
	}
	var free int64 // where the last header ended
	for i := 0; i < len(headers); i++ {
		h, next := headers[i], size
		if i+1 < len(headers) {
			next = headers[i+1].at
		}
		end := h.at + format.HeaderSize
		switch {
		case h.isStream():
			all, end = append(all, extent{format.Range{Start: h.at, End: next}, h}), next
		case frames(i), twins(i) && !frames(i+1):
			all, end, i = append(all, extent{format.Range{Start: h.at, End: next + format.HeaderSize}, h}), next+format.HeaderSize, i+1
		case h.at > free && (end == size || end-h.length() >= free) && !h.begins(r, next):
			all = append(all, extent{format.Range{Start: max(free, end-h.length()), End: end}, h})
		default:
			all = append(all, extent{format.Range{Start: h.at, End: max(end, min(next, h.at+h.length()))}, h})
		}
		free = end
	}
	if len(all) == 1 && all[0].Start == 0 {
		all[0].End = size // what follows a lone share is damage to it
	}
	return all
}

// extentWork is the steps that it takes to open a binary share or a sealed stream, of any size.
const extentWork = 100_000

// read returns the binary shares, and the text shares between them and in their
// damaged parts.
func (f *mixedFile) read(marks []mark) ([]Item, error) {
	var covered int64 // the end of the last share
	noteStray := func(to int64) {
		n, last := to-covered, f.found[max(0, len(f.found)-1):]
		if n > int64(len("\r\n")) && !slices.ContainsFunc(last, func(c Item) bool { return !c.IsOther() && !c.Share.IsBinary() }) {
			f.found = append(f.found, notShare(f.sourceAt(covered), "%s beside the binary shares", termtext.Count(n, "byte")))
		}
	}
	for _, e := range extents(f.r, f.size, marks) {
		if !f.Allowance.KeepItem() || !f.Allowance.Spend(extentWork) {
			return nil, allowance.ErrSpent
		}
		shares, intact := f.open(e)
		at, adjoins := len(f.found), e.Start <= f.searched
		for _, r := range intact {
			if err := f.searchUpTo(e.Start + r.Start); err != nil {
				return nil, err
			}
			f.searched = e.Start + r.End
		}
		if noteStray(e.Start); !adjoins {
			at = len(f.found)
		}
		f.found, covered = slices.Insert(f.found, at, shares...), e.End
	}
	err := f.searchUpTo(f.size)
	noteStray(f.size)
	return f.found, err
}

func (f *mixedFile) sourceAt(offset int64) Source {
	source := f.source
	source.Offset += offset
	return source
}

// open returns what an extent holds, and the ranges of it that this accounts for.
func (f *mixedFile) open(e extent) (found []Item, intact []format.Range) {
	size := e.End - e.Start
	c, r := Item{Source: f.sourceAt(e.Start)}, io.NewSectionReader(f.r, e.Start, size)
	switch {
	case e.isStream():
		return f.openStream(c.Source, r)
	case string(format.ReadUpTo(r, 0, int64(len(format.UnfinishedMagic)))) == format.UnfinishedMagic:
		c.Err = errUnfinished
	default:
		c.Share, c.Err = format.OpenBinary(r, size, e.bytes)
	}
	if c.Err != nil {
		return []Item{c}, nil
	}
	damage, _ := c.Share.Check(context.Background(), nil)
	var from int64
	for _, d := range append(damage, format.Range{Start: size}) {
		if to := min(d.Start, size); from < to {
			intact = append(intact, format.Range{Start: from, End: to})
		}
		from = d.End
	}
	return []Item{c}, intact
}

func (f *mixedFile) openStream(source Source, sealed *io.SectionReader) (found []Item, intact []format.Range) {
	s, err := f.Opener.OpenStream(sealed, sealed.Size())
	if err != nil {
		return []Item{{Source: source, Err: err}}, nil
	}
	end := trim(s)
	if found, err = f.unsealed().readWhole(source, s, s.Size()); err != nil {
		return []Item{{Source: source, Err: format.Mark(err, format.ErrDamaged)}}, nil
	}
	buf := make([]byte, 64<<10)
	defer clear(buf)
	if _, err := io.CopyBuffer(struct{ io.Writer }{io.Discard}, io.NewSectionReader(s, 0, s.Size()), buf); err == nil {
		intact = []format.Range{{End: end}}
	}
	return found, intact
}

// searchUpTo adds the text shares between f.searched and the end.
func (f *mixedFile) searchUpTo(end int64) error {
	const (
		shortest = 48 // a share has more characters than this that others cannot know
		// A liar can make the CRC of a row cover the start of a share, which is public.
		reach         = 1 << 10
		step, overlap = 16 << 20, 4 << 20
	)
	for at, to := f.searched, int64(0); at+shortest < end && to < end; at += step {
		from := max(0, at-reach)
		to = min(end, at+step+overlap)
		inside, err := f.readText(f.sourceAt(from), io.NewSectionReader(f.r, from, to-from), to-from)
		if errors.Is(err, format.ErrTooLarge) {
			return err
		}
		if f.found = append(f.found, certain(inside)...); len(f.found) > MaxItems {
			return TooManyError(f.source.String(), MaxItems)
		}
	}
	return nil
}
