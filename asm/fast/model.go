package main

import "fmt"

// A walk goes along a line a span at a time.
type walk struct {
	instructionSet
	plane, first gp // first is the index of the span's first sample
}

func newWalk(s instructionSet) walk {
	w := walk{s, param("p"), asm.GP64()}
	asm.XORL(w.first.As32(), w.first.As32())
	return w
}

// forwards runs span for each span, and lets it leave early by jumping to done.
func (w walk) forwards(span func(done op)) {
	loop, done := newLabel("span"), newLabel("done")
	place(loop)
	span(done)
	asm.ADDQ(imm(lanes), w.first)
	asm.CMPQ(w.first, field(w.plane, "plane_length"))
	asm.JLT(loop)
	place(done)
}

func (w walk) span() gp {
	span := fetch(w.first)
	asm.SHRQ(imm(6), span)
	return span
}

// line addresses a pair's words in the slice at m.
func (w walk) line(m mem, lane int) [2]mem {
	first := element(m, w.first, 2)
	return [2]mem{first.Offset(w.offset(lane, 0)), first.Offset(w.offset(lane, 1))}
}

func (w walk) store(p pair, to [2]mem) {
	w.move(p[0], to[0])
	w.move(p[1], to[1])
}

// skip gives class 0 to the groups whose bits are set in the span's byte of skips.
func (w walk) skip(classes vec, skips mem, lane int) vec {
	bits := constant(fmt.Sprintf("groupBits%v_%d", w, lane), int(w.instructionSet), func(i int) int {
		return 1 << ((lane + w.packedLane(i)) / 8)
	})
	groups := w.do(asm.VPBROADCASTB, element(skips, w.span(), 1))
	if w.instructionSet == avx512 {
		return w.masked(asm.VMOVDQU8, classes, mask(asm.VPTESTNMB, bits, groups))
	}
	return w.and(w.do(asm.VPCMPEQB, bytes(0), w.and(bits, groups)), classes)
}

// atEnd calls trim, in the line's last span only, with packed bytes that are all
// ones for the lanes inside the line.
func (w walk) atEnd(lane int, trim func(inside vec)) {
	left := fetch(field(w.plane, "plane_length"))
	asm.SUBQ(w.first, left)
	asm.CMPQ(left, imm(lanes))
	unless(asm.JGE, func() {
		numbers := constant(fmt.Sprintf("lanes%v_%d", w, lane), int(w.instructionSet), func(i int) int { return lane + w.packedLane(i) })
		x := asm.XMM()
		asm.VMOVQ(left, x)
		end := w.do(asm.VPBROADCASTB, x)
		if w.instructionSet == avx2 {
			trim(w.do(asm.VPCMPGTB, numbers, end))
			return
		}
		inside := w.vector()
		asm.VPMOVM2B(mask(asm.VPCMPGTB, numbers, end), inside)
		trim(inside)
	})
}

// A model predicts and classifies, alike for the encoder and the decoder.
type model struct {
	walk
	site         gp
	fine, coarse value
}

func newModel(s instructionSet) model {
	return model{newWalk(s), param("at"), s.keep(s.table(global("fineClasses"))), s.keep(s.table(global("coarseClasses")))}
}

func (m model) activities(lane int) pair {
	probe := func(i int) [2]mem { return m.line(field(m.site, "site_probes").Offset(i*sliceSize), lane) }
	a, b, c := probe(0), probe(1), probe(2)
	return both(func(h int) vec { return m.do(asm.VPAVGW, a[h], m.do(asm.VPAVGW, b[h], m.load(c[h]))) })
}

func (m model) classify(activities pair) vec {
	asm.Comment("Classify")
	scale := asm.XMM()
	asm.VMOVQ(field(m.plane, "plane_scale"), scale)
	scaled := m.narrow(both(func(h int) vec { return m.do(asm.VPSRLW, scale, activities[h]) }))
	eighth := m.and(bytes(15), m.do(asm.VPSRLW, imm(3), scaled))
	return m.do(asm.VPMAXUB, m.lookUp(m.fine, scaled), m.lookUp(m.coarse, eighth))
}

func (m model) storeLevels(activities, residuals pair, lane int) {
	asm.Comment("Update the levels")
	m.store(both(func(h int) vec {
		capped := m.do(asm.VPMINUW, words(0xffff>>levelBits), residuals[h])
		return m.do(asm.VPAVGW, m.do(asm.VPSLLW, imm(levelBits), capped), activities[h])
	}), m.line(field(m.site, "site_levels"), lane))
}

// predict interleaves the taps two by two, so that one instruction multiplies
// both by their weights and adds them in 32 bits.
func (m model) predict(lane int) pair {
	asm.Comment("Predict")
	weights := m.span()
	asm.SHLQ(imm(4), weights)
	asm.ADDQ(field(m.plane, "plane_weights"), weights)
	rounding := m.load(dwords(1 << (weightBits - 1)))
	sums := [2]pair{{rounding, rounding}, {rounding, rounding}}
	for t := 0; t < tapCount; t += 2 {
		taps := field(m.site, "site_taps").Offset(t * sliceSize)
		first, second := m.line(taps, lane), m.line(taps.Offset(sliceSize), lane)
		weight := m.do(asm.VPBROADCASTD, mem{Base: weights, Disp: 2 * t})
		for h := range sums {
			a, b := m.load(first[h]), m.load(second[h])
			for i, unpack := range []func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD} {
				sums[h][i] = m.do(asm.VPADDD, m.do(asm.VPMADDWD, weight, m.do(unpack, b, a)), sums[h][i])
			}
		}
	}
	ceiling := m.do(asm.VPBROADCASTW, field(m.plane, "plane_ceiling"))
	return both(func(h int) vec {
		low, high := m.do(asm.VPSRAD, imm(weightBits), sums[h][0]), m.do(asm.VPSRAD, imm(weightBits), sums[h][1])
		return m.do(asm.VPMINSW, ceiling, m.do(asm.VPACKSSDW, high, low))
	})
}
