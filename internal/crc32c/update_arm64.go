//go:build !purego

package crc32c

import (
	"hash/crc32"

	"golang.org/x/sys/cpu"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Where the processor has CRC instructions, package hash/crc32 uses nothing
// else, at any length: the table only names the polynomial.
func update(crc uint32, p []byte) uint32 {
	if !cpu.ARM64.HasCRC32 {
		return updateMasked(crc, p)
	}
	return crc32.Update(crc, castagnoli, p)
}
