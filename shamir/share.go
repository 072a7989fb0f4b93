package shamir

import (
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/sss/sss/internal/core/format"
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
type Share struct{ inner format.Share }

// NewShare assembles a trace from one part, or a whole share from set.Parts of
// them, each set.PartSize bytes long, or under a Rule that many for each time that
// the holder appears in it. It is there to rehearse with false shares;
// true ones come from [Split]. Parts too large for the text form are read only as
// needed, from several goroutines at once.
func NewShare(set Set, holder int, parts ...io.ReaderAt) (Share, error) {
	if err := errors.Join(set.Validate(), set.inner().ValidateMember(holder)); err != nil {
		return Share{}, err
	}
	if len(parts) != 1 && len(parts) != set.Parts {
		return Share{}, format.Errorf(ErrInvalid, "got %d parts: a trace has 1, and a share of this set %d", len(parts), set.Parts)
	}
	for j, part := range parts {
		if part == nil {
			return Share{}, format.Errorf(ErrInvalid, "part %d is nil", j)
		}
	}
	s := format.FromReaders(set.inner(), byte(holder), parts)
	if s.IsBinary() {
		return Share{s}, nil
	}
	s, err := s.Load()
	return Share{s}, err
}

// IsZero reports whether s holds nothing: it is the zero Share, or was cleared.
func (s Share) IsZero() bool { return s.inner.IsZero() }

// IsBinary reports whether s was read in the binary form, or has no other.
func (s Share) IsBinary() bool { return s.inner.IsBinary() }

// Set returns the set that s claims to be from.
func (s Share) Set() Set { return setOf(s.inner.Set) }

// Holder returns the holder number that s claims, from 1 to [MaxHolders].
func (s Share) Holder() int { return int(s.inner.Holder) }

// Kind returns whether s is a trace or a whole share.
func (s Share) Kind() Kind {
	if s.inner.Parts > 1 {
		return KindShare
	}
	return KindTrace
}

// Trace returns the first part of s. If s is in memory that is a copy, to be
// cleared separately; if s is in a file, nothing is read yet.
func (s Share) Trace() Share { return Share{s.inner.Trace()} }

// Part returns a reader of the raw bytes of part j, where part 0 is the trace.
// It is empty if s has no such part, and fails with [ErrDamaged] where s is.
func (s Share) Part(j int) *io.SectionReader { return s.inner.Part(j) }

// Clear overwrites what s holds in memory. That empties its copies too.
func (s Share) Clear() { s.inner.Clear() }

// String describes s without revealing it.
func (s Share) String() string {
	if s.IsZero() {
		return "empty share"
	}
	if set := s.inner.Set; set.HasRule() {
		return fmt.Sprintf("%s of holder %d of %d under a rule, set %s", s.Kind(), s.Holder(), set.Holders, Fingerprint(set.Fingerprint))
	}
	return fmt.Sprintf("%s of holder %d, %d-of-%d, set %s", s.Kind(), s.Holder(), s.Set().Threshold, s.Set().Holders, s.Set().Fingerprint)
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
