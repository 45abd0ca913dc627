package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are as in the package, which describes the tables.
const (
	shortBits, longBits = 10, 6
	endOfBlock          = 128
	lastCoefficient     = 63
)

// The offsets of a slot's fields, and its size.
const slotDC, slotAC, slotPredictor, slotStep, slotBlocks, slotSize = 0, 8, 16, 24, 32, 56

// entry is where a rotation takes its count from.
var entry = reg.RCX

type reader struct{ data, bit, window reg.GPVirtual }

func argument(name string) reg.GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

func argumentPlace(name string) Mem {
	place, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return place.Addr
}

func readMCUs() {
	avx2.Begin("readMCUs", "slots *byte, slotCount int, zigzag *[64]uint8, data *byte, bit, lastBit uint, first, end int) (next uint, ok bool")
	r, zigzag, mcu, slotsEnd := reader{argument("data"), argument("bit"), GP64()}, argument("zigzag"), AllocLocal(8), AllocLocal(8)
	slot, block, table, k := GP64(), GP64(), GP64(), GP64()
	MOVQ(argument("first"), mcu)
	IMUL3Q(U8(slotSize), argument("slotCount"), slot)
	ADDQ(argumentPlace("slots"), slot)
	MOVQ(slot, slotsEnd)
	field := func(offset int) Mem { return Mem{Base: slot, Disp: offset} }

	Label("mcu")
	Load(Param("slots"), slot)
	Label("block")
	CMPQ(r.bit, argumentPlace("lastBit"))
	JA(LabelRef("fail"))
	MOVQ(mcu, block)
	IMULQ(field(slotStep), block)
	SHLQ(U8(8), block)
	ADDQ(field(slotBlocks), block)
	r.refill()
	MOVQ(field(slotDC), table)
	linkedDC := r.lookUp(table, "DC")
	CMPB(reg.CH, U8(1))
	JNE(LabelRef("fail"))
	dc, predictor := r.amplitude(), GP64()
	MOVQ(field(slotPredictor), predictor)
	ADDL(Mem{Base: predictor}, dc)
	MOVL(dc, Mem{Base: predictor})
	MOVL(dc, Mem{Base: block})
	MOVQ(field(slotAC), table)
	XORL(k.As32(), k.As32())

	Label("coefficient")
	linkedAC := r.lookUp(table, "AC")
	r.refill()
	MOVBLZX(reg.CH, reg.EAX)
	ADDL(reg.EAX, k.As32())
	CMPL(k.As32(), U8(lastCoefficient))
	JA(LabelRef("beyond"))
	ac, place := r.amplitude(), GP64()
	MOVBLZX(Mem{Base: zigzag, Index: k, Scale: 1}, place.As32())
	MOVL(ac, Mem{Base: block, Index: place, Scale: 4})
	CMPL(k.As32(), U8(lastCoefficient))
	JNE(LabelRef("coefficient"))
	JMP(LabelRef("nextBlock"))

	Label("beyond")
	CMPB(reg.CH, U8(endOfBlock))
	JNE(LabelRef("fail"))
	r.skip()
	Label("nextBlock")
	ADDQ(U8(slotSize), slot)
	CMPQ(slot, slotsEnd)
	JB(LabelRef("block"))
	INCQ(mcu)
	CMPQ(mcu, argument("end"))
	JB(LabelRef("mcu"))
	finish(r.bit, 1)

	Label("fail")
	XORQ(r.bit, r.bit)
	finish(r.bit, 0)
	linkedDC()
	linkedAC()
}

func finish(bit reg.Register, ok uint8) {
	flag := GP8()
	MOVB(U8(ok), flag)
	Store(bit, Return("next"))
	Store(flag, Return("ok"))
	RET()
}

func (r reader) refill() {
	at := GP64()
	MOVQ(r.bit, at)
	SHRQ(U8(3), at)
	MOVQ(Mem{Base: r.data, Index: at, Scale: 1}, r.window)
	BSWAPQ(r.window)
	MOVL(r.bit.As32(), at.As32())
	ANDL(U8(7), at.As32())
	SHLXQ(at, r.window, r.window)
}

// lookUp finds the entry of the word that begins the window. It returns a
// function that writes the way through a subtable, out of the usual one.
func (r reader) lookUp(table reg.Register, name string) (linked func()) {
	index := GP64()
	MOVQ(r.window, index)
	SHRQ(U8(64-shortBits), index)
	MOVL(Mem{Base: table, Index: index, Scale: 4}, reg.ECX)
	TESTL(reg.ECX, reg.ECX)
	JS(LabelRef("linked" + name))
	Label("found" + name)
	return func() {
		Label("linked" + name)
		RORXQ(U8(64-shortBits-longBits), r.window, index)
		ANDL(U8(1<<longBits-1), index.As32())
		MOVWLZX(reg.CX, reg.ECX)
		ADDQ(entry, index)
		MOVL(Mem{Base: table, Index: index, Scale: 4}, reg.ECX)
		JMP(LabelRef("found" + name))
	}
}

func (r reader) skip() {
	count := GP64()
	MOVBLZX(reg.CL, count.As32())
	ADDQ(count, r.bit)
}

// amplitude moves past the entry's bits and returns its value. It spoils the entry.
func (r reader) amplitude() reg.Register {
	value, negative, mask := GP32(), GP32(), reg.ECX
	ROLQ(reg.CL, r.window)
	r.skip()
	SHRL(U8(16), mask)
	MOVL(r.window.As32(), value)
	ANDL(mask, value)
	MOVL(value, negative)
	SUBL(mask, negative)
	SHRL(U8(1), mask)
	CMPL(value, mask)
	CMOVLLS(negative, value)
	return value
}
