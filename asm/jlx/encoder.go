package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// jlxEncoder codes one frame. Only the contexts' states link one vector to the
// next, so the rest of its work overlaps.
func jlxEncoder(name string) {
	s := newSweep(name, "encodes eight strips of one frame in each vector", xmm, 8*stripTableSize)
	out := newSink()
	s.loop(func() {
		build.Comment("Choose the contexts.")
		index, g := context(s, s.placeAt(s.pixelsLeft(), 0, 0))
		c := stripContexts(s, index)

		build.Comment("Find the errors and update.")
		current := c.load(s.x86)
		e := residual(s, g, current, pointee(s.row))
		folded := fold(s, e)
		storeStripContexts(s, c, update(s, current, e, folded))

		build.Comment("Form the code words.")
		wide := newX86(ymm)
		widen := func(v value) value { return wide.unary(build.VPMOVSXWD, v) }
		word, length := codeWords(wide, widen(folded), widen(riceK(s, current)))
		active := widen(s.activeAt(0, 0))
		out.putEight(wide, wide.do(and, word, active), wide.do(and, length, active))
	})
	build.MOVL(out.position.As32(), pointee(argument("positions")))
	s.end(nil)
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
}

func newSink() sink {
	out := sink{data: argument("data"), position: build.GP64(), recent: build.GP64()}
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
	pairs, lengths := scratch(32), scratch(32)
	second := m.shift(right64, length, 32)
	m.move(m.do(or, m.do(leftBy32, word, second), m.shift(right64, word, 32)), pairs)
	m.move(m.do(add32, length, second), lengths)
	for i := range 4 {
		out.put(pairs.Offset(8*i), lengths.Offset(8*i))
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
