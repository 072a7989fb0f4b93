//go:build !(amd64 || arm64) || purego

package gf256

const fastest = portable

func (tier) String() string { return "portable" }

func (tier) matMul(dst [][]byte, m []byte, src [][]byte, n int) { matMulGeneric(dst, m, src, n) }

func (tier) dot(a, b []byte) byte { return dotGeneric(a, b) }

func (tier) interleave2(dst, a, b []byte) { interleave2Generic(dst, a, b) }

func (tier) deinterleave2(a, b, src []byte) { deinterleave2Generic(a, b, src) }

func (tier) equal(a, b []byte) bool { return difference(a, b) == 0 }

func (tier) isZero(a []byte) bool { return union(a) == 0 }
