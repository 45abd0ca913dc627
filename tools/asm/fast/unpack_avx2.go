package main

// An unpackerAVX2 takes steps 2 and 3 of the format page's "A sample".
//
// Each lane is one long chain from span to span. So a span's two pairs take turns:
// while one takes its code words, the other is classified and refilled for its own turn.
type unpackerAVX2 struct {
	codeTable
	lineCursor
	lanes            lanesAVX2
	staged, suspects gp
	ahead, skips     mem // on the stack
	down             vec
	pairs            [2]pairState
}

// A pairState is what a pair keeps in registers between turns.
type pairState struct {
	// These are ready before its turn.
	front
	classes vec
	// Low has a bit for each lane that needs a word after its turn, in packed order.
	low gp
}

// allSkipped is the byte of skips of a span that takes no bits.
const allSkipped = 0xff

func unpackLine() {
	function("unpackAVX2", "func(p, at, u *struct{})")
	last := lastStaged()
	asm.CMPB(field(param("p"), "plane_skipsAll"), imm(0))
	unless(asm.JEQ, func() { skipLine(last) })
	u := newUnpackerAVX2()
	spans := func(span func()) {
		loop := newLabel("span")
		place(loop)
		u.fetchAhead()
		span()
		u.advance()
		nextSpan(u.staged)
		asm.CMPQ(u.staged, last)
		asm.JNE(loop)
	}
	unskipped := func() { u.span(func(classes vec, _ int) vec { return classes }) }
	skipping := func() {
		asm.CMPB(mem{Base: fetch(u.skips)}, imm(allSkipped))
		either(asm.JEQ, func() { u.span(u.skip) }, u.skipSpan)
		asm.INCQ(u.skips)
	}
	asm.CMPQ(u.staged, last)
	unless(asm.JEQ, func() {
		asm.CMPB(field(u.plane, "plane_skipsAny"), imm(0))
		either(asm.JNE, func() { spans(unskipped) }, func() { spans(skipping) })
	})
	u.lastSpan()
	u.lanes.words.close()
	addEscapes(u.suspects)
	leave()
}

// skipLine is the whole kernel for a line that takes no bits.
func skipLine(last mem) {
	const s = avx2
	cursor, staged, none, loop := newLineCursor(firstProbe, lineCount), fetch(staging("spans")), s.zero(), newLabel("skipped")
	place(loop)
	for _, lane := range s.pairs() {
		cursor.keepActivities(lane)
		s.store(pair{none, none}, stagedResiduals(staged, lane))
	}
	cursor.advance()
	nextSpan(staged)
	asm.CMPQ(staged, last)
	asm.JLS(loop)
	leave()
}

// either runs taken if the jump, which tests the flags, is taken, and else notTaken.
func either(jump func(op), notTaken, taken func()) {
	past := newLabel("past")
	unless(jump, func() {
		notTaken()
		asm.JMP(past)
	})
	taken()
	place(past)
}

// newUnpackerAVX2 readies the first pair for its turn.
func newUnpackerAVX2() *unpackerAVX2 {
	const s = avx2
	u := &unpackerAVX2{codeTable: newCodeTable(walk{instructionSet: s, plane: param("p")}), lineCursor: newLineCursor(firstProbe, lineCount)}
	u.minBits = s.table(u.stagedPart("minBits"))
	u.ahead, u.skips = u.distance(rowAhead("pix")), onStack(fetch(field(u.plane, "plane_skips")))
	u.lanes, u.staged, u.suspects = openLanesAVX2(), fetch(staging("spans")), fetch(staging("suspects"))
	u.down = s.do(asm.VPBROADCASTW, field(u.plane, "plane_down"))
	for n := range u.pairs {
		u.pairs[n] = pairState{front{pair{s.vector(), s.vector()}, s.vector()}, s.vector(), asm.GP64()}
	}
	u.classifyPair(0)
	older, newer := u.lanes.lastWords(0)
	u.lanes.peek(s.loadPair(older), s.loadPair(newer), 0, u.pairs[0].front)
	asm.XORL(u.pairs[1].low.As32(), u.pairs[1].low.As32())
	return u
}

func (u *unpackerAVX2) stagedPart(name string) mem {
	return field(u.plane, "plane_stagedBook", "stagedBook_"+name)
}

func (u *unpackerAVX2) fetchAhead() {
	asm.PREFETCHT0(mem{Base: u.lanes.words.cursor, Disp: wordsAhead})
	u.prefetch(u.ahead)
}

// A classFilter gives class 0 to those lanes of the pair that begins at a lane which take no bits.
type classFilter func(classes vec, lane int) vec

func (u *unpackerAVX2) span(filter classFilter) {
	u.turn(0, filter)
	u.turn(1, filter)
}

// lastSpan leaves out the second pair if it lies beyond the line.
func (u *unpackerAVX2) lastSpan() {
	u.fetchAhead()
	asm.MOVQ(address(element(field(u.plane, "plane_skips"), fetch(field(u.plane, "plane_lastSpan")), 1)), u.skips)
	trim := func(classes vec, lane int) vec {
		inside := u.do(asm.VPCMPGTB, u.laneNumbers(lane), u.do(asm.VPBROADCASTB, field(u.plane, "plane_lastLanes")))
		return u.and(inside, u.skip(classes, lane))
	}
	asm.CMPQ(field(u.plane, "plane_lastLanes"), imm(pairLanes))
	either(asm.JLE, func() {
		u.turn(0, trim)
		u.lastTurn(1, trim)
	}, func() {
		u.lastTurn(0, trim)
		u.noSuspects(1)
	})
}

func (u *unpackerAVX2) skipSpan() {
	u.keepActivities(pairLanes)
	u.classifyPair(lanes)
	none := u.zero()
	for n := range u.pairs {
		u.store(pair{none, none}, stagedResiduals(u.staged, n*pairLanes))
	}
}

// turn stages the residuals of pair n. Of the orders of its steps, this one leaves
// the most time between finding the lanes that are low and refilling them.
func (u *unpackerAVX2) turn(n int, filter classFilter) {
	other := 1 - n
	u.classifyPair((n + 1) * pairLanes)
	bits, offsets := u.findCodeWords(n, filter)
	older, newer := u.lanes.refill(other, u.pairs[other].low)
	u.stageResiduals(n, bits, offsets)
	u.lanes.peek(older, newer, other, u.pairs[other].front)
}

func (u *unpackerAVX2) lastTurn(n int, filter classFilter) {
	bits, offsets := u.findCodeWords(n, filter)
	u.lanes.refill(1-n, u.pairs[1-n].low)
	u.stageResiduals(n, bits, offsets)
	u.lanes.refill(n, u.pairs[n].low)
}

func (u *unpackerAVX2) findCodeWords(n int, filter classFilter) (bits, offsets vec) {
	p := u.pairs[n]
	classes := filter(p.classes, n*pairLanes)
	u.findSuspects(n, classes)
	bits, offsets = u.findLengthsByTwos(p.tops, classes)
	u.lanes.use(n, bits, p.low)
	return bits, offsets
}

func (u *unpackerAVX2) stageResiduals(n int, bits, offsets vec) {
	taken, topOffsets := u.lanes.power(bits), u.join(u.zero(), offsets)
	residuals := both(func(h int) vec {
		return u.do(asm.VPMULHUW, u.do(asm.VPSUBW, topOffsets[h], u.pairs[n].bits[h]), taken[h])
	})
	u.store(residuals, stagedResiduals(u.staged, n*pairLanes))
}

func (c lineCursor) keepActivities(lane int) pair {
	activities := avx2.activities(c.lines(lane))
	avx2.store(activities, c.lines(lane)(levelsLine))
	return activities
}

// classifyPair takes the pair that begins at a lane, which may be in the next span.
func (u *unpackerAVX2) classifyPair(lane int) {
	tables := [2]value{u.table(global("fineClasses")), u.table(global("coarseClasses"))}
	fine, coarse := u.classBounds(u.scale(u.keepActivities(lane), u.down), tables)
	asm.VPMAXUB(fine, coarse, u.pairs[lane/pairLanes%2].classes)
}

// skip looks up a mask by the pair's four bits of skips.
func (u *unpackerAVX2) skip(classes vec, lane int) vec {
	masks := constant("unskippedMasks", 16*pairLanes, func(i int) int {
		skips, group := i/pairLanes, avx2.packedLane(i%pairLanes)/groupSize
		return skips>>group&1 - 1
	})
	// One rotation both picks the bits and multiplies them by a mask's size.
	const maskSizeBits = 5
	offset := fetch(u.skips)
	asm.MOVBLZX(mem{Base: offset}, offset.As32())
	asm.RORXL(imm((lane/groupSize-maskSizeBits)&31), offset.As32(), offset.As32())
	asm.ANDL(imm32(0b1111<<maskSizeBits), offset.As32())
	return u.and(mem{Base: address(masks), Index: offset, Scale: 1}, classes)
}
