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

func (s instructionSet) laneNumbers(first int) mem {
	return s.pattern("lanes", first, func(lane int) int { return lane })
}

// halves addresses the pair that begins at a lane, in a span of words.
func (s instructionSet) halves(span mem, lane int) [2]mem {
	return [2]mem{span.Offset(s.offset(lane, 0)), span.Offset(s.offset(lane, 1))}
}

func (s instructionSet) store(p pair, to [2]mem) {
	s.move(p[0], to[0])
	s.move(p[1], to[1])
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
		numbers := w.laneNumbers(lane)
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

// lineIndex returns where one of the site's lines lies in its memory.
func lineIndex(site gp, n int) gp {
	index := asm.GP64()
	asm.MOVL(field(site, "site_taps").Offset(4*n), index.As32())
	return index
}

// lines addresses the pair that begins at a lane.
func (m model) lines(lane int) lines {
	return func(n int) [2]mem {
		return m.halves(mem{Base: m.memory, Index: lineIndex(m.site, n), Scale: 2, Disp: -2 * lanes * m.lag}, lane)
	}
}

func (m model) classes(activities pair) vec {
	return m.classify(activities, m.do(asm.VPBROADCASTW, field(m.plane, "plane_down")), m.classTables)
}

func (m model) predictions(lane int) pair {
	weights := m.inSlice(field(m.plane, "plane_weights"), 4)
	return m.predict(m.lines(lane),
		func(t int) vec { return m.do(asm.VPBROADCASTD, weights.Offset(2*t)) },
		func() vec { return m.do(asm.VPBROADCASTW, field(m.plane, "plane_ceiling")) })
}
