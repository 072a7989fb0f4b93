package shamir

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log/slog"
)

// A Kind tells a trace from a whole share.
type Kind string

// The kinds of [Share].
const (
	KindTrace Kind = "trace"
	KindShare Kind = "share"
)

// A Share is what one holder was dealt, or just its trace. Copies of a Share
// refer to the same bytes, which live in memory or in the file they were read
// from.
//
// Printing a Share, or logging it with log/slog, only describes it. Marshalling
// reveals it, and that includes encoding/json on a value that holds one.
type Share struct {
	set    Set
	holder byte
	parts  int // 1 for a trace, set.Parts for a whole share
	// Package fmt cannot call Format on an unexported field, and prints it by
	// reflection instead. It follows at most one pointer, and here are two.
	*body
}

type body struct{ store store }

// A store holds the parts of a share, and is safe for concurrent reading.
type store interface {
	// stripe returns one stripe of one part, either its own bytes or a prefix of
	// buf. Unless the store is a *memory, buf has the stripe's width plus crcSize.
	stripe(buf []byte, stripe int64, part int) ([]byte, error)
}

// memory is a store with one slice per part.
type memory struct {
	parts   [][]byte
	cleared bool
}

func (m *memory) stripe(_ []byte, stripe int64, part int) ([]byte, error) {
	if m.cleared {
		return nil, errZeroShare
	}
	row := m.parts[part][stripe*stripeSize:]
	return row[:min(len(row), stripeSize)], nil
}

func inMemory(set Set, holder byte, parts [][]byte) Share {
	return Share{set, holder, len(parts), &body{&memory{parts: parts}}}
}

// readers is a store with one reader per part.
type readers struct{ parts []io.ReaderAt }

func (r *readers) stripe(buf []byte, stripe int64, part int) ([]byte, error) {
	buf = buf[:len(buf)-crcSize]
	if n, err := r.parts[part].ReadAt(buf, stripe*stripeSize); n < len(buf) {
		if err == nil || errors.Is(err, io.EOF) {
			err = errorf(ErrDamaged, "part %d is shorter than its set says", part)
		}
		return nil, err
	}
	return buf, nil
}

// NewShare assembles a trace from one part, or a whole share from set.Parts of
// them, each set.PartSize bytes long. It is there to rehearse with false shares;
// true ones come from [Split]. Parts too large for the text form are read only as
// needed, from several goroutines at once.
func NewShare(set Set, holder int, parts ...io.ReaderAt) (Share, error) {
	if err := errors.Join(set.Validate(), validateHolder(holder)); err != nil {
		return Share{}, err
	}
	if len(parts) != 1 && len(parts) != set.Parts {
		return Share{}, errorf(ErrInvalid, "got %d parts: a trace has 1, and a share of this set %d", len(parts), set.Parts)
	}
	for j, part := range parts {
		if part == nil {
			return Share{}, errorf(ErrInvalid, "part %d is nil", j)
		}
	}
	s := Share{set, byte(holder), len(parts), &body{&readers{append([]io.ReaderAt(nil), parts...)}}}
	if set.PartSize > maxTextPart {
		return s, nil
	}
	return s.load()
}

func validateHolder(holder int) error {
	if holder < 1 || holder > MaxHolders {
		return errorf(ErrInvalid, "there is no holder %d: holders are numbered 1 to %d", holder, MaxHolders)
	}
	return nil
}

// IsZero reports whether s holds nothing: it is the zero Share, or was cleared.
func (s Share) IsZero() bool {
	if s.body == nil {
		return true
	}
	m, ok := s.store.(*memory)
	return ok && m.cleared
}

// Set returns the set that s claims to be from.
func (s Share) Set() Set { return s.set }

// Holder returns the holder number that s claims, from 1 to [MaxHolders].
func (s Share) Holder() int { return int(s.holder) }

// Kind returns whether s is a trace or a whole share.
func (s Share) Kind() Kind {
	if s.parts > 1 {
		return KindShare
	}
	return KindTrace
}

// Trace returns the first part of s. If s is in memory that is a copy, to be
// cleared separately; if s is in a file, nothing is read yet.
func (s Share) Trace() Share {
	if s.IsZero() {
		return Share{}
	}
	if m, ok := s.store.(*memory); ok {
		return inMemory(s.set, s.holder, [][]byte{bytes.Clone(m.parts[0])})
	}
	s.parts = 1
	return s
}

// Part returns a reader of the raw bytes of part j, where part 0 is the trace.
// It is empty if s has no such part, and fails with [ErrDamaged] where s is.
func (s Share) Part(j int) *io.SectionReader {
	size := s.set.PartSize
	if s.IsZero() || j < 0 || j >= s.parts {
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
		row, err := r.share.read(&buf, at/stripeSize, r.part)
		if err != nil {
			return n, err
		}
		n += copy(p[n:], row[at%stripeSize:])
	}
	return n, nil
}

// read returns one stripe of one part. It allocates *buf if it needs one.
func (s Share) read(buf *[]byte, stripe int64, part int) ([]byte, error) {
	if m, ok := s.store.(*memory); ok {
		return m.stripe(nil, stripe, part)
	}
	if f := s.file(); f != nil && f.span(stripe, part).End > f.size {
		return nil, errBadRow // before a mere header can cost a buffer
	}
	if *buf == nil {
		*buf = make([]byte, s.set.width(0)+crcSize)
	}
	return s.store.stripe((*buf)[:s.set.width(stripe)+crcSize], stripe, part)
}

// load returns a copy of s in memory.
func (s Share) load() (Share, error) {
	parts := make([][]byte, s.parts)
	loaded := inMemory(s.set, s.holder, parts)
	for j := range parts {
		parts[j] = make([]byte, s.set.PartSize)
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

// String describes s without revealing it.
func (s Share) String() string {
	if s.IsZero() {
		return "empty share"
	}
	return fmt.Sprintf("%s of holder %d, %d-of-%d, set %s", s.Kind(), s.holder, s.set.Threshold, s.set.Holders, s.set.Fingerprint)
}

// Format prints [Share.String], whatever the verb.
func (s Share) Format(f fmt.State, _ rune) { io.WriteString(f, s.String()) }

// LogValue implements [slog.LogValuer] with [Share.String].
func (s Share) LogValue() slog.Value { return slog.StringValue(s.String()) }

// Shares is a list of shares that is as safe to log as one share.
type Shares []Share

// LogValue implements [slog.LogValuer].
func (list Shares) LogValue() slog.Value { return slog.StringValue(fmt.Sprint([]Share(list))) }

// Clear clears each share.
func (list Shares) Clear() {
	for _, s := range list {
		s.Clear()
	}
}
