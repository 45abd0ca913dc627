package main

func decode(s instructionSet) {
	function("decode"+s.String(), "func(p, at, u *struct{})")
	m, state := newModel(s), param("u")
	d := decoder{openCoder(m.walk, state, "unpacker", 1), state}
	m.forwards(step{0, d.classify}, step{1, d.unpack}, step{2, d.reconstruct})
	d.close()
	leave()
}

// A decoder's steps hand over activities in the line's levels, residuals in its
// samples, and classes in the unpacker.
type decoder struct {
	coder
	state gp
}

func (d decoder) classes(m model, lane int) mem {
	slot := m.current()
	asm.ANDL(imm(3), slot.As32())
	asm.SHLL(imm(6), slot.As32())
	return field(d.state, "unpacker_classes").Idx(slot, 1).Offset(lane)
}

func (d decoder) classify(m model, lane int) {
	activities := m.activities(lane)
	m.store(activities, m.line(levelsLine, lane))
	classes := m.skip(m.classify(activities), field(m.plane, "plane_skips"), lane)
	m.atEnd(lane, func(inside vec) { m.move(m.and(inside, classes), classes) })
	m.move(classes, d.classes(m, lane))
	if lane == 0 {
		d.prefetch(m)
	}
}

// wordsAhead is how far ahead the words are fetched, in bytes.
const wordsAhead = 1024

// prefetch spreads the wait for memory over the whole row.
func (d decoder) prefetch(m model) {
	asm.PREFETCHT0(mem{Base: d.words.cursor, Disp: wordsAhead})
	at := m.current()
	asm.IMULQ(field(d.state, "unpacker_ahead", "lookahead_step"), at)
	for _, row := range []string{"lookahead_pix", "lookahead_key"} {
		next := element(field(d.state, "unpacker_ahead", row), at, 1)
		asm.PREFETCHT0(next)
		asm.PREFETCHT0(next.Offset(cacheLine))
	}
}

// unpack passes over a span whose groups are all skipped.
func (d decoder) unpack(m model, lane int) {
	coded, done := newLabel("coded"), newLabel("unpacked")
	asm.CMPB(m.inSlice(field(m.plane, "plane_skips"), 0), imm(0xff))
	asm.JNE(coded)
	m.store(pair{d.zero(), d.zero()}, m.line(samplesLine, lane))
	asm.JMP(done)
	place(coded)
	m.store(d.residuals(m, lane), m.line(samplesLine, lane))
	place(done)
}

func (d decoder) residuals(m model, lane int) pair {
	front := d.front.get(lane)
	tops := d.narrow(both(func(h int) vec { return d.do(asm.VPSRAW, imm(8), front[h]) }))
	bits, offsets := d.ladder.climb(tops, d.load(d.classes(m, lane)))
	asm.Comment("Take the bits, and refill the lanes that run low")
	topOffsets := d.join(d.zero(), offsets)
	symbols := both(func(h int) vec { return d.do(asm.VPSUBW, topOffsets[h], front[h]) })
	if d.instructionSet == avx512 {
		return d.takeByShifting(symbols, bits)
	}
	return d.takeByMultiplying(symbols, bits, lane)
}

func (d decoder) addEscapes(residuals pair, classes vec) {
	asm.Comment("Add the escapes")
	escaped := d.equal(residuals, d.lookUpWide(d.ladder.part("escape"), classes))
	escaped.ifAny(func() {
		for h, v := range residuals {
			asm.VPADDW(d.escapes.take(escaped, h), v, v)
		}
	})
}

func (d decoder) reconstruct(m model, lane int) {
	residuals := m.loadLine(samplesLine, lane)
	d.addEscapes(residuals, d.load(d.classes(m, lane)))
	m.storeLevels(m.loadLine(levelsLine, lane), residuals, lane)
	predictions := m.predict(lane)
	asm.Comment("Unfold the residuals and add them")
	m.store(both(func(h int) vec {
		sign := m.do(asm.VPSRAW, imm(15), m.do(asm.VPSLLW, imm(15), residuals[h]))
		return m.do(asm.VPADDW, m.xor(sign, m.do(asm.VPSRLW, imm(1), residuals[h])), predictions[h])
	}), m.line(samplesLine, lane))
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
