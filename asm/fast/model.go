package main

import "fmt"

// A walk goes along a line a span at a time.
type walk struct {
	instructionSet
	plane, span gp
	lag         int // how many spans behind the loop this step works
}

func newWalk(s instructionSet) walk {
	w := walk{instructionSet: s, plane: param("p"), span: asm.GP64()}
	asm.XORL(w.span.As32(), w.span.As32())
	return w
}

func (w walk) current() gp { return address(mem{Base: w.span, Disp: -w.lag}) }

// inSlice addresses the span's part of the slice at m, which has 2^sizeBits bytes for each.
func (w walk) inSlice(m mem, sizeBits int) mem {
	at := w.current()
	if sizeBits > 0 {
		asm.SHLQ(imm(sizeBits), at)
	}
	asm.ADDQ(m, at)
	return mem{Base: at}
}

// halves addresses the pair that begins at a lane, in a span of words.
func (s instructionSet) halves(span mem, lane int) [2]mem {
	return [2]mem{span.Offset(s.offset(lane, 0)), span.Offset(s.offset(lane, 1))}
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
	groups := w.do(asm.VPBROADCASTB, w.inSlice(skips, 0))
	if w.instructionSet == avx512 {
		return w.masked(asm.VMOVDQU8, classes, mask(asm.VPTESTNMB, bits, groups))
	}
	return w.and(w.do(asm.VPCMPEQB, bytes(0), w.and(bits, groups)), classes)
}

// atEnd calls trim, in the line's last span only, with packed bytes that are all
// ones for the lanes inside the line.
func (w walk) atEnd(lane int, trim func(inside vec)) {
	asm.CMPQ(w.current(), field(w.plane, "plane_lastSpan"))
	unless(asm.JNE, func() {
		numbers := constant(fmt.Sprintf("lanes%v_%d", w, lane), int(w.instructionSet), func(i int) int { return lane + w.packedLane(i) })
		end := w.do(asm.VPBROADCASTB, field(w.plane, "plane_lastLanes"))
		if w.instructionSet == avx2 {
			trim(w.do(asm.VPCMPGTB, numbers, end))
			return
		}
		inside := w.vector()
		asm.VPMOVM2B(mask(asm.VPCMPGTB, numbers, end), inside)
		trim(inside)
	})
}

// The lines of a site, in the order of its fields.
const (
	firstTap    = 0
	samplesLine = tapCount
	levelsLine  = samplesLine + 1
	firstProbe  = levelsLine + 1
	lineCount   = firstProbe + 3
)

// A model predicts and classifies, alike for the encoder and the decoder. It
// keeps the site in registers, since loads are what limit its speed.
type model struct {
	walk
	memory       gp // at the span
	indices      []op
	fine, coarse value
}

func newModel(s instructionSet) model {
	m, site := model{walk: newWalk(s)}, param("at")
	m.memory = fetch(field(site, "site_memory"))
	for n := 0; n < lineCount; n += 2 {
		var two op = fetch(field(site, "site_taps").Offset(4 * n))
		if s == avx2 && n >= firstProbe { // its streams need the registers
			local := asm.AllocLocal(8)
			asm.MOVQ(two, local)
			two = local
		}
		m.indices = append(m.indices, two)
	}
	m.fine, m.coarse = s.keep(s.table(global("fineClasses"))), s.keep(s.table(global("coarseClasses")))
	return m
}

// A step is a part of the work on a pair.
type step struct {
	lag int
	run func(m model, lane int)
}

// forwards runs the steps on each span. One that lags finds its inputs ready,
// and so does not clog the processor's queues by waiting for them.
func (m model) forwards(steps ...step) {
	loop, last := newLabel("span"), m
	place(loop)
	for _, s := range steps {
		m.lag, last.lag = s.lag, max(last.lag, s.lag)
		asm.CMPQ(m.current(), field(m.plane, "plane_lastSpan"))
		unless(asm.JHI, func() {
			for _, lane := range m.pairs() {
				s.run(m, lane)
			}
		})
	}
	asm.ADDQ(imm32(2*lanes), m.memory)
	asm.INCQ(m.span)
	asm.CMPQ(last.current(), field(m.plane, "plane_lastSpan"))
	asm.JLE(loop)
}

// line addresses a pair of one of the site's lines.
func (m model) line(n, lane int) [2]mem {
	index := asm.GP64()
	switch two := m.indices[n/2].(type) {
	case mem:
		asm.MOVL(two.Offset(n%2*4), index.As32())
	case gp:
		if n%2 == 0 {
			asm.MOVL(two.As32(), index.As32())
		} else {
			asm.MOVQ(two, index)
			asm.SHRQ(imm(32), index)
		}
	}
	return m.halves(mem{Base: m.memory, Index: index, Scale: 2, Disp: -2 * lanes * m.lag}, lane)
}

func (m model) loadLine(n, lane int) pair {
	line := m.line(n, lane)
	return both(func(h int) vec { return m.load(line[h]) })
}

func (m model) activities(lane int) pair {
	means := m.loadLine(firstProbe+2, lane)
	for probe := firstProbe + 1; probe >= firstProbe; probe-- {
		for h, levels := range m.line(probe, lane) {
			means[h] = m.do(asm.VPAVGW, levels, means[h])
		}
	}
	return means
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
	most := m.load(words(0xffff >> levelBits))
	m.store(both(func(h int) vec {
		capped := m.do(asm.VPMINUW, most, residuals[h])
		return m.do(asm.VPAVGW, m.do(asm.VPSLLW, imm(levelBits), capped), activities[h])
	}), m.line(levelsLine, lane))
}

// predict interleaves the taps two by two, so that one instruction multiplies
// both by their weights and adds them in 32 bits.
func (m model) predict(lane int) pair {
	asm.Comment("Predict")
	weights := m.inSlice(field(m.plane, "plane_weights"), 4)
	rounding := m.load(dwords(1 << (weightBits - 1)))
	sums := [2]pair{{m.load(rounding), m.load(rounding)}, {m.load(rounding), rounding}}
	for t := firstTap; t < tapCount; t += 2 {
		weight := m.do(asm.VPBROADCASTD, weights.Offset(2*t))
		a, b := m.loadLine(t, lane), m.loadLine(t+1, lane)
		for h := range sums {
			m.multiplyAdd(weight, m.do(asm.VPUNPCKLWD, b[h], a[h]), sums[h][0])
			m.multiplyAdd(weight, m.do(asm.VPUNPCKHWD, b[h], a[h]), sums[h][1])
		}
	}
	ceiling := m.do(asm.VPBROADCASTW, field(m.plane, "plane_ceiling"))
	return both(func(h int) vec {
		low, high := m.do(asm.VPSRAD, imm(weightBits), sums[h][0]), m.do(asm.VPSRAD, imm(weightBits), sums[h][1])
		return m.do(asm.VPMINSW, ceiling, m.do(asm.VPACKSSDW, high, low))
	})
}

func (s instructionSet) multiplyAdd(a, b, sum vec) {
	if s == avx512 {
		asm.VPDPWSSD(a, b, sum)
	} else {
		asm.VPADDD(s.do(asm.VPMADDWD, a, b), sum, sum)
	}
}
