package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

func apply(instruction any, a, b Op) reg.VecVirtual { return avx2.Apply(instruction, a, b) }

func load(from Mem) reg.VecVirtual { return avx2.Widen(from, 4) }

// choose returns set in the lanes of the mask, and unset in the others.
func choose(mask reg.VecVirtual, set Op, unset reg.VecVirtual) reg.VecVirtual {
	v := YMM()
	VPBLENDVB(mask, set, unset, v)
	return v
}

// words returns a constant with n in each 16-bit lane.
func words(n int) Mem { return vector.Bytes(func(i int) int { return n >> (i % 2 * 8) }) }

// doubleWords returns a constant with n in each 32-bit lane.
func doubleWords(n int) Mem { return vector.Bytes(func(i int) int { return n >> (i % 4 * 8) }) }

// lookUp returns the entries of a table of up to 16 bytes for the indices in each byte.
func lookUp(table []int, indices reg.VecVirtual) reg.VecVirtual {
	table = append(table, make([]int, 16)...)
	return apply(VPSHUFB, indices, load(vector.Bytes(func(i int) int { return table[i%16] })))
}

// isAtLeast returns a mask of the 16-bit lanes where a ≥ b.
func isAtLeast(a reg.VecVirtual, b Op) reg.VecVirtual {
	return apply(VPCMPEQW, a, apply(VPMAXUW, b, a))
}

func inOrder(packed reg.VecVirtual) reg.VecVirtual { return apply(VPERMQ, U8(0b11_01_10_00), packed) }

// narrow joins two registers of 32-bit lanes, and clamps each lane to 16 bits.
func narrow(v [2]reg.VecVirtual) reg.VecVirtual { return inOrder(apply(VPACKUSDW, v[1], v[0])) }

// storeBytes stores 16-bit lanes as bytes.
func storeBytes(v reg.VecVirtual, to Mem) { VMOVDQU(inOrder(apply(VPACKUSWB, v, v)).AsX(), to) }

// loadBytes is the inverse of storeBytes.
func loadBytes(from Mem) reg.VecVirtual {
	v := YMM()
	VPMOVZXBW(from, v)
	return v
}

// loop counts by step up to count, which is not zero.
func loop(count reg.Register, step int, body func(i reg.Register)) {
	namedLoop("loop", count, step, body)
}

func namedLoop(label string, count reg.Register, step int, body func(i reg.Register)) {
	i := GP64()
	XORL(i.As32(), i.As32())
	Label(label)
	body(i)
	ADDQ(U8(step), i)
	CMPQ(i, count)
	JB(LabelRef(label))
}

func finish(result reg.Register) {
	Store(result, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
