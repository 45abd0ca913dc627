package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An encoder codes one frame. Only the states of the contexts link a vector to
// the next, so each turn of the loop also chooses the next vector's contexts,
// and writes the code words of the one before.
type encoder struct {
	*sweep
	out sink
	// guess and contexts belong to the vector that is to be modelled next, and
	// folded, k and active to the one that is to be written next.
	guess             guess
	contexts          contexts
	folded, k, active value
}

func jlxEncoder(name string) {
	s := newSweep(name, "encodes eight strips of one frame in each vector", xmm, 8*stripTableSize)
	zero := func() value { return s.copyOf(s.splat(0)) }
	e := encoder{sweep: s, out: newSink(s), contexts: stripContexts(s), folded: zero(), k: zero(), active: zero()}
	index, g := e.chooseContexts(0)
	s.move(index, e.contexts.indices)
	e.guess = g
	s.loop(func() {
		current := e.contexts.load(s.x86)
		e.write()
		index, g := e.chooseContexts(1)
		e.model(current)
		s.move(index, e.contexts.indices)
		s.move(g.p, e.guess.p)
		s.move(g.flip, e.guess.flip)
	})
	e.write()
	build.MOVL(e.out.position.As32(), pointee(argument("positions")))
	s.end(nil)
}

func (e encoder) chooseContexts(ahead int) (value, guess) {
	build.Comment("Choose the contexts.")
	return context(e.x86, e.placeAt(e.copyOf(e.pixels(e.row, -1, ahead)), 0, ahead))
}

func (e encoder) model(current state) {
	build.Comment("Find the errors and update.")
	errors := residual(e.x86, e.guess, current, pointee(e.row))
	e.move(fold(e.x86, errors), e.folded)
	e.contexts.storeNow(e.x86, update(e.x86, current, errors, e.folded))
	e.move(riceK(e.x86, current), e.k)
	e.move(e.activeAt(0, 0), e.active)
}

func (e encoder) write() {
	build.Comment("Form the code words.")
	wide := newX86(ymm)
	widen := func(v value) value { return wide.unary(build.VPMOVSXWD, v) }
	word, length := codeWords(wide, widen(e.folded), widen(e.k))
	active := widen(e.active)
	e.out.putEight(wide, wide.do(and, word, active), wide.do(and, length, active))
}

// codeWords is step 4, in 32-bit lanes.
func codeWords(m *x86, folded, k value) (word, length value) {
	one, longest := m.splat32(1), m.splat32(jlxCode.escapeBits)
	q := m.do(rightBy32, folded, k)
	tail := m.do(sub32, folded, m.do(leftBy32, m.do(sub32, q, one), k))
	long := m.do(greater32, q, m.splat32(jlxCode.escapeZeros-1))
	length = m.do(sub32, m.do(add32, q, m.do(add32, k, one)), long)
	word = m.choose(m.do(greater32, length, longest), m.do(add32, folded, m.splat32(0xff)), tail)
	return word, m.do(least32, length, longest)
}

// A sink writes bits. The low bits of recent are the last ones written.
type sink struct {
	data             reg.Register
	position, recent reg.GPVirtual
	pairs, lengths   operand.Mem
}

func newSink(s *sweep) sink {
	out := sink{data: argument("data"), position: build.GP64(), recent: build.GP64(), pairs: s.scratch(int(ymm)), lengths: s.scratch(int(ymm))}
	build.MOVL(pointee(argument("positions")), out.position.As32())
	address, begun := out.lastByte()
	build.MOVBLZX(address, out.recent.As32())
	build.SHLXQ(begun, out.recent, out.recent)
	build.SHRQ(operand.U8(8), out.recent)
	return out
}

// lastByte returns the byte that the position lies in, and its bits in use.
func (out sink) lastByte() (operand.Mem, reg.GPVirtual) {
	offset, begun := build.GP64(), build.GP64()
	build.MOVQ(out.position, offset)
	build.SHRQ(operand.U8(3), offset)
	build.MOVQ(out.position, begun)
	build.ANDQ(operand.U8(7), begun)
	return pointee(out.data).Idx(offset, 1), begun
}

// putEight joins the words in pairs, and writes the pairs.
func (out sink) putEight(m *x86, word, length value) {
	build.Comment("Write the code words.")
	second := m.shift(right64, length, 32)
	m.move(m.do(or, m.do(leftBy32, word, second), m.shift(right64, word, 32)), out.pairs)
	m.move(m.do(add32, length, second), out.lengths)
	for i := range 4 {
		out.put(out.pairs.Offset(8*i), out.lengths.Offset(8*i))
	}
}

func (out sink) put(word, length operand.Mem) {
	bits, count := build.GP64(), build.GP64()
	build.MOVL(word, bits.As32())
	build.MOVL(length, count.As32())
	build.SHLXQ(count, out.recent, out.recent)
	build.ORQ(bits, out.recent)
	address, spare := out.lastByte()
	build.ADDQ(count, out.position)
	build.ADDQ(count, spare)
	build.NEGQ(spare)
	build.SHLXQ(spare, out.recent, bits)
	build.MOVBEQQ(bits, address)
}
