package format

import (
	"cmp"
	"context"
	"slices"
)

// A Range is the bytes of a file from Start up to, and not including, End.
type Range struct{ Start, End int64 }

// Damage is the damaged ranges of one share, in order.
type Damage []Range

// Add appends a range, which begins no sooner than the last.
func (d *Damage) Add(r Range) {
	if n := len(*d); n > 0 && (*d)[n-1].End >= r.Start {
		(*d)[n-1].End = max((*d)[n-1].End, r.End)
	} else {
		*d = append(*d, r)
	}
}

// Span returns where a stripe of a part lies in the binary form of s.
func (s Share) Span(stripe int64, part int) Range {
	return cmp.Or(s.file(), &file{set: s.Set, parts: s.Parts}).span(stripe, part)
}

// FileSize returns the length of the file that s was read from and what that should
// be, or zeros if there is no file.
func (s Share) FileSize() (size, want int64) {
	if f := s.file(); f != nil {
		return f.size, f.set.BinarySize(f.parts)
	}
	return 0, 0
}

// Flaws returns the damage d, with that which is known without reading any row.
func (s Share) Flaws(d Damage) (all Damage) {
	if f := s.file(); f != nil {
		d = slices.Concat(d, f.flaws)
		if size, want := s.FileSize(); size < want {
			d = append(d, Range{size, want})
		}
		slices.SortFunc(d, func(a, b Range) int { return cmp.Compare(a.Start, b.Start) })
	}
	for _, r := range d {
		all.Add(r)
	}
	return all
}

// Check reads s through, and returns all its damage. It fails only if ctx ends. Unless
// visit is nil, that gets each row, or nil for one that is unreadable.
func (s Share) Check(ctx context.Context, visit func(part int, row []byte)) (Damage, error) {
	var d Damage
	var buf []byte
	defer func() { clear(buf) }()
	for stripe := range s.StripesPresent() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range s.Parts {
			row, err := s.Row(&buf, stripe, j)
			if err != nil {
				d.Add(s.Span(stripe, j))
			}
			if visit != nil {
				visit(j, row)
			}
		}
	}
	return s.Flaws(d), nil
}
