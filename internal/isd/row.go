package isd

import (
	"math/bits"

	"github.com/sss/sss/internal/gfq"
)

// A row has 32 field elements, a byte each. They are dealt round its four words, and the
// low bytes of each word are a window.
type row [windows]uint64

const (
	windows = 4
	rowLen  = 8 * windows
	lowBits = 0x0101010101010101 // of each byte
)

func place(column int) (word, shift uint) {
	return uint(column) % windows, uint(column) / windows * 8 % 64
}

func (r *row) at(column int) byte {
	word, shift := place(column)
	return byte(r[word] >> shift)
}

// put sets an entry that is zero.
func (r *row) put(column int, a byte) {
	word, shift := place(column)
	r[word] |= uint64(a) << shift
}

// take returns an entry, and leaves zero.
func (r *row) take(column int) byte {
	word, shift := place(column)
	a := byte(r[word] >> shift)
	r[word] &^= 0xff << shift
	return a
}

// differences counts the entries in which two rows differ.
func (r *row) differences(other *row) (count int) {
	const low7 = 0x7f * lowBits
	for i, word := range r {
		x := word ^ other[i]
		count += bits.OnesCount64((x&low7 + low7 | x) &^ low7)
	}
	return count
}

func windowMask(entries int) uint64 { return ^uint64(0) >> (64 - 8*entries) }

// leading returns the lowest byte that is not zero.
func leading(word uint64) byte { return byte(word >> (bits.TrailingZeros64(word) & 56)) }

// number reads the bytes of a word as the digits of a number below 2¹⁶.
func number(word, base uint64) uint64 {
	const bytes, pairs = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff
	word = word&bytes + (word>>8&bytes)*base
	word = word&pairs + (word>>16&pairs)*(base*base)
	return uint64(uint32(word)) + (word>>32)*(base*base*base*base)
}

// A field is GF(pᵐ) on bytes. The base-p digits of a byte are the coefficients of a
// polynomial in a generator γ, so in characteristic 2 addition is XOR.
type field struct {
	p, m, size int
	index      []byte // for each element of the large field that lies in this one
	sum, mul   [256][256]byte
	neg, inv   [256]byte
}

func newField(gf *gfq.Field, p, m int) *field {
	f := &field{p: p, m: m, size: 1, index: make([]byte, gf.Size())}
	for range m {
		f.size *= p
	}
	gamma, elements := gf.Exp((gf.Size()-1)/(f.size-1)), make([]gfq.Elem, f.size)
	for i := range elements {
		elements[i] = gf.Add(gf.Int(i), gf.Mul(gamma, elements[i/p]))
		f.index[elements[i]] = byte(i)
	}
	for i, a := range elements {
		f.neg[i], f.inv[i] = f.index[gf.Neg(a)], f.index[gf.Inv(a)]
		for j, b := range elements {
			f.sum[i][j], f.mul[i][j] = f.index[gf.Add(a, b)], f.index[gf.Mul(a, b)]
		}
	}
	return f
}

// scale returns c·r.
func (f *field) scale(r *row, c byte) (scaled row) {
	t := &f.mul[c]
	for i, x := range r {
		scaled[i] = uint64(t[byte(x)]) | uint64(t[byte(x>>8)])<<8 | uint64(t[byte(x>>16)])<<16 | uint64(t[byte(x>>24)])<<24 |
			uint64(t[byte(x>>32)])<<32 | uint64(t[byte(x>>40)])<<40 | uint64(t[byte(x>>48)])<<48 | uint64(t[byte(x>>56)])<<56
	}
	return scaled
}

// fillMultiples sets multiples[c] to c·r, for every c but 0.
func (f *field) fillMultiples(multiples *[256]row, r *row) {
	if f.p != 2 {
		for c := 1; c < f.size; c++ {
			multiples[c] = f.scale(r, byte(c))
		}
		return
	}
	top, carry := uint(f.m-1)%8, uint64(f.mul[f.size/2][2%f.size]) // γᵐ
	times := func(x uint64) uint64 {                               // γ
		high := x >> top & lowBits
		return (x^high<<top)<<1 ^ high*carry
	}
	a, b, c, d := r[0], r[1], r[2], r[3]
	for bit := 1; bit < f.size; bit *= 2 {
		for low := range bit {
			from, to := &multiples[byte(low)], &multiples[byte(bit+low)]
			to[0], to[1], to[2], to[3] = from[0]^a, from[1]^b, from[2]^c, from[3]^d
		}
		a, b, c, d = times(a), times(b), times(c), times(d)
	}
}

// addMultiples adds multiples[c·factors[i]] to each rows[i].
func (f *field) addMultiples(rows []row, multiples *[256]row, factors []byte, c byte) {
	times, rows := &f.mul[c], rows[:len(factors)]
	if f.p == 2 {
		for i, factor := range factors {
			r, m := &rows[i], &multiples[times[factor]]
			r[0], r[1], r[2], r[3] = r[0]^m[0], r[1]^m[1], r[2]^m[2], r[3]^m[3]
		}
		return
	}
	for i, factor := range factors {
		for n, y := range &multiples[times[factor]] {
			x, sum := rows[i][n], uint64(0)
			for shift := 0; shift < 64; shift += 8 {
				sum |= uint64(f.sum[byte(x>>shift)][byte(y>>shift)]) << shift
			}
			rows[i][n] = sum
		}
	}
}

// projectiveClasses numbers the windows of so many entries, by their [number]. Two get
// the same class if one is a multiple of the other, and only zero gets class 0.
func (f *field) projectiveClasses(entries int) []uint16 {
	count := 1
	for range entries {
		count *= f.size
	}
	classes, last := make([]uint16, count), uint16(0)
	for n := 1; n < count; n++ {
		if classes[n] != 0 {
			continue
		}
		last++
		for c := 1; c < f.size; c++ {
			multiple := 0
			for rest, unit := n, 1; rest > 0; rest, unit = rest/f.size, unit*f.size {
				multiple += unit * int(f.mul[c][rest%f.size])
			}
			classes[multiple] = last
		}
	}
	return classes
}
