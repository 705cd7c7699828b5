//go:build !purego

#include "textflag.h"

// A Vec is 128 bytes: four AVX registers.
#define LOAD(from, A, B, C, D) \
	VMOVUPD (from), A;   \
	VMOVUPD 32(from), B; \
	VMOVUPD 64(from), C; \
	VMOVUPD 96(from), D

#define STORE(to) \
	VMOVUPD Y0, (to);   \
	VMOVUPD Y1, 32(to); \
	VMOVUPD Y2, 64(to); \
	VMOVUPD Y3, 96(to)

// APPLY sets E…H to A…D (op) the Vec in memory.
#define APPLY(op, at, A, B, C, D, E, F, G, H) \
	op (at), A, E;   \
	op 32(at), B, F; \
	op 64(at), C, G; \
	op 96(at), D, H

// MERGE sets Y0…Y3 to Y0…Y3 (op) Y4…Y7.
#define MERGE(op) \
	op Y4, Y0, Y0; \
	op Y5, Y1, Y1; \
	op Y6, Y2, Y2; \
	op Y7, Y3, Y3

TEXT ·Reduce(SB), NOSPLIT, $0-72
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ from+8(FP), AX
	MOVQ a_base+24(FP), SI
	MOVQ a_len+32(FP), CX
	MOVQ b_base+48(FP), DX
	MOVQ b_len+56(FP), BX
	CMPQ BX, CX
	CMOVQLT BX, CX
	LOAD(AX, Y0, Y1, Y2, Y3)
	TESTQ CX, CX
	JEQ  done

loop:
	LOAD(SI, Y4, Y5, Y6, Y7)
	APPLY(VMULPD, DX, Y4, Y5, Y6, Y7, Y4, Y5, Y6, Y7)
	MERGE(VSUBPD)
	ADDQ $128, SI
	ADDQ $128, DX
	DECQ CX
	JNE  loop

done:
	MOVQ scale+16(FP), AX
	MOVQ dst+0(FP), DI
	APPLY(VMULPD, AX, Y0, Y1, Y2, Y3, Y0, Y1, Y2, Y3)
	STORE(DI)
	VZEROUPPER
	RET

plain:
	JMP ·plainReduce(SB)

TEXT ·Combine(SB), NOSPLIT, $0-88
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+32(FP), SI
	MOVQ x_len+40(FP), BX
	CMPQ BX, CX
	CMOVQLT BX, CX
	MOVQ y_base+64(FP), DX
	MOVQ y_len+72(FP), BX
	CMPQ BX, CX
	CMOVQLT BX, CX
	TESTQ CX, CX
	JEQ  done
	MOVQ p+24(FP), AX
	MOVQ q+56(FP), BX
	LOAD(AX, Y8, Y9, Y10, Y11)
	LOAD(BX, Y12, Y13, Y14, Y15)

loop:
	APPLY(VMULPD, SI, Y8, Y9, Y10, Y11, Y0, Y1, Y2, Y3)
	APPLY(VMULPD, DX, Y12, Y13, Y14, Y15, Y4, Y5, Y6, Y7)
	MERGE(VADDPD)
	STORE(DI)
	ADDQ $128, SI
	ADDQ $128, DX
	ADDQ $128, DI
	DECQ CX
	JNE  loop
	VZEROUPPER

done:
	RET

plain:
	JMP ·plainCombine(SB)

TEXT ·Div(SB), NOSPLIT, $0-24
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	LOAD(SI, Y0, Y1, Y2, Y3)
	APPLY(VDIVPD, DX, Y0, Y1, Y2, Y3, Y0, Y1, Y2, Y3)
	STORE(DI)
	VZEROUPPER
	RET

plain:
	JMP ·plainDiv(SB)

TEXT ·Sqrt(SB), NOSPLIT, $0-16
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	VSQRTPD (SI), Y0
	VSQRTPD 32(SI), Y1
	VSQRTPD 64(SI), Y2
	VSQRTPD 96(SI), Y3
	STORE(DI)
	VZEROUPPER
	RET

plain:
	JMP ·plainSqrt(SB)
