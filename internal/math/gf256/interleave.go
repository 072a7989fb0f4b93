package gf256

// exchange swaps the odd groups of bits in a with the even groups in b. A
// group is width bits wide, and even masks the even groups.
func exchange(a, b uint64, width uint, even uint64) (uint64, uint64) {
	d := (a>>width ^ b) & even
	return a ^ d<<width, b ^ d
}

const (
	even8  = 0x00FF00FF00FF00FF
	even16 = 0x0000FFFF0000FFFF
	even32 = 0x00000000FFFFFFFF
)

func interleave2Generic(dst, a, b []byte) {
	for len(a) >= 8 && len(b) >= 8 && len(dst) >= 16 {
		u, v := exchange(load(a), load(b), 8, even8)
		u, v = exchange(u, v, 16, even16)
		u, v = exchange(u, v, 32, even32)
		store(dst, u)
		store(dst[8:], v)
		dst, a, b = dst[16:], a[8:], b[8:]
	}
	for c := range a {
		dst[2*c], dst[2*c+1] = a[c], b[c]
	}
}

func deinterleave2Generic(a, b, src []byte) {
	for len(a) >= 8 && len(b) >= 8 && len(src) >= 16 {
		u, v := exchange(load(src), load(src[8:]), 32, even32)
		u, v = exchange(u, v, 16, even16)
		u, v = exchange(u, v, 8, even8)
		store(a, u)
		store(b, v)
		src, a, b = src[16:], a[8:], b[8:]
	}
	for c := range a {
		a[c], b[c] = src[2*c], src[2*c+1]
	}
}

// transpose transposes an 8×8 matrix of bytes, one row to a word.
func transpose(w *[8]uint64) {
	w0, w1 := exchange(w[0], w[1], 8, even8)
	w2, w3 := exchange(w[2], w[3], 8, even8)
	w4, w5 := exchange(w[4], w[5], 8, even8)
	w6, w7 := exchange(w[6], w[7], 8, even8)
	w0, w2 = exchange(w0, w2, 16, even16)
	w1, w3 = exchange(w1, w3, 16, even16)
	w4, w6 = exchange(w4, w6, 16, even16)
	w5, w7 = exchange(w5, w7, 16, even16)
	w[0], w[4] = exchange(w0, w4, 32, even32)
	w[1], w[5] = exchange(w1, w5, 32, even32)
	w[2], w[6] = exchange(w2, w6, 32, even32)
	w[3], w[7] = exchange(w3, w7, 32, even32)
}

func interleaveGeneric(dst []byte, rows [][]byte) {
	t, c := len(rows), 0
	// Eight symbols at a time. Each is stored as a whole word, whose surplus
	// bytes the symbols after it overwrite.
	var w [8]uint64
	for ; len(dst)-c*t >= 7*t+8; c += 8 {
		for r, row := range rows {
			w[r] = load(row[c:])
		}
		transpose(&w)
		for k := range w {
			store(dst[(c+k)*t:], w[k])
		}
	}
	for r, row := range rows {
		for k := c; k < len(row); k++ {
			dst[k*t+r] = row[k]
		}
	}
}

func deinterleaveGeneric(rows [][]byte, src []byte) {
	t, c := len(rows), 0
	var w [8]uint64
	for ; len(src)-c*t >= 7*t+8; c += 8 {
		for k := range w {
			w[k] = load(src[(c+k)*t:])
		}
		transpose(&w)
		for r, row := range rows {
			store(row[c:], w[r])
		}
	}
	for r, row := range rows {
		for k := c; k < len(row); k++ {
			row[k] = src[k*t+r]
		}
	}
}
