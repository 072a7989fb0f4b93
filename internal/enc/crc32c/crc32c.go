// Package crc32c computes CRC-32C over secret bytes, without the tables that
// package hash/crc32 would index by them.
package crc32c

import (
	"encoding/binary"
	"hash/crc32"
)

// Update returns the checksum of p, continued from crc, which is 0 at the start.
func Update(crc uint32, p []byte) uint32 { return update(crc, p) }

// updateMasked serves processors that have no CRC instruction.
func updateMasked(crc uint32, p []byte) uint32 {
	r := ^crc
	for ; len(p) >= 4; p = p[4:] {
		r = pastWord.apply(r ^ binary.LittleEndian.Uint32(p))
	}
	for _, b := range p {
		r = step(r^uint32(b), 8)
	}
	return ^r
}

// step returns r·x^bits modulo the polynomial. The top bit of r stands for 1,
// and the bottom bit for x³¹.
func step(r uint32, bits int) uint32 {
	for range bits {
		r = r>>1 ^ crc32.Castagnoli&-(r&1)
	}
	return r
}

// A shift is multiplication by a power of x. Entry i is the image of bit i.
type shift [32]uint32

var pastWord = newShift(32)

func newShift(bits int) *shift {
	var s shift
	r := step(1<<31, bits)
	for i := range s {
		s[31-i], r = r, step(r, 1)
	}
	return &s
}

// apply reads every entry, whatever r is.
func (s *shift) apply(r uint32) (image uint32) {
	for i := 0; i < len(s); i, r = i+4, r>>4 {
		image ^= s[i]&-(r&1) ^ s[i+1]&-(r>>1&1) ^ s[i+2]&-(r>>2&1) ^ s[i+3]&-(r>>3&1)
	}
	return image
}
