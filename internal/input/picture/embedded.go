package picture

import (
	"bytes"
	"context"
	"io"
	"iter"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/allowance"
)

// Starts yields each place in data, after its first byte, where a picture's magic begins. It
// compares four bytes at a time, so that no branch depends on one character of a share.
func Starts(data []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		var recent uint32
		for i, c := range data {
			recent = recent<<8 | uint32(c)
			at := i - 3
			switch {
			case recent == 0: // four reserved bytes of a BMP's header
				at = i - 9
				if at < 1 || data[at] != 'B' {
					continue
				}
			case recent>>8 == 0xffd8ff, recent == 0x89504e47, recent == 0x47494638, recent == 0x52494646:
				// JPEG, PNG, GIF and WebP
			case recent == 0x49492a00, recent == 0x4d4d002a:
				// TIFF
			default:
				continue
			}
			if at > 0 && Is(data[at:]) && !yield(at) {
				return
			}
		}
	}
}

// Pixels returns the size of a picture's first page, or 0 if the file only begins like a picture.
// It fails if the allowance runs out.
func Pixels(file *io.SectionReader, a *allowance.Allowance) (int64, error) {
	const stepsPerHeader = 10_000
	j := &job{ctx: context.Background(), allowance: a}
	k := kindOfFile(file)
	if !j.pay(stepsPerHeader) || k == nil || !k.isPlausible(page{job: j, file: file}) {
		return 0, j.err()
	}
	c, err := k.configOf(page{job: j, file: file})
	if err != nil {
		return 0, j.err()
	}
	return int64(min(c.Width, maxSide)) * int64(min(c.Height, maxSide)), nil
}

// isPlausible looks further into the kinds whose decoders find a size in almost anything.
func (k *kind) isPlausible(p page) bool {
	switch k.name {
	case "JPEG":
		return readFrame(p.file).found
	case "TIFF": // a camera's notes have the same header, and no pixels
		tags := readTags(p)
		return tags[stripOffsetsTag] > 0 || tags[tileOffsetsTag] > 0
	case "GIF":
		return hasGIFBlock(p.file)
	}
	return true
}

// hasGIFBlock reports whether a picture or an extension follows a GIF's header and colour table:
// sections 18 to 26 of its specification. No text passes, since each has a control character.
func hasGIFBlock(file *io.SectionReader) bool {
	const headerSize, flagsAt, hasColours = 13, 10, 0x80
	header := format.ReadUpTo(file, 0, headerSize)
	if len(header) < headerSize {
		return false
	}
	at := int64(headerSize)
	if flags := header[flagsAt]; flags&hasColours != 0 {
		at += 3 << (flags&7 + 1)
	}
	block := format.ReadUpTo(file, at, 5)
	return bytes.HasPrefix(block, []byte(",\x00\x00\x00\x00")) || bytes.HasPrefix(block, []byte("!\xf9\x04")) ||
		bytes.HasPrefix(block, []byte("!\xff\x0b")) || bytes.HasPrefix(block, []byte("!\xfe"))
}
