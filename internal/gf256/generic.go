package gf256

import "encoding/binary"

// The portable kernels treat a uint64 as eight field elements.

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

func load(b []byte) uint64     { return binary.LittleEndian.Uint64(b) }
func store(b []byte, w uint64) { binary.LittleEndian.PutUint64(b, w) }

// loadShort reads up to eight bytes, and pads them with zeros.
func loadShort(b []byte) (w uint64) {
	for i, v := range b {
		w |= uint64(v) << (8 * i & 63)
	}
	return w
}

// spread turns each byte's top bit into a mask for that byte.
func spread(w uint64) uint64 {
	w &= highBits
	return w<<1 - w>>7
}

// double multiplies each byte by x.
func double(w uint64) uint64 {
	return (w&^highBits)<<1 ^ spread(w)&(reduction*lowBits)
}

func matMulGeneric(dst [][]byte, m []byte, src [][]byte, n int) {
	for i, d := range dst {
		for at := 0; at < n; at += 8 {
			end := min(at+8, n)
			var sum uint64
			for j, s := range src {
				w := loadShort(s[at:end])
				for c := m[i*len(src)+j]; c != 0; c >>= 1 {
					sum ^= w & -uint64(c&1)
					w = double(w)
				}
			}
			for k := at; k < end; k++ {
				d[k] = byte(sum)
				sum >>= 8
			}
		}
	}
}

func dotGeneric(a, b []byte) byte {
	// Σ a·b = Σₖ xᵏ·sₖ, where sₖ is the sum of those a whose b has bit k set.
	var s0, s1, s2, s3, s4, s5, s6, s7 uint64
	for len(a) > 0 {
		var u, v uint64
		if len(a) >= 8 {
			u, v = load(a), load(b)
			a, b = a[8:], b[8:]
		} else {
			u, v = loadShort(a), loadShort(b)
			a = nil
		}
		s0 ^= u & spread(v<<7)
		s1 ^= u & spread(v<<6)
		s2 ^= u & spread(v<<5)
		s3 ^= u & spread(v<<4)
		s4 ^= u & spread(v<<3)
		s5 ^= u & spread(v<<2)
		s6 ^= u & spread(v<<1)
		s7 ^= u & spread(v)
	}
	w := double(double(double(s7)^s6)^s5) ^ s4
	w = double(double(double(double(w)^s3)^s2)^s1) ^ s0
	w ^= w >> 32
	w ^= w >> 16
	return byte(w ^ w>>8)
}

// difference returns a word that is zero exactly if a and b, of one length,
// are equal.
func difference(a, b []byte) (w uint64) {
	for len(a) >= 32 && len(b) >= 32 {
		w |= (load(a) ^ load(b)) | (load(a[8:]) ^ load(b[8:])) |
			(load(a[16:]) ^ load(b[16:])) | (load(a[24:]) ^ load(b[24:]))
		a, b = a[32:], b[32:]
	}
	for len(a) >= 8 && len(b) >= 8 {
		w |= load(a) ^ load(b)
		a, b = a[8:], b[8:]
	}
	return w | (loadShort(a) ^ loadShort(b))
}

// union returns a word that is zero exactly if all of a is.
func union(a []byte) (w uint64) {
	for ; len(a) >= 64; a = a[64:] {
		w |= load(a) | load(a[8:]) | load(a[16:]) | load(a[24:]) |
			load(a[32:]) | load(a[40:]) | load(a[48:]) | load(a[56:])
	}
	for ; len(a) >= 8; a = a[8:] {
		w |= load(a)
	}
	return w | loadShort(a)
}
