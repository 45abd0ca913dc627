package main

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A width is the size of a vector in bytes. Only zmm uses AVX-512.
type width int

const (
	xmm width = 16
	ymm width = 32
	zmm width = 64
)

// Operations that only x86 kernels use.
var (
	average    = operation{x86: build.VPAVGW}
	mostOf16   = operation{x86: build.VPMAXUW}
	subOrZero  = operation{x86: build.VPSUBUSW}
	shuffle    = operation{x86: build.VPSHUFB}
	add32      = operation{x86: build.VPADDD}
	sub32      = operation{x86: build.VPSUBD}
	least32    = operation{x86: build.VPMINSD}
	most32     = operation{x86: build.VPMAXSD}
	greater32  = operation{x86: build.VPCMPGTD}
	left32     = operation{x86: build.VPSLLD}
	right32    = operation{x86: build.VPSRLD}
	right64    = operation{x86: build.VPSRLQ}
	leftBy32   = operation{x86: build.VPSLLVD}
	rightBy32  = operation{x86: build.VPSRLVD}
	rightBy64  = operation{x86: build.VPSRLVQ}
	leftBy64   = operation{x86: build.VPSLLVQ}
	zipLow16   = operation{x86: build.VPUNPCKLWD}
	zipHigh16  = operation{x86: build.VPUNPCKHWD}
	zipLow32   = operation{x86: build.VPUNPCKLDQ}
	zipHigh32  = operation{x86: build.VPUNPCKHDQ}
	zipLow64   = operation{x86: build.VPUNPCKLQDQ}
	zipHigh64  = operation{x86: build.VPUNPCKHQDQ}
	equal      = operation{x86: build.VPCMPEQW}
	equalBytes = operation{x86: build.VPCMPEQB}
	mulHigh    = operation{x86: build.VPMULHUW}
	// andNot inverts its first operand.
	andNot = operation{x86: bitwise(build.VPANDN, build.VPANDND)}

	zipLow8            = operation{x86: build.VPUNPCKLBW}
	zipHigh8           = operation{x86: build.VPUNPCKHBW}
	packSigned         = operation{x86: build.VPACKSSWB}
	packUnsigned       = operation{x86: build.VPACKUSWB}
	subBytes           = operation{x86: build.VPSUBB}
	subBytesSaturating = operation{x86: build.VPSUBSB}
	averageBytes       = operation{x86: build.VPAVGB}
	greaterBytes       = operation{x86: build.VPCMPGTB}
	leastOf8           = operation{x86: build.VPMINUB}
	mulAddBytes        = operation{x86: build.VPMADDUBSW}
	signBytes          = operation{x86: func(ops ...operand.Op) { build.VPSIGNB(ops[0], ops[1], ops[2]) }}
)

// bitwise joins the two spellings of an instruction.
func bitwise(avx2 func(b, a, result operand.Op), avx512 func(...operand.Op)) func(...operand.Op) {
	return func(ops ...operand.Op) {
		if operand.IsZMM(ops[2]) {
			avx512(ops...)
		} else {
			avx2(ops[0], ops[1], ops[2])
		}
	}
}

// x86 is the machine for AVX2 and AVX-512.
type x86 struct {
	width width
	// setUp is the code that runs once, before the kernel's loop.
	setUp []func()
	// held are the constants that AVX-512 keeps in its spare registers.
	held  map[string]value
	masks map[uint32]reg.Register
	// postpone takes the instructions while they are being mixed.
	postpone func(emit func())
}

const heldConstants = 17

func newX86(w width) *x86 {
	return &x86{width: w, held: map[string]value{}, masks: map[uint32]reg.Register{}}
}

func (m *x86) vector() reg.VecVirtual {
	switch m.width {
	case xmm:
		return build.XMM()
	case ymm:
		return build.YMM()
	}
	return build.ZMM()
}

func (m *x86) move(from, to value) {
	if m.width == zmm {
		build.VMOVDQU64(from, to)
	} else {
		m.emit(func() { build.VMOVDQU(from, to) })
	}
}

func (m *x86) copyOf(v value) reg.VecVirtual {
	r := m.vector()
	m.move(v, r)
	return r
}

func (m *x86) inRegister(v value) value {
	if operand.IsMem(v) {
		return m.copyOf(v)
	}
	return v
}

// unary emits an instruction of one vector operand.
func (m *x86) unary(instruction func(...operand.Op), a operand.Op) value {
	r := m.vector()
	m.emit(func() { instruction(a, r) })
	return r
}

func (m *x86) do(o operation, a, b value) value {
	r := m.vector()
	a = m.inRegister(a)
	m.emit(func() { o.x86(b, a, r) })
	return r
}

// accumulate is do for a register that lives across iterations.
func (m *x86) accumulate(o operation, sum, b value) { o.x86(b, sum, sum) }

func (m *x86) shift(o operation, a value, bits int) value { return m.do(o, a, operand.U8(bits)) }

func (m *x86) abs(a value) value { return m.unary(build.VPABSW, a) }

func (m *x86) splat(lane int) value {
	return m.repeat(binary.LittleEndian.AppendUint16(nil, uint16(lane)))
}

func (m *x86) splat32(lane int) value {
	return m.repeat(binary.LittleEndian.AppendUint32(nil, uint32(lane)))
}

func (m *x86) lookup(table [16]byte, index value) value {
	return m.do(shuffle, m.repeat(table[:]), index)
}

func (m *x86) choose(mask, yes, no value) value {
	if m.width == zmm {
		const firstChooses = 0xca
		r := m.copyOf(mask)
		build.VPTERNLOGD(operand.U8(firstChooses), no, m.inRegister(yes), r)
		return r
	}
	r := m.vector()
	mask, no = m.inRegister(mask), m.inRegister(no)
	m.emit(func() { build.VPBLENDVB(mask, yes, no, r) })
	return r
}

func (m *x86) addWhereGreater(sum, step, a, b value) value {
	if m.width != zmm {
		return addWhereGreaterByMask(m, sum, step, a, b)
	}
	where := build.K()
	build.VPCMPGTW(b, m.inRegister(a), where)
	return m.blend("VPBLENDMW", where, m.do(addBytes, sum, step), sum)
}

// blend emits an AVX-512 blend, whose result avo would take for an input too.
func (m *x86) blend(opcode string, where reg.Register, yes, no value) value {
	r := m.vector()
	build.Instruction(&ir.Instruction{
		Opcode: opcode, Operands: []operand.Op{yes, no, where, r},
		Inputs: []operand.Op{yes, no, where}, Outputs: []operand.Op{r},
	})
	return r
}

// chooseEqual takes yes in the lanes where a = b, and else no.
func (m *x86) chooseEqual(a, b, yes, no value) value {
	if m.width != zmm {
		return m.choose(m.do(equal, a, b), yes, no)
	}
	where := build.K()
	build.VPCMPEQW(b, a, where)
	return m.blend("VPBLENDMW", where, yes, no)
}

func (m *x86) quantise(gradient value) value {
	if m.width == zmm {
		var positive, negative []byte
		for g := range 32 {
			positive = binary.LittleEndian.AppendUint16(positive, uint16(region(g)))
			negative = binary.LittleEndian.AppendUint16(negative, uint16(-region(32-g)))
		}
		r := m.do(most, m.do(least, gradient, m.splat(31)), m.splat(-32))
		build.VPERMI2W(m.repeat(negative), m.inRegister(m.repeat(positive)), r)
		return r
	}
	half := m.do(least, m.do(average, m.abs(gradient), m.splat(0)), m.splat(15))
	r := m.vector()
	build.VPSIGNW(gradient, m.lookup(regionsByHalf(), half), r)
	return r
}

// repeat returns the constant that a pattern of bytes fills.
func (m *x86) repeat(pattern []byte) value {
	filling := func(w width) operand.Mem { return constant(bytes.Repeat(pattern, int(w)/len(pattern))) }
	if m.width != zmm {
		return filling(m.width)
	}
	// The linker does not align data to 64 bytes, and a load that spans two
	// cache lines is slow: a constant is either held or broadcast.
	if r, ok := m.held[string(pattern)]; ok {
		return r
	}
	if len(m.held) >= heldConstants && len(pattern) <= int(xmm) {
		return m.unary(build.VBROADCASTI32X4, filling(xmm))
	}
	r := m.vector()
	m.held[string(pattern)] = r
	m.setUp = append(m.setUp, func() { m.move(filling(zmm), r) })
	return r
}

// mask returns an AVX-512 mask register that holds bits.
func (m *x86) mask(bits uint32) reg.Register {
	if m.masks[bits] == nil {
		k := build.K()
		m.masks[bits] = k
		m.setUp = append(m.setUp, func() {
			r := build.GP32()
			build.MOVL(operand.U32(bits), r)
			build.KMOVD(r, k)
		})
	}
	return m.masks[bits]
}

var constants = map[string]operand.Mem{}

// constant returns read-only data, whose length is a multiple of 8.
func constant(data []byte) operand.Mem {
	address, ok := constants[string(data)]
	if !ok {
		address = build.GLOBL(fmt.Sprintf("constant%d", len(constants)), attr.RODATA|attr.NOPTR)
		for i := 0; i < len(data); i += 8 {
			build.DATA(i, operand.U64(binary.LittleEndian.Uint64(data[i:])))
		}
		constants[string(data)] = address
	}
	return address
}
