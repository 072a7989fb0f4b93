package shamir

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/term/termtext"
)

// MarshalText returns s as one line, without a newline. The line of its trace is
// a prefix of it, up to the colon. It fails with [ErrTooLarge] if the secret was
// much longer than [MaxTextSecret].
func (s Share) MarshalText() ([]byte, error) { return s.inner.Text() }

// UnmarshalText reads the one share or trace in text, in any form that [Parse]
// takes. It refuses one that needs mending, since it has no way to say so.
func (s *Share) UnmarshalText(text []byte) error {
	found, err := find.Reader{}.Read("text", bytes.NewReader(text), int64(len(text)))
	if err != nil {
		return err
	}
	all := find.Join(found).Items
	if len(all) == 0 {
		return format.Errorf(ErrNotShare, "not a share: a text share begins with %s", format.Marker)
	}
	switch c := all[0]; {
	case len(all) > 1:
		return format.Errorf(ErrInvalid, "the text holds %d shares, not one", len(all))
	case c.Err != nil:
		return c.Err
	case len(c.Mends) > 0:
		return format.Errorf(ErrDamaged, "the share has a typo: %s", mendsOf(c.Mends)[0])
	case c.Share.IsBinary():
		return format.Errorf(ErrNotShare, "not a text share, but a binary one")
	default:
		s.inner = c.Share
		return nil
	}
}

// WriteTo writes s in the binary form. Of a trace, it reads only the trace. A share
// under a Rule has no binary form, and gives [ErrInvalid].
//
// Where s is damaged the copy is too, and the rest of it is still of use. In that
// case WriteTo writes all that it can, then returns [ErrDamaged].
func (s Share) WriteTo(w io.Writer) (n int64, err error) { return s.inner.WriteTo(w) }

// MarshalBinary returns s in the binary form.
func (s Share) MarshalBinary() ([]byte, error) { return s.inner.Binary() }

// UnmarshalBinary copies an intact binary share or trace into s. To make use of
// a damaged one, see [Read].
func (s *Share) UnmarshalBinary(data []byte) error {
	loaded, err := format.ParseBinary(data)
	if err == nil {
		s.inner = loaded
	}
	return err
}

// A Range is the bytes of a file from Start up to, and not including, End.
type Range struct {
	Start int64 `json:"start"`
	End   int64 `json:"end"`
}

func (r Range) String() string { return fmt.Sprintf("%d-%d", r.Start, r.End-1) }

// Check reads s through. If any of it is damaged, it returns those bytes of its
// file and an [ErrDamaged]. An intact share may still be a lie: only a recovery
// can tell.
func (s Share) Check(ctx context.Context) ([]Range, error) {
	if s.IsZero() {
		return nil, format.ErrZeroShare
	}
	damage, err := s.inner.Check(ctx, nil)
	if len(damage) == 0 {
		return nil, err
	}
	ranges, text := describeDamage(s.inner, damage)
	return ranges, format.Errorf(ErrDamaged, "%s", text)
}

func describeDamage(s format.Share, damage format.Damage) (ranges []Range, text string) {
	words := make([]string, len(damage))
	for i, r := range damage {
		ranges, words[i] = append(ranges, Range(r)), Range(r).String()
	}
	text = "bytes " + termtext.List(words, 4) + " cannot be used"
	if size, want := s.FileSize(); size < want {
		return ranges, fmt.Sprintf("cut short, at %d of %d bytes; %s", size, want, text)
	} else if size > want {
		return ranges, fmt.Sprintf("%s longer than it should be; %s", termtext.Count(size-want, "byte"), text)
	}
	return ranges, "fails its checksums; " + text
}
