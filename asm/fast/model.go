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

// inSlice addresses the span's part of the slice at m, which has 2^sizeBits bytes for each.
func (w walk) inSlice(m mem, sizeBits int) mem {
	if sizeBits <= 3 {
		return element(m, w.span, 1<<sizeBits).Offset(-w.lag << sizeBits)
	}
	at := fetch(w.span)
	asm.SHLQ(imm(sizeBits), at)
	asm.ADDQ(m, at)
	return mem{Base: at, Disp: -w.lag << sizeBits}
}

// pattern returns packed bytes that depend on their lane, for the pair that begins at first.
func (s instructionSet) pattern(name string, first int, of func(lane int) int) mem {
	return constant(fmt.Sprintf("%s%v_%d", name, s, first), s.vectorSize(), func(i int) int { return of(first + s.packedLane(i)) })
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
	bits := w.pattern("groupBits", lane, func(lane int) int { return 1 << (lane / 8) })
	groups := w.do(asm.VPBROADCASTB, w.inSlice(skips, 0))
	if w.wide() {
		return w.masked(asm.VMOVDQU8, classes, mask(asm.VPTESTNMB, bits, groups))
	}
	return w.and(w.do(asm.VPCMPEQB, bytes(0), w.and(bits, groups)), classes)
}

// atEnd calls trim, in the line's last span only, with packed bytes that are all
// ones for the lanes inside the line.
func (w walk) atEnd(lane int, trim func(inside vec)) {
	asm.CMPQ(w.span, field(w.plane, "plane_lastSpan"))
	unless(asm.JNE, func() {
		numbers := w.pattern("lanes", lane, func(lane int) int { return lane })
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

// A model predicts and classifies, alike for the encoder and the decoder.
type model struct {
	walk
	site, memory gp // memory is at the span
	classTables  [2]value
}

func newModel(s instructionSet) model {
	m := model{walk: newWalk(s), site: param("at")}
	m.memory = fetch(field(m.site, "site_memory"))
	for h, name := range []string{"fineClasses", "coarseClasses"} {
		table := s.table(global(name))
		if s == vbmi {
			table = func() vec { return s.load(global("classOf").Offset(h * lanes)) }
		}
		m.classTables[h] = s.keep(table)
	}
	return m
}

// behind returns the model at an earlier span.
func (m model) behind(spans int) model {
	m.lag = spans
	return m
}

// advance goes to the next span, and compares it with the last.
func (m model) advance() {
	asm.ADDQ(imm32(2*lanes), m.memory)
	asm.INCQ(m.span)
	asm.CMPQ(m.span, field(m.plane, "plane_lastSpan"))
}

// line addresses a pair of one of the site's lines.
func (m model) line(n, lane int) [2]mem {
	index := asm.GP64()
	asm.MOVL(field(m.site, "site_taps").Offset(4*n), index.As32())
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
	down := m.do(asm.VPBROADCASTW, field(m.plane, "plane_down"))
	scaled := m.narrow(both(func(h int) vec { return m.do(asm.VPMULHUW, down, activities[h]) }))
	if m.instructionSet == vbmi {
		asm.VPERMI2B(m.classTables[1](), m.classTables[0](), scaled)
		return scaled
	}
	eighth := m.and(m.splat(bytes(15)), m.do(asm.VPSRLW, imm(3), scaled))
	return m.do(asm.VPMAXUB, m.lookUp(m.classTables[0], scaled), m.lookUp(m.classTables[1], eighth))
}

func (s instructionSet) level(activities op, residuals vec) vec {
	capped := s.do(asm.VPMINUW, held(words(0xffff>>levelBits)), residuals)
	return s.do(asm.VPAVGW, activities, s.do(asm.VPSLLW, imm(levelBits), capped))
}

// predict interleaves the taps two by two, so that one instruction multiplies
// both by their weights and adds them in 32 bits.
func (m model) predict(lane int) pair {
	asm.Comment("Predict")
	weights := m.inSlice(field(m.plane, "plane_weights"), 4)
	var sums [2]pair
	for t := firstTap; t < tapCount; t += 2 {
		weight := m.do(asm.VPBROADCASTD, weights.Offset(2*t))
		first, second := m.line(t, lane), m.line(t+1, lane)
		for h := range sums {
			a, b := m.load(first[h]), m.load(second[h])
			for part, interleave := range []func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD} {
				sums[h][part] = m.multiplyAdd(weight, m.do(interleave, b, a), sums[h][part])
			}
		}
	}
	ceiling := m.do(asm.VPBROADCASTW, field(m.plane, "plane_ceiling"))
	return both(func(h int) vec {
		low, high := m.do(asm.VPSRAD, imm(weightBits), sums[h][0]), m.do(asm.VPSRAD, imm(weightBits), sums[h][1])
		return m.do(asm.VPMINSW, ceiling, m.do(asm.VPACKSSDW, high, low))
	})
}

// multiplyAdd takes a nil sum for the rounding with which each begins.
func (s instructionSet) multiplyAdd(a, b, sum vec) vec {
	rounding := dwords(1 << (weightBits - 1))
	switch {
	case s != vbmi && sum == nil:
		return s.do(asm.VPADDD, s.splat(rounding), s.do(asm.VPMADDWD, a, b))
	case s != vbmi:
		return s.do(asm.VPADDD, sum, s.do(asm.VPMADDWD, a, b))
	case sum == nil:
		sum = s.do(asm.VPBROADCASTD, rounding)
	}
	asm.VPDPWSSD(a, b, sum)
	return sum
}
