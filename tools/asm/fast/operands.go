package main

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	op  = operand.Op
	mem = operand.Mem
	vec = reg.VecVirtual
	gp  = reg.GPVirtual
)

// sliceSize is that of a slice's header, in bytes.
const sliceSize = 24

func imm(v int) op { return operand.U8(v) }

func imm32(v int) op { return operand.U32(v) }

// function starts one. Its Go declaration has the parameters' real types.
func function(name, signature string) {
	clear(heldConstants)
	labelCount = 0
	asm.Function(name)
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr(signature)
}

func param(name string) gp {
	r := asm.GP64()
	asm.Load(asm.Param(name), r)
	return r
}

// field addresses a field of a Go struct, by its names in go_asm.h.
func field(base gp, path ...string) mem {
	return mem{Symbol: operand.Symbol{Name: strings.Join(path, "+")}, Base: base}
}

// global addresses a variable of the Go package.
func global(name string) mem { return operand.NewDataAddr(operand.Symbol{Name: "·" + name}, 0) }

func fetch(m op) gp {
	r := asm.GP64()
	asm.MOVQ(m, r)
	return r
}

func address(m mem) gp {
	r := asm.GP64()
	asm.LEAQ(m, r)
	return r
}

// element addresses element i of the slice at m.
func element(m mem, i gp, size uint8) mem { return mem{Base: fetch(m), Index: i, Scale: size} }

var labelCount int

func newLabel(name string) operand.LabelRef {
	labelCount++
	return operand.LabelRef(fmt.Sprintf("%s%d", name, labelCount))
}

func place(l operand.LabelRef) { asm.Label(string(l)) }

// unless runs body if the jump, which tests the flags, is not taken.
func unless(jump func(op), body func()) {
	past := newLabel("past")
	jump(past)
	body()
	place(past)
}

var constants = map[string]mem{}

// constant returns read-only memory of the given size, whose byte i is at(i).
func constant(name string, size int, at func(i int) int) mem {
	if m, ok := constants[name]; ok {
		return m
	}
	constants[name] = asm.StaticGlobal(name)
	asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for first := 0; first < size; first += 8 {
		var bytes [8]byte
		for i := range bytes {
			bytes[i] = byte(at(first + i))
		}
		asm.AddDatum(first, operand.U64(binary.LittleEndian.Uint64(bytes[:])))
	}
	return constants[name]
}

// dwords, words and bytes return a vector's worth of one value.
func dwords(v int) mem {
	return constant(fmt.Sprintf("all%08x", v), lanes, func(i int) int { return v >> (i % 4 * 8) })
}
func words(v int) mem { return dwords(v * 0x10001) }
func bytes(v int) mem { return words(v * 0x101) }

func leave() {
	asm.VZEROUPPER()
	asm.RET()
}
