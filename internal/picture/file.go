package picture

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/sss/sss/internal/format"
)

// The limits. Pixels are counted in millions.
const (
	maxPixels      = 110 // phones take up to 108
	maxHeavyPixels = 51  // where decoding takes 8 bytes a pixel or more; A4 at 600 dpi has 35
	maxTotalPixels = 1000
	maxPages       = 255
	maxSide        = 1 << 16
)

// A kind is a file format.
type kind struct {
	name   string
	magic  []string // ? stands for any byte
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

var kinds = []kind{
	{"PNG", []string{"\x89PNG\r\n\x1a\n"}, png.DecodeConfig, png.Decode},
	{"JPEG", []string{"\xff\xd8\xff"}, jpeg.DecodeConfig, jpeg.Decode},
	{"WebP", []string{"RIFF????WEBP"}, webp.DecodeConfig, webp.Decode},
	{"TIFF", []string{"II*\x00", "MM\x00*"}, tiff.DecodeConfig, tiff.Decode},
	{"GIF", []string{"GIF87a", "GIF89a"}, gif.DecodeConfig, gif.Decode},
	{"BMP", []string{"BM????\x00\x00\x00\x00?????\x00\x00\x00"}, bmp.DecodeConfig, bmp.Decode},
}

func kindOf(head []byte) *kind {
	matches := func(magic string) bool {
		return len(head) >= len(magic) &&
			slices.EqualFunc([]byte(magic), head[:len(magic)], func(m, c byte) bool { return m == c || m == '?' })
	}
	for i := range kinds {
		if slices.ContainsFunc(kinds[i].magic, matches) {
			return &kinds[i]
		}
	}
	return nil
}

func (k *kind) unreadable() error {
	return format.Errorf(format.ErrNotShare, "not a share: it is a %s picture that is damaged, or of a sort that sss cannot read; "+
		"open it in a viewer and save it as a new PNG, or type the share that it shows", k.name)
}

// checkSize holds the pages' headers against the limits.
func (k *kind) checkSize(data []byte, pages []page) error {
	var total float64
	for _, p := range pages {
		var c image.Config
		if guard(func() (err error) { c, err = k.config(p.reader()); return err }) != nil {
			continue // decoding will fail in the same place
		}
		limit := float64(maxPixels)
		if k.name == "TIFF" || k.name == "JPEG" && !isBaseline(data) || c.ColorModel == color.RGBA64Model || c.ColorModel == color.NRGBA64Model {
			limit = maxHeavyPixels
		}
		pixels := float64(c.Width) * float64(c.Height) / 1e6
		if total += pixels; pixels > limit || max(c.Width, c.Height) > maxSide {
			return format.Errorf(format.ErrTooLarge, "the picture has %d by %d pixels, and the limit for its sort is %.0f megapixels and %d a side: "+
				"crop it to the QR code, or scale it down", c.Width, c.Height, limit, maxSide)
		}
	}
	if len(pages) > maxPages || total > maxTotalPixels {
		return format.Errorf(format.ErrTooLarge, "the picture is over the limit of %d pages, or of %d megapixels in all: "+
			"save the pages with cards as files of their own", maxPages, maxTotalPixels)
	}
	return nil
}

// isBaseline reports whether the segments of a JPEG lead to a sequential frame. The
// decoder keeps every coefficient of a progressive one.
func isBaseline(data []byte) bool {
	for at := 2; at+4 <= len(data) && data[at] == 0xff; at += 2 + int(binary.BigEndian.Uint16(data[at+2:])) {
		switch marker := data[at+1]; {
		case marker == 0xc0, marker == 0xc1:
			return true
		case marker < 0xc4, marker >= 0xd0 && marker <= 0xda, marker == 0xff: // another frame, or no segment
			return false
		}
	}
	return false
}

// A page is a file as a decoder should see it. Reading fails once ctx has ended.
type page struct {
	ctx  context.Context
	data []byte
	head []byte // stands in for the first bytes of data
}

func (p page) reader() io.Reader { return io.NewSectionReader(p, 0, int64(len(p.data))) }

func (p page) ReadAt(b []byte, at int64) (int, error) {
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := bytes.NewReader(p.data).ReadAt(b, at)
	if n > 0 && at < int64(len(p.head)) {
		copy(b[:n], p.head[at:])
	}
	return n, err
}

// pages returns the pages of a file, and stops at the first past maxPages.
//
// Package tiff reads only the directory that the header points at. Each directory ends
// with the offset of the next (TIFF 6.0, section 2), so each page gets a header of its own.
func (k *kind) pages(ctx context.Context, data []byte) []page {
	pages := []page{{ctx: ctx, data: data}}
	if k.name != "TIFF" || len(data) < 8 {
		return pages
	}
	var order binary.ByteOrder = binary.BigEndian
	if data[0] == 'I' {
		order = binary.LittleEndian
	}
	size, seen := int64(len(data)), map[int64]bool{0: true}
	for at := int64(order.Uint32(data[4:])); at+2 <= size && len(pages) <= maxPages; {
		seen[at] = true
		link := at + 2 + 12*int64(order.Uint16(data[at:]))
		if link+4 > size {
			break
		}
		if at = int64(order.Uint32(data[link:])); seen[at] {
			break
		}
		pages = append(pages, page{ctx, data, slices.Concat(data[:4], data[link:link+4])})
	}
	return pages
}
