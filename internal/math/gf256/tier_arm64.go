//go:build !purego

package gf256

// Every arm64 processor that runs Go has NEON.
const (
	neon    = portable + 1
	fastest = neon
)

func (t tier) String() string { return [...]string{"portable", "NEON"}[t] }

func (t tier) matMul(dst [][]byte, m []byte, src [][]byte, n int) {
	switch {
	case t == portable || n < 16:
		matMulGeneric(dst, m, src, n)
	case n < 64:
		matMulNEONNarrow(dst, m, src, 0, n)
	default:
		fours := len(dst) &^ 3
		for from, width := 0, blockWidth(len(src)); from < n; from += width {
			to := min(from+width, n)
			if fours > 0 {
				matMulNEON4(dst[:fours], m, src, from, to)
			}
			if fours < len(dst) {
				matMulNEON1(dst[fours:], m[fours*len(src):], src, from, to)
			}
		}
	}
}

func (tier) dot(a, b []byte) byte { return dotGeneric(a, b) }

func (t tier) interleave2(dst, a, b []byte) {
	if t == neon && len(a) >= 16 {
		interleave2NEON(dst, a, b)
		return
	}
	interleave2Generic(dst, a, b)
}

func (t tier) deinterleave2(a, b, src []byte) {
	if t == neon && len(a) >= 16 {
		deinterleave2NEON(a, b, src)
		return
	}
	deinterleave2Generic(a, b, src)
}

func (t tier) equal(a, b []byte) bool {
	if t == neon && len(a) >= 64 {
		return differenceNEON(a, b) == 0
	}
	return difference(a, b) == 0
}

func (t tier) isZero(a []byte) bool {
	if t == neon && len(a) >= 64 {
		return unionNEON(a) == 0
	}
	return union(a) == 0
}

// matMulNEON4 computes a tile of 4×64 bytes at a time.
//
//go:noescape
func matMulNEON4(dst [][]byte, m []byte, src [][]byte, from, to int)

// matMulNEON1 computes a tile of 1×64 bytes at a time.
//
//go:noescape
func matMulNEON1(dst [][]byte, m []byte, src [][]byte, from, to int)

// matMulNEONNarrow computes three runs of 16 bytes of one row at a time. They
// may overlap.
//
//go:noescape
func matMulNEONNarrow(dst [][]byte, m []byte, src [][]byte, from, to int)

// interleave2NEON interleaves two rows of at least 16 bytes.
//
//go:noescape
func interleave2NEON(dst, a, b []byte)

// deinterleave2NEON fills two rows of at least 16 bytes.
//
//go:noescape
func deinterleave2NEON(a, b, src []byte)

// differenceNEON is difference for rows of at least 64 bytes.
//
//go:noescape
func differenceNEON(a, b []byte) uint64

// unionNEON is union for a row of at least 64 bytes.
//
//go:noescape
func unionNEON(a []byte) uint64
