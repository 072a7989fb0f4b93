//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func sum(r uint32, p []byte) uint32
TEXT ·sum(SB), NOSPLIT, $0-36
	MOVL r+0(FP), AX
	MOVQ p_base+8(FP), SI
	MOVQ p_len+16(FP), CX

words:
	CMPQ   CX, $8
	JLT    bytes
	CRC32Q (SI), AX
	ADDQ   $8, SI
	SUBQ   $8, CX
	JMP    words

bytes:
	TESTQ  CX, CX
	JZ     done
	CRC32B (SI), AX
	INCQ   SI
	DECQ   CX
	JMP    bytes

done:
	MOVL AX, ret+32(FP)
	RET

// func sumLanes(r uint32, p *[block]byte) (a, b, c, d uint32)
TEXT ·sumLanes(SB), NOSPLIT, $0-32
	MOVL r+0(FP), AX
	XORL BX, BX
	XORL CX, CX
	XORL DX, DX
	MOVQ p+8(FP), SI
	LEAQ const_lane(SI), DI

loop:
	CRC32Q (0*const_lane)(SI), AX
	CRC32Q (1*const_lane)(SI), BX
	CRC32Q (2*const_lane)(SI), CX
	CRC32Q (3*const_lane)(SI), DX
	ADDQ   $8, SI
	CMPQ   SI, DI
	JNE    loop

	MOVL AX, a+16(FP)
	MOVL BX, b+20(FP)
	MOVL CX, c+24(FP)
	MOVL DX, d+28(FP)
	RET
