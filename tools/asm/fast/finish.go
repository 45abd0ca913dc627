package main

// These kernels take steps 1 and 4 of the format page's "A sample", "Predict" and
// "Finish", with AVX2.

// eachSpan calls finish all along the line, with the first lanes of a span's pairs. The
// last pair is left out if it lies beyond the line.
func eachSpan(c lineCursor, finish func(pairs []int, staged gp)) {
	// While the cursor is before this, the line reaches into its span's second pair.
	end := onStack(address(mem{Base: c.levels, Index: fetch(field(param("p"), "plane_length")), Scale: 2, Disp: -2 * pairLanes}))
	staged, loop := fetch(staging("spans")), newLabel("finish")
	asm.CMPQ(c.levels, end)
	unless(asm.JGE, func() {
		place(loop)
		finish(avx2.pairs(), staged)
		c.advance()
		nextSpan(staged)
		asm.CMPQ(c.levels, end)
		asm.JLT(loop)
	})
	asm.CMPQ(address(mem{Base: c.levels, Disp: -2 * pairLanes}), end)
	unless(asm.JGE, func() { finish(avx2.pairs()[:1], staged) })
}

// finishWords is for any line.
func finishWords() {
	const s = avx2
	function("finishWordsAVX2", "func(p, at, u *struct{})")
	cursor := newLineCursor(firstTap, levelsLine)
	ahead := cursor.distance(rowAhead("key"))
	ceiling := inRegister(s.do(asm.VPBROADCASTW, field(param("p"), "plane_ceiling")))
	weights := fetch(field(param("p"), "plane_weights"))
	s.hold(words(0xffff>>levelBits), rounding())
	eachSpan(cursor, func(pairs []int, staged gp) {
		cursor.prefetch(ahead)
		var spanWeights [tapCount]vec
		for t := firstTap; t < tapCount; t += 2 {
			spanWeights[t] = s.do(asm.VPBROADCASTD, mem{Base: weights, Disp: 2 * t})
		}
		asm.ADDQ(imm(2*tapCount), weights)
		for _, lane := range pairs {
			line := cursor.lines(lane)
			predictions := s.predict(line, func(t int) vec { return spanWeights[t] }, ceiling)
			for h, from := range stagedResiduals(staged, lane) {
				levels, residuals := line(levelsLine)[h], s.load(from)
				s.move(s.level(levels, residuals), levels)
				s.move(s.addUnfolded(residuals, predictions[h]), line(samplesLine)[h])
			}
		}
	})
	leave()
}
