package main

import "example.org/jlx/asm/internal/braid"

// A decoder works on three spans at a time. Taking code words from the lanes is
// one long chain from span to span, so the next span is classified and the last
// one reconstructed between its links.
//
// The steps hand over activities in the line's levels, and classes and residuals
// in the queues' scratch.
type decoder struct {
	model
	state, queues  gp
	words, escapes stream
	unpacker
}

// An unpacker takes code words from the lanes, in one instruction set's way.
type unpacker interface {
	// unpack has no branches. What it returns stores the pair's residuals.
	unpack(classes vec, lane int) (handOver func())
	// settle, and then residual for each half, add the escapes to what was
	// handed over. Only settle may branch.
	settle(lane int)
	residual(lane, half int) vec
	close()
}

func decode(s instructionSet) {
	function("decode"+s.String(), "func(p, at, u *struct{})")
	d := &decoder{model: newModel(s), state: param("u")}
	part := func(name string) mem { return field(d.state, "unpacker_"+name) }
	d.queues = fetch(part("queues"))
	d.words, d.escapes = s.openStream(part("words"), part("wordAt"), 1), s.openStream(part("escapes"), part("escapeAt"), 2)
	switch s {
	case avx2:
		d.unpacker = multiplier{d}
	case avx512:
		d.unpacker = newSlider(d)
	case vbmi:
		d.unpacker = newShifter(d)
	}
	for _, lane := range s.pairs() {
		d.classify(d.model, lane)
	}
	loop, next := newLabel("span"), newLabel("next")
	d.turn(func(int) {}, func(int) {})
	asm.JMP(next)
	place(loop)
	d.turn(d.settle, d.reconstruct)
	place(next)
	d.advance()
	asm.JLE(loop)
	for _, lane := range s.pairs() {
		d.settle(lane)
		d.reconstruct(lane)
	}
	d.close()
	d.words.close()
	d.escapes.close()
	leave()
}

func (d *decoder) turn(settle, reconstruct func(lane int)) {
	d.prefetch()
	for _, lane := range d.pairs() {
		settle(lane)
	}
	for _, lane := range d.pairs() {
		var handOver func()
		classes := d.load(d.scratch("classes").Offset(lane))
		braid.Emit(asm, func() { handOver = d.unpack(classes, lane) }, func() {
			d.classify(d.behind(-1), lane)
			reconstruct(lane)
		})
		handOver()
	}
}

func (d *decoder) scratch(name string) mem { return field(d.queues, "queues_"+name) }

// home is where AVX-512 leaves half of the lanes between lines.
func (d *decoder) home(name string, half int) mem { return d.halves(d.scratch(name), 0)[half] }

func (d *decoder) escaped(lane int) mem { return d.scratch("escaped").Offset(lane / 8) }

func (d *decoder) residuals(lane int) [2]mem { return d.halves(d.scratch("residuals"), lane) }

// handOver stores a span's residuals and the lanes that escaped, with AVX-512.
func (d *decoder) handOver(residuals pair, escaped choice) {
	d.store(residuals, d.residuals(0))
	for h, k := range escaped.masks {
		asm.KMOVD(k, d.escaped(h*lanes/2))
	}
}

// classify gives class 0 to the lanes that take no bits.
func (d *decoder) classify(m model, lane int) {
	activities := m.activities(lane)
	m.store(activities, m.line(levelsLine, lane))
	m.move(m.onlyCoded(m.classify(activities), lane), d.scratch("classes").Offset(lane))
}

// onlyCoded applies the span's laneSet to packed bytes.
func (m model) onlyCoded(packed vec, lane int) vec {
	coded := m.inSlice(field(m.plane, "plane_coded"), 3)
	if m.wide() {
		k := asm.K()
		asm.KMOVQ(coded, k)
		asm.VMOVDQU8_Z(packed, k, packed)
		return packed
	}
	groups := m.pattern("groups", lane, func(lane int) int { return lane/8%4*2 + lane/32 })
	bits := m.pattern("laneBits", lane, func(lane int) int { return 1 << (lane % 8) })
	chosen := m.and(bits, m.do(asm.VPSHUFB, groups, m.do(asm.VPBROADCASTQ, coded)))
	return m.and(m.do(asm.VPCMPEQB, bits, chosen), packed)
}

// wordsAhead is how far ahead the words are fetched, in bytes.
const wordsAhead = 1024

// prefetch spreads the wait for memory over the whole row.
func (d *decoder) prefetch() {
	asm.PREFETCHT0(mem{Base: d.words.cursor, Disp: wordsAhead})
	at := fetch(d.span)
	asm.IMULQ(field(d.state, "unpacker_ahead", "lookahead_step"), at)
	for _, row := range []string{"lookahead_pix", "lookahead_key"} {
		next := element(field(d.state, "unpacker_ahead", row), at, 1)
		asm.PREFETCHT0(next)
		asm.PREFETCHT0(next.Offset(cacheLine))
	}
}

func (d *decoder) reconstruct(lane int) {
	m := d.behind(1)
	predictions := m.predict(lane)
	levels, samples := m.line(levelsLine, lane), m.line(samplesLine, lane)
	for h, prediction := range predictions {
		residual := d.residual(lane, h)
		m.move(m.level(levels[h], residual), levels[h])
		m.move(m.addUnfolded(residual, prediction), samples[h])
	}
}

func (s instructionSet) addUnfolded(residual, prediction vec) vec {
	if s.wide() {
		size := s.do(asm.VPAVGW, s.zero(), residual)
		sum := s.do(asm.VPADDW, size, prediction)
		asm.VPSUBW(size, prediction, mask(asm.VPTESTMW, held(words(1)), residual), sum)
		return sum
	}
	sign := s.do(asm.VPSRAW, imm(15), s.do(asm.VPSLLW, imm(15), residual))
	return s.do(asm.VPADDW, s.xor(sign, s.do(asm.VPSRLW, imm(1), residual)), prediction)
}
