package main

import "github.com/mmcloughlin/avo/operand"

// AVX2 has too few registers to work on three spans at once, as the AVX-512
// decoders do. So it takes the steps of the format page's "A sample" in passes over
// a line, each with its own pointers and constants in registers. The passes hand
// over activities in the line's levels, and the rest in the unpacker's staging.
//
// The staging also has a list of the spans that the next pass must visit. It is
// known by the address of its end.
func decodeInPasses() {
	function("decodeAVX2", "func(p, at, u *struct{})")
	codedEnd := classifyLine()
	asm.CMPQ(codedEnd, staging("list"))
	unless(asm.JEQ, func() {
		unpackLine(codedEnd)
		escapedEnd := keepEscapedSpans(codedEnd)
		addEscapes(escapedEnd)
	})
	reconstructLine()
	leave()
}

const (
	pairLanes   = lanes / 2
	pointerSize = 8
	// allSkipped is the byte of skips of a span that takes no bits.
	allSkipped = 0xff
)

func staging(name string) mem { return field(param("u"), "unpacker_staging", "staging_"+name) }

func nextSpan(staged gp) { asm.LEAQ(field(staged, "stagedSpan__size"), staged) }

func stagedClasses(staged gp, lane int) mem {
	return field(staged, "stagedSpan_classes").Offset(lane)
}

func stagedResiduals(staged gp, lane int) [2]mem {
	return avx2.halves(field(staged, "stagedSpan_residuals"), lane)
}

// stagedEscapes has a bit for each lane, in packed order.
func stagedEscapes(staged gp, lane int) mem {
	return field(staged, "stagedSpan_escaped").Offset(lane / 8)
}

// appendUnlessEqual adds a span to the list, unless the last comparison found its
// operands equal. The span is written in any case, so no branch is needed.
func appendUnlessEqual(staged, listEnd gp) {
	longer := address(mem{Base: listEnd, Disp: pointerSize})
	asm.MOVQ(staged, mem{Base: listEnd})
	asm.CMOVQNE(longer, listEnd)
}

// A lineCursor has some of the site's lines in registers, and one place in them all.
type lineCursor struct {
	starts [lineCount]gp
	at     gp // in bytes
}

// newLineCursor takes the lines from first up to end.
func newLineCursor(first, end int) (c lineCursor) {
	site := param("at")
	memory := fetch(field(site, "site_memory"))
	for n := first; n < end; n++ {
		c.starts[n] = lineIndex(site, n)
		asm.LEAQ(mem{Base: memory, Index: c.starts[n], Scale: 2}, c.starts[n])
	}
	c.at = asm.GP64()
	asm.XORL(c.at.As32(), c.at.As32())
	return c
}

// pair addresses line n at the pair that the cursor has reached.
func (c lineCursor) pair(n int) [2]mem {
	return avx2.halves(mem{Base: c.starts[n], Index: c.at, Scale: 1}, 0)
}

func (c lineCursor) advance() { asm.ADDQ(imm(2*pairLanes), c.at) }

func lineBytes() gp {
	size := fetch(field(param("p"), "plane_length"))
	asm.ADDQ(size, size)
	return size
}

// classifyLine is step 2, "Classify". It gives class 0 to the lanes that take no
// bits, and lists the spans that are not wholly skipped.
func classifyLine() (listEnd gp) {
	const s = avx2
	cursor := newLineCursor(levelsLine, lineCount)
	plane := param("p")
	size := lineBytes()
	skips := fetch(field(plane, "plane_skips"))
	staged := fetch(staging("spans"))
	listEnd = fetch(staging("list"))
	down := s.do(asm.VPBROADCASTW, field(plane, "plane_down"))
	fine := s.table(global("fineClasses"))()
	coarse := s.table(global("coarseClasses"))()
	classTables := [2]value{inRegister(fine), inRegister(coarse)}
	masks := address(unskippedMasks())
	s.hold(bytes(15))

	loop := newLabel("classify")
	place(loop)
	skipped := asm.GP64()
	asm.MOVBLZX(mem{Base: skips}, skipped.As32())
	asm.INCQ(skips)
	var spanClasses []vec
	for _, lane := range s.pairs() {
		activities := s.activities(cursor.pair)
		s.store(activities, cursor.pair(levelsLine))
		cursor.advance()
		unskipped := unskippedMask(masks, skipped, lane)
		classes := s.classify(activities, down, classTables)
		classes = s.and(unskipped, classes)
		s.move(classes, stagedClasses(staged, lane))
		spanClasses = append(spanClasses, classes)
	}
	asm.CMPL(skipped.As32(), imm32(allSkipped))
	appendUnlessEqual(staged, listEnd)
	lastSpan := fetch(staged)
	nextSpan(staged)
	asm.CMPQ(cursor.at, size)
	asm.JL(loop)

	trimLastSpan(lastSpan, spanClasses)
	clear(heldConstants)
	return listEnd
}

// unskippedMasks has, for each four bits of skips, packed bytes that are all ones
// in the groups that are not skipped.
func unskippedMasks() mem {
	return constant("unskippedMasks", 16*pairLanes, func(i int) int {
		skips, group := i/pairLanes, avx2.packedLane(i%pairLanes)/groupSize
		if skips>>group&1 == 1 {
			return 0
		}
		return 0xff
	})
}

// unskippedMask addresses the one of those masks for the pair that begins at a lane.
func unskippedMask(masks, skipped gp, lane int) mem {
	// One rotation both picks the pair's four bits and multiplies them by a mask's size.
	const maskSizeBits = 5
	firstBit, offset := lane/groupSize, asm.GP64()
	asm.RORXL(imm((firstBit-maskSizeBits)&31), skipped.As32(), offset.As32())
	asm.ANDL(imm32(0b1111<<maskSizeBits), offset.As32())
	return mem{Base: masks, Index: offset, Scale: 1}
}

// trimLastSpan stages the classes of each pair again, with 0 beyond the line's end.
func trimLastSpan(staged gp, classes []vec) {
	const s = avx2
	laneCount := s.do(asm.VPBROADCASTB, field(param("p"), "plane_lastLanes"))
	for i, lane := range s.pairs() {
		inside := s.do(asm.VPCMPGTB, s.laneNumbers(lane), laneCount)
		s.move(s.and(inside, classes[i]), stagedClasses(staged, lane))
	}
}

// keepEscapedSpans shortens the list to the spans with escapes. They are rare, so a
// branch for each span would be mispredicted at every one.
func keepEscapedSpans(listEnd gp) (keptEnd gp) {
	entry := fetch(staging("list"))
	keptEnd = fetch(entry)
	loop := newLabel("keep")
	place(loop)
	staged := fetch(mem{Base: entry})
	asm.CMPQ(stagedEscapes(staged, 0), imm(0))
	appendUnlessEqual(staged, keptEnd)
	nextEntry(entry, listEnd, loop)
	return keptEnd
}

// nextEntry ends a loop over the list, which is not empty.
func nextEntry(entry, listEnd gp, loop operand.LabelRef) {
	asm.ADDQ(imm(pointerSize), entry)
	asm.CMPQ(entry, listEnd)
	asm.JNE(loop)
}

// addEscapes completes step 3, "Read the residual", for the listed spans.
func addEscapes(listEnd gp) {
	state := param("u")
	entry := fetch(staging("list"))
	asm.CMPQ(entry, listEnd)
	unless(asm.JEQ, func() {
		escapes := avx2.openStream(field(state, "unpacker_escapes"), field(state, "unpacker_escapeAt"), 2)
		loop := newLabel("escapes")
		place(loop)
		addSpanEscapes(fetch(mem{Base: entry}), escapes)
		nextEntry(entry, listEnd, loop)
		escapes.close()
	})
}

// addSpanEscapes visits the lanes that escaped, of which there is at least one, from the first.
func addSpanEscapes(staged gp, escapes stream) {
	escaped := fetch(stagedEscapes(staged, 0))
	bitsToLaneOrder(escaped)
	residuals := stagedResiduals(staged, 0)[0]
	loop := newLabel("escape")
	place(loop)
	lane, escape := asm.GP64(), asm.GP32()
	asm.TZCNTQ(escaped, lane)
	asm.MOVWLZX(mem{Base: escapes.cursor}, escape)
	asm.ADDW(escape.As16(), residuals.Idx(lane, 2))
	asm.ADDQ(imm(2), escapes.cursor)
	asm.BLSRQ(escaped, escaped)
	asm.JNZ(loop)
}

// bitsToLaneOrder takes a bit for each lane of a span out of packed order, by
// swapping the middle two bytes of each pair's four.
func bitsToLaneOrder(bits gp) {
	const secondBytes = 0x0000_ff00_0000_ff00
	differing := fetch(bits)
	asm.SHRQ(imm(8), differing)
	asm.XORQ(bits, differing)
	asm.ANDQ(fetch(operand.U64(secondBytes)), differing)
	asm.XORQ(differing, bits)
	asm.SHLQ(imm(8), differing)
	asm.XORQ(differing, bits)
}

// reconstructLine is steps 1 and 4, "Predict" and "Finish".
func reconstructLine() {
	const s = avx2
	// The lines take nearly all general registers, so the size goes on the stack.
	size := asm.AllocLocal(pointerSize)
	asm.MOVQ(lineBytes(), size)
	cursor := newLineCursor(firstTap, firstProbe)
	plane := param("p")
	ceiling := inRegister(s.do(asm.VPBROADCASTW, field(plane, "plane_ceiling")))
	weights := fetch(field(plane, "plane_weights"))
	staged := fetch(staging("spans"))
	zero := s.zero()
	s.hold(words(0xffff>>levelBits), rounding())

	loop, done := newLabel("reconstruct"), newLabel("done")
	place(loop)
	spanWeights := takeWeights(weights)
	for _, lane := range s.pairs() {
		if lane > 0 {
			asm.JGE(done) // the line may end with the first pair
		}
		predictions := s.predict(cursor.pair, spanWeights, ceiling)
		for half, from := range stagedResiduals(staged, lane) {
			levels, samples := cursor.pair(levelsLine)[half], cursor.pair(samplesLine)[half]
			residuals := s.load(from)
			s.move(zero, from) // the next line may skip this span
			s.move(s.level(levels, residuals), levels)
			s.move(s.addUnfolded(residuals, predictions[half]), samples)
		}
		cursor.advance()
		asm.CMPQ(cursor.at, size)
	}
	nextSpan(staged) // keeps the flags
	asm.JL(loop)
	place(done)
}

// takeWeights broadcasts a span's weights two by two, and moves on to the next span's.
func takeWeights(weights gp) func(firstOfTwo int) vec {
	var vectors [tapCount]vec
	for t := firstTap; t < tapCount; t += 2 {
		vectors[t] = avx2.do(asm.VPBROADCASTD, mem{Base: weights, Disp: 2 * t})
	}
	asm.ADDQ(imm(2*tapCount), weights)
	return func(firstOfTwo int) vec { return vectors[firstOfTwo] }
}
