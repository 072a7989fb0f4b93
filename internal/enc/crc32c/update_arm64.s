//go:build !purego

#include "textflag.h"

// func sum(r uint32, p []byte) uint32
TEXT ·sum(SB), NOSPLIT, $0-36
	MOVWU r+0(FP), R0
	MOVD  p_base+8(FP), R1
	MOVD  p_len+16(FP), R2

pairs:
	CMP     $16, R2
	BLT     bytes
	LDP.P   16(R1), (R3, R4)
	CRC32CX R3, R0
	CRC32CX R4, R0
	SUB     $16, R2
	B       pairs

bytes:
	CBZ     R2, done
	MOVBU.P 1(R1), R3
	CRC32CB R3, R0
	SUB     $1, R2
	B       bytes

done:
	MOVW R0, ret+32(FP)
	RET
