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

// matMulGeneric writes each coefficient as four digits of two bits,
// c = Σₖ cₖ·x²ᵏ, and adds each source to the four buckets (k, cₖ). Only the
// buckets are then multiplied, once for all the sources. The coefficients are
// public, so they may serve as indices; no branch depends on them, which keeps
// short rows fast.
func matMulGeneric(dst [][]byte, m []byte, src [][]byte, n int) {
	for from, width := 0, blockWidth(len(src)); from < n; {
		to := from + min(width, n-from)
		for i, d := range dst {
			coefficients := m[i*len(src):][:len(src)]
			at := from
			for ; to-at >= 32; at += 32 {
				combine32(d, coefficients, src, at)
			}
			for ; at < to; at += 8 {
				combine8(d, coefficients, src, at)
			}
		}
		from = to
	}
}

// digit returns Σ v·bᵥ over v = 1, x, x+1, plus x²·higher: one step of Horner's
// rule over the buckets.
func digit(higher, b1, b2, b3 uint64) uint64 {
	return double(double(higher)^b2^b3) ^ b1 ^ b3
}

// combine32 computes 32 bytes of d, from column at.
func combine32(d, coefficients []byte, src [][]byte, at int) {
	type words [4]uint64
	var b [4][4]words
	for j, c := range coefficients {
		s := (*[32]byte)(src[j][at:])
		w0, w1, w2, w3 := load(s[:]), load(s[8:]), load(s[16:]), load(s[24:])
		add := func(p *words) {
			p[0] ^= w0
			p[1] ^= w1
			p[2] ^= w2
			p[3] ^= w3
		}
		add(&b[0][c&3])
		add(&b[1][c>>2&3])
		add(&b[2][c>>4&3])
		add(&b[3][c>>6])
	}
	for i := range 4 {
		w := digit(0, b[3][1][i], b[3][2][i], b[3][3][i])
		w = digit(w, b[2][1][i], b[2][2][i], b[2][3][i])
		w = digit(w, b[1][1][i], b[1][2][i], b[1][3][i])
		store(d[at+8*i:], digit(w, b[0][1][i], b[0][2][i], b[0][3][i]))
	}
}

// combine8 computes 8 bytes of d: from column at, or else the last 8, or else
// all there are.
func combine8(d, coefficients []byte, src [][]byte, at int) {
	at = min(at, len(d)-8)
	var b [4][4]uint64
	for j, c := range coefficients {
		var w uint64
		if at >= 0 {
			w = load(src[j][at:])
		} else {
			w = loadShort(src[j])
		}
		b[0][c&3] ^= w
		b[1][c>>2&3] ^= w
		b[2][c>>4&3] ^= w
		b[3][c>>6] ^= w
	}
	w := digit(0, b[3][1], b[3][2], b[3][3])
	w = digit(w, b[2][1], b[2][2], b[2][3])
	w = digit(w, b[1][1], b[1][2], b[1][3])
	w = digit(w, b[0][1], b[0][2], b[0][3])
	if at >= 0 {
		store(d[at:], w)
		return
	}
	for i := range d {
		d[i] = byte(w >> (8 * i))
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
