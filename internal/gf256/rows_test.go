package gf256

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestInterleave(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for parts := 1; parts <= 8; parts++ {
		for n := range 70 {
			src := make([]byte, n*parts)
			rng.Read(src)
			rows := make([][]byte, parts)
			for r := range rows {
				rows[r] = make([]byte, n)
			}
			Deinterleave(rows, src)
			for i, v := range src {
				if rows[i%parts][i/parts] != v {
					t.Fatal(parts, n)
				}
			}
			dst := make([]byte, n*parts)
			Interleave(dst, rows)
			if !bytes.Equal(dst, src) {
				t.Fatal(parts, n)
			}
			if n > 0 {
				var want byte
				col := make([]byte, parts)
				for r := range col {
					col[r] = rows[r][n-1]
					want ^= slowMul(col[r], src[r])
				}
				MatMul([][]byte{dst[:n]}, src[:parts], rows)
				if dst[n-1] != want || Dot(col, src[:parts]) != want {
					t.Fatal(parts, n)
				}
			}
		}
	}
}
