package shamir

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sss/sss/internal/termtext"
)

// A file may be several run together, as by cat, and some of them a liar's. So
// every valid header in it counts, and whatever intact rows do not account for is
// searched for text.

// A headerAt is a header with a good CRC, and its offset.
type headerAt struct {
	at    int64
	bytes []byte
}

// findHeaders returns all headers in r, in order. It compares eight bytes at a time,
// so that no branch depends on one byte of a share.
func findHeaders(name string, r io.ReaderAt, size int64) (found []headerAt, err error) {
	try := func(at int64) {
		if b := readUpTo(r, at, headerSize); intactHeader(b) && (found == nil || found[len(found)-1].at < at) {
			found = append(found, headerAt{at, b})
		} else {
			clear(b)
		}
	}
	magic, recent := binary.BigEndian.Uint64([]byte(binaryMagic)), uint64(0)
	chunk := make([]byte, min(size, 64<<10))
	defer clear(chunk)
	try(0) // both ends, even if a bad sector spoils their chunk
	for at := int64(0); at < size; at += int64(len(chunk)) {
		n, _ := r.ReadAt(chunk[:min(int64(len(chunk)), size-at)], at)
		for i, c := range chunk[:n] {
			if recent = recent<<8 | uint64(c); recent == magic {
				try(at + int64(i+1-len(binaryMagic)))
			}
		}
		if len(found) > 2*MaxContributions {
			return nil, errTooMany(name, MaxContributions)
		}
	}
	try(max(0, size-headerSize))
	return found, nil
}

// length returns how long the header says that its share is, or 0 if it is unusable.
func (h headerAt) length() int64 {
	if s, err := parseHeader(h.bytes); err == nil {
		return binarySize(s.set, s.parts)
	}
	return 0
}

// begins reports whether the first row of the header's share follows it.
func (h headerAt) begins(r io.ReaderAt, size int64) bool {
	s, err := openBinary(io.NewSectionReader(r, h.at, size-h.at), size-h.at, h.bytes)
	if err != nil {
		return true
	}
	var buf []byte
	_, err = s.read(&buf, 0, 0)
	clear(buf)
	return err == nil
}

// An extent is where a share lies, as far as its headers tell.
type extent struct {
	Range
	header []byte
}

// extents pairs the headers up. No share reaches past another's header, so the time
// to read them all is linear.
func extents(r io.ReaderAt, size int64, headers []headerAt) (all []extent) {
	twins := func(i int) bool { return i+1 < len(headers) && bytes.Equal(headers[i].bytes, headers[i+1].bytes) }
	frames := func(i int) bool { return twins(i) && headers[i+1].at+headerSize-headers[i].at == headers[i].length() }
	var free int64 // where the last header ended
	for i := 0; i < len(headers); i++ {
		h, next := headers[i], size
		if i+1 < len(headers) {
			next = headers[i+1].at
		}
		end := h.at + headerSize
		switch {
		case frames(i), twins(i) && !frames(i+1):
			all, end, i = append(all, extent{Range{h.at, next + headerSize}, h.bytes}), next+headerSize, i+1
		case h.at > free && (end == size || end-h.length() >= free) && !h.begins(r, next):
			all = append(all, extent{Range{max(free, end-h.length()), end}, h.bytes})
		default:
			all = append(all, extent{Range{h.at, max(end, min(next, h.at+h.length()))}, h.bytes})
		}
		free = end
	}
	if len(all) == 1 && all[0].Start == 0 {
		all[0].End = size // what follows a lone share is damage to it
	}
	return all
}

// readMixed returns the binary shares with the given headers, and the text shares
// between them and in their damaged parts.
func readMixed(name string, r io.ReaderAt, size int64, headers []headerAt) (found []Contribution, err error) {
	var searched, covered int64 // the ends of what is accounted for, and of the last share
	search := func(to int64) error {
		inside, err := searchGap(name, r, Range{searched, to})
		found = append(found, inside...)
		if len(found) > MaxContributions {
			return errTooMany(name, MaxContributions)
		}
		return err
	}
	noteStray := func(to int64) {
		if n := to - covered; n > int64(len("\r\n")) && !slices.ContainsFunc(found[max(0, len(found)-1):], hasText) {
			found = append(found, Contribution{Source: placeIn(name, covered), Err: errorf(ErrNotShare, "not a share: %s beside the binary shares", termtext.Count(n, "byte"))})
		}
	}
	for _, e := range extents(r, size, headers) {
		if string(readUpTo(r, e.Start, int64(len(unfinishedMagic)))) == unfinishedMagic {
			found, covered = append(found, Contribution{Source: placeIn(name, e.Start), Err: errUnfinished}), e.End
			continue
		}
		s, err := openBinary(io.NewSectionReader(r, e.Start, e.End-e.Start), e.End-e.Start, e.header)
		var damaged []Range
		if err != nil {
			damaged = []Range{{headerSize, e.End - e.Start}}
		} else {
			damaged, _ = s.Check(context.Background())
		}
		from, at, adjoins := e.Start, len(found), e.Start <= searched
		for _, d := range append(damaged, Range{e.End - e.Start, e.End - e.Start}) {
			if to := min(e.Start+d.Start, e.End); from < to {
				if err := search(from); err != nil {
					return nil, err
				}
				searched = to
			}
			from = e.Start + d.End
		}
		if noteStray(e.Start); !adjoins {
			at = len(found)
		}
		found, covered = slices.Insert(found, at, Contribution{Source: placeIn(name, e.Start), Share: s, Err: err, file: name}), e.End
	}
	err = search(size)
	if len(headers) > 0 {
		noteStray(size)
	}
	return found, err
}

func hasText(c Contribution) bool { return !c.Share.IsZero() && !c.Share.IsBinary() }

// placeIn names what begins at an offset of a file.
func placeIn(name string, at int64) string {
	if at == 0 {
		return name
	}
	return fmt.Sprintf("%s@%d", name, at)
}

// searchGap returns the text shares in a stretch of a file that is not all text.
func searchGap(name string, r io.ReaderAt, gap Range) (found []Contribution, err error) {
	const (
		shortest = 48 // a share has more characters than this that others cannot know
		// A liar can make the CRC of a row cover the start of a share, which is public.
		reach         = 1 << 10
		step, overlap = 16 << 20, 4 << 20
	)
	for at := gap.Start; at+shortest < gap.End; at += step {
		from, to := max(0, at-reach), min(gap.End, at+step+overlap)
		inside, err := readText(placeIn(name, from), io.NewSectionReader(r, from, to-from), to-from)
		if errors.Is(err, ErrTooLarge) {
			return nil, err
		}
		for _, c := range certain(inside) {
			c.file = name
			found = append(found, c)
		}
		if to == gap.End {
			break
		}
	}
	return found, nil
}

// searchDamage adds what is hidden in the damaged rows of the files that [Read] took
// for one share, unread, and reports whether there was any. A pass has shown that
// some of them are intact.
func (c *Collector) searchDamage(ctx context.Context, intact map[*file]bool) (more bool, err error) {
	for i, e := range c.added {
		f := e.Share.file()
		if !e.unsearched || f == nil || intact[f] {
			continue
		}
		if _, err := e.Share.Check(ctx); ctx.Err() != nil {
			return false, ctx.Err()
		} else if c.added[i].unsearched = false; err == nil {
			continue
		}
		headers, err := findHeaders(e.Source, f.r, f.size)
		var inside []Contribution
		if err == nil {
			inside, err = readMixed(e.Source, f.r, f.size, headers)
		}
		inside = slices.DeleteFunc(inside, func(h Contribution) bool {
			return h.Share.IsZero() && h.loose == nil || h.Share.file() != nil && bytes.Equal(h.Share.file().header, f.header)
		})
		if err == nil && len(inside) > 0 {
			more, err = true, c.Add(inside...)
		}
		if err != nil {
			c.added[i].unsearched = true
			return false, err
		}
	}
	return more, nil
}
