package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// stripTableSize is the bytes of one strip's contexts.
const stripTableSize = 4 * contextSlots

// stripContexts is the table of a group of eight strips.
func stripContexts(s *sweep) contexts {
	return contexts{table: pointee(s.group), indices: s.scratch(16), scale: 4, offset: func(lane int) int { return lane * stripTableSize }}
}

func tableAddress(table []byte) reg.Register {
	address := build.GP64()
	build.LEAQ(constant(table), address)
	return address
}

// jlxStrips decodes one frame. It is bound by the delay from a code word to the
// next k, which AVX-512 does not shorten.
func jlxStrips(name string) {
	s := newSweep(name, decodesStrips, xmm, 8*stripTableSize)
	r, pixels, faults := newStream(s, jlxCode), s.pixelsLeft(), s.copyOf(s.splat(0))
	kByA := make([]byte, 2048)
	for a := 1; a <= maxA; a++ {
		kByA[a] = byte(bits.Len(uint(a-1) >> 5))
	}
	kTable := tableAddress(kByA)
	above := regionsAbove(s, s.placeAt(nil, 0, 0))
	s.loop(func() {
		build.Comment("Choose the contexts.")
		s.reloadLeft(pixels)
		at, c, chosen := s.placeAt(pixels, 0, 0), stripContexts(s), stripContexts(s)
		q := addLeftRegion(s.x86, at, above)
		// Only active lanes are parsed, so parsing need not wait for slot.
		context := s.abs(q)
		s.move(context, chosen.indices)
		chosen.table = chosen.table.Offset(4)
		s.move(slot(s, at, context), c.indices)
		s.move(regionsAbove(s, s.placeAt(nil, 0, 1)), above)

		folded := s.copyOf(s.splat(0))
		r.eachStrip(func(lane int) {
			k := build.GP64()
			build.MOVWLZX(chosen.address(lane), k.As32())
			build.MOVBLZX(pointee(kTable).Idx(k, 1), k.As32())
			build.VPINSRW(operand.U8(lane), jlxWord(r, lane, k).As32(), folded, folded)
		})

		build.Comment("Reconstruct and update.")
		g, current, e := guessFor(s, at, q), c.load(s.x86), unfold(s, folded)
		s.move(reconstruct(s, g, current, e), pixels)
		s.move(pixels, pointee(s.row))
		c.storeNow(s.x86, update(s, current, e, folded))
		s.accumulate(or, faults, folded)
	})
	r.finish(faults)
}

// addLeftRegion adds Q3 to q. It takes more instructions than quantise, but only
// four of them in a row depend on a.
func addLeftRegion(m *x86, at place, q value) value {
	const inner, outer = 7, 20
	var regions [16]byte
	for g := 0; g <= inner; g++ {
		regions[inner+g], regions[inner-g] = byte(3+region(g)), byte(3-region(g))
	}
	q = m.do(sub, q, m.splat(3))
	near := m.lookup(regions, m.do(least, m.do(subOrZero, m.do(add, at.c, m.splat(inner)), at.a), m.splat(2*inner)))
	q = m.do(sub, q, m.do(greater, m.do(sub, at.c, m.splat(outer)), at.a))
	q = m.do(add, q, m.do(greater, at.a, m.do(add, at.c, m.splat(outer))))
	return m.do(add, q, near)
}

// jlxWord is step 4.
func jlxWord(r *stream, lane int, k reg.GPVirtual) reg.GPVirtual {
	folded, done := build.GP64(), operand.LabelRef(label("word", lane))
	zeros := r.zeros(lane, func(zeros reg.GPVirtual) {
		build.JNE(operand.LabelRef(label("long", lane)))
		r.escape(folded, 1)
		build.JMP(done)
		build.Label(label("long", lane))
		build.LEAQ(pointee(zeros).Idx(k, 1).Offset(1), folded)
		build.CMPQ(folded, operand.U8(jlxCode.escapeBits))
		build.JA(giveUp)
		r.rice(zeros, k, folded, 1)
		build.JMP(done)
	})
	r.rice(zeros, k, folded, 0)
	build.Label(string(done))
	return folded
}

// lx2Strips decodes one frame. A group's state is a 16-bit k for each strip.
func lx2Strips(name string) {
	const literal = 0x8000 // marks a lane that holds a pixel, not an error
	s := newSweep(name, decodesStrips, xmm, int(xmm))
	r, pixels, faults := newStream(s, lx2Code), s.pixelsLeft(), s.copyOf(s.splat(0))
	var nextK []byte
	for _, change := range lx2Change {
		for k := range lx2MaxK + 1 {
			nextK = append(nextK, byte(min(max(k+change, 0), lx2MaxK)))
		}
	}
	kTable := tableAddress(nextK)
	s.loop(func() {
		parsed := s.copyOf(s.splat(0))
		r.eachStrip(func(lane int) {
			k, word, done := build.GP64(), build.GP64(), operand.LabelRef(label("word", lane))
			build.MOVWLZX(pointee(s.group).Offset(2*lane), k.As32())
			zeros := r.zeros(lane, func(reg.GPVirtual) {
				build.JA(giveUp)
				r.escape(word, literal)
				build.JMP(done)
			})
			r.rice(zeros, k, word, 0)
			build.Label(string(done))
			build.VPINSRW(operand.U8(lane), word.As32(), parsed, parsed)
			build.ADDQ(kTable, k)
			build.MOVBLZX(pointee(k).Idx(zeros, lx2MaxK+1), k.As32())
			build.MOVW(k.As16(), pointee(s.group).Offset(2*lane))
		})

		build.Comment("Reconstruct.")
		s.reloadLeft(pixels)
		predicted := lx2Reconstruct(s, s.placeAt(pixels, 0, 0), parsed)
		s.move(s.choose(s.shift(rightSigned, parsed, 15), s.do(and, parsed, s.splat(0xff)), predicted), pixels)
		s.move(pixels, pointee(s.row))
		s.accumulate(or, faults, pixels)
	})
	r.finish(faults)
}
