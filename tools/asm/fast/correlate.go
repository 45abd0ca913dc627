package main

import "math"

const featureBits = 8

func correlate() {
	function("correlateAVX2", "func(f, sums *struct{}, first, end, calm int)")
	s, lines, sums, first, end := avx2, param("f"), param("sums"), param("first"), param("end")
	calm := s.broadcastWord(param("calm"))
	loop := newLabel("samples")
	place(loop)
	features := differences(lines, first)
	gain := s.and(inside(first, end), gainFor(features, calm))
	next := mem{Base: sums}
	for t, v := range features {
		features[t] = s.do(asm.VPMULHRSW, words(1<<featureBits), s.do(asm.VPMULLW, gain, v))
		for _, other := range features[:t+1] {
			s.move(s.do(asm.VPADDD, next, s.do(asm.VPMADDWD, other, features[t])), next)
			next = next.Offset(s.vectorSize())
		}
	}
	asm.ADDQ(imm(s.vectorSize()/2), first)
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
