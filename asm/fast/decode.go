package main

func decode(s instructionSet) {
	function("decode"+s.String(), "func(p, at, u *struct{})")
	m := newModel(s)
	c := openCoder(m.walk, param("u"), "unpacker", 1)
	m.forwards(func() {
		for _, lane := range s.pairs() {
			decodePair(m, c, lane)
		}
	})
	c.close()
	leave()
}

func decodePair(m model, c coder, lane int) {
	activities := m.activities(lane)
	classes := m.skip(m.classify(activities), field(m.plane, "plane_skips"), lane)
	m.atEnd(lane, func(inside vec) { m.move(m.and(inside, classes), classes) })
	residuals := c.unpack(classes, lane)
	m.storeLevels(activities, residuals, lane)
	predictions := m.predict(lane)
	asm.Comment("Unfold the residuals and add them")
	m.store(both(func(h int) vec {
		sign := m.do(asm.VPSRAW, imm(15), m.do(asm.VPSLLW, imm(15), residuals[h]))
		return m.do(asm.VPADDW, m.xor(sign, m.do(asm.VPSRLW, imm(1), residuals[h])), predictions[h])
	}), m.line(samplesLine, lane))
}

func (c coder) unpack(classes vec, lane int) (residuals pair) {
	front := c.front.get(lane)
	bits, offsets := c.ladder.climb(c.narrow(both(func(h int) vec { return c.do(asm.VPSRAW, imm(8), front[h]) })), classes)
	topOffsets := c.join(c.zero(), offsets)
	symbols := both(func(h int) vec { return c.do(asm.VPSUBW, topOffsets[h], front[h]) })
	asm.Comment("Take the bits, and refill the lanes that run low")
	if c.instructionSet == avx512 {
		residuals = c.takeByShifting(symbols, bits)
	} else {
		residuals = c.takeByMultiplying(symbols, bits, lane)
	}
	asm.Comment("Add the escapes")
	escaped := c.equal(residuals, c.lookUpWide(c.ladder.part("escape"), classes))
	escaped.ifAny(func() {
		for h, v := range residuals {
			asm.VPADDW(c.escapes.take(escaped, h), v, v)
		}
	})
	return residuals
}

// takeByShifting returns the top bits of the symbols.
func (c coder) takeByShifting(symbols pair, packedBits vec) pair {
	bits, front, back, count := c.widen(packedBits), c.front.get(0), c.back.get(0), c.count.get(0)
	fifteen := c.load(words(15))
	return both(func(h int) vec {
		var low choice
		low.masks[h] = mask(asm.VPCMPGTW, count[h], bits[h])
		word := c.words.take(low, h)
		lacking := c.do(asm.VPSUBW, count[h], bits[h])
		asm.VPSUBW(bits[h], count[h], count[h])
		asm.VPANDQ(fifteen, count[h], count[h])
		asm.VPSHLDVW(bits[h], back[h], front[h])
		asm.VPORQ(c.do(asm.VPSRLVW, count[h], word), front[h], front[h])
		asm.VPORQ(c.do(asm.VPSLLVW, lacking, word), c.do(asm.VPSLLVW, bits[h], back[h]), back[h])
		residual := c.zero()
		asm.VPSHLDVW(bits[h], symbols[h], residual)
		return residual
	})
}

// takeByMultiplying does the same for AVX2, which cannot shift each word by its
// own amount.
func (c coder) takeByMultiplying(symbols pair, bits vec, lane int) pair {
	count := c.do(asm.VPSUBB, bits, c.narrow(c.count.get(lane)))
	low := negative(count)
	count = c.and(bytes(15), count)
	for h, v := range c.widen(count) {
		c.count.set(lane, h, v)
	}
	taken := c.lookUpWide(powersOfTwo(), bits)
	lacking := c.lookUpWide(powers("powersDown", func(i int) int { return 16 - i }), count)
	return both(func(h int) vec {
		word, front, back := c.words.take(low, h), c.front.half(lane, h), c.back.half(lane, h)
		kept := c.or(c.do(asm.VPMULLW, front, taken[h]), c.do(asm.VPMULHUW, back, taken[h]))
		c.front.set(lane, h, c.or(kept, c.do(asm.VPMULHUW, word, lacking[h])))
		c.back.set(lane, h, c.or(c.do(asm.VPMULLW, back, taken[h]), c.do(asm.VPMULLW, word, lacking[h])))
		return c.do(asm.VPMULHUW, symbols[h], taken[h])
	})
}
