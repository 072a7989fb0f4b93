//go:build (amd64 || arm64) && !purego

package gf256

// nibbleProducts[c] holds c·v and then c·(v<<4), for v = 0 … 15. The AVX2 and
// NEON kernels load the entry of a public c, and index it by secret nibbles
// only within a register.
//
//lint:ignore U1000 Only assembly reads it.
var nibbleProducts = func() (table [256][32]byte) {
	for c := range table {
		for v := range byte(16) {
			table[c][v] = MulVarTime(byte(c), v)
			table[c][16+v] = MulVarTime(byte(c), v<<4)
		}
	}
	return table
}()
