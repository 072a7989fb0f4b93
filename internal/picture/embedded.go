package picture

import (
	"bytes"
	"context"
	"io"
	"iter"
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
				if isMetadata(data[:max(at, 0)]) {
					continue
				}
			default:
				continue
			}
			if at > 0 && Is(data[at:]) && !yield(at) {
				return
			}
		}
	}
}

// isMetadata reports whether the TIFF header that follows begins a camera's notes, and no picture.
func isMetadata(before []byte) bool {
	for _, label := range []string{"Exif\x00\x00", "MPF\x00", "eXIf"} {
		if bytes.HasSuffix(before, []byte(label)) {
			return true
		}
	}
	return false
}

// Pixels returns the size of a picture's first page, or 0 if its header cannot be read. It reads
// only so far into the file.
func Pixels(file *io.SectionReader, limit int64) int64 {
	k := kindOfFile(file)
	if k == nil {
		return 0
	}
	first := page{job: &job{ctx: context.Background()}, file: file, readLimit: &limit}
	c, err := k.configOf(first)
	if err != nil {
		return 0
	}
	return int64(min(c.Width, maxSide)) * int64(min(c.Height, maxSide))
}
