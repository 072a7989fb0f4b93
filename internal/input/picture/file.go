package picture

import (
	"bytes"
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

	"github.com/sss/sss/internal/core/format"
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

func kindOfFile(file *io.SectionReader) *kind {
	const longestMagic = 18
	return kindOf(format.ReadUpTo(file, 0, longestMagic))
}

func (k *kind) configOf(p page) (c image.Config, err error) {
	err = guard(func() (err error) {
		c, err = k.config(p.reader())
		return err
	})
	return c, err
}

// checkSize holds the pages' headers against the limits.
func (k *kind) checkSize(file *io.SectionReader, pages []page) error {
	var total float64
	for _, p := range pages {
		c, err := k.configOf(p)
		if err != nil {
			continue // decoding will fail in the same place
		}
		limit := float64(maxPixels)
		isDeep := c.ColorModel == color.RGBA64Model || c.ColorModel == color.NRGBA64Model
		if isDeep || k.name == "TIFF" || k.name == "JPEG" && !readFrame(file).baseline {
			limit = maxHeavyPixels
		}
		pixels := float64(c.Width) * float64(c.Height) / 1e6
		if pixels > limit || max(c.Width, c.Height) > maxSide {
			return format.Errorf(format.ErrTooLarge, "the picture has %d by %d pixels, and the limit for its sort is "+
				"%.0f megapixels and %d a side: crop it to the QR code, or scale it down", c.Width, c.Height, limit, maxSide)
		}
		total += pixels
	}
	if len(pages) > maxPages || total > maxTotalPixels {
		return format.Errorf(format.ErrTooLarge, "the picture is over the limit of %d pages, or of %d megapixels in all: "+
			"save the pages with cards as files of their own", maxPages, maxTotalPixels)
	}
	return nil
}

// A page is a file as a decoder should see it. Reading is paid for, and fails once the job has stopped.
type page struct {
	*job
	file *io.SectionReader
	head []byte // stands in for the first bytes of the file

	stepsPerScan int64 // of a JPEG
}

func (p page) reader() io.Reader { return io.NewSectionReader(p, 0, p.file.Size()) }

// startOfScan is the marker that begins each of a JPEG's passes over all its pixels.
var startOfScan = []byte{0xff, 0xda}

func (p page) ReadAt(b []byte, at int64) (int, error) {
	n, err := p.file.ReadAt(b, at)
	if n > 0 && at < int64(len(p.head)) {
		copy(b[:n], p.head[at:])
	}
	scans := bytes.Count(b[:n], startOfScan)
	if at > 0 && bytes.Equal(format.ReadUpTo(p.file, at-1, 2), startOfScan) { // it began in the last reading
		scans++
	}
	if !p.pay(int64(n)*stepsPerByte + int64(scans)*p.stepsPerScan) {
		return 0, p.err()
	}
	return n, err
}

// pages returns the pages of a file, and stops at the first past maxPages.
//
// Package tiff reads only the directory that the header points at. Each directory ends
// with the offset of the next (TIFF 6.0, section 2), so each page gets a header of its own.
func (k *kind) pages(j *job, file *io.SectionReader) []page {
	const headerSize, entrySize = 8, 12
	pages := []page{{job: j, file: file}}
	header := format.ReadUpTo(file, 0, headerSize)
	if k.name != "TIFF" || len(header) < headerSize {
		return pages
	}
	var order binary.ByteOrder = binary.BigEndian
	if header[0] == 'I' {
		order = binary.LittleEndian
	}
	seen := map[int64]bool{0: true}
	for at := int64(order.Uint32(header[4:])); len(pages) <= maxPages; {
		seen[at] = true
		entries := format.ReadUpTo(file, at, 2)
		if len(entries) < 2 {
			break
		}
		link := format.ReadUpTo(file, at+2+entrySize*int64(order.Uint16(entries)), 4)
		if len(link) < 4 {
			break
		}
		at = int64(order.Uint32(link))
		if seen[at] {
			break
		}
		pages = append(pages, page{job: j, file: file, head: slices.Concat(header[:4], link)})
	}
	return pages
}
