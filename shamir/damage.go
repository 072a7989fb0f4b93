package shamir

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/termtext"
)

// A Range is the bytes of a file from Start up to, and not including, End.
type Range struct {
	Start int64 `json:"start"`
	End   int64 `json:"end"`
}

func (r Range) String() string { return fmt.Sprintf("%d-%d", r.Start, r.End-1) }

// damage is the damaged ranges of one share, in order.
type damage []Range

func (d *damage) add(r Range) {
	if n := len(*d); n > 0 && (*d)[n-1].End >= r.Start {
		(*d)[n-1].End = max((*d)[n-1].End, r.End)
	} else {
		*d = append(*d, r)
	}
}

// span returns where a stripe of a part lies in the binary form of s.
func (s Share) span(stripe int64, part int) Range {
	if f := s.file(); f != nil {
		return f.span(stripe, part)
	}
	return (&file{set: s.set, parts: s.parts}).span(stripe, part)
}

// withFlaws adds the damage that is known without reading any stripe.
func (d damage) withFlaws(s Share) (all damage) {
	if f := s.file(); f != nil {
		d = slices.Concat(d, f.flaws)
		if want := binarySize(f.set, f.parts); f.size < want {
			d = append(d, Range{f.size, want})
		}
		slices.SortFunc(d, func(a, b Range) int { return cmp.Compare(a.Start, b.Start) })
	}
	for _, r := range d {
		all.add(r)
	}
	return all
}

// describe says what is the matter with s, given all of its damage.
func (d damage) describe(s Share) string {
	words := make([]string, len(d))
	for i, r := range d {
		words[i] = r.String()
	}
	text := "bytes " + termtext.List(words, 4) + " cannot be used"
	if f := s.file(); f != nil {
		if want := binarySize(f.set, f.parts); f.size < want {
			return fmt.Sprintf("cut short, at %d of %d bytes; %s", f.size, want, text)
		} else if f.size > want {
			return fmt.Sprintf("%s longer than it should be; %s", termtext.Count(f.size-want, "byte"), text)
		}
	}
	return "fails its checksums; " + text
}

// Check reads s through. If any of it is damaged, it returns those bytes of its
// file and an [ErrDamaged]. An intact share may still be a lie: only a recovery
// can tell.
func (s Share) Check(ctx context.Context) ([]Range, error) {
	if s.IsZero() {
		return nil, errZeroShare
	}
	var d damage
	var buf []byte
	defer func() { clear(buf) }()
	for stripe := range s.stripesPresent() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range s.parts {
			if _, err := s.read(&buf, stripe, j); err != nil {
				d.add(s.span(stripe, j))
			}
		}
	}
	if d = d.withFlaws(s); len(d) > 0 {
		return d, errorf(ErrDamaged, "%s", d.describe(s))
	}
	return nil, nil
}
