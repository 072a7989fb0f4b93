package format

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// A Share is what one holder was dealt, or just its trace. Copies refer to the same
// bytes, in memory or in a file.
type Share struct {
	Set    Set
	Holder byte
	Parts  int // 1 for a trace, Set.Parts for a whole share
	// The bytes are behind two pointers so that they are never printed. Package fmt prints an
	// unexported field by reflection, and follows at most one pointer.
	*body
}

type body struct{ store store }

// A store holds the parts of a share, and is safe for concurrent reading.
type store interface {
	// stripe returns one stripe of one part, either its own bytes or a prefix of
	// buf. Unless the store is a *memory, buf has the stripe's width plus CRCSize.
	stripe(buf []byte, stripe int64, part int) ([]byte, error)
}

// memory is a store with one slice per part.
type memory struct {
	parts   [][]byte
	cleared bool
}

func (m *memory) stripe(_ []byte, stripe int64, part int) ([]byte, error) {
	if m.cleared {
		return nil, ErrZeroShare
	}
	row := m.parts[part][stripe*StripeSize:]
	return row[:min(len(row), StripeSize)], nil
}

// InMemory returns the share that has the given slices as its parts. It does not copy them.
func InMemory(set Set, holder byte, parts [][]byte) Share {
	return Share{Set: set, Holder: holder, Parts: len(parts), body: &body{&memory{parts: parts}}}
}

// readers is a store with one reader per part.
type readers struct{ parts []io.ReaderAt }

func (r *readers) stripe(buf []byte, stripe int64, part int) ([]byte, error) {
	buf = buf[:len(buf)-CRCSize]
	if n, err := r.parts[part].ReadAt(buf, stripe*StripeSize); n < len(buf) {
		if err == nil || errors.Is(err, io.EOF) {
			err = Errorf(ErrDamaged, "part %d is shorter than its set says", part)
		}
		return nil, err
	}
	return buf, nil
}

// FromReaders returns a share whose parts are read as they are needed.
func FromReaders(set Set, holder byte, parts []io.ReaderAt) Share {
	return Share{Set: set, Holder: holder, Parts: len(parts), body: &body{&readers{slices.Clone(parts)}}}
}

// IsZero reports whether s holds nothing: it is the zero Share, or was cleared.
func (s Share) IsZero() bool {
	if s.body == nil {
		return true
	}
	m, ok := s.store.(*memory)
	return ok && m.cleared
}

// PartSize returns the length of each part of s. It needs only the set and the holder.
func (s Share) PartSize() int64 { return s.Set.PartSize * int64(s.Set.Leaves(s.Holder)) }

// striping returns a set whose stripes are those in which [Share.Row] gives the parts of s.
func (s Share) striping() Set { return Set{PartSize: s.PartSize()} }

// Trace returns the first part of s. If s is in memory that is a copy, to be
// cleared separately; if s is in a file, nothing is read yet.
func (s Share) Trace() Share {
	if s.IsZero() {
		return Share{}
	}
	if m, ok := s.store.(*memory); ok {
		return InMemory(s.Set, s.Holder, [][]byte{bytes.Clone(m.parts[0])})
	}
	s.Parts = 1
	return s
}

// Part returns a reader of the raw bytes of part j, where part 0 is the trace.
// It is empty if s has no such part, and fails with [ErrDamaged] where s is.
func (s Share) Part(j int) *io.SectionReader {
	size := s.PartSize()
	if s.IsZero() || j < 0 || j >= s.Parts {
		size = 0
	}
	return io.NewSectionReader(partReader{s, j}, 0, size)
}

type partReader struct {
	share Share
	part  int
}

// ReadAt is only called within the part's bounds.
func (r partReader) ReadAt(p []byte, off int64) (n int, err error) {
	var buf []byte
	defer func() { clear(buf[:cap(buf)]) }()
	for n < len(p) {
		at := off + int64(n)
		row, err := r.share.Row(&buf, at/StripeSize, r.part)
		if err != nil {
			return n, err
		}
		n += copy(p[n:], row[at%StripeSize:])
	}
	return n, nil
}

// Row returns one stripe of one part. Unless s is in memory, it reads into *buf, which it allocates
// if that is nil. The result is then valid until buf is used again.
func (s Share) Row(buf *[]byte, stripe int64, part int) ([]byte, error) {
	if m, ok := s.store.(*memory); ok {
		return m.stripe(nil, stripe, part)
	}
	if f := s.file(); f != nil && f.span(stripe, part).End > f.size {
		return nil, ErrBadRow // This comes first, so that a file with only a header costs no buffer.
	}
	if *buf == nil {
		*buf = make([]byte, s.striping().Width(0)+CRCSize)
	}
	return s.store.stripe((*buf)[:s.striping().Width(stripe)+CRCSize], stripe, part)
}

// Load returns a copy of s in memory.
func (s Share) Load() (Share, error) {
	parts := make([][]byte, s.Parts)
	loaded := InMemory(s.Set, s.Holder, parts)
	for j := range parts {
		parts[j] = make([]byte, s.PartSize())
		if _, err := (partReader{s, j}).ReadAt(parts[j], 0); err != nil {
			loaded.Clear()
			return Share{}, err
		}
	}
	return loaded, nil
}

// Clear overwrites what s holds in memory. That empties its copies too.
func (s Share) Clear() {
	if s.body == nil {
		return
	}
	if m, ok := s.store.(*memory); ok {
		for _, part := range m.parts {
			clear(part)
		}
		m.cleared = true
	}
}
