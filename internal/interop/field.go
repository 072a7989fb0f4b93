package interop

import "encoding/binary"

// swapField carries each byte between gfshare's field, modulo 0x11D, and that of
// package gf256, modulo 0x11B. Each modulus is the other with x+1 put for x:
//
//	(x+1)⁸ + (x+1)⁴ + (x+1)³ + (x+1)² + 1 = x⁸ + x⁴ + x³ + x + 1
//
// So p(x) ↦ p(x+1) is an isomorphism, and its own inverse. It takes codewords to
// codewords, with their points mapped too, and leaves the secret's point 0 alone.
func swapField(row []byte) {
	for ; len(row) >= 8; row = row[8:] {
		binary.LittleEndian.PutUint64(row, substitute(binary.LittleEndian.Uint64(row)))
	}
	for i, b := range row {
		row[i] = byte(substitute(uint64(b)))
	}
}

// substitute puts x+1 for x in eight polynomials at once. Each of x, x² and x⁴
// just gains a 1, since (x+1)ⁿ = xⁿ+1 when n is a power of two.
func substitute(w uint64) uint64 {
	w ^= w & 0xAAAAAAAAAAAAAAAA >> 1
	w ^= w & 0xCCCCCCCCCCCCCCCC >> 2
	return w ^ w&0xF0F0F0F0F0F0F0F0>>4
}
