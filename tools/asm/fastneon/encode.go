package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// lengthOffset is where a slice has its length.
const lengthOffset = 8

func analyse() {
	Begin("analyse", "(p *plane, at *site, l *codedLine)")
	m, line := newModel(), Argument("l")
	residualsOut, classesOut, skips := field(line, "codedLine_residuals"), field(line, "codedLine_classes"), field(line, "codedLine_skips")
	laneNumbers, length, zeroGroups := newLaneNumbers(), field(m.plane, "plane_length"), Result("MOVD ZR")
	wholeSpans := Result("MOVD %v", line.Field("codedLine_residuals").Plus(lengthOffset))
	Label("step")
	predictions, samples := m.predict(), nextWords(m.samples)
	Comment("Fold the differences")
	residuals := Each(func(h int) V {
		difference := SUB(samples[h], predictions[h])
		return EOR(SHL(difference, 1), SSHR(difference, 15))
	})
	activities, classes := m.classify()
	m.storeLevels(activities, residuals)
	Comment("Store zeros beyond the line")
	inside := m.inside(length, laneNumbers)
	StoreNext(classesOut, AND(classes, inside))
	for h, mask := range joinBytes(inside, inside) {
		residuals[h] = AND(residuals[h], mask)
	}
	StoreNext(residualsOut, residuals[:]...)
	Comment("Shift in a bit for each group; the span's last step completes its byte")
	groups := UQXTN(residuals).As(D)
	for group := range 2 {
		Scalar("CMP $0, %v", Extract(groups, group))
		Scalar("LSR $1, %v", zeroGroups)
		Scalar("ORR %v<<7, %v", Result("CSET EQ"), zeroGroups)
	}
	Scalar("MOVB %v, (%v)(%v)", zeroGroups, skips, m.span())
	m.advance(wholeSpans)
	End()
}

type packer struct {
	walk
	chooser
	book           codebook
	state          R
	words, escapes stream
}

func openPacker(w walk) packer {
	out, shuffles := Argument("out"), global("compressShuffles")
	return packer{
		w, newChooser(), loadCodebook(w.plane), out,
		openStream(out.Field("packer_words"), out.Field("packer_wordAt"), 1, shuffles),
		openStream(out.Field("packer_escapes"), out.Field("packer_escapeAt"), 1, shuffles),
	}
}

func pack() {
	Begin("pack", "(p *plane, l *codedLine, out *packer)")
	p, line, groupBits := openPacker(newWalk()), Argument("l"), newGroupBits()
	allResiduals, allClasses, skips := field(line, "codedLine_residuals"), field(line, "codedLine_classes"), field(line, "codedLine_skips")
	down := joinBytes(p.book.table("down", 0), p.book.table("down", 1))
	rawBits := UQXTN(Each(func(h int) V { return CLZ(down[h]) }))
	Scalar("AND $%d, %v, %v", -step, Result("SUB $1, %v", field(p.plane, "plane_length")), p.first)
	Label("step")
	classes := p.skip(Load(Result("ADD %v, %v", p.first, allClasses).At(0), B), skips, groupBits)
	values := p.putEscapes(nextWords(Result("ADD %v<<1, %v", p.first, allResiduals)), classes)
	p.prepend(p.codeWords(values, classes, UXTL(TBL(classes, rawBits))))
	Scalar("SUBS $%d, %v", step, p.first)
	Branch("BGE", "step")
	p.words.close()
	p.escapes.close()
	End()
}

// putEscapes returns what is left of the residuals.
func (p packer) putEscapes(residuals Pair, classes V) (values Pair) {
	Comment("Set the escapes aside")
	escapes := p.book.escapes(classes)
	for h := 1; h >= 0; h-- {
		past, chosen := [...]string{"pastLow", "pastHigh"}[h], p.choose(CMHS(residuals[h], escapes[h]))
		BranchIfZero(chosen, past)
		p.escapes.put(SUB(residuals[h], escapes[h]), chosen)
		Label(past)
		values[h] = UMIN(residuals[h], escapes[h])
	}
	return values
}

// codeWords returns the code words with their raw bits, and the lengths of those.
func (p packer) codeWords(values Pair, classes V, rawBits Pair) (codes, bits Pair) {
	symbols := UQXTN(Each(func(h int) V { return USHL(values[h], NEG(rawBits[h])) }))
	lengths, offsetBytes := p.book.findLengths(symbols, classes)
	offsets := UXTL(offsetBytes)
	return Each(func(h int) V { return ADD(values[h], USHL(offsets[h], rawBits[h])) }), UXTL(lengths)
}

func (p packer) prepend(codes, bits Pair) {
	Comment("Put the bits in front, and a word out of each lane that is full")
	lanes := p.lanesIn(p.state)
	for h := 1; h >= 0; h-- {
		part := func(name string) Mem { return lanes.Field("packer_" + name).Plus(16 * h) }
		count := Load(part("count"), H)
		front, beyond := ORR(Load(part("front"), H), USHL(codes[h], count)), USHL(codes[h], SUB(count, Constant(16, H)))
		total, most := ADD(count, bits[h]), Constant(15, H)
		Store(AND(total, most), part("count"))
		full, back := CMHI(total, most), Load(part("back"), H)
		p.words.put(back, p.choose(full))
		Store(BSL(Copy(full), front, back), part("back"))
		Store(BSL(full, beyond, front), part("front"))
	}
}
