// Packing generates the vector kernels that unpack 10- and 12-bit samples, shift
// left-aligned ones, and make Phantom's codes linear.
package main

//go:generate go run . -out ../../../internal/format/packing/kernels_amd64.s -stubs ../../../internal/format/packing/stubs_amd64.go -pkg packing

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, depth := range []int{10, 12} {
		unpackAVX2(depth)
		unpackAVX512(depth)
	}
	for _, s := range schemes {
		s.unpackAVX2()
	}
	shiftDownAVX2()
	lookUpAVX2()
	lookUpAVX512()
	Generate()
	writeNEON()
}

// words defines a table of 16-bit constants.
func words(name string, count int, value func(i int) int) Mem {
	table := GLOBL(name, RODATA|NOPTR)
	for i := range count {
		DATA(2*i, U16(value(i)))
	}
	return table
}

// bytePair is the shuffle that puts the two bytes which hold a sample into one
// word, the first byte on top. No sample of 10 or 12 bits spans three.
func bytePair(sample, depth int) int {
	first := sample * depth / 8
	return first<<8 | (first + 1)
}

// A cursor is what is left of a slice argument.
type cursor struct{ at, left reg.Register }

func load(name string) cursor {
	return cursor{Load(Param(name).Base(), GP64()), Load(Param(name).Len(), GP64())}
}

// need leaves the loop unless so many elements are left.
func (c cursor) need(count int) {
	CMPQ(c.left, U32(count))
	JLT(LabelRef("done"))
}

func (c cursor) advance(count, size int) {
	ADDQ(U32(count*size), c.at)
	SUBQ(U32(count), c.left)
}

// groups repeats body for each whole group of the first argument's samples, and
// returns the number of samples done.
func groups(name string, size int, body func(at Mem)) {
	samples := load(name)
	Label("loop")
	samples.need(size)
	body(Mem{Base: samples.at})
	samples.advance(size, 2)
	JMP(LabelRef("loop"))
	Label("done")
	done := Load(Param(name).Len(), GP64())
	SUBQ(samples.left, done)
	Store(done, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

const unpackSignature = "func(dst []uint16, src []byte) int"

func unpackAVX2(depth int) {
	pairs := words(fmt.Sprint("lanePairs", depth), 16, func(i int) int { return bytePair(i%8, depth) })
	factors := words(fmt.Sprint("factors", depth), 16, func(i int) int { return 1 << (i * depth % 8) })
	TEXT(fmt.Sprintf("unpack%dAVX2", depth), NOSPLIT, unpackSignature)
	Pragma("noescape")
	shuffle, factor, v, src := YMM(), YMM(), YMM(), load("src")
	VMOVDQU(pairs, shuffle)
	VMOVDQU(factors, factor)
	groups("dst", 16, func(dst Mem) {
		src.need(depth + 16)
		Comment("Eight samples for each half, since a shuffle stays within it.")
		VMOVDQU(Mem{Base: src.at}, v.AsX())
		VINSERTI128(U8(1), Mem{Base: src.at, Disp: depth}, v, v)
		VPSHUFB(shuffle, v, v)
		Comment("Multiplying shifts each sample to the top of its word.")
		VPMULLW(factor, v, v)
		VPSRLW(U8(16-depth), v, v)
		VMOVDQU(v, dst)
		src.advance(2*depth, 1)
	})
}

func unpackAVX512(depth int) {
	quarters := words(fmt.Sprint("quarters", depth), 32, func(i int) int { return i/8*depth/2 + i%8 })
	pairs := words(fmt.Sprint("pairs", depth), 32, func(i int) int { return bytePair(i%8, depth) })
	shifts := words(fmt.Sprint("shifts", depth), 32, func(i int) int { return i * depth % 8 })
	TEXT(fmt.Sprintf("unpack%dAVX512", depth), NOSPLIT, unpackSignature)
	Pragma("noescape")
	spread, shuffle, shift, v, src := ZMM(), ZMM(), ZMM(), ZMM(), load("src")
	VMOVDQU64(quarters, spread)
	VMOVDQU64(pairs, shuffle)
	VMOVDQU64(shifts, shift)
	groups("dst", 32, func(dst Mem) {
		src.need(64)
		Comment("Eight samples for each quarter.")
		VPERMW(Mem{Base: src.at}, spread, v)
		VPSHUFB(shuffle, v, v)
		Comment("Drop the bits of the sample before, then those of the one after.")
		VPSLLVW(shift, v, v)
		VPSRLW(U8(16-depth), v, v)
		VMOVDQU64(v, dst)
		src.advance(4*depth, 1)
	})
}

func shiftDownAVX2() {
	TEXT("shiftDownAVX2", NOSPLIT, "func(samples []uint16, by int) int")
	Pragma("noescape")
	by, v := XMM(), YMM()
	VMOVQ(Load(Param("by"), GP64()), by)
	groups("samples", 16, func(samples Mem) {
		VMOVDQU(samples, v)
		VPSRLW(by, v, v)
		VMOVDQU(v, samples)
	})
}

const (
	lookUpSignature = "func(codes []uint16, table *[1025]uint16) int"
	codeBits        = 10
)

func lookUpAVX2() {
	TEXT("lookUpAVX2", NOSPLIT, lookUpSignature)
	Pragma("noescape")
	table := Load(Param("table"), GP64())
	highest, low := YMM(), YMM()
	VPCMPEQW(low, low, low)
	VPSRLW(U8(16-codeBits), low, highest)
	VPSRLD(U8(16), low, low)
	gather := func(indices reg.VecVirtual) reg.VecVirtual {
		values, all := YMM(), YMM()
		VPCMPEQD(all, all, all)
		VPXOR(values, values, values)
		VPGATHERDD(all, Mem{Base: table, Index: indices, Scale: 2}, values)
		return values
	}
	groups("codes", 16, func(codes Mem) {
		even, odd := YMM(), YMM()
		VPMINUW(codes, highest, even)
		VPSRLD(U8(16), even, odd)
		VPAND(low, even, even)
		even, odd = gather(even), gather(odd)
		VPSLLD(U8(16), odd, odd)
		VPBLENDW(U8(0xaa), odd, even, even)
		VMOVDQU(even, codes)
	})
}

func lookUpAVX512() {
	// One permutation looks among 64 entries; a bit of the code picks between two results.
	const permuteBits = 6
	TEXT("lookUpAVX512", NOSPLIT, lookUpSignature)
	Pragma("noescape")
	table := Mem{Base: Load(Param("table"), GP64())}
	highest := ZMM()
	VPTERNLOGD(U8(0xff), highest, highest, highest)
	VPSRLW(U8(16-codeBits), highest, highest)
	groups("codes", 32, func(codes Mem) {
		code := ZMM()
		VPMINUW(codes, highest, code)
		var isSet [codeBits]reg.OpmaskVirtual
		for bit := permuteBits; bit < codeBits; bit++ {
			top := ZMM()
			isSet[bit] = K()
			VPSLLW(U8(15-bit), code, top)
			VPMOVW2M(top, isSet[bit])
		}
		var lookUp func(first, bits int) reg.VecVirtual
		lookUp = func(first, bits int) reg.VecVirtual {
			if bits == permuteBits {
				values := ZMM()
				VMOVDQU64(table.Offset(2*first), values)
				VPERMT2W(table.Offset(2*first+64), code, values)
				return values
			}
			lower, upper := lookUp(first, bits-1), lookUp(first+1<<(bits-1), bits-1)
			VPBLENDMW(upper, lower, isSet[bits-1], lower)
			return lower
		}
		VMOVDQU64(lookUp(0, codeBits), codes)
	})
}
