package main

import "slices"

func encoderKernels() {
	for _, set := range []instructionSet{avx2, avx512, vbmi} {
		analyse(set)
	}
	// Packing compresses words, for which plain AVX-512 has no instruction.
	pack(avx2)
	pack(vbmi)
	correlate()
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
	for _, lane := range slices.Backward(s.pairs()) {
		classes := w.toPackedOrder(w.load(w.codedClasses(in, lane)))
		classes = w.skip(classes, field(in, "codedLine_skips"), lane)
		values := c.putEscapes(w.residuals(in, lane), classes)
		codes, bits := c.codeWords(values, classes)
		c.prepend(codes, bits, lane)
	}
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

// codeWords returns the code words with their raw bits, and the lengths of those.
func (c coder) codeWords(values pair, classes vec) (codes, bits pair) {
	down := c.lookUpWide(c.codeTable.part("down"), classes)
	symbols := both(func(h int) vec { return c.do(asm.VPMULHUW, c.do(asm.VPADDW, values[h], values[h]), down[h]) })
	packedBits, packedOffsets := c.codeTable.findLengths(c.narrow(symbols), classes)
	offsets, up := c.widen(packedOffsets), c.lookUpWide(c.codeTable.part("up"), classes)
	codes = both(func(h int) vec { return c.do(asm.VPADDW, c.do(asm.VPMULLW, offsets[h], up[h]), values[h]) })
	return codes, c.widen(packedBits)
}

func (c coder) prepend(codes, bits pair, lane int) {
	asm.Comment("Put the bits in front, and a word out of each lane that is full")
	count := c.count.get(lane)
	up := c.lookUpWide(powersOfTwo(), c.narrow(count))
	total := both(func(h int) vec { return c.do(asm.VPADDW, bits[h], count[h]) })
	var full laneMask
	var blend func(half int, yes, no vec) vec
	if c.wide() {
		for h := range full.masks {
			full.masks[h] = mask(asm.VPCMPGTW, words(15), total[h])
		}
		blend = func(h int, yes, no vec) vec { return c.do(asm.VPBLENDMW, yes, no, full.masks[h]) }
	} else {
		over := both(func(h int) vec { return c.do(asm.VPCMPGTW, words(15), total[h]) })
		full = negative(c.narrow(over))
		blend = func(h int, yes, no vec) vec { return c.blend(over[h], yes, no) }
	}
	for h := 1; h >= 0; h-- {
		c.count.set(lane, h, c.and(words(15), total[h]))
		back, front := c.back.half(lane, h), c.or(c.front.half(lane, h), c.do(asm.VPMULLW, codes[h], up[h]))
		c.words.put(back, full, h)
		c.back.set(lane, h, blend(h, front, back))
		c.front.set(lane, h, blend(h, c.do(asm.VPMULHUW, codes[h], up[h]), front))
	}
}
