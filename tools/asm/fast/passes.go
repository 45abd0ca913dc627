package main

import "github.com/mmcloughlin/avo/operand"

// AVX2 has too few registers to work on three spans at once, as the AVX-512
// decoders do. So it takes a line in passes, each with its own pointers and
// constants in registers: classify, unpack, add the escapes, and reconstruct.
// They hand over activities in the line's levels, and the rest in the
// unpacker's staging.
func decodeInPasses() {
	function("decodeAVX2", "func(p, at, u *struct{})")
	busy := classifyLine()
	asm.CMPQ(busy, staging("busy"))
	unless(asm.JEQ, func() {
		unpackLine(busy)
		addEscapes(keepEscaped(busy))
	})
	reconstructLine()
	leave()
}

const (
	pairLanes   = lanes / 2
	pointerSize = 8
)

func staging(name string) mem { return field(param("u"), "unpacker_staging", "staging_"+name) }

func nextSpan(staged gp) { asm.LEAQ(field(staged, "stagedSpan__size"), staged) }

func stagedClasses(staged gp, lane int) mem {
	return field(staged, "stagedSpan_classes").Offset(lane)
}

func stagedResiduals(staged gp, lane int) [2]mem {
	return avx2.halves(field(staged, "stagedSpan_residuals"), lane)
}

func stagedEscapes(staged gp, lane int) mem {
	return field(staged, "stagedSpan_escaped").Offset(lane / 8)
}

// appendUnlessZero adds a span to the list that ends at end, unless the zero flag
// is set. It is written in any case, so no branch is needed.
func appendUnlessZero(staged, end gp) {
	longer := address(mem{Base: end, Disp: pointerSize})
	asm.MOVQ(staged, mem{Base: end})
	asm.CMOVQNE(longer, end)
}

// A sweep has some of the site's lines in registers, and one place in them all.
type sweep struct {
	starts [lineCount]gp
	at     gp // in bytes
}

func newSweep(first, end int) (w sweep) {
	site := param("at")
	memory := fetch(field(site, "site_memory"))
	for n := first; n < end; n++ {
		w.starts[n] = lineIndex(site, n)
		asm.LEAQ(mem{Base: memory, Index: w.starts[n], Scale: 2}, w.starts[n])
	}
	w.at = asm.GP64()
	asm.XORL(w.at.As32(), w.at.As32())
	return w
}

// pair addresses the lines at the pair that the sweep has reached.
func (w sweep) pair(n int) [2]mem {
	return avx2.halves(mem{Base: w.starts[n], Index: w.at, Scale: 1}, 0)
}

func (w sweep) advance() { asm.ADDQ(imm(2*pairLanes), w.at) }

// lineSize is in bytes.
func lineSize() gp {
	size := fetch(field(param("p"), "plane_length"))
	asm.ADDQ(size, size)
	return size
}

// classifyLine gives class 0 to the lanes that take no bits. It lists the spans
// that are not wholly skipped, and returns the end of that list.
func classifyLine() (busy gp) {
	const s = avx2
	w, plane, size := newSweep(levelsLine, lineCount), param("p"), lineSize()
	skips, staged, busy := fetch(field(plane, "plane_skips")), fetch(staging("spans")), fetch(staging("busy"))
	down := s.do(asm.VPBROADCASTW, field(plane, "plane_down"))
	tables := [2]value{inRegister(s.table(global("fineClasses"))()), inRegister(s.table(global("coarseClasses"))())}
	unskipped := address(unskippedPairs())
	s.hold(bytes(15))
	loop := newLabel("classify")
	place(loop)
	skipped := asm.GP64()
	asm.MOVBLZX(mem{Base: skips}, skipped.As32())
	asm.INCQ(skips)
	var classes []vec
	for _, lane := range s.pairs() {
		activities := s.activities(w.pair)
		s.store(activities, w.pair(levelsLine))
		w.advance()
		entry := asm.GP64()
		asm.RORXL(imm((lane/groupSize-5)&31), skipped.As32(), entry.As32())
		asm.ANDL(imm32(15<<5), entry.As32())
		coded := s.and(mem{Base: unskipped, Index: entry, Scale: 1}, s.classify(activities, down, tables))
		s.move(coded, stagedClasses(staged, lane))
		classes = append(classes, coded)
	}
	asm.CMPL(skipped.As32(), imm32(0xff))
	appendUnlessZero(staged, busy)
	last := fetch(staged)
	nextSpan(staged)
	asm.CMPQ(w.at, size)
	asm.JL(loop)

	end := s.do(asm.VPBROADCASTB, field(param("p"), "plane_lastLanes"))
	for i, lane := range s.pairs() {
		s.move(s.and(s.do(asm.VPCMPGTB, s.laneNumbers(lane), end), classes[i]), stagedClasses(last, lane))
	}
	clear(holdings)
	return busy
}

// unskippedPairs has, for each four bits of skips, packed bytes that are all ones
// in the groups that are left.
func unskippedPairs() mem {
	return constant("unskippedPairs", 16*pairLanes, func(i int) int {
		return i/pairLanes>>(avx2.packedLane(i%pairLanes)/groupSize)&1 - 1
	})
}

// keepEscaped shortens the list of spans to those with escapes, and returns its
// new end. They are rare, so a branch for each span would be guessed wrong at every one.
func keepEscaped(end gp) (kept gp) {
	busy, loop := fetch(staging("busy")), newLabel("keep")
	kept = fetch(busy)
	place(loop)
	staged := fetch(mem{Base: busy})
	asm.CMPQ(stagedEscapes(staged, 0), imm(0))
	appendUnlessZero(staged, kept)
	asm.ADDQ(imm(pointerSize), busy)
	asm.CMPQ(busy, end)
	asm.JNE(loop)
	return kept
}

func addEscapes(end gp) {
	state, busy := param("u"), fetch(staging("busy"))
	asm.CMPQ(busy, end)
	unless(asm.JEQ, func() {
		escapes := avx2.openStream(field(state, "unpacker_escapes"), field(state, "unpacker_escapeAt"), 2)
		eachSpan, eachLane := newLabel("escapes"), newLabel("escape")
		place(eachSpan)
		staged := fetch(mem{Base: busy})
		escaped := unpackBits(fetch(stagedEscapes(staged, 0)))
		place(eachLane)
		lane, escape, residual := asm.GP64(), asm.GP32(), stagedResiduals(staged, 0)[0]
		asm.TZCNTQ(escaped, lane)
		asm.MOVWLZX(mem{Base: escapes.cursor}, escape)
		asm.ADDW(escape.As16(), residual.Idx(lane, 2))
		asm.ADDQ(imm(2), escapes.cursor)
		asm.BLSRQ(escaped, escaped)
		asm.JNZ(eachLane)
		asm.ADDQ(imm(pointerSize), busy)
		asm.CMPQ(busy, end)
		asm.JNE(eachSpan)
		escapes.close()
	})
}

// unpackBits turns a bit for each lane of a span from packed order into that of
// the lanes, by swapping the middle bytes of each pair.
func unpackBits(bits gp) gp {
	differing := fetch(bits)
	asm.SHRQ(imm(8), differing)
	asm.XORQ(bits, differing)
	asm.ANDQ(fetch(operand.U64(0x0000_ff00_0000_ff00)), differing)
	asm.XORQ(differing, bits)
	asm.SHLQ(imm(8), differing)
	asm.XORQ(differing, bits)
	return bits
}

// reconstructLine leaves the staged residuals zero, as a skipped span needs them.
func reconstructLine() {
	const s = avx2
	size := asm.AllocLocal(pointerSize)
	asm.MOVQ(lineSize(), size)
	w, plane := newSweep(firstTap, firstProbe), param("p")
	ceiling := inRegister(s.do(asm.VPBROADCASTW, field(plane, "plane_ceiling")))
	weights, staged, zero := fetch(field(plane, "plane_weights")), fetch(staging("spans")), s.zero()
	s.hold(words(0xffff>>levelBits), rounding())
	loop, done := newLabel("reconstruct"), newLabel("done")
	place(loop)
	var weight [tapCount]vec
	for t := firstTap; t < tapCount; t += 2 {
		weight[t] = s.do(asm.VPBROADCASTD, mem{Base: weights, Disp: 2 * t})
	}
	asm.ADDQ(imm(2*tapCount), weights)
	for _, lane := range s.pairs() {
		if lane > 0 {
			asm.JGE(done)
		}
		predictions := s.predict(w.pair, func(t int) vec { return weight[t] }, ceiling)
		for h, residuals := range stagedResiduals(staged, lane) {
			residual, levels := s.load(residuals), w.pair(levelsLine)[h]
			s.move(zero, residuals)
			s.move(s.level(levels, residual), levels)
			s.move(s.addUnfolded(residual, predictions[h]), w.pair(samplesLine)[h])
		}
		w.advance()
		asm.CMPQ(w.at, size)
	}
	nextSpan(staged)
	asm.JL(loop)
	place(done)
}
