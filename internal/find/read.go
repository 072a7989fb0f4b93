package find

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/sss/sss/internal/format"
)

// An Opener opens what is sealed. Its errors become those of items.
type Opener interface {
	// OpenReply returns a message, which must stay as it is while its items are in use.
	OpenReply(Block) ([]byte, error)
	OpenStream(r io.ReaderAt, size int64) (Stream, error)
}

// A Stream is the contents of a sealed stream. Package seal documents it.
type Stream interface {
	io.ReaderAt
	Size() int64
	Trim(n int, sizeOf func(head []byte) int64) int64
}

// trim ends a stream with the share in it, and returns its size as sealed.
func trim(s Stream) int64 {
	return s.Trim(format.HeaderSize, func(head []byte) int64 {
		if !format.IntactHeader(head) {
			return 0
		}
		return mark{bytes: head}.length()
	})
}

// Sealable is input whose sealed replies and streams [Read] opens in their places.
type Sealable struct {
	io.ReaderAt
	Opener
}

// StreamMagic begins a sealed stream.
const StreamMagic = "\x8Asss seal\r\n"

// Read returns all that is in r. Of a lone binary share it reads only the headers.
func Read(name string, r io.ReaderAt, size int64) ([]Item, error) {
	source := Source{Name: name}
	opener, _ := r.(Opener)
	lone, known := readLone(source, r, size, opener)
	if !known || lone.Share.IsZero() && size <= MaxTextSize || len(lone.Share.Flaws(nil)) > 0 {
		return readWhole(source, r, size, opener)
	}
	if !lone.Share.IsZero() {
		lone.search = func() ([]Item, error) { return readWhole(source, r, size, opener) }
	}
	return []Item{lone}, nil
}

// readLone takes r for one binary share, sealed or not, if it begins as one.
func readLone(source Source, r io.ReaderAt, size int64, opener Opener) (c Item, known bool) {
	c.Source = source
	head := format.ReadUpTo(r, 0, min(size, format.HeaderSize))
	defer clear(head)
	if opener != nil && bytes.HasPrefix(head, []byte(StreamMagic)) {
		var s Stream
		if s, c.Err = opener.OpenStream(r, size); c.Err != nil || trim(s) < size {
			return c, c.Err != nil
		}
		return readLone(source, s, s.Size(), nil)
	}
	if known = format.IntactHeader(head); known {
		c.Share, c.Err = format.OpenBinary(r, size, head)
	}
	return c, known
}

// Hidden returns what else is in a file that [Read] took for one share by its headers,
// if its rows turn out to be damaged: a liar's two headers may enclose the honest. It
// searches only once.
func (c *Item) Hidden(ctx context.Context) ([]Item, error) {
	if c.search == nil || c.Share.IsZero() {
		return nil, nil
	}
	var inside []Item
	damage, err := c.Share.Check(ctx, nil)
	if len(damage) > 0 {
		if inside, err = c.search(); err != nil && ctx.Err() == nil {
			inside, err = []Item{{Source: c.Source, Err: format.Errorf(format.ErrDamaged, "%v", err)}}, nil
		}
	}
	if err == nil {
		c.search = nil
	}
	return slices.DeleteFunc(inside, func(h Item) bool {
		return h.IsOther() && h.loose == nil || h.Share.IsBinary() && h.Share.Set == c.Share.Set && h.Share.Holder == c.Share.Holder
	}), err
}

// readWhole reads r through, unless it is too large for text and no share begins or ends it.
func readWhole(source Source, r io.ReaderAt, size int64, opener Opener) ([]Item, error) {
	f := &mixedFile{source: source, r: r, size: size, opener: opener}
	head := format.ReadUpTo(r, 0, min(size, 1024))
	defer clear(head)
	if size <= MaxTextSize || f.markAt(0) != nil || f.markAt(size-format.HeaderSize) != nil {
		if marks, err := f.marks(); err != nil {
			return nil, err
		} else if len(marks) > 0 {
			return f.read(marks)
		}
	}
	if f.found = []Item{{Source: source, Err: sniff(head, size)}}; f.found[0].Err == nil {
		return readText(source, r, size, opener)
	} else if size > MaxTextSize {
		return f.found, nil
	}
	// How a file begins must not hide the shares that follow.
	err := f.searchUpTo(size)
	return f.found, err
}

func readText(source Source, r io.ReaderAt, size int64, opener Opener) ([]Item, error) {
	if size > MaxTextSize {
		return nil, format.Errorf(format.ErrTooLarge, "%s has no header of a binary share, and is over the limit of %d MiB for text", source, MaxTextSize>>20)
	}
	data := make([]byte, size)
	if n, err := r.ReadAt(data, 0); n < len(data) {
		clear(data)
		return nil, fmt.Errorf("reading %s: %w", source, err)
	}
	text := NewText(data)
	clear(data)
	defer text.Clear()
	switch found, err := parseText(source, text, opener); {
	case err != nil:
		return nil, err
	// Zeros alone prove little, since a lost sector leaves them in a true text too.
	case text.Controls > len(text.ascii)/100, len(found) == 0 && text.Zeros > 0:
		return append([]Item{notShare(source, "it is binary data, without the header of one")}, certain(found)...), nil
	case len(found) == 0:
		return []Item{notShare(source, "it has only blank lines and comments")}, nil
	default:
		return found, nil
	}
}

// certain keeps, of what was found in data that is not text, the shares, the sealed
// replies and what may be rests. Whatever else looks like a share there does so by chance.
func certain(found []Item) (kept []Item) {
	for _, c := range found {
		if c.quiet = !c.sealed; !c.Share.IsZero() || c.sealed || c.Manifest != nil || c.Answer != nil || c.loose != nil || c.badRest != nil {
			kept = append(kept, c)
		}
	}
	return kept
}
