package main

import (
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An instructionSet ends the names of its kernels.
type instructionSet string

const (
	avx2   instructionSet = "AVX2"
	avx512 instructionSet = "AVX512"
	// vbmi is AVX-512 with VBMI, VBMI2 and VNNI: Ice Lake, Zen 4 and later.
	vbmi instructionSet = "VBMI"
)

func (s instructionSet) String() string { return string(s) }

// wide reports either kind of AVX-512.
func (s instructionSet) wide() bool { return s != avx2 }

// vectorSize is in bytes.
func (s instructionSet) vectorSize() int {
	if s.wide() {
		return 64
	}
	return 32
}

// A pair is two vectors of 16-bit lanes. Packing makes it one vector of bytes
// in "packed order": 8 lanes of the first, 8 of the second, and so on.
type pair [2]vec

func both(f func(half int) vec) pair { return pair{f(0), f(1)} }

// pairs returns the first lane of each pair of a span.
func (s instructionSet) pairs() []int {
	if s.wide() {
		return []int{0}
	}
	return []int{0, lanes / 2}
}

// offset returns where a half of the pair that begins at a lane lies in a span of words.
func (s instructionSet) offset(lane, half int) int { return 2*lane + half*s.vectorSize() }

// packedLane returns the lane of the pair that byte i holds in packed order.
func (s instructionSet) packedLane(i int) int { return i/8%2*s.vectorSize()/2 + i/16*8 + i%8 }

func (s instructionSet) vector() vec {
	if s.wide() {
		return asm.ZMM()
	}
	return asm.YMM()
}

// do applies an instruction, whose operands come in the assembler's order, and
// returns the result in a new vector.
func (s instructionSet) do(instruction func(...op), operands ...op) vec {
	v := s.vector()
	instruction(append(operands, v)...)
	return v
}

func (s instructionSet) move(from, to op) {
	if s.wide() {
		asm.VMOVDQU64(from, to)
	} else {
		asm.VMOVDQU(from, to)
	}
}

func (s instructionSet) load(m op) vec {
	v := s.vector()
	s.move(m, v)
	return v
}

// logic is for the instructions that AVX-512 has under another name.
func (s instructionSet) logic(narrow func(a, b, to op), wide func(...op), a, b op) vec {
	if s.wide() {
		return s.do(wide, a, b)
	}
	v := s.vector()
	narrow(a, b, v)
	return v
}

func (s instructionSet) and(a, b op) vec { return s.logic(asm.VPAND, asm.VPANDQ, a, b) }
func (s instructionSet) or(a, b op) vec  { return s.logic(asm.VPOR, asm.VPORQ, a, b) }
func (s instructionSet) xor(a, b op) vec { return s.logic(asm.VPXOR, asm.VPXORQ, a, b) }

// blend chooses each byte by the top bit of that of which, with AVX2.
func (s instructionSet) blend(which vec, set op, unset vec) vec {
	v := s.vector()
	asm.VPBLENDVB(which, set, unset, v)
	return v
}

// A value is a vector that the whole of a loop needs.
type value func() vec

// keep holds a value in a register where there are enough, and else loads it at
// each use.
func (s instructionSet) keep(load value) value {
	if !s.wide() {
		return load
	}
	return inRegister(load())
}

func inRegister(v vec) value { return func() vec { return v } }

// heldConstants are the constants that the current function keeps in registers.
var heldConstants = map[mem]vec{}

func (s instructionSet) hold(constants ...mem) {
	for _, c := range constants {
		heldConstants[c] = s.load(c)
	}
}

// held returns a constant's register, if it has one.
func held(c mem) op {
	if v, ok := heldConstants[c]; ok {
		return v
	}
	return c
}

// splat returns a constant of one value, which is not worth a register of its own.
// The linker aligns data to only 32 bytes, so AVX-512 loads just four of them.
func (s instructionSet) splat(c mem) op {
	if s.wide() {
		return s.do(asm.VPBROADCASTD, c)
	}
	return held(c)
}

// table returns 16 bytes, repeated as a shuffle needs them.
func (s instructionSet) table(m mem) value {
	return func() vec {
		if s.wide() {
			return s.do(asm.VBROADCASTI32X4, m)
		}
		v := s.vector()
		asm.VBROADCASTI128(m, v)
		return v
	}
}

func (s instructionSet) lookUp(table value, index vec) vec { return s.do(asm.VPSHUFB, index, table()) }

// lookUpWide looks packed indices up in a table of low bytes and one of high bytes.
func (s instructionSet) lookUpWide(tables mem, index vec) pair {
	return s.join(s.lookUp(s.table(tables), index), s.lookUp(s.table(tables.Offset(classCount)), index))
}

// join makes words of packed low and high bytes.
func (s instructionSet) join(low, high vec) pair {
	return pair{s.do(asm.VPUNPCKLBW, high, low), s.do(asm.VPUNPCKHBW, high, low)}
}

func (s instructionSet) zero() vec {
	v := s.vector()
	if s.wide() {
		// Built apart, since avo would take v to be read as well.
		asm.Instruction(&ir.Instruction{Opcode: "VPXORD", Operands: []op{v, v, v}, Outputs: []op{v}})
	} else {
		asm.VPXOR(v, v, v)
	}
	return v
}

func (s instructionSet) widen(packed vec) pair { return s.join(packed, s.zero()) }

// narrow packs words, and saturates them to signed bytes.
func (s instructionSet) narrow(p pair) vec { return s.do(asm.VPACKSSWB, p[1], p[0]) }

// toLaneOrder and toPackedOrder rearrange a vector of bytes.
func (s instructionSet) toLaneOrder(v vec) vec {
	return s.permute(v, "laneOrder", [8]int{0, 2, 4, 6, 1, 3, 5, 7})
}

func (s instructionSet) toPackedOrder(v vec) vec {
	return s.permute(v, "packedOrder", [8]int{0, 4, 1, 5, 2, 6, 3, 7})
}

func (s instructionSet) permute(v vec, name string, order [8]int) vec {
	if s == avx2 {
		return s.do(asm.VPERMQ, imm(0b11_01_10_00), v)
	}
	return s.do(asm.VPERMQ, v, s.load(constant(name, lanes, func(i int) int { return order[i/8] >> (i % 8 * 8) })))
}

// mask applies a comparison of AVX-512.
func mask(instruction func(...op), operands ...op) reg.OpmaskVirtual {
	k := asm.K()
	instruction(append(operands, k)...)
	return k
}

func bitMask(bits uint64) op {
	k := asm.K()
	asm.KMOVQ(fetch(operand.U64(bits)), k)
	return k
}

// masked applies an instruction of AVX-512 to a vector of zeros. The zeroing
// forms would wait, on AMD's processors, for the register's old value.
func (s instructionSet) masked(instruction func(...op), from, k op) vec {
	v := s.zero()
	instruction(from, k, v)
	return v
}
