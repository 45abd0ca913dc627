package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"strconv"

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

func (s buffers) predicted(i reg.Register) reg.VecVirtual {
	return apply(VPOR, avx2.Widen(s.at(fractionBuffer, i), 2), eighths(s.at(wholeBuffer, i)))
}

// apply returns a register with the result of an instruction.
func apply[I func(a, b, to Op) | func(...Op)](instruction I, a, b Op) reg.VecVirtual {
	v := YMM()
	switch emit := any(instruction).(type) {
	case func(a, b, to Op):
		emit(a, b, v)
	case func(...Op):
		emit(a, b, v)
	}
	return v
}

// choose returns set in the lanes of the mask, and unset in the others.
func choose(mask reg.VecVirtual, set Op, unset reg.VecVirtual) reg.VecVirtual {
	v := YMM()
	VPBLENDVB(mask, set, unset, v)
	return v
}

var constants = map[[8]int32]Mem{}

// each returns a constant in memory, with a number for each lane.
func each(numbers [8]int32) Mem {
	if _, ok := constants[numbers]; !ok {
		constants[numbers] = GLOBL("lanes"+strconv.Itoa(len(constants)), RODATA|NOPTR)
		for i, n := range numbers {
			DATA(4*i, U32(uint32(n)))
		}
	}
	return constants[numbers]
}

func all(n int32) Mem { return each([8]int32{n, n, n, n, n, n, n, n}) }

func laneNumbers() Mem { return each([8]int32{0, 1, 2, 3, 4, 5, 6, 7}) }

func eighths(ranks Mem) reg.VecVirtual { return apply(VPSLLD, U8(3), avx2.Widen(ranks, 2)) }

func distance(ranks Mem, predicted reg.VecVirtual) reg.VecVirtual {
	v := apply(VPSUBD, predicted, eighths(ranks))
	VPABSD(v, v)
	return v
}

func predict() {
	avx2.Begin("predict", "totals []int32, numbers []uint16, at int, s *int, top int32")
	totals, s := vector.Base("totals"), locate(wholeBuffer, fractionBuffer, contrastBuffer, beside, above)
	ceiling := apply(VPSLLD, U8(3), avx2.Argument("top"))
	vector.Loop(vector.Len("totals"), 8, func(i reg.Register) {
		p := apply(VPSRAD, U8(eighthShift), avx2.Widen(vector.At(totals, i, 4), 4))
		p = apply(VPMINSD, ceiling, apply(VPMAXSD, all(0), p))
		contrast := apply(VPADDD, distance(s.at(beside, i), p), distance(s.at(beside, i).Offset(2), p))
		// Narrowing saturates.
		avx2.Narrow(apply(VPADDD, distance(s.at(above, i), p), contrast), s.at(contrastBuffer, i), 2)
		avx2.Narrow(apply(VPSRLD, U8(3), p), s.at(wholeBuffer, i), 2)
		avx2.Narrow(apply(VPAND, all(7), p), s.at(fractionBuffer, i), 2)
	})
}

func compare() {
	avx2.Begin("compare", "count int, numbers []uint16, at int, s *int")
	s := locate(sampleBuffer, errorBuffer, wholeBuffer, fractionBuffer)
	vector.Loop(Load(Param("count"), GP64()), 8, func(i reg.Register) {
		avx2.Narrow(distance(s.at(sampleBuffer, i), s.predicted(i)), s.at(errorBuffer, i), 2)
	})
}

// classOf reads the class from the exponent and the first bit of a float.
func classOf(totals Mem) reg.VecVirtual {
	s := apply(VPADDD, all(8), apply(VPSRAD, U8(eighthShift), avx2.Widen(totals, 4)))
	s = apply(VPMINSD, all(1<<21-1), apply(VPMAXSD, all(8), s))
	VCVTDQ2PS(s, s)
	return apply(VPSUBD, all(2*(127+3)), apply(VPSRLD, U8(22), s))
}

func (s buffers) isFlat(i reg.Register) reg.VecVirtual {
	rank := avx2.Widen(s.at(above, i), 2)
	equals := func(other Mem) reg.VecVirtual { return apply(VPCMPEQD, rank, avx2.Widen(other, 2)) }
	return apply(VPAND, equals(s.at(farAbove, i)), apply(VPAND, equals(s.at(beside, i)), equals(s.at(beside, i).Offset(2))))
}

func slotOf(class, p, ceiling reg.VecVirtual) reg.VecVirtual {
	// Each class has two bits of this, and shifting too far leaves none.
	const masks = 0b10_10_10_11_11_11_11_11_11
	mask := apply(VPSRLVD, apply(VPADDD, class, class), avx2.Widen(all(masks), 4))
	slot := apply(VPAND, all(3), apply(VPAND, mask, apply(VPSRLD, U8(1), p)))
	slot = choose(apply(VPCMPEQD, all(0), p), all(floorSlot), slot)
	return choose(apply(VPCMPEQD, ceiling, p), all(ceilingSlot), slot)
}

func classify() {
	avx2.Begin("classify", "b *int, totals []int32, numbers []uint16, at int, s *int, top int32")
	b, totals, s := openBatch(), vector.Base("totals"), locate(wholeBuffer, fractionBuffer, beside, above, farAbove)
	top, samples := avx2.Argument("top"), avx2.Widen(laneNumbers(), 4)
	ceiling, belowTop := apply(VPSLLD, U8(3), top), apply(VPSUBD, all(1), top)
	vector.Loop(vector.Len("totals"), 8, func(i reg.Register) {
		class, flat := classOf(vector.At(totals, i, 4)), s.isFlat(i)
		p := choose(apply(VPAND, flat, apply(VPCMPGTD, all(exactClasses-1), class)), eighths(s.at(above, i)), s.predicted(i))
		context := apply(VPMULLD, all(slotCount), apply(VPADDD, class, apply(VPAND, all(classCount), flat)))
		context = apply(VPMULLD, all(contextSize<<probabilityShift), apply(VPADDD, slotOf(class, p, ceiling), context))
		b.store(apply(VPOR, samples, context), questions, i)
		b.store(apply(VPMINSD, belowTop, apply(VPSRLD, U8(3), p)), nearest, i)
		b.store(apply(VPANDN, apply(VPSRLD, U8(1), apply(VPSUBUSW, all(5), class)), flat), stepBits, i)
		VPADDD(all(8), samples, samples)
	})
}
