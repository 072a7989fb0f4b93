package isd

import (
	"math/bits"

	"github.com/sss/sss/internal/math/gfq"
)

// A row is 128 bits of field elements. The first word has the windows, one at the start
// of each 16 bits. Columns are dealt round those, so that a short row fills them evenly.
type row [2]uint64

const windows = 4

// entryBits returns the bits that an element takes in a row: 1, 2, 4 or 8.
func entryBits(size int) int { return 1 << bits.Len(uint(bits.Len(uint(size-1))-1)) }

// A field is GF(pᵐ) on rows. The base-p digits of an element are the coefficients of a
// polynomial in a generator γ, so in characteristic 2 addition is XOR.
type field struct {
	p, m, size int
	index      []byte // for each element of the large field that lies in this one
	neg, inv   [256]byte
	sum, mul   [256][256]byte // of all the entries in a byte; mul[c] scales them by c

	bits, rowLen int    // of an entry, and the entries in a row
	entry        uint64 // the mask of the lowest entry
	low          uint64 // the lowest bit of every entry
	places       [128]struct{ word, shift uint8 }
}

func newField(gf *gfq.Field, p, m int) *field {
	f := &field{p: p, m: m, size: 1, index: make([]byte, gf.Size())}
	for range m {
		f.size *= p
	}
	f.bits = entryBits(f.size)
	f.rowLen, f.entry = 128/f.bits, 1<<f.bits-1
	f.low = ^uint64(0) / f.entry
	for column := range f.rowLen {
		word, n := column/(f.rowLen/2), column%(f.rowLen/2)
		f.places[column].word, f.places[column].shift = uint8(word), uint8(n%windows*16+n/windows*f.bits)
	}

	var elements [256]gfq.Elem
	gamma := gf.Exp((gf.Size() - 1) / (f.size - 1))
	for i := range f.size {
		elements[i] = gf.Add(gf.Int(i), gf.Mul(gamma, elements[i/p]))
		f.index[elements[i]] = byte(i)
	}
	for x, a := range elements {
		f.neg[x], f.inv[x] = f.index[gf.Neg(a)], f.index[gf.Inv(a)]
		for y := range 256 {
			for shift := 0; shift < 8; shift += f.bits {
				b := elements[y>>shift&int(f.entry)]
				f.sum[x][y] |= f.index[gf.Add(elements[x>>shift&int(f.entry)], b)] << shift
				f.mul[x][y] |= f.index[gf.Mul(a, b)] << shift
			}
		}
	}
	return f
}

// place returns where a column is, in a form that needs no bounds check.
func (f *field) place(column int) (word, shift uint8) {
	return f.places[column].word % 2, f.places[column].shift % 64
}

func (f *field) at(r *row, column int) byte {
	word, shift := f.place(column)
	return byte(r[word] >> shift & f.entry)
}

func (f *field) set(r *row, column int, a byte) {
	word, shift := f.place(column)
	r[word] = r[word]&^(f.entry<<shift) | uint64(a)<<shift
}

// leading returns the lowest entry that is not zero, if there is one.
func (f *field) leading(window uint16) byte {
	return byte(uint64(window) >> (bits.TrailingZeros16(window) &^ (f.bits - 1)) & f.entry)
}

// differences counts the entries in which two rows differ.
func (f *field) differences(a, b row) (count int) {
	top := f.low << (f.bits - 1)
	for i := range a {
		x := a[i] ^ b[i]
		count += bits.OnesCount64((x&^top + ^top | x) & top) // a lower bit carries into the top one
	}
	return count
}

// scale returns c·r.
func (f *field) scale(r row, c byte) row {
	t := &f.mul[c]
	for i, x := range r {
		r[i] = uint64(t[byte(x)]) | uint64(t[byte(x>>8)])<<8 | uint64(t[byte(x>>16)])<<16 | uint64(t[byte(x>>24)])<<24 |
			uint64(t[byte(x>>32)])<<32 | uint64(t[byte(x>>40)])<<40 | uint64(t[byte(x>>48)])<<48 | uint64(t[byte(x>>56)])<<56
	}
	return r
}

// fillMultiples sets multiples[c] to c·r, for every c but 0.
func (f *field) fillMultiples(multiples *[256]row, r row) {
	if f.p != 2 {
		for c := 1; c < f.size; c++ {
			multiples[c] = f.scale(r, byte(c))
		}
		return
	}
	a, b := r[0], r[1]
	top, carry := uint(f.m-1)%8, uint64(f.mul[f.size/2][2%f.size]) // γᵐ
	for bit := 1; bit < f.size; bit *= 2 {
		for low := range bit {
			from, to := &multiples[byte(low)], &multiples[byte(bit+low)]
			to[0], to[1] = from[0]^a, from[1]^b
		}
		highA, highB := a>>top&f.low, b>>top&f.low
		a, b = (a^highA<<top)<<1^highA*carry, (b^highB<<top)<<1^highB*carry // times γ
	}
}

// addMultiples adds multiples[a] to each row, a being its entry in that column of factors.
func (f *field) addMultiples(rows []row, multiples *[256]row, factors []row, column int) {
	rows = rows[:len(factors)]
	word, shift := f.place(column)
	entry := byte(f.entry)
	if f.p == 2 {
		for i := range factors {
			r, m := &rows[i], &multiples[byte(factors[i][word]>>shift)&entry]
			r[0], r[1] = r[0]^m[0], r[1]^m[1]
		}
		return
	}
	for i := range factors {
		for n, y := range multiples[byte(factors[i][word]>>shift)&entry] {
			x, sum := rows[i][n], uint64(0)
			for shift := 0; shift < 64; shift += 8 {
				sum |= uint64(f.sum[byte(x>>shift)][byte(y>>shift)]) << shift
			}
			rows[i][n] = sum
		}
	}
}

// A projection sorts windows into classes. Two are in the same class if one is a multiple
// of the other, and only zero is in class 0.
type projection struct {
	mask    uint16 // of a window
	classes [1 << 16]uint16
	count   int
}

// classify sets classOf to the class of each window of each row.
func (p *projection) classify(classOf [][windows]uint16, rows []row) {
	masks, classOf := uint64(p.mask)*0x0001000100010001, classOf[:len(rows)]
	for i := range rows {
		x, c := rows[i][0]&masks, &classOf[i]
		c[0], c[1], c[2], c[3] = p.classes[uint16(x)], p.classes[uint16(x>>16)], p.classes[uint16(x>>32)], p.classes[x>>48]
	}
}

// project returns the projection of windows of so many entries.
func (f *field) project(entries int) *projection {
	p := &projection{mask: 1<<(entries*f.bits) - 1, count: 1}
	for window := 1; window <= int(p.mask); window++ {
		if p.classes[window] != 0 {
			continue
		}
		low, high := byte(window), byte(window>>8)
		if f.mul[1][low] != low || f.mul[1][high] != high {
			continue // an entry is no element
		}
		for c := 1; c < f.size; c++ {
			p.classes[uint16(f.mul[c][low])|uint16(f.mul[c][high])<<8] = uint16(p.count)
		}
		p.count++
	}
	return p
}
