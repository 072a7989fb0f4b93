// Package crc32c computes CRC-32C over secret bytes, without the tables that
// package hash/crc32 would index by them.
package crc32c

import (
	"hash/crc32"
	"runtime"

	"golang.org/x/sys/cpu"
)

var table = crc32.MakeTable(crc32.Castagnoli)

// hardware is whether hash/crc32 uses CRC instructions.
var hardware = runtime.GOARCH == "amd64" && cpu.X86.HasSSE42 || runtime.GOARCH == "arm64" && cpu.ARM64.HasCRC32

// chunk is short of 504 bytes, from where hash/crc32 on amd64 joins three
// partial sums through a table.
const chunk = 496

// Update returns the checksum of p, continued from crc, which is 0 at the start.
func Update(crc uint32, p []byte) uint32 {
	if !hardware {
		return updateMasked(crc, p)
	}
	for ; len(p) > chunk; p = p[chunk:] {
		crc = crc32.Update(crc, table, p[:chunk])
	}
	return crc32.Update(crc, table, p)
}

// shifted[i] is what bit i of the register becomes 32 steps later.
var shifted = func() (s [32]uint32) {
	for i := range s {
		s[i] = step(1<<i, 32)
	}
	return s
}()

func step(r uint32, bits int) uint32 {
	for range bits {
		r = r>>1 ^ crc32.Castagnoli&-(r&1)
	}
	return r
}

func updateMasked(crc uint32, p []byte) uint32 {
	r := ^crc
	for ; len(p) >= 4; p = p[4:] {
		x := r ^ (uint32(p[0]) | uint32(p[1])<<8 | uint32(p[2])<<16 | uint32(p[3])<<24)
		r = 0
		for _, s := range &shifted {
			r ^= s & -(x & 1)
			x >>= 1
		}
	}
	for _, b := range p {
		r = step(r^uint32(b), 8)
	}
	return ^r
}
