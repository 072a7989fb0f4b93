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

// The alphabet in bit slices, so that a lookup is a shift: bit v of charBits[b] is bit b
// of character v.
var charBits = func() (char [7]uint32) {
	for v, c := range alphabet {
		for b := range char {
			char[b] |= uint32(c>>b&1) << v
		}
	}
	return
}()

// A Table has a byte for each ASCII letter, in either case, and digit. A lookup reads all of it.
type Table [6]uint64

// NewTable returns the table that gives each of chars its place in the string, plus one.
func NewTable(chars string) *Table {
	t := new(Table)
	for i, c := range []byte(chars) {
		t.Set(c, byte(i+1))
	}
	return t
}

// Set gives a character its byte, once.
func (t *Table) Set(c, v byte) {
	if c <= '9' {
		c = 32 + c - '0'
	} else {
		c &= 31
	}
	t[c/8] |= uint64(v) << (c % 8 * 8)
}

// Get returns the byte of a letter or a digit.
func (t *Table) Get(c byte) byte {
	pick := func(bit byte, zero, one uint64) uint64 { return zero ^ (zero^one)&-uint64(c>>bit&1) }
	letters := pick(4, pick(3, t[0], t[1]), pick(3, t[2], t[3]))
	return byte(pick(6, pick(3, t[4], t[5]), letters) >> (c & 7 * 8))
}

// Each character that the alphabet leaves out reads as the one it resembles.
var valueTable = func() *Table {
	t := NewTable(alphabet)
	for _, pair := range []string{"o0", "il", "1l", "b6"} {
		t.Set(pair[0], t.Get(pair[1]))
	}
	return t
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
func Value(c byte) byte { return (valueTable.Get(c) - 1) & 31 }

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
func (s State) AppendChecksum(values []byte) []byte { return s.appendPathTo(Valid, values) }

// AppendClassicChecksum appends the checksum of BIP 173, which the keys of age have.
func (s State) AppendClassicChecksum(values []byte) []byte { return s.appendPathTo(1, values) }

// appendPathTo appends the ChecksumLen values that lead from s to the given state.
func (s State) appendPathTo(end State, values []byte) []byte {
	s = s.After(make([]byte, ChecksumLen)) ^ end
	for i := ChecksumLen - 1; i >= 0; i-- {
		values = append(values, byte(s>>(5*i))&31)
	}
	return values
}
