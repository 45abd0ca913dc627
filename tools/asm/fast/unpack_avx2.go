package main

// An unpackerAVX2 shifts by multiplying, since AVX2 cannot shift each word by its
// own amount. The lanes stay in memory, as the last two words that each took: a
// lane holds the low count bits of older, and then all of newer.
type unpackerAVX2 struct {
	codeTable
	queues gp
	words  stream
}

// Codes are a pair's code words, found but not yet taken.
type codes struct {
	front         pair // the lanes' first 15 bits
	bits, offsets vec
	low           laneMask // the lanes that need a word afterwards
}

// unpackLine stages the residuals of the spans in the list that ends at end.
// Each lane is one long chain from span to span, so one pair's code words are found
// before the other's are taken. The last pair is left out if it has none.
func unpackLine(end gp) {
	state, entry := param("u"), fetch(staging("list"))
	u := unpackerAVX2{
		codeTable: newCodeTable(walk{instructionSet: avx2, plane: param("p")}),
		queues:    fetch(field(state, "unpacker_queues")),
		words:     avx2.openStream(field(state, "unpacker_words"), field(state, "unpacker_wordAt"), 1),
	}
	staged, ahead := fetch(mem{Base: entry}), asm.GP64()
	asm.XORL(ahead.As32(), ahead.As32())
	first := u.find(staged, 0)
	loop, last, short, done := newLabel("unpack"), newLabel("last"), newLabel("short"), newLabel("done")
	place(loop)
	asm.PREFETCHT0(mem{Base: u.words.cursor, Disp: wordsAhead})
	for _, row := range rowsAhead {
		prefetchSpan(element(field(state, "unpacker_ahead", row), ahead, 1))
	}
	asm.ADDQ(field(state, "unpacker_ahead", "lookahead_step"), ahead)
	asm.ADDQ(imm(pointerSize), entry)
	asm.CMPQ(entry, end)
	asm.JEQ(last)
	second := u.step(first, staged, staged, pairLanes)
	following := fetch(mem{Base: entry})
	u.step(second, staged, following, 0).copyTo(first)
	asm.MOVQ(following, staged)
	asm.JMP(loop)

	place(last)
	classes := u.load(stagedClasses(staged, pairLanes))
	asm.VPTEST(classes, classes)
	asm.JZ(short)
	u.take(u.step(first, staged, staged, pairLanes), staged, pairLanes)
	asm.JMP(done)
	place(short)
	u.take(first, staged, 0)
	asm.MOVL(imm32(0), stagedEscapes(staged, pairLanes))
	place(done)
	u.words.close()
}

// step finds the code words of the next pair, which begins at a lane, and takes c.
func (u unpackerAVX2) step(c codes, staged, following gp, lane int) codes {
	next := u.find(following, lane)
	u.take(c, staged, pairLanes-lane)
	return next
}

func (c codes) copyTo(to codes) {
	avx2.move(c.front[0], to.front[0])
	avx2.move(c.front[1], to.front[1])
	avx2.move(c.bits, to.bits)
	avx2.move(c.offsets, to.offsets)
	asm.MOVL(c.low.bits.As32(), to.low.bits.As32())
}

func (u unpackerAVX2) lastWords(lane int) (older, newer [2]mem) {
	return u.halves(field(u.queues, "queues_back"), lane), u.halves(field(u.queues, "queues_front"), lane)
}

func (u unpackerAVX2) find(staged gp, lane int) (c codes) {
	older, newer := u.lastWords(lane)
	counts := field(u.queues, "queues_count").Offset(lane)
	// 2^16 does not fit a word, so the last bit of the shift comes afterwards.
	up := u.lookUpWide(powers("powersDown", func(count int) int { return 15 - count }), u.load(counts))
	c.front = both(func(h int) vec {
		half := u.or(u.do(asm.VPMULLW, older[h], up[h]), u.do(asm.VPMULHUW, newer[h], up[h]))
		return u.do(asm.VPADDW, half, half)
	})
	tops := u.narrow(both(func(h int) vec { return u.do(asm.VPSRAW, imm(8), c.front[h]) }))
	c.bits, c.offsets = u.findLengthsByTwos(tops, u.load(stagedClasses(staged, lane)))
	count := u.do(asm.VPSUBB, c.bits, u.load(counts))
	c.low = negative(count)
	u.move(u.and(bytes(15), count), counts)
	return c
}

func (u unpackerAVX2) take(c codes, staged gp, lane int) {
	older, newer := u.lastWords(lane)
	for h := range 2 {
		// The shuffle's top bits are set in the lanes that take no word.
		shuffle, source := u.words.expand(c.low.bits, 8*h, 16)
		latest := u.load(newer[h])
		u.move(u.blend(shuffle, latest, u.do(asm.VPSHUFB, shuffle, source)), newer[h])
		u.move(u.blend(shuffle, older[h], latest), older[h])
	}
	taken, topOffsets := u.lookUpWide(powersOfTwo(), c.bits), u.join(u.zero(), c.offsets)
	residuals := both(func(h int) vec { return u.do(asm.VPMULHUW, u.do(asm.VPSUBW, topOffsets[h], c.front[h]), taken[h]) })
	u.store(residuals, stagedResiduals(staged, lane))
	escaped := u.equal(residuals, u.lookUpWide(u.part("escape"), u.load(stagedClasses(staged, lane))))
	asm.MOVL(escaped.bits.As32(), stagedEscapes(staged, lane))
}
