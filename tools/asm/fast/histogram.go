package main

// histogramRow is the number of bins that each class has room for.
const histogramRow = 264

// countGroups finds the bins by way of floating point: a number's exponent and the
// first four bits of its fraction are its five leading bits.
func countGroups() {
	const droppedBits, exponentOfEight, exactBins = 19, 127 + 3, 16
	function("countAVX2", "func(t, l *struct{}, group, groups, stride int)")
	s, counters, line, group, groups, stride := avx2, param("t"), param("l"), param("group"), param("groups"), param("stride")
	residuals, classes, skips := fetch(field(line, "codedLine_residuals")), fetch(field(line, "codedLine_classes")), fetch(field(line, "codedLine_skips"))
	indices := asm.AllocLocal(s.vectorSize())
	loop, done := newLabel("group"), newLabel("done")
	place(loop)
	asm.CMPQ(group, groups)
	asm.JGE(done)
	word := fetch(group)
	asm.SHRQ(imm(6), word)
	asm.MOVQ(mem{Base: skips, Index: word, Scale: 8}, word)
	asm.BTQ(group, word)
	unless(asm.JCS, func() {
		first := address(mem{Base: group, Index: group, Scale: 1})
		z := s.do(asm.VPMOVZXWD, mem{Base: residuals, Index: first, Scale: groupSize})
		leading := s.do(asm.VPSRLD, imm(droppedBits), s.do(asm.VCVTDQ2PS, z))
		bins := s.do(asm.VPMAXSD, s.do(asm.VPSUBD, dwords(exponentOfEight*exactBins), leading), s.do(asm.VPMINSD, dwords(exactBins), z))
		rows := s.do(asm.VPMADDWD, dwords(histogramRow), s.do(asm.VPMOVZXBD, mem{Base: classes, Index: group, Scale: groupSize}))
		s.move(s.do(asm.VPADDD, rows, bins), indices)
		for i := range groupSize {
			index := asm.GP64()
			asm.MOVL(indices.Offset(4*i), index.As32())
			asm.INCL(mem{Base: counters, Index: index, Scale: 8, Disp: i % 2 * 4})
		}
	})
	asm.ADDQ(stride, group)
	asm.JMP(loop)
	place(done)
	leave()
}
