package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A field is a run of a sample's bits that lies in one byte: length bits from bit
// from of the byte, which go to bit to of the sample.
type field struct{ from, length, to int }

// A scheme packs a group of samples into one byte more. Sample i has a field in
// byte i, and one in the next.
type scheme struct {
	name  string
	bits  int
	group [][2]field
}

var schemes = []scheme{
	{"Mono10p", 10, [][2]field{{{0, 8, 0}, {0, 2, 8}}, {{2, 6, 0}, {0, 4, 6}}, {{4, 4, 0}, {0, 6, 4}}, {{6, 2, 0}, {0, 8, 2}}}},
	{"Mono12p", 12, [][2]field{{{0, 8, 0}, {0, 4, 8}}, {{4, 4, 0}, {0, 8, 4}}}},
	{"Mono10Packed", 10, [][2]field{{{0, 8, 2}, {0, 2, 0}}, {{4, 2, 0}, {0, 8, 2}}}},
	{"Mono12Packed", 12, [][2]field{{{0, 8, 4}, {0, 4, 0}}, {{4, 4, 0}, {0, 8, 4}}}},
	{"Chronos12", 12, [][2]field{{{0, 8, 0}, {4, 4, 8}}, {{0, 4, 0}, {0, 8, 4}}}},
}

// A mover takes one field of each of 16 samples to its place in the sample, with the
// sample at the top of its word.
type mover struct{ shuffles, masks, factors Mem }

func (s scheme) mover(which int, name string) mover {
	const zeroByte = 0x80
	size := len(s.group)
	of := func(i int) field { return s.group[i%size][which] }
	return mover{
		words(name+"Bytes"+s.name, 16, func(i int) int { return zeroByte<<8 | (i%8 + i%8/size + which) }),
		words(name+"Masks"+s.name, 16, func(i int) int { return (1<<of(i).length - 1) << of(i).from }),
		words(name+"Factors"+s.name, 16, func(i int) int { return 1 << (16 - s.bits + of(i).to - of(i).from) }),
	}
}

// load puts the tables into registers, and returns the step that uses them.
func (m mover) load() func(stored reg.VecVirtual) reg.VecVirtual {
	shuffle, mask, factor := YMM(), YMM(), YMM()
	VMOVDQU(m.shuffles, shuffle)
	VMOVDQU(m.masks, mask)
	VMOVDQU(m.factors, factor)
	return func(stored reg.VecVirtual) reg.VecVirtual {
		v := YMM()
		VPSHUFB(shuffle, stored, v)
		VPAND(mask, v, v)
		VPMULLW(factor, v, v)
		return v
	}
}

func (s scheme) unpackAVX2() {
	eightSamples := 8 + 8/len(s.group)
	first, second := s.mover(0, "first"), s.mover(1, "second")
	TEXT("unpack"+s.name+"AVX2", NOSPLIT, unpackSignature)
	Pragma("noescape")
	moveFirst, moveSecond, stored, src := first.load(), second.load(), YMM(), load("src")
	groups("dst", 16, func(dst Mem) {
		src.need(eightSamples + 16)
		Comment("Eight samples for each half, since a shuffle stays within it.")
		VMOVDQU(Mem{Base: src.at}, stored.AsX())
		VINSERTI128(U8(1), Mem{Base: src.at, Disp: eightSamples}, stored, stored)
		Comment("Join each sample's two fields at the top of its word.")
		v := moveFirst(stored)
		VPOR(moveSecond(stored), v, v)
		VPSRLW(U8(16-s.bits), v, v)
		VMOVDQU(v, dst)
		src.advance(2*eightSamples, 1)
	})
}
