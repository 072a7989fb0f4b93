package gf256

func matMul(dst [][]byte, m []byte, src [][]byte, n int) { matMulGeneric(dst, m, src, n) }
func dot(a, b []byte) byte                               { return dotGeneric(a, b) }
func interleave2(dst, a, b []byte)                       { interleave2Generic(dst, a, b) }
func deinterleave2(a, b, src []byte)                     { deinterleave2Generic(a, b, src) }
