//go:build !purego

package gf256

import "golang.org/x/sys/cpu"

const (
	avx2 = portable + 1 + iota
	gfni
)

var fastest = func() tier {
	switch x := &cpu.X86; {
	case !x.HasAVX2:
		return portable
	case x.HasAVX512GFNI && x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL && x.HasBMI2:
		return gfni
	}
	return avx2
}()

func (t tier) String() string { return [...]string{"portable", "AVX2", "GFNI"}[t] }

func (t tier) matMul(dst [][]byte, m []byte, src [][]byte, n int) {
	switch {
	case t == gfni && n < 256:
		matMulGFNINarrow(dst, m, src, 0, n)
	case t == portable || n < 16:
		matMulGeneric(dst, m, src, n)
	case n < 64:
		matMulAVX2Narrow(dst, m, src, 0, n)
	default:
		t.matMulWide(dst, m, src, n)
	}
}

func (t tier) matMulWide(dst [][]byte, m []byte, src [][]byte, n int) {
	fours := len(dst) &^ 3
	rest, mRest := dst[fours:], m[fours*len(src):]
	for from, width := 0, blockWidth(len(src)); from < n; from += width {
		to := min(from+width, n)
		switch {
		case fours == 0:
		case t == gfni:
			matMulGFNI4(dst[:fours], m, src, from, to)
		default:
			matMulAVX2x4(dst[:fours], m, src, from, to)
		}
		switch {
		case len(rest) == 0:
		case t == gfni:
			matMulGFNI1(rest, mRest, src, from, to)
		default:
			matMulAVX2x1(rest, mRest, src, from, to)
		}
	}
}

func (t tier) dot(a, b []byte) byte {
	if t == gfni && len(a) > 0 {
		return dotGFNI(a, b)
	}
	return dotGeneric(a, b)
}

func (t tier) interleave2(dst, a, b []byte) {
	if t >= avx2 && len(a) >= 32 {
		interleave2AVX2(dst, a, b)
		return
	}
	interleave2Generic(dst, a, b)
}

func (t tier) deinterleave2(a, b, src []byte) {
	if t >= avx2 && len(a) >= 32 {
		deinterleave2AVX2(a, b, src)
		return
	}
	deinterleave2Generic(a, b, src)
}

func (t tier) equal(a, b []byte) bool {
	if t >= avx2 && len(a) >= 128 {
		return !differAVX2(a, b)
	}
	return difference(a, b) == 0
}

func (t tier) isZero(a []byte) bool {
	if t >= avx2 && len(a) >= 128 {
		return !nonzeroAVX2(a)
	}
	return union(a) == 0
}
