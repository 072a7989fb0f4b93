package gf256

import "testing"

// slowMul multiplies as polynomials, then divides by the modulus.
func slowMul(a, b byte) byte {
	var p uint
	for i := range 8 {
		if b>>i&1 == 1 {
			p ^= uint(a) << i
		}
	}
	for i := 14; i >= 8; i-- {
		if p>>i&1 == 1 {
			p ^= 0x11B << (i - 8)
		}
	}
	return byte(p)
}

func TestMul(t *testing.T) {
	if got := Mul(0x57, 0x83); got != 0xC1 { // FIPS 197, section 4.2
		t.Errorf("Mul(0x57, 0x83) = %#x, want 0xc1", got)
	}
	for i := range 1 << 16 {
		a, b := byte(i), byte(i>>8)
		want := slowMul(a, b)
		if Mul(a, b) != want || MulVarTime(a, b) != want {
			t.Fatalf("%#x·%#x: Mul %#x, MulVarTime %#x, want %#x", a, b, Mul(a, b), MulVarTime(a, b), want)
		}
	}
}

func TestInv(t *testing.T) {
	if Inv(0) != 0 || InvVarTime(0) != 0 {
		t.Errorf("Inv(0) = %#x, InvVarTime(0) = %#x, want 0", Inv(0), InvVarTime(0))
	}
	for a := byte(1); a != 0; a++ {
		if slowMul(a, Inv(a)) != 1 || InvVarTime(a) != Inv(a) {
			t.Fatalf("1/%#x: Inv %#x, InvVarTime %#x", a, Inv(a), InvVarTime(a))
		}
	}
}
