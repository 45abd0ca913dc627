package main

func encoderKernels() {
	for _, set := range []instructionSet{avx2, avx512, vbmi} {
		analyse(set)
	}
	// Packing compresses words, for which plain AVX-512 has no instruction.
	packInPasses()
	pack(vbmi)
	correlate()
	countGroups()
	for _, form := range rowForms {
		form.split()
	}
}

// residuals and codedClasses address a pair in a coded line.
func (w walk) residuals(line gp, lane int) [2]mem {
	return w.halves(w.inSlice(field(line, "codedLine_residuals"), 7), lane)
}

func (w walk) codedClasses(line gp, lane int) mem {
	return w.inSlice(field(line, "codedLine_classes"), 6).Offset(lane)
}

func analyse(s instructionSet) {
	function("analyse"+s.String(), "func(p, at, l *struct{})")
	m, out := newModel(s), param("l")
	loop := newLabel("span")
	place(loop)
	for _, lane := range s.pairs() {
		groups, skips := m.zeroGroups(analysePair(m, out, lane)), m.inSlice(field(out, "codedLine_skips"), 0)
		if lane == 0 {
			asm.MOVB(groups.As8(), skips)
		} else {
			asm.SHLL(imm(lane/8), groups.As32())
			asm.ORB(groups.As8(), skips)
		}
	}
	m.advance()
	asm.JLE(loop)
	leave()
}

func analysePair(m model, out gp, lane int) pair {
	line := m.lines(lane)
	predictions, samples := m.predictions(lane), m.loadPair(line(samplesLine))
	asm.Comment("Fold the differences")
	residuals := both(func(h int) vec {
		difference := m.do(asm.VPSUBW, predictions[h], samples[h])
		return m.xor(m.do(asm.VPSRAW, imm(15), difference), m.do(asm.VPADDW, difference, difference))
	})
	activities := m.activities(line)
	m.store(both(func(h int) vec { return m.level(activities[h], residuals[h]) }), line(levelsLine))
	classes := m.classes(activities)
	m.atEnd(lane, func(inside vec) {
		m.move(m.and(inside, classes), classes)
		for h, v := range m.join(inside, inside) {
			m.move(m.and(v, residuals[h]), residuals[h])
		}
	})
	m.store(residuals, m.residuals(out, lane))
	m.move(m.toLaneOrder(classes), m.codedClasses(out, lane))
	return residuals
}

// zeroGroups returns a bit for each group of a pair whose residuals are all zero.
func (s instructionSet) zeroGroups(residuals pair) gp {
	groups, bits := s.toLaneOrder(s.narrow(residuals)), asm.GP64()
	if s.wide() {
		asm.KMOVB(mask(asm.VPTESTNMQ, groups, groups), bits.As32())
	} else {
		asm.VMOVMSKPD(s.do(asm.VPCMPEQQ, bytes(0), groups), bits.As32())
	}
	return bits
}

func pack(s instructionSet) {
	function("pack"+s.String(), "func(p, l, out *struct{})")
	w, in := newWalk(s), param("l")
	c := openCoder(w, param("out"))
	asm.MOVQ(field(w.plane, "plane_lastSpan"), w.span)
	loop := newLabel("span")
	place(loop)
	classes := w.toPackedOrder(w.load(w.codedClasses(in, 0)))
	classes = w.skip(classes, field(in, "codedLine_skips"), 0)
	codes, bits := c.codeWords(c.putEscapes(w.residuals(in, 0), classes), classes)
	c.prepend(codes, w.widen(bits))
	asm.DECQ(w.span)
	asm.JGE(loop)
	c.close()
	leave()
}

// putEscapes returns what is left of the residuals.
func (c coder) putEscapes(residuals [2]mem, classes vec) pair {
	asm.Comment("Set the escapes aside")
	escape := c.lookUpWide(c.codeTable.part("escape"), classes)
	values := both(func(h int) vec { return c.do(asm.VPMINUW, residuals[h], escape[h]) })
	escaped := c.equal(values, escape)
	escaped.ifAny(func() {
		for h := 1; h >= 0; h-- {
			c.escapes.put(c.do(asm.VPSUBW, escape[h], c.load(residuals[h])), escaped, h)
		}
	})
	return values
}

// codeWords returns the code words with their raw bits, and the lengths of those as packed bytes.
func (c coder) codeWords(values pair, classes vec) (codes pair, packedBits vec) {
	down := c.lookUpWide(c.codeTable.part("down"), classes)
	symbols := both(func(h int) vec { return c.do(asm.VPMULHUW, c.do(asm.VPADDW, values[h], values[h]), down[h]) })
	packedBits, packedOffsets := c.codeTable.findLengths(c.narrow(symbols), classes)
	offsets, up := c.widen(packedOffsets), c.lookUpWide(c.codeTable.part("up"), classes)
	codes = both(func(h int) vec { return c.do(asm.VPADDW, c.do(asm.VPMULLW, offsets[h], up[h]), values[h]) })
	return codes, packedBits
}

func (c coder) prepend(codes, bits pair) {
	asm.Comment("Put the bits in front, and a word out of each lane that is full")
	count := c.count.held
	up := c.lookUpWide(powersOfTwo(), c.narrow(count))
	total := both(func(h int) vec { return c.do(asm.VPADDW, bits[h], count[h]) })
	var full laneMask
	for h := range full.masks {
		full.masks[h] = mask(asm.VPCMPGTW, words(15), total[h])
	}
	blend := func(h int, yes, no vec) vec { return c.do(asm.VPBLENDMW, yes, no, full.masks[h]) }
	for h := 1; h >= 0; h-- {
		c.move(c.and(words(15), total[h]), count[h])
		back, front := c.back.held[h], c.or(c.front.held[h], c.do(asm.VPMULLW, codes[h], up[h]))
		c.words.put(back, full, h)
		c.move(blend(h, front, back), back)
		c.move(blend(h, c.do(asm.VPMULHUW, codes[h], up[h]), front), c.front.held[h])
	}
}
