package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A field is one of the vectors that the stages of jlxFrames pass on. They
// begin a group's state, and its contexts follow.
type field int

const (
	fieldIndex field = iota
	fieldGuess
	fieldFlip
	fieldA
	fieldBC
	fieldFolded
	fieldUsedIndex
	fieldStaged // two vectors
	fieldCount  = fieldStaged + 2
)

// A pipeline decodes JLX for many frames. From a code word to the k of the
// same strip's next word is a long chain, so each turn of the loop does one
// stage for each of three vectors, which do not wait for one another.
type pipeline struct {
	*sweep
	streams *streams
	faults  value
}

func jlxFrames(name string, w width) {
	s := newSweep(name, decodesFrames, w, (int(fieldCount)+2*contextSlots)*int(w))
	p := pipeline{sweep: s, streams: newStreams(s, jlxCode), faults: s.copyOf(s.splat(0))}
	previous, earlier := build.GP64(), build.GP64()
	build.MOVQ(s.groupsEnd, previous)
	build.SUBQ(operand.U32(s.groupSize), previous)
	build.LEAQ(pointee(previous).Offset(-s.groupSize), earlier)
	s.loop(func() {
		p.finish(previous)
		p.storeContexts(earlier)
		p.parse(s.group)
		p.loadContexts(earlier)
		p.streams.refill()
		p.prefetch()
		build.MOVQ(previous, earlier)
		build.MOVQ(s.group, previous)
	})
	p.streams.close()
	s.end(s.do(subOrZero, p.faults, s.splat(jlxCode.escapeBits)))
}

func (p pipeline) field(group reg.Register, f field) operand.Mem {
	return pointee(group).Offset(int(f) * int(p.width))
}

// contexts keeps one context of all lanes side by side, since the frames of a
// recording tend to use the same ones.
func (p pipeline) contexts(group reg.Register, indices field) contexts {
	return contexts{
		table: p.field(group, fieldCount), indices: p.field(group, indices), scale: 1,
		offset: func(lane int) int { return lane%2*int(p.width) + lane/2*4 },
	}
}

// parse is step 4, for the current vector.
func (p pipeline) parse(group reg.Register) {
	active := p.activeAt(0, 0)
	k := riceK(p, state{a: p.field(group, fieldA)})
	w := p.streams.parse(k, active)
	// The long form has one zero too many.
	q := p.do(most, p.do(sub, w.zeros, p.splat(1)), p.do(least, w.zeros, p.splat(jlxCode.escapeZeros)))
	escaped := p.do(sub, w.tail, p.splat(0xff))
	folded := p.do(and, p.chooseEqual(w.zeros, p.splat(jlxCode.escapeZeros), escaped, p.streams.rice(q, k, w.tail)), active)
	p.move(folded, p.field(group, fieldFolded))
	// Either term exceeds the longest word's length only if the block is damaged.
	p.accumulate(mostOf16, p.faults, p.do(and, w.length, active))
	p.accumulate(mostOf16, p.faults, p.do(subOrZero, folded, p.splat(0xff-jlxCode.escapeBits)))
}

// finish makes the pixels of the previous vector, and chooses the contexts of
// the pixels to their right.
func (p pipeline) finish(group reg.Register) {
	build.Comment("Reconstruct and update.")
	folded := p.copyOf(p.field(group, fieldFolded))
	e := unfold(p, folded)
	s := state{a: p.copyOf(p.field(group, fieldA)), bc: p.copyOf(p.field(group, fieldBC))}
	pixels := reconstruct(p, guess{p: p.field(group, fieldGuess), flip: p.field(group, fieldFlip)}, s, e)
	p.move(pixels, p.pixels(p.row, 0, -1))
	stage(p.x86, update(p, s, e, folded), p.field(group, fieldStaged))
	p.move(p.copyOf(p.field(group, fieldIndex)), p.field(group, fieldUsedIndex))

	build.Comment("Choose the next contexts.")
	index, g := context(p, p.placeAt(pixels, 1, -1))
	p.move(p.shift(left, index, bits.TrailingZeros(2*uint(p.width))), p.field(group, fieldIndex))
	p.move(g.p, p.field(group, fieldGuess))
	p.move(g.flip, p.field(group, fieldFlip))
}

func (p pipeline) storeContexts(group reg.Register) {
	build.Comment("Store the updated contexts.")
	p.skipIfIdle("stored", 0)
	p.contexts(group, fieldUsedIndex).store(p.x86, p.field(group, fieldStaged))
	build.Label("stored")
}

func (p pipeline) loadContexts(group reg.Register) {
	build.Comment("Load the next contexts.")
	p.skipIfIdle("loaded", 0, 1)
	s := p.contexts(group, fieldIndex).load(p.x86)
	p.move(s.a, p.field(group, fieldA))
	p.move(s.bc, p.field(group, fieldBC))
	build.Label("loaded")
}

// skipIfIdle jumps if the vector two before the current one has no pixels in
// these columns, counted from its own. Frames of few strips have many such.
func (p pipeline) skipIfIdle(to operand.LabelRef, columns ...int) {
	active := build.GP32()
	build.MOVL(operand.U32(0), active)
	for _, column := range columns {
		build.ORL(p.activePair(column, -2), active)
	}
	build.JEQ(to)
}

// lx2Frames needs no pipeline, since parsing does not depend on pixels. A
// group's state is its k.
func lx2Frames(name string, w width) {
	s := newSweep(name, decodesFrames, w, int(w))
	streams, faults := newStreams(s, lx2Code), s.copyOf(s.splat(0))
	s.loop(func() {
		k, active := s.copyOf(pointee(s.group)), s.activeAt(0, 0)
		words := streams.parse(k, active)
		streams.refill()
		s.prefetch()

		build.Comment("Adapt and reconstruct.")
		s.move(s.choose(active, lx2Adapt(s, k, words.zeros), k), pointee(s.group))
		zeros := s.do(and, words.zeros, active)
		folded := s.do(and, streams.rice(zeros, k, words.tail), active)
		pixels := lx2Reconstruct(s, s.placeAt(s.pixelsLeft(), 0, 0), folded)
		pixels = s.chooseEqual(zeros, s.splat(lx2Code.escapeZeros), s.do(and, words.tail, s.splat(0xff)), pixels)
		s.move(pixels, pointee(s.row))
		// Too many zeros show in the high byte, as a pixel out of range does.
		s.accumulate(or, faults, s.do(or, pixels, s.shift(left, zeros, 4)))
	})
	streams.close()
	s.end(s.shift(right, faults, 8))
}
