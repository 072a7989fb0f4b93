package gf256

// MatMul multiplies a matrix by a column of rows:
//
//	dst[i] = Σⱼ m[i·len(src)+j]·src[j]
//
// The matrix m is public and has exactly len(dst)·len(src) entries. The rows
// may be secret, and all have one length. Each row of dst is overwritten, and
// must overlap no other row of dst or src. MatMul does not allocate.
func MatMul(dst [][]byte, m []byte, src [][]byte) {
	if uint64(len(m)) != uint64(len(dst))*uint64(len(src)) {
		panic("gf256: the matrix does not fit the number of rows")
	}
	if len(dst) == 0 {
		return
	}
	n := len(dst[0])
	checkRows(dst, n)
	checkRows(src, n)
	if n == 0 || len(src) == 0 {
		for _, row := range dst {
			clear(row)
		}
		return
	}
	fastest.matMul(dst, m, src, n)
}

// Dot returns Σᵢ a[i]·b[i], in constant time in both. The rows have one length.
func Dot(a, b []byte) byte {
	if len(a) != len(b) {
		panic("gf256: rows differ in length")
	}
	return fastest.dot(a, b)
}

// Equal reports whether a and b are the same, in time that depends only on
// their lengths.
func Equal(a, b []byte) bool {
	return len(a) == len(b) && fastest.equal(a, b)
}

// IsZero reports whether every byte of a is 0, in time that depends only on
// its length.
func IsZero(a []byte) bool {
	return fastest.isZero(a)
}

// Interleave sets dst[c·t+r] = rows[r][c], where t = len(rows). The rows have
// one length, and dst is t times as long and overlaps none of them.
func Interleave(dst []byte, rows [][]byte) {
	checkSymbols(dst, rows)
	if len(rows) == 2 {
		fastest.interleave2(dst, rows[0], rows[1])
		return
	}
	interleaveGeneric(dst, rows)
}

// Deinterleave sets rows[r][c] = src[c·t+r], the inverse of [Interleave].
func Deinterleave(rows [][]byte, src []byte) {
	checkSymbols(src, rows)
	if len(rows) == 2 {
		fastest.deinterleave2(rows[0], rows[1], src)
		return
	}
	deinterleaveGeneric(rows, src)
}

func checkRows(rows [][]byte, n int) {
	for _, row := range rows {
		if len(row) != n {
			panic("gf256: rows differ in length")
		}
	}
}

func checkSymbols(symbols []byte, rows [][]byte) {
	if len(rows) < 1 || len(rows) > 8 {
		panic("gf256: a symbol has 1 to 8 parts")
	}
	checkRows(rows, len(rows[0]))
	if uint64(len(symbols)) != uint64(len(rows))*uint64(len(rows[0])) {
		panic("gf256: the symbols do not fit the rows")
	}
}
