package picture

import (
	"encoding/binary"
	"image"

	"github.com/sss/sss/internal/core/format"
)

// Tags of TIFF 6.0.
const (
	stripOffsetsTag = 273
	tileWidthTag    = 322
	tileLengthTag   = 323
	tileOffsetsTag  = 324
)

// readTags returns the value of each tag in a page's directory. Of a tag with several values, it
// is where those lie.
func readTags(p page) map[uint16]int64 {
	const headerSize, entrySize, shortType = 8, 12, 3
	header := p.head
	if header == nil {
		header = format.ReadUpTo(p.file, 0, headerSize)
	}
	if len(header) < headerSize {
		return nil
	}
	var order binary.ByteOrder = binary.BigEndian
	if header[0] == 'I' {
		order = binary.LittleEndian
	}
	at := int64(order.Uint32(header[4:]))
	count := format.ReadUpTo(p.file, at, 2)
	if len(count) < 2 {
		return nil
	}
	entries := make([]byte, entrySize*int(order.Uint16(count)))
	n, _ := p.ReadAt(entries, at+2) // which pays for them
	entries = entries[:n]
	tags := map[uint16]int64{}
	for ; len(entries) >= entrySize; entries = entries[entrySize:] {
		value := int64(order.Uint32(entries[8:]))
		if order.Uint16(entries[2:]) == shortType && order.Uint32(entries[4:]) == 1 {
			value = int64(order.Uint16(entries[8:]))
		}
		tag := order.Uint16(entries)
		tags[tag] = max(tags[tag], value)
	}
	return tags
}

// tiledSize returns the size that a page is decoded at. Each tile is unpacked whole, however little
// of it lies within the picture.
func tiledSize(p page, c image.Config) image.Config {
	const largest = 1 << 24 // which no allowance covers, and no product overflows with
	tags := readTags(p)
	roundUp := func(side int, tile int64) int {
		if tile == 0 {
			return side
		}
		return int(min(largest, (int64(side)+tile-1)/tile*tile))
	}
	c.Width = roundUp(c.Width, tags[tileWidthTag])
	c.Height = roundUp(c.Height, tags[tileLengthTag])
	return c
}
