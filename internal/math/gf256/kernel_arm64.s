//go:build !purego

#include "textflag.h"

// The matrix kernels multiply by c·v = c·low(v) + c·high(v), where low and high
// keep one nibble. The public c picks two tables of 16 products from memory;
// the secret nibbles index them only inside a register, with TBL.
//
// V0–V3 hold the low nibbles of a source and V4–V7 the high ones, V8 and V9 the
// tables, V10 and V11 products, V12 the nibble mask, and V16–V31 the sums.

#define DST    R0  // slice header of the current row of dst
#define ROWS   R1  // rows of dst left
#define MATRIX R2  // current row of m
#define SRC    R3
#define STRIDE R4  // len(src)
#define FROM   R5
#define TO     R6
#define LAST   R7  // the last column at which a step may start
#define TABLES R8
#define AT     R9  // current column
#define HEADER R10 // slice header of the next source
#define COLUMN R11 // coefficient of the current source, in the first row
#define THIRD  R12 // the same in the third row
#define LEFT   R13 // sources left
#define ROW    R14
#define C      R15
#define AT2    R19
#define AT3    R20
#define ADDR   R21

#define SET_UP(width) \
	SUB   $width, TO, LAST; \
	MOVD  $·nibbleProducts(SB), TABLES; \
	VMOVI $15, V12.B16

// at = min(at, LAST). The last step overlaps the one before.
#define PULL_BACK(at) \
	CMP  LAST, at; \
	CSEL GT, LAST, at, at

#define FIRST_SOURCE \
	MOVD SRC, HEADER; \
	MOVD MATRIX, COLUMN; \
	MOVD STRIDE, LEFT

#define NEXT_SOURCE(loop) \
	ADD  $1, COLUMN; \
	SUBS $1, LEFT; \
	BNE  loop

#define NEXT_COLUMNS(width, loop) \
	ADD $width, AT; \
	CMP TO, AT; \
	BLT loop

#define NEXT_ROWS(n, loop) \
	ADD  $(24*n), DST; \
	MOVD $n, C; \
	MADD C, MATRIX, STRIDE, MATRIX; \
	SUBS $n, ROWS; \
	BNE  loop

#define LOAD(row, at, v) \
	ADD  at, row, ADDR; \
	VLD1 (ADDR), [v.B16]

#define STORE(v, row, at) \
	ADD  at, row, ADDR; \
	VST1 [v.B16], (ADDR)

#define ZERO(v) VMOVI $0, v.B16

#define SPLIT(low, high) \
	VUSHR $4, low.B16, high.B16; \
	VAND  V12.B16, low.B16, low.B16

#define LOAD_TABLES \
	ADD  C<<5, TABLES, C; \
	VLD1 (C), [V8.B16, V9.B16]

#define MUL_ADD(low, high, sum) \
	VTBL low.B16, [V8.B16], V10.B16; \
	VTBL high.B16, [V9.B16], V11.B16; \
	VEOR V10.B16, V11.B16, V10.B16; \
	VEOR V10.B16, sum.B16, sum.B16

#define ZERO4(s0, s1, s2, s3) ZERO(s0); ZERO(s1); ZERO(s2); ZERO(s3)

#define LOAD4 \
	MOVD.P 24(HEADER), ROW; \
	ADD    AT, ROW; \
	VLD1   (ROW), [V0.B16, V1.B16, V2.B16, V3.B16]; \
	SPLIT(V0, V4); \
	SPLIT(V1, V5); \
	SPLIT(V2, V6); \
	SPLIT(V3, V7)

#define MUL_ADD4(s0, s1, s2, s3) \
	LOAD_TABLES; \
	MUL_ADD(V0, V4, s0); \
	MUL_ADD(V1, V5, s1); \
	MUL_ADD(V2, V6, s2); \
	MUL_ADD(V3, V7, s3)

#define STORE4(i, s0, s1, s2, s3) \
	MOVD (24*i)(DST), ROW; \
	ADD  AT, ROW; \
	VST1 [s0.B16, s1.B16, s2.B16, s3.B16], (ROW)

// func matMulNEON4(dst [][]byte, m []byte, src [][]byte, from, to int)
TEXT ·matMulNEON4(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), DST
	MOVD dst_len+8(FP), ROWS
	MOVD m_base+24(FP), MATRIX
	MOVD src_base+48(FP), SRC
	MOVD src_len+56(FP), STRIDE
	MOVD from+72(FP), FROM
	MOVD to+80(FP), TO
	SET_UP(64)

rows:
	MOVD FROM, AT

columns:
	PULL_BACK(AT)
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)
	ZERO4(V24, V25, V26, V27)
	ZERO4(V28, V29, V30, V31)
	FIRST_SOURCE

sources:
	LOAD4
	MOVBU (COLUMN), C
	MUL_ADD4(V16, V17, V18, V19)
	MOVBU (COLUMN)(STRIDE), C
	MUL_ADD4(V20, V21, V22, V23)
	ADD STRIDE<<1, COLUMN, THIRD
	MOVBU (THIRD), C
	MUL_ADD4(V24, V25, V26, V27)
	MOVBU (THIRD)(STRIDE), C
	MUL_ADD4(V28, V29, V30, V31)
	NEXT_SOURCE(sources)

	STORE4(0, V16, V17, V18, V19)
	STORE4(1, V20, V21, V22, V23)
	STORE4(2, V24, V25, V26, V27)
	STORE4(3, V28, V29, V30, V31)
	NEXT_COLUMNS(64, columns)
	NEXT_ROWS(4, rows)
	RET

// func matMulNEON1(dst [][]byte, m []byte, src [][]byte, from, to int)
TEXT ·matMulNEON1(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), DST
	MOVD dst_len+8(FP), ROWS
	MOVD m_base+24(FP), MATRIX
	MOVD src_base+48(FP), SRC
	MOVD src_len+56(FP), STRIDE
	MOVD from+72(FP), FROM
	MOVD to+80(FP), TO
	SET_UP(64)

rows:
	MOVD FROM, AT

columns:
	PULL_BACK(AT)
	ZERO4(V16, V17, V18, V19)
	FIRST_SOURCE

sources:
	LOAD4
	MOVBU (COLUMN), C
	MUL_ADD4(V16, V17, V18, V19)
	NEXT_SOURCE(sources)

	STORE4(0, V16, V17, V18, V19)
	NEXT_COLUMNS(64, columns)
	NEXT_ROWS(1, rows)
	RET

// func matMulNEONNarrow(dst [][]byte, m []byte, src [][]byte, from, to int)
TEXT ·matMulNEONNarrow(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), DST
	MOVD dst_len+8(FP), ROWS
	MOVD m_base+24(FP), MATRIX
	MOVD src_base+48(FP), SRC
	MOVD src_len+56(FP), STRIDE
	MOVD from+72(FP), FROM
	MOVD to+80(FP), TO
	SET_UP(16)

rows:
	MOVD FROM, AT

columns:
	ADD $16, AT, AT2
	ADD $32, AT, AT3
	PULL_BACK(AT)
	PULL_BACK(AT2)
	PULL_BACK(AT3)
	ZERO(V16)
	ZERO(V17)
	ZERO(V18)
	FIRST_SOURCE

sources:
	MOVD.P 24(HEADER), ROW
	LOAD(ROW, AT, V0)
	LOAD(ROW, AT2, V1)
	LOAD(ROW, AT3, V2)
	SPLIT(V0, V4)
	SPLIT(V1, V5)
	SPLIT(V2, V6)
	MOVBU (COLUMN), C
	LOAD_TABLES
	MUL_ADD(V0, V4, V16)
	MUL_ADD(V1, V5, V17)
	MUL_ADD(V2, V6, V18)
	NEXT_SOURCE(sources)

	MOVD (DST), ROW
	STORE(V16, ROW, AT)
	STORE(V17, ROW, AT2)
	STORE(V18, ROW, AT3)
	NEXT_COLUMNS(48, columns)
	NEXT_ROWS(1, rows)
	RET

// func interleave2NEON(dst, a, b []byte)
TEXT ·interleave2NEON(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD a_base+24(FP), R1
	MOVD a_len+32(FP), TO
	MOVD b_base+48(FP), R2
	SUB  $16, TO, LAST
	MOVD ZR, AT

loop:
	PULL_BACK(AT)
	LOAD(R1, AT, V0)
	LOAD(R2, AT, V1)
	ADD  AT<<1, R0, ROW
	VST2 [V0.B16, V1.B16], (ROW)
	NEXT_COLUMNS(16, loop)
	RET

// func deinterleave2NEON(a, b, src []byte)
TEXT ·deinterleave2NEON(SB), NOSPLIT, $0-72
	MOVD a_base+0(FP), R1
	MOVD a_len+8(FP), TO
	MOVD b_base+24(FP), R2
	MOVD src_base+48(FP), R0
	SUB  $16, TO, LAST
	MOVD ZR, AT

loop:
	PULL_BACK(AT)
	ADD  AT<<1, R0, ROW
	VLD2 (ROW), [V0.B16, V1.B16]
	STORE(V0, R1, AT)
	STORE(V1, R2, AT)
	NEXT_COLUMNS(16, loop)
	RET

// V16–V19 collect every bit that is set in V0–V3.
#define COLLECT \
	VORR V0.B16, V16.B16, V16.B16; \
	VORR V1.B16, V17.B16, V17.B16; \
	VORR V2.B16, V18.B16, V18.B16; \
	VORR V3.B16, V19.B16, V19.B16

// R0 is the union of the eight words of V16–V19.
#define FOLD \
	VORR V17.B16, V16.B16, V16.B16; \
	VORR V19.B16, V18.B16, V18.B16; \
	VORR V18.B16, V16.B16, V16.B16; \
	VMOV V16.D[0], R0; \
	VMOV V16.D[1], R1; \
	ORR  R1, R0

// func differenceNEON(a, b []byte) uint64
TEXT ·differenceNEON(SB), NOSPLIT, $0-56
	MOVD a_base+0(FP), R1
	MOVD a_len+8(FP), TO
	MOVD b_base+24(FP), R2
	SUB  $64, TO, LAST
	MOVD ZR, AT
	ZERO4(V16, V17, V18, V19)

loop:
	PULL_BACK(AT)
	ADD  AT, R1, ROW
	VLD1 (ROW), [V0.B16, V1.B16, V2.B16, V3.B16]
	ADD  AT, R2, ROW
	VLD1 (ROW), [V4.B16, V5.B16, V6.B16, V7.B16]
	VEOR V4.B16, V0.B16, V0.B16
	VEOR V5.B16, V1.B16, V1.B16
	VEOR V6.B16, V2.B16, V2.B16
	VEOR V7.B16, V3.B16, V3.B16
	COLLECT
	NEXT_COLUMNS(64, loop)
	FOLD
	MOVD R0, ret+48(FP)
	RET

// func unionNEON(a []byte) uint64
TEXT ·unionNEON(SB), NOSPLIT, $0-32
	MOVD a_base+0(FP), R1
	MOVD a_len+8(FP), TO
	SUB  $64, TO, LAST
	MOVD ZR, AT
	ZERO4(V16, V17, V18, V19)

loop:
	PULL_BACK(AT)
	ADD  AT, R1, ROW
	VLD1 (ROW), [V0.B16, V1.B16, V2.B16, V3.B16]
	COLLECT
	NEXT_COLUMNS(64, loop)
	FOLD
	MOVD R0, ret+24(FP)
	RET
