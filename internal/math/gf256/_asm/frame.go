package main

//lint:file-ignore ST1001 avo programs read as assembly when its names are unqualified.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// header is the size of a slice header: the stride of a [][]byte.
const header = 24

func function(name, signature string, doc ...string) {
	TEXT(name, NOSPLIT, signature)
	Doc(doc...)
	Pragma("noescape")
}

// A frame is the loop nest that all matrix kernels share:
//
//	for each group of rows of dst
//		for at := from; at < to; at += width
//			begin
//			for each row of src
//				add
//			for each row of the group
//				store
//
// The callbacks get the current column in at. They decide what happens when
// fewer than width columns are left.
type frame struct {
	rows, width int

	begin func(at, to GPVirtual)
	add   func(src GPVirtual, coefficient []Mem)
	store func(row int, dst GPVirtual)
}

const matMulSignature = "func(dst [][]byte, m []byte, src [][]byte, from, to int)"

func (f frame) emit() {
	dst := Load(Param("dst").Base(), GP64())
	rowsLeft := Load(Param("dst").Len(), GP64())
	m := Load(Param("m").Base(), GP64())
	stride := Load(Param("src").Len(), GP64())
	at, to := GP64(), GP64()
	Load(Param("to"), to)

	Label("rows")
	Load(Param("from"), at)

	Label("columns")
	f.begin(at, to)
	src := Load(Param("src").Base(), GP64())
	column, sourcesLeft, row := GP64(), GP64(), GP64()
	MOVQ(m, column)
	MOVQ(stride, sourcesLeft)

	Label("sources")
	MOVQ(Mem{Base: src}, row)
	coefficient := []Mem{{Base: column}}
	if f.rows == 4 {
		third := GP64()
		LEAQ(Mem{Base: column, Index: stride, Scale: 2}, third)
		coefficient = append(coefficient,
			Mem{Base: column, Index: stride, Scale: 1},
			Mem{Base: third},
			Mem{Base: third, Index: stride, Scale: 1})
	}
	f.add(row, coefficient)
	ADDQ(U8(header), src)
	INCQ(column)
	DECQ(sourcesLeft)
	JNZ(LabelRef("sources"))

	for i := range f.rows {
		MOVQ(Mem{Base: dst, Disp: i * header}, row)
		f.store(i, row)
	}
	ADDQ(U32(f.width), at)
	CMPQ(at, to)
	JLT(LabelRef("columns"))

	ADDQ(U8(f.rows*header), dst)
	LEAQ(Mem{Base: m, Index: stride, Scale: uint8(f.rows)}, m)
	SUBQ(U8(f.rows), rowsLeft)
	JNZ(LabelRef("rows"))
	VZEROUPPER()
	RET()
}

// pullBack sets at = min(at, to-width). The last step then overlaps the one
// before, which is harmless because dst is only written.
func pullBack(at, to GPVirtual, width int) {
	last := GP64()
	LEAQ(Mem{Base: to, Disp: -width}, last)
	CMPQ(at, last)
	CMOVQGT(last, at)
}

func index(base, at Register, disp int) Mem {
	return Mem{Base: base, Index: at, Scale: 1, Disp: disp}
}

func vectors(n int, fresh func() VecVirtual) []VecVirtual {
	v := make([]VecVirtual, n)
	for i := range v {
		v[i] = fresh()
	}
	return v
}
