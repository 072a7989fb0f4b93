// Package bech32 is the Bech32m alphabet and checksum of BIP 350 for secret
// strings: no branch or table index depends on a character, there is no limit
// on length, and the checksum can run backwards to locate a typo.
//
// A value is the 5 bits that one character stands for.
package bech32

const (
	alphabet = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"

	// ChecksumLen is the number of values in a checksum.
	ChecksumLen = 6
)

// The alphabet in bit slices, so that a lookup is a shift: bit v of
// charBits[b] is bit b of character v, and likewise from letters and digits to
// values.
var charBits, letterBits, digitBits = func() (char [7]uint32, letter, digit [5]uint32) {
	for v, c := range alphabet {
		for b := range char {
			char[b] |= uint32(c>>b&1) << v
		}
	}
	// Each character that the alphabet leaves out reads as the one it resembles.
	for i, c := range alphabet + "oi1b" {
		v := i
		if i >= len(alphabet) {
			v = []int{15, 31, 31, 26}[i-len(alphabet)]
		}
		for b := range letter {
			if c >= 'a' {
				letter[b] |= uint32(v>>b&1) << (c - 'a')
			} else {
				digit[b] |= uint32(v>>b&1) << (c - '0')
			}
		}
	}
	return
}()

// Char returns the lower-case character for a value.
func Char(v byte) (c byte) {
	for b, bits := range &charBits {
		c |= byte(bits>>(v&31)&1) << b
	}
	return c
}

// Within returns 1 if lo ≤ c ≤ hi, and 0 otherwise.
func Within(c, lo, hi byte) byte {
	return byte(((uint32(c)-uint32(lo))|(uint32(hi)-uint32(c)))>>31) ^ 1
}

// Value returns the value of an ASCII letter, in either case, or digit. It reads
// o as 0, i and 1 as l, and b as 6.
func Value(c byte) (v byte) {
	isDigit := -uint32(Within(c, '0', '9'))
	index := ((c|0x20)-'a')&^byte(isDigit) | (c-'0')&byte(isDigit)
	for b := range letterBits {
		bits := letterBits[b]&^isDigit | digitBits[b]&isDigit
		v |= byte(bits>>(index&31)&1) << b
	}
	return v
}

// Len returns how many values hold n bytes.
func Len(n int) int { return (8*n + 4) / 5 }

// Pack returns the values that spell the chunks, end to end, high bits first,
// padded with zero bits. The result has room for a checksum.
func Pack(chunks ...[]byte) []byte {
	n := 0
	for _, chunk := range chunks {
		n += len(chunk)
	}
	values := make([]byte, 0, Len(n)+ChecksumLen)
	var acc, bits uint
	for _, chunk := range chunks {
		for _, b := range chunk {
			acc, bits = acc<<8|uint(b), bits+8
			for ; bits >= 5; bits -= 5 {
				values = append(values, byte(acc>>(bits-5))&31)
			}
		}
	}
	if bits > 0 {
		values = append(values, byte(acc<<(5-bits))&31)
	}
	return values
}

// Unpack undoes [Pack]. It reports whether the padding is as Pack leaves it.
func Unpack(values []byte) (data []byte, ok bool) {
	data = make([]byte, 0, 5*len(values)/8)
	var acc, bits uint
	for _, v := range values {
		if acc, bits = acc<<5|uint(v), bits+5; bits >= 8 {
			bits -= 8
			data = append(data, byte(acc>>bits))
		}
	}
	return data, bits < 5 && acc&(1<<bits-1) == 0
}

// A State is the checksum's remainder after some values: a polynomial of degree
// below 6 over GF(32).
type State uint32

// Valid is the state after a string that ends in its checksum.
const Valid State = 0x2bc830a3

// Start returns the state after a human-readable prefix.
func Start(prefix string) State {
	s := State(1)
	for _, c := range []byte(prefix) {
		s = s.Step(c >> 5)
	}
	s = s.Step(0)
	for _, c := range []byte(prefix) {
		s = s.Step(c & 31)
	}
	return s
}

// reduce returns top·x⁶ modulo the generator.
func reduce(top State) State {
	return -(top&1)&0x3b6a57b2 ^ -(top>>1&1)&0x26508e6d ^ -(top>>2&1)&0x1ea119fa ^
		-(top>>3&1)&0x3d4233dd ^ -(top>>4&1)&0x2a1462b3
}

// Step returns the state after one more value.
func (s State) Step(v byte) State { return s&0x1ffffff<<5 ^ reduce(s>>25) ^ State(v) }

// unreduce[b] is the top for which the last value of reduce(top) is 1<<b.
var unreduce = func() (u [5]State) {
	for top := range State(32) {
		for b := range u {
			if reduce(top)&31 == 1<<b {
				u[b] = top
			}
		}
	}
	return u
}()

// Back returns the state from which [State.Step] with v leads to s.
func (s State) Back(v byte) State {
	s ^= State(v)
	var top State
	for b, u := range &unreduce {
		top ^= -(s >> b & 1) & u
	}
	return (s^reduce(top))>>5 | top<<25
}

// After returns the state after the values.
func (s State) After(values []byte) State {
	for _, v := range values {
		s = s.Step(v)
	}
	return s
}

// AppendChecksum appends the values that lead from s to [Valid].
func (s State) AppendChecksum(values []byte) []byte {
	s = s.After(make([]byte, ChecksumLen)) ^ Valid
	for i := ChecksumLen - 1; i >= 0; i-- {
		values = append(values, byte(s>>(5*i))&31)
	}
	return values
}
