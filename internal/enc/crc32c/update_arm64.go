//go:build !purego

package crc32c

import "golang.org/x/sys/cpu"

// Package hash/crc32 has the same instructions, but on some systems, Windows
// among them, it does not detect them and falls back on its tables.
func update(crc uint32, p []byte) uint32 {
	if !cpu.ARM64.HasCRC32 {
		return updateMasked(crc, p)
	}
	return ^sum(^crc, p)
}

// sum returns the register after p, starting from r.
//
//go:noescape
func sum(r uint32, p []byte) uint32
