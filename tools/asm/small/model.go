package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// A buffer is a field of the codec's buffers.
type buffer int

const (
	sampleBuffer buffer = iota
	errorBuffer
	wholeBuffer
	fractionBuffer
	contrastBuffer
	_
	beside
	above
	farAbove
)

// buffers holds the addresses of a row's numbers.
type buffers map[buffer]reg.Register

func locate(wanted ...buffer) buffers {
	numbers, offsets, found := place(), Load(Param("s"), GP64()), buffers{}
	for _, s := range wanted {
		found[s] = GP64()
		MOVQ(Mem{Base: offsets, Disp: 8 * int(s)}, found[s])
		LEAQ(vector.At(numbers, found[s], 2), found[s])
	}
	return found
}

func (s buffers) at(which buffer, i reg.Register) Mem { return vector.At(s[which], i, 2) }

// A prediction is in whole ranks and eighths, since it may not fit 16 bits.
type prediction struct{ whole, fraction, next, rest reg.VecVirtual }

func newPrediction(whole, fraction reg.VecVirtual) prediction {
	return prediction{whole, fraction, apply(VPADDUSW, words(1), whole), apply(VPSUBW, fraction, load(words(8)))}
}

// distance returns how far the ranks are from it, in whole ranks and up to eight eighths.
func (p prediction) distance(at Mem) (whole, eighths reg.VecVirtual) {
	ranks := load(at)
	whole = apply(VPOR, apply(VPSUBUSW, ranks, p.whole), apply(VPSUBUSW, p.next, ranks))
	return whole, choose(isAtLeast(p.whole, ranks), p.fraction, p.rest)
}

// inEighths saturates.
func inEighths(whole, eighths reg.VecVirtual) reg.VecVirtual {
	for range 3 {
		whole = apply(VPADDUSW, whole, whole)
	}
	return apply(VPADDUSW, eighths, whole)
}

// valueOf returns the values of a sum for half a group, from its totals.
func valueOf(totals, i reg.Register, half int) reg.VecVirtual {
	return apply(VPSRAD, U8(eighthShift), load(vector.At(totals, i, 4).Offset(32*half)))
}

func predict() {
	avx2.Begin("predict", "totals []int32, numbers []uint16, at int, s *int, top int32")
	totals, s := vector.Base("totals"), locate(wholeBuffer, fractionBuffer, contrastBuffer, beside, above)
	ceiling, zero := apply(VPSLLD, U8(3), avx2.Argument("top")), avx2.Zero()
	vector.Loop(vector.Len("totals"), lanes, func(i reg.Register) {
		var wholes, fractions [2]reg.VecVirtual
		for half := range wholes {
			p := apply(VPMINSD, ceiling, apply(VPMAXSD, zero, valueOf(totals, i, half)))
			wholes[half], fractions[half] = apply(VPSRLD, U8(3), p), apply(VPAND, doubleWords(7), p)
		}
		p := newPrediction(narrow(wholes), narrow(fractions))
		whole, eighths := p.distance(s.at(above, i))
		for _, neighbour := range []Mem{s.at(beside, i), s.at(beside, i).Offset(2)} {
			w, e := p.distance(neighbour)
			whole, eighths = apply(VPADDUSW, w, whole), apply(VPADDW, e, eighths)
		}
		VMOVDQU(inEighths(whole, eighths), s.at(contrastBuffer, i))
		VMOVDQU(p.whole, s.at(wholeBuffer, i))
		VMOVDQU(p.fraction, s.at(fractionBuffer, i))
	})
}

func compare() {
	avx2.Begin("compare", "count int, numbers []uint16, at int, s *int")
	s := locate(sampleBuffer, errorBuffer, wholeBuffer, fractionBuffer)
	vector.Loop(Load(Param("count"), GP64()), lanes, func(i reg.Register) {
		p := newPrediction(load(s.at(wholeBuffer, i)), load(s.at(fractionBuffer, i)))
		VMOVDQU(inEighths(p.distance(s.at(sampleBuffer, i))), s.at(errorBuffer, i))
	})
}

// classOf reads the class from the exponent and the first bit of a float.
func classOf(totals, i reg.Register) reg.VecVirtual {
	var halves [2]reg.VecVirtual
	for half := range halves {
		s := apply(VPADDD, doubleWords(8), valueOf(totals, i, half))
		VCVTDQ2PS(s, s)
		halves[half] = apply(VPSRAD, U8(22), s)
	}
	return apply(VPMINUW, words(classCount-1), apply(VPSUBUSW, words(2*(127+3)), narrow(halves)))
}

func (s buffers) isFlat(i reg.Register, rank reg.VecVirtual) reg.VecVirtual {
	equals := func(other Mem) reg.VecVirtual { return apply(VPCMPEQW, other, rank) }
	return apply(VPAND, equals(s.at(farAbove, i)), apply(VPAND, equals(s.at(beside, i)), equals(s.at(beside, i).Offset(2))))
}

func slotOf(class, whole, fraction, top reg.VecVirtual) reg.VecVirtual {
	mask := lookUp([]int{3, 3, 3, 3, 3, 3, 2, 2, 2}, apply(VPMINUW, words(15), class))
	slot := apply(VPAND, mask, apply(VPSRLW, U8(1), fraction))
	slot = choose(apply(VPCMPEQW, words(0), apply(VPOR, whole, fraction)), words(floorSlot), slot)
	return choose(apply(VPCMPEQW, top, whole), words(ceilingSlot), slot)
}

func stepSizeOf(class, flat reg.VecVirtual) reg.VecVirtual {
	k := apply(VPANDN, apply(VPSRLW, U8(1), apply(VPSUBUSW, words(5), class)), flat)
	// The upper byte looks up k − 8.
	return lookUp([]int{1, 2, 4, 8, 16, 32, 64, 128}, apply(VPXOR, words(8<<8), apply(VPMULLW, words(0x101), k)))
}

func classify() {
	avx2.Begin("classify", "b *int, totals []int32, numbers []uint16, at int, s *int, top int32) (ret bool")
	b, totals, s := openBatch(), vector.Base("totals"), locate(wholeBuffer, fractionBuffer, beside, above, farAbove)
	top, sizes := avx2.Words("top"), avx2.Zero()
	belowTop := apply(VPSUBW, words(1), top)
	loop(vector.Len("totals"), lanes, func(i reg.Register) {
		class, rank := classOf(totals, i), load(s.at(above, i))
		flat := s.isFlat(i, rank)
		level := apply(VPAND, flat, apply(VPCMPGTW, words(exactClasses-1), class))
		whole, fraction := choose(level, rank, load(s.at(wholeBuffer, i))), apply(VPANDN, s.at(fractionBuffer, i), level)
		context := apply(VPMULLW, words(slotCount), apply(VPADDW, class, apply(VPAND, words(classCount), flat)))
		size := stepSizeOf(class, flat)
		b.store(apply(VPMULLW, words(contextSize), apply(VPADDW, slotOf(class, whole, fraction, top), context)), contexts, i)
		b.store(apply(VPMINUW, belowTop, whole), nearest, i)
		b.store(size, stepSizes, i)
		VPOR(size, sizes, sizes)
	})
	hasParts := GP8()
	VPTEST(words(-2), sizes)
	SETNE(hasParts)
	finish(hasParts)
}
