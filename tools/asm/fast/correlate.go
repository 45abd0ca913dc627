package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
)

const featureBits = 8

// correlate takes a span at a time, so that it adds to each sum only once for four vectors.
func correlate() {
	const vectors = 4
	function("correlateAVX2", "func(f, sums *struct{}, first, end, calm int)")
	asm.Attributes(0) // the frame is too large to do without a check of the stack
	s, lines, sums, first, end := avx2, param("f"), param("sums"), param("first"), param("end")
	calm, size := s.broadcastWord(param("calm")), s.vectorSize()
	room := address(asm.AllocLocal((vectors*tapCount + 1) * size).Offset(size - 1))
	asm.ANDQ(operand.I8(-size), room)
	feature := func(t, vector int) mem { return mem{Base: room, Disp: (t*vectors + vector) * size} }
	loop := newLabel("span")
	place(loop)
	var gains [vectors]vec
	for vector := range vectors {
		features := differences(lines, first)
		for t, v := range features {
			s.move(v, feature(t, vector))
		}
		gains[vector] = s.and(inside(first, end), gainFor(features, calm))
		asm.ADDQ(imm(size/2), first)
	}
	next := mem{Base: sums}
	for t := range tapCount {
		var scaled [vectors]vec
		for vector, gain := range gains {
			scaled[vector] = s.do(asm.VPMULHRSW, words(1<<featureBits), s.do(asm.VPMULLW, feature(t, vector), gain))
			s.move(scaled[vector], feature(t, vector))
		}
		for other := range t + 1 {
			var sum op = next
			for vector, v := range scaled {
				var factor op = feature(other, vector)
				if other == t {
					factor = v
				}
				sum = s.do(asm.VPADDD, sum, s.do(asm.VPMADDWD, factor, v))
			}
			s.move(sum, next)
			next = next.Offset(size)
		}
	}
	asm.CMPQ(first, end)
	asm.JLT(loop)
	leave()
}

func (s instructionSet) broadcastWord(r gp) vec {
	x := asm.XMM()
	asm.VMOVQ(r, x)
	return s.do(asm.VPBROADCASTW, x)
}

func differences(lines, first gp) (features [tapCount]vec) {
	at := address(element(field(lines, "features_memory"), first, 2))
	line := func(list string, t int) mem {
		index := asm.GP64()
		asm.MOVL(field(lines, list).Offset(4*t), index.As32())
		return mem{Base: at, Index: index, Scale: 2}
	}
	for t := range features {
		features[t] = avx2.do(asm.VPSUBSW, line("features_less", t), avx2.load(line("features_lines", t)))
	}
	return features
}

// gainFor divides in floating point, which is exact enough to round down as
// integers would.
func gainFor(features [tapCount]vec, calm vec) vec {
	s := avx2
	largest := s.do(asm.VPABSW, features[0])
	for _, v := range features[1:] {
		largest = s.do(asm.VPMAXUW, s.do(asm.VPABSW, v), largest)
	}
	largest = s.do(asm.VPADDW, calm, largest)
	quotients := both(func(h int) vec {
		divisor := s.do(asm.VCVTDQ2PS, s.do([]func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD}[h], bytes(0), largest))
		return s.do(asm.VCVTTPS2DQ, s.do(asm.VDIVPS, divisor, s.load(dwords(int(math.Float32bits(math.MaxInt16))))))
	})
	return s.do(asm.VPACKSSDW, quotients[1], quotients[0])
}

// inside returns all ones in the lanes before end.
func inside(first, end gp) vec {
	left := fetch(end)
	asm.SUBQ(first, left)
	asm.DECQ(left)
	numbers := constant("wordLanes", avx2.vectorSize(), func(i int) int { return (i/2 - 1) >> (i % 2 * 8) })
	return avx2.do(asm.VPCMPGTW, numbers, avx2.broadcastWord(left))
}
