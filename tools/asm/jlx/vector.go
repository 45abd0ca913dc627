package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// A value is a vector in a register or in memory.
type value = operand.Op

// A machine emits vector code for one instruction set. Lanes have 16 bits.
type machine interface {
	do(o operation, a, b value) value
	shift(o operation, a value, bits int) value
	abs(a value) value
	splat(lane int) value
	// lookup maps each byte from 0 to 15 through a table; other bytes give
	// zero or any entry. To map lanes, the first entry must be 0.
	lookup(table [16]byte, index value) value
	// choose takes yes where mask is all ones, and no where it is zero.
	choose(mask, yes, no value) value
	// addWhereGreater adds step to each byte of sum in the lanes where a > b.
	addWhereGreater(sum, step, a, b value) value
	// quantise maps gradients to their regions, −4 to 4.
	quantise(gradient value) value
}

// An operation is one instruction in each instruction set.
type operation struct {
	x86  func(...operand.Op)
	neon neonOpcode
}

// Operations on 16-bit lanes are signed unless named otherwise.
var (
	add         = operation{build.VPADDW, neonOpcode{"ADD.8H", 0x4e608400}}
	sub         = operation{build.VPSUBW, neonOpcode{"SUB.8H", 0x6e608400}}
	mul         = operation{build.VPMULLW, neonOpcode{"MUL.8H", 0x4e609c00}}
	least       = operation{build.VPMINSW, neonOpcode{"SMIN.8H", 0x4e606c00}}
	most        = operation{build.VPMAXSW, neonOpcode{"SMAX.8H", 0x4e606400}}
	greater     = operation{build.VPCMPGTW, neonOpcode{"CMGT.8H", 0x4e603400}}
	leastOf16   = operation{build.VPMINUW, neonOpcode{"UMIN.8H", 0x6e606c00}}
	and         = operation{bitwise(build.VPAND, build.VPANDD), neonOpcode{"AND.16B", 0x4e201c00}}
	or          = operation{bitwise(build.VPOR, build.VPORD), neonOpcode{"ORR.16B", 0x4ea01c00}}
	xor         = operation{bitwise(build.VPXOR, build.VPXORD), neonOpcode{"EOR.16B", 0x6e201c00}}
	left        = operation{build.VPSLLW, neonOpcode{"SHL.8H", 0x4f105400}}
	right       = operation{build.VPSRLW, neonOpcode{"USHR.8H", 0x6f100400}}
	rightSigned = operation{build.VPSRAW, neonOpcode{"SSHR.8H", 0x4f100400}}

	addBytes           = operation{build.VPADDB, neonOpcode{"ADD.16B", 0x4e208400}}
	addBytesSaturating = operation{build.VPADDSB, neonOpcode{"SQADD.16B", 0x4e200c00}}
	leastBytes         = operation{build.VPMINSB, neonOpcode{"SMIN.16B", 0x4e206c00}}
	mostBytes          = operation{build.VPMAXSB, neonOpcode{"SMAX.16B", 0x4e206400}}
)

// A neonOpcode is an instruction with all its register fields zero.
type neonOpcode struct {
	name string
	bits uint32
}

// bytePair returns the lane with these two bytes.
func bytePair(high, low int) int { return high<<8 | low&0xff }

// addWhereGreaterByMask is addWhereGreater for sets whose comparison gives a vector.
func addWhereGreaterByMask(m machine, sum, step, a, b value) value {
	return m.do(addBytes, sum, m.do(and, m.do(greater, a, b), step))
}
