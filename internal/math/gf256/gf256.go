// Package gf256 is arithmetic in GF(256) modulo x⁸+x⁴+x³+x+1, on single
// elements and on rows of them.
//
// No branch and no memory address depends on an operand's value, except in
// the functions named VarTime and on the matrix given to [MatMul]. Lengths are
// always public. Arguments whose shapes disagree are a bug in the caller, and
// cause a panic before anything is written.
package gf256

// reduction is x⁸ in the field: x⁴+x³+x+1.
const reduction = 0x1B

// Mul returns a·b in constant time.
func Mul(a, b byte) byte {
	var p byte
	for range 8 {
		p ^= a & -(b & 1)
		a = a<<1 ^ reduction&-(a>>7)
		b >>= 1
	}
	return p
}

// Inv returns 1/a in constant time, or 0 if a is 0.
func Inv(a byte) byte {
	// 1/a = a²⁵⁴ = a²·a⁴·…·a¹²⁸.
	p := byte(1)
	for range 7 {
		a = Mul(a, a)
		p = Mul(p, a)
	}
	return p
}

// logZero stands for the logarithm of 0. Any sum of two logarithms that
// includes it lands in the zero part of expTable, so no branch is needed.
const logZero = 511

// logTable and expTable are logarithms and powers to the base x+1.
var logTable, expTable = logAndExp()

func logAndExp() (log [256]uint16, exp [1024]byte) {
	log[0] = logZero
	p := byte(1)
	for i := range uint16(255) {
		log[p] = i
		exp[i], exp[i+255] = p, p
		p = Mul(p, 3)
	}
	return log, exp
}

// MulVarTime returns a·b by table look-up. Both operands must be public.
func MulVarTime(a, b byte) byte {
	return expTable[(logTable[a]+logTable[b])%1024]
}

// InvVarTime returns 1/a, or 0 if a is 0, by table look-up. The operand must
// be public.
func InvVarTime(a byte) byte {
	// For a = 0 the index wraps round to 768, in the zero part.
	return expTable[(255-logTable[a])%1024]
}
