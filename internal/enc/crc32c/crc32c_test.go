package crc32c

import (
	"hash/crc32"
	"math/rand/v2"
	"testing"
)

var (
	reference = crc32.MakeTable(crc32.Castagnoli)
	paths     = map[string]func(uint32, []byte) uint32{"fastest": Update, "masked": updateMasked}
)

func random(n int) []byte {
	p := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(p)
	return p
}

func TestCheckValue(t *testing.T) {
	for name, f := range paths {
		if got := f(0, []byte("123456789")); got != 0xE3069283 {
			t.Errorf("%s: got %#x", name, got)
		}
	}
}

// Every length near each multiple of 2 KiB, at every alignment, each continued
// from the checksum before.
func TestAgainstTheStandardLibrary(t *testing.T) {
	data := random(34 << 10)
	for name, f := range paths {
		var crc uint32
		for middle := 0; middle <= 32<<10; middle += 2 << 10 {
			for n := max(0, middle-17); n <= middle+17; n++ {
				for shift := range 8 {
					p := data[shift:][:n]
					got, want := f(crc, p), crc32.Update(crc, reference, p)
					if got != want {
						t.Fatalf("%s: length %d, shift %d: got %#x, want %#x", name, n, shift, got, want)
					}
					crc = want
				}
			}
		}
	}
}

func BenchmarkUpdate(b *testing.B) {
	p := random(32 << 10)
	for name, f := range paths {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(p)))
			for b.Loop() {
				f(0, p)
			}
		})
	}
}
