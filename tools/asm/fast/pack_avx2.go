package main

import "slices"

// With AVX2 a line is packed in three passes, each of which overwrites the coded line with
// what the next needs. In one pass, too few of its long chains of instructions would overlap.
//
//	pass         residuals become              classes become
//	findCodes    code words with raw bits      their lengths, in packed order
//	fillLanes    each lane's last word         a bit for each lane whose word is complete
//	putWords     -                             -
type linePacker struct {
	walk
	line, state gp
}

func packInPasses() {
	function("packAVX2", "func(p, l, out *struct{})")
	p := linePacker{newWalk(avx2), param("l"), param("out")}
	p.findCodes()
	for _, lane := range p.pairs() {
		p.fillLanes(lane)
	}
	p.putWords()
	leave()
}

func (p linePacker) stream(name string) stream {
	return p.openStream(field(p.state, "packer_"+name+"s"), field(p.state, "packer_"+name+"At"), 2)
}

// backwards calls body for each span, with its residuals and its classes.
func (p linePacker) backwards(body func(residuals, classes mem)) {
	asm.MOVQ(field(p.plane, "plane_lastSpan"), p.span)
	residuals, classes := p.inSlice(field(p.line, "codedLine_residuals"), 7), p.codedClasses(p.line, 0)
	loop := newLabel("span")
	place(loop)
	body(residuals, classes)
	asm.SUBQ(imm32(2*lanes), residuals.Base)
	asm.SUBQ(imm(lanes), classes.Base)
	asm.DECQ(p.span)
	asm.JGE(loop)
}

func (p linePacker) findCodes() {
	c := coder{instructionSet: avx2, codeTable: newCodeTable(p.walk), escapes: p.stream("escape")}
	next := func(name string) mem { return field(p.state, "packer_next", "nextBand_"+name) }
	rows, halfStep := []gp{fetch(next("pix")), fetch(next("key"))}, fetch(next("halfStep"))
	p.backwards(func(residuals, codedClasses mem) {
		for _, lane := range slices.Backward(p.pairs()) {
			for _, row := range rows {
				asm.PREFETCHT2(mem{Base: row})
				asm.ADDQ(halfStep, row)
			}
			classes := p.toPackedOrder(p.load(codedClasses.Offset(lane)))
			classes = p.skip(classes, field(p.line, "codedLine_skips"), lane)
			codes, bits := c.codeWords(c.putEscapes(p.halves(residuals, lane), classes), classes)
			p.store(codes, p.halves(residuals, lane))
			p.move(bits, codedClasses.Offset(lane))
		}
	})
	c.escapes.close()
}

// fillLanes holds the lanes of one pair in registers, all along the line.
func (p linePacker) fillLanes(lane int) {
	asm.Comment("Put the bits in front, and a word out of each lane that is full")
	home := func(name string) [2]mem { return p.halves(field(p.state, "packer_"+name), lane) }
	front, back, count := p.loadPair(home("front")), p.loadPair(home("back")), p.narrow(p.loadPair(home("count")))
	fifteen, low, high := p.load(bytes(15)), p.table(powersOfTwo())(), p.table(powersOfTwo().Offset(classCount))()
	p.backwards(func(residuals, lengths mem) {
		up := p.join(p.lookUp(inRegister(low), count), p.lookUp(inRegister(high), count))
		asm.VPADDB(lengths.Offset(lane), count, count)
		full := p.do(asm.VPCMPGTB, fifteen, count)
		asm.VPAND(fifteen, count, count)
		asm.MOVL(negative(full).bits.As32(), lengths.Offset(lane))
		for h, isFull := range p.join(full, full) {
			at := p.halves(residuals, lane)[h]
			codes := p.load(at)
			p.move(back[h], at)
			joined := p.or(front[h], p.do(asm.VPMULLW, codes, up[h]))
			asm.VPBLENDVB(isFull, joined, back[h], back[h])
			asm.VPBLENDVB(isFull, p.do(asm.VPMULHUW, codes, up[h]), joined, front[h])
		}
	})
	p.store(front, home("front"))
	p.store(back, home("back"))
	p.store(p.widen(count), home("count"))
}

func (p linePacker) putWords() {
	asm.Comment("Put the complete words before the earlier ones")
	index := field(p.state, "packer_wordAt")
	words, at, shuffles := fetch(field(p.state, "packer_words")), fetch(index), address(global("compressShuffles"))
	p.backwards(func(lastWords, complete mem) {
		for group := lanes/groupSize - 1; group >= 0; group-- {
			chosen, x := asm.GP64(), asm.XMM()
			asm.MOVBLZX(complete.Offset(group/4*lanes/2+group%2*2+group/2%2), chosen.As32())
			asm.SHLL(imm(4), chosen.As32())
			asm.VMOVDQU(lastWords.Offset(group*partSize), x)
			asm.VPSHUFB(mem{Base: shuffles, Index: chosen, Scale: 1}, x, x)
			asm.VMOVDQU(x, mem{Base: words, Index: at, Scale: 2, Disp: -partSize})
			asm.POPCNTL(chosen.As32(), chosen.As32())
			asm.SUBQ(chosen, at)
		}
	})
	asm.MOVQ(at, index)
}
