package main

//lint:file-ignore ST1001 avo programs read as assembly when its names are unqualified.

import (
	"fmt"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A shuffler multiplies by c·v = c·low(v) + c·high(v), where low and high keep
// one nibble. The public c picks two tables of 16 products from memory; the
// secret nibbles index them only inside a register, with VPSHUFB.
type shuffler struct {
	tables GPVirtual
	mask   VecVirtual
}

type nibbles struct{ low, high VecVirtual }

func newShuffler() shuffler {
	s := shuffler{GP64(), YMM()}
	LEAQ(NewDataAddr(Symbol{Name: "·nibbleProducts"}, 0), s.tables)
	r := GP32()
	MOVL(U32(0x0F), r)
	VMOVD(r, s.mask.AsX())
	VPBROADCASTB(s.mask.AsX(), s.mask)
	return s
}

// split takes v apart, and reuses its register.
func (s shuffler) split(v VecVirtual) nibbles {
	high := YMM()
	VPSRLW(U8(4), v, high)
	VPAND(s.mask, v, v)
	VPAND(s.mask, high, high)
	return nibbles{v, high}
}

// mulAdd adds coefficient·data[k] to sum[k].
func (s shuffler) mulAdd(sum []VecVirtual, coefficient Mem, data []nibbles) {
	c, low, high := GP64(), YMM(), YMM()
	MOVBQZX(coefficient, c)
	SHLQ(U8(5), c)
	VBROADCASTI128(index(s.tables, c, 0), low)
	VBROADCASTI128(index(s.tables, c, 16), high)
	for k, d := range data {
		product := YMM()
		VPSHUFB(d.low, low, product)
		VPXOR(product, sum[k], sum[k])
		VPSHUFB(d.high, high, product)
		VPXOR(product, sum[k], sum[k])
	}
}

func matMulAVX2(name string, rows int) {
	const n = 2 // vectors per row
	function(name, matMulSignature,
		fmt.Sprintf("%s computes a tile of %d×%d bytes at a time.", name, rows, 32*n))
	s := newShuffler()
	sum := vectors(rows*n, YMM)
	var at GPVirtual
	frame{
		rows: rows, width: 32 * n,
		begin: func(column, to GPVirtual) {
			at = column
			pullBack(at, to, 32*n)
			for _, v := range sum {
				VPXOR(v, v, v)
			}
		},
		add: func(src GPVirtual, coefficient []Mem) {
			var data []nibbles
			for k, v := range vectors(n, YMM) {
				VMOVDQU(index(src, at, 32*k), v)
				data = append(data, s.split(v))
			}
			for i, c := range coefficient {
				s.mulAdd(sum[i*n:], c, data)
			}
		},
		store: func(i int, dst GPVirtual) {
			for k := range n {
				VMOVDQU(sum[i*n+k], index(dst, at, 32*k))
			}
		},
	}.emit()
}

func matMulAVX2Narrow() {
	function("matMulAVX2Narrow", matMulSignature,
		"matMulAVX2Narrow computes two runs of 16 bytes of one row at a time. They may overlap.")
	s := newShuffler()
	sum, second := YMM(), GP64()
	var first GPVirtual
	frame{
		rows: 1, width: 32,
		begin: func(at, to GPVirtual) {
			first = at
			LEAQ(Mem{Base: at, Disp: 16}, second)
			pullBack(first, to, 16)
			pullBack(second, to, 16)
			VPXOR(sum, sum, sum)
		},
		add: func(src GPVirtual, coefficient []Mem) {
			v := YMM()
			VMOVDQU(index(src, first, 0), v.AsX())
			VINSERTI128(U8(1), index(src, second, 0), v, v)
			s.mulAdd([]VecVirtual{sum}, coefficient[0], []nibbles{s.split(v)})
		},
		store: func(_ int, dst GPVirtual) {
			VMOVDQU(sum.AsX(), index(dst, first, 0))
			VEXTRACTI128(U8(1), sum, index(dst, second, 0))
		},
	}.emit()
}

// pairs emits a loop over 32 bytes of the rows a and b, and the 64 bytes of the
// named parameter that go with them.
func pairs(symbols string, body func(a, b, both Mem)) {
	a := Load(Param("a").Base(), GP64())
	b := Load(Param("b").Base(), GP64())
	both := Load(Param(symbols).Base(), GP64())
	at, n := GP64(), GP64()
	Load(Param("a").Len(), n)
	XORQ(at, at)

	Label("loop")
	pullBack(at, n, 32)
	body(index(a, at, 0), index(b, at, 0), Mem{Base: both, Index: at, Scale: 2})
	ADDQ(U8(32), at)
	CMPQ(at, n)
	JLT(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

// swapMiddle is the VPERMQ order 0, 2, 1, 3. It makes up for instructions that
// work on each 128-bit lane alone.
const swapMiddle = U8(0b11_01_10_00)

func interleave2AVX2() {
	function("interleave2AVX2", "func(dst, a, b []byte)",
		"interleave2AVX2 interleaves two rows of at least 32 bytes.")
	pairs("dst", func(a, b, dst Mem) {
		u, v, w := YMM(), YMM(), YMM()
		VPERMQ(swapMiddle, a, u)
		VPERMQ(swapMiddle, b, v)
		VPUNPCKLBW(v, u, w)
		VMOVDQU(w, dst)
		VPUNPCKHBW(v, u, w)
		VMOVDQU(w, dst.Offset(32))
	})
}

func deinterleave2AVX2() {
	function("deinterleave2AVX2", "func(a, b, src []byte)",
		"deinterleave2AVX2 fills two rows of at least 32 bytes.")
	even := YMM()
	VPCMPEQB(even, even, even)
	VPSRLW(U8(8), even, even)
	pairs("src", func(a, b, src Mem) {
		u, v, p, q := YMM(), YMM(), YMM(), YMM()
		pack := func(row Mem) {
			VPACKUSWB(q, p, p)
			VPERMQ(swapMiddle, p, p)
			VMOVDQU(p, row)
		}
		VMOVDQU(src, u)
		VMOVDQU(src.Offset(32), v)
		VPAND(even, u, p)
		VPAND(even, v, q)
		pack(a)
		VPSRLW(U8(8), u, p)
		VPSRLW(U8(8), v, q)
		pack(b)
	})
}

// anyBitAVX2 emits a function that reports whether the sum of its rows has a
// bit set. It reads them to the end, whatever it finds.
func anyBitAVX2(name, doc string, params ...string) {
	function(name, fmt.Sprintf("func(%s []byte) bool", strings.Join(params, ", ")), name+" "+doc)
	var rows []Register
	for _, p := range params {
		rows = append(rows, Load(Param(p).Base(), GP64()))
	}
	at, n, seen := GP64(), GP64(), vectors(4, YMM)
	Load(Param(params[0]).Len(), n)
	XORQ(at, at)
	for _, s := range seen {
		VPXOR(s, s, s)
	}

	Label("loop")
	pullBack(at, n, 128)
	for k, s := range seen {
		v := YMM()
		VMOVDQU(index(rows[0], at, 32*k), v)
		for _, row := range rows[1:] {
			VPXOR(index(row, at, 32*k), v, v)
		}
		VPOR(v, s, s)
	}
	ADDQ(U32(128), at)
	CMPQ(at, n)
	JLT(LabelRef("loop"))

	for _, s := range seen[1:] {
		VPOR(s, seen[0], seen[0])
	}
	result := GP8()
	VPTEST(seen[0], seen[0])
	SETNE(result)
	Store(result, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
