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

// Add appends a range, or extends the last one if the two touch. r must not begin before the last.
func (d *Damage) Add(r Range) {
	if len(*d) > 0 {
		last := &(*d)[len(*d)-1]
		if r.Start <= last.End {
			last.End = max(last.End, r.End)
			return
		}
	}
	*d = append(*d, r)
}

// Span returns where one row and its CRC lie in the binary form of s.
func (s Share) Span(stripe int64, part int) Range {
	f := s.file()
	if f == nil {
		f = &file{set: s.Set, parts: s.Parts}
	}
	return f.span(stripe, part)
}

// FileSize returns the length of the file that s was read from and what that should
// be, or zeros if there is no file.
func (s Share) FileSize() (size, want int64) {
	if f := s.file(); f != nil {
		return f.size, f.set.BinarySize(f.parts)
	}
	return 0, 0
}

// Flaws returns d merged with the damage that is known without reading a row: a bad header, or a
// file of the wrong length.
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

// Check reads all of s, and returns its damage. It fails only if ctx ends. If visit is not nil, it
// is called with each row, and with nil for a row that is unreadable.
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
