package main

//lint:file-ignore ST1001 avo programs read as assembly when its names are unqualified.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// VGF2P8MULB multiplies bytes in exactly our field, so these kernels need no
// tables.

func matMulGFNI(name string, rows int) {
	const n = 4 // vectors per row
	function(name, matMulSignature,
		fmt.Sprintf("%s computes a tile of %d×%d bytes at a time.", name, rows, 64*n))
	sum := vectors(rows*n, ZMM)
	var at GPVirtual
	frame{
		rows: rows, width: 64 * n,
		begin: func(column, to GPVirtual) {
			at = column
			pullBack(at, to, 64*n)
			for _, s := range sum {
				VPXORQ(s, s, s)
			}
		},
		add: func(src GPVirtual, coefficient []Mem) {
			data := vectors(n, ZMM)
			for k, d := range data {
				VMOVDQU64(index(src, at, 64*k), d)
			}
			for i, address := range coefficient {
				c := ZMM()
				VPBROADCASTB(address, c)
				for k, d := range data {
					product := ZMM()
					VGF2P8MULB(d, c, product)
					VPXORQ(product, sum[i*n+k], sum[i*n+k])
				}
			}
		},
		store: func(i int, dst GPVirtual) {
			for k := range n {
				VMOVDQU64(sum[i*n+k], index(dst, at, 64*k))
			}
		},
	}.emit()
}

// byteMask sets mask to select the first min(to-at, 64) bytes of a vector.
func byteMask(at, to Register, mask OpmaskVirtual) {
	n, bits := GP64(), GP64()
	MOVQ(to, n)
	SUBQ(at, n)
	MOVQ(U32(64), bits)
	CMPQ(n, bits)
	CMOVQGT(bits, n)
	MOVQ(I32(-1), bits)
	BZHIQ(n, bits, bits)
	KMOVQ(bits, mask)
}

func matMulGFNINarrow() {
	function("matMulGFNINarrow", matMulSignature,
		"matMulGFNINarrow computes up to 64 bytes of one row at a time, under a mask.")
	sum, mask := ZMM(), K()
	var at GPVirtual
	frame{
		rows: 1, width: 64,
		begin: func(column, to GPVirtual) {
			at = column
			byteMask(at, to, mask)
			VPXORQ(sum, sum, sum)
		},
		add: func(src GPVirtual, coefficient []Mem) {
			data, c := ZMM(), ZMM()
			VMOVDQU8_Z(index(src, at, 0), mask, data)
			VPBROADCASTB(coefficient[0], c)
			VGF2P8MULB(data, c, data)
			VPXORQ(data, sum, sum)
		},
		store: func(_ int, dst GPVirtual) {
			VMOVDQU8(sum, mask, index(dst, at, 0))
		},
	}.emit()
}

func dotGFNI() {
	function("dotGFNI", "func(a, b []byte) byte", "dotGFNI is Dot for rows that are not empty.")
	a := Load(Param("a").Base(), GP64())
	b := Load(Param("b").Base(), GP64())
	n := Load(Param("a").Len(), GP64())
	at, sum, u, v, mask := GP64(), ZMM(), ZMM(), ZMM(), K()
	XORQ(at, at)
	VPXORQ(sum, sum, sum)

	Label("loop")
	byteMask(at, n, mask)
	VMOVDQU8_Z(index(a, at, 0), mask, u)
	VMOVDQU8_Z(index(b, at, 0), mask, v)
	VGF2P8MULB(u, v, u)
	VPXORQ(u, sum, sum)
	ADDQ(U8(64), at)
	CMPQ(at, n)
	JLT(LabelRef("loop"))

	Comment("Fold 64 bytes into one.")
	VEXTRACTI64X4(U8(1), sum, u.AsY())
	VPXORQ(u.AsY(), sum.AsY(), sum.AsY())
	VEXTRACTI32X4(U8(1), sum.AsY(), u.AsX())
	VPXORQ(u.AsX(), sum.AsX(), sum.AsX())
	for shift := 8; shift > 0; shift /= 2 {
		VPSRLDQ(U8(shift), sum.AsX(), u.AsX())
		VPXORQ(u.AsX(), sum.AsX(), sum.AsX())
	}
	result := GP32()
	VMOVD(sum.AsX(), result)
	Store(result.As8(), ReturnIndex(0))
	VZEROUPPER()
	RET()
}
