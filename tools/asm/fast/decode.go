package main

import "example.org/jlx/tools/asm/internal/interleave"

// A decoder, for AVX-512, works on three spans at a time. Taking code words from
// the lanes is one long chain from span to span, so the next span is classified
// and the last one reconstructed while that chain waits.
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
	// unpack has no branches. What it returns stores the span's residuals.
	unpack(classes vec) (handOver func())
	// prepareResiduals, and then residual for each half, add the escapes to what
	// was handed over. Only the first may branch.
	prepareResiduals()
	residual(half int) vec
	close()
}

func decode(s instructionSet) {
	function("decode"+s.String(), "func(p, at, u *struct{})")
	d := &decoder{model: newModel(s), state: param("u")}
	part := func(name string) mem { return field(d.state, "unpacker_"+name) }
	d.queues = fetch(part("queues"))
	d.words, d.escapes = s.openStream(part("words"), part("wordAt"), 1), s.openStream(part("escapes"), part("escapeAt"), 2)
	if s == vbmi {
		d.unpacker = newUnpackerVBMI(d)
	} else {
		d.unpacker = newUnpackerAVX512(d)
	}
	d.classifySpan(d.model)
	loop, next := newLabel("span"), newLabel("next")
	d.iteration(func() {}, func() {})
	asm.JMP(next)
	place(loop)
	d.iteration(d.prepareResiduals, d.reconstruct)
	place(next)
	d.advance()
	asm.JLE(loop)
	d.prepareResiduals()
	d.reconstruct()
	d.close()
	d.words.close()
	d.escapes.close()
	leave()
}

func (d *decoder) iteration(prepareResiduals, reconstruct func()) {
	d.prefetch()
	prepareResiduals()
	var handOver func()
	classes := d.load(d.scratch("classes"))
	thisSpan := func() { handOver = d.unpack(classes) }
	otherSpans := func() {
		d.classifySpan(d.behind(-1))
		reconstruct()
	}
	interleave.Emit(asm, thisSpan, otherSpans)
	handOver()
}

func (d *decoder) scratch(name string) mem { return field(d.queues, "queues_"+name) }

// home is where half of the lanes stay between lines.
func (d *decoder) home(name string, half int) mem { return d.halves(d.scratch(name), 0)[half] }

func (d *decoder) escaped(half int) mem { return d.scratch("escaped").Offset(half * pairLanes / 8) }

func (d *decoder) residuals() [2]mem { return d.halves(d.scratch("residuals"), 0) }

// handOver stores a span's residuals and the lanes that escaped.
func (d *decoder) handOver(residuals pair, escaped laneMask) {
	d.store(residuals, d.residuals())
	for h, k := range escaped.masks {
		asm.KMOVD(k, d.escaped(h))
	}
}

// classifySpan gives class 0 to the lanes that take no bits.
func (d *decoder) classifySpan(m model) {
	activities := m.activities(m.lines(0))
	m.store(activities, m.lines(0)(levelsLine))
	classes, coded := m.classes(activities), asm.K()
	asm.KMOVQ(m.inSlice(field(m.plane, "plane_coded"), 3), coded)
	asm.VMOVDQU8_Z(classes, coded, classes)
	m.move(classes, d.scratch("classes"))
}

// wordsAhead is how far ahead the words are fetched, in bytes.
const wordsAhead = 1024

var rowsAhead = [2]string{"lookahead_pix", "lookahead_key"}

// prefetch spreads the wait for memory over the whole row.
func (d *decoder) prefetch() {
	asm.PREFETCHT0(mem{Base: d.words.cursor, Disp: wordsAhead})
	at := fetch(d.span)
	asm.IMULQ(field(d.state, "unpacker_ahead", "lookahead_step"), at)
	for _, row := range rowsAhead {
		prefetchSpan(element(field(d.state, "unpacker_ahead", row), at, 1))
	}
}

func prefetchSpan(at mem) {
	asm.PREFETCHT0(at)
	asm.PREFETCHT0(at.Offset(cacheLine))
}

func (d *decoder) reconstruct() {
	m := d.behind(1)
	predictions, line := m.predictions(0), m.lines(0)
	levels, samples := line(levelsLine), line(samplesLine)
	for h, prediction := range predictions {
		residual := d.residual(h)
		m.move(m.level(levels[h], residual), levels[h])
		m.move(m.addUnfolded(residual, prediction), samples[h])
	}
}
