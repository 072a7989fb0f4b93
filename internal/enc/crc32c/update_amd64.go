//go:build !purego

package crc32c

import "golang.org/x/sys/cpu"

// A block is four lanes, summed side by side, because within one sum each CRC
// instruction waits for the one before. Package hash/crc32 does the like from
// 504 bytes on, but joins its sums through a table.
const (
	lane  = 2048
	block = 4 * lane
)

var pastLane = newShift(8 * lane)

func update(crc uint32, p []byte) uint32 {
	if !cpu.X86.HasSSE42 {
		return updateMasked(crc, p)
	}
	r := ^crc
	for ; len(p) >= block; p = p[block:] {
		// The remainder of A‖B is that of A·x^|B| + B, where |B| counts bits.
		a, b, c, d := sumLanes(r, (*[block]byte)(p))
		r = pastLane.apply(pastLane.apply(pastLane.apply(a)^b)^c) ^ d
	}
	return ^sum(r, p)
}

// sum returns the register after p, starting from r.
//
//go:noescape
func sum(r uint32, p []byte) uint32

// sumLanes returns the register after each lane. The first starts from r, and
// the others from 0.
//
//go:noescape
func sumLanes(r uint32, p *[block]byte) (a, b, c, d uint32)
