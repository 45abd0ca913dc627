package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a float.
const mantissaBits, exponentBias = 23, 127

// noZeros is the exponent of 16 bits that begin with a one.
const noZeros = exponentBias + 15

// A couple is two code words of each frame.
type couple struct {
	// tops has, in each word's 16-bit lane, the exponent of the 16 bits that begin
	// with it, which counts its zeros, and the 8 bits after its one.
	tops value
	// spares are 16 less each length, in the low halves of 32-bit lanes. If the
	// first is negative, so is the second.
	spares [2]value
}

// parse is step 4: it takes the half's four words from each frame, and returns their m.
func (h *half) parse(during scheduler, column int) (folded pair) {
	var class, exponents, escape, taken, rest, faults, idle, all value
	var couples [2]couple
	during(turn.firstWords, func() {
		class = h.copyOf(h.class)
		exponents = h.lookup(byClass(func(k int) int { return exponentBias + k }), class)
		escape = h.copyOf(h.splat32(noZeros - jlxCode.escapeZeros))
		couples[0] = h.measure(h.high, h.do(zipLow8, exponents, h.zero), escape)
		spare := h.do(add, couples[0].spares[0], couples[0].spares[1])
		all = h.copyOf(h.splat32(32))
		taken = h.do(sub, all, spare)
		rest = h.funnel(h.high, h.low, taken, spare)
		faults = h.do(or, couples[0].spares[1], h.other.faults)
	})
	during(turn.lastWords, func() {
		couples[1] = h.measure(rest, h.do(zipHigh8, exponents, h.zero), escape)
		spares := couples[1].spares
		if h.hasLastStrip() {
			idle = h.idle(column)
			spares[1] = h.choose(h.shift(right32, idle, 16), h.splat32(jlxCode.escapeBits), spares[1])
			faults = h.do(or, faults, spares[0])
		}
		// Impossible words take no more than the longest.
		taken = h.do(leastOf16, h.do(sub, h.do(sub, h.do(add, taken, all), spares[0]), spares[1]), h.do(add, all, all))
		h.advance(h.do(add32, taken, h.other.positions))
		faults = h.do(or, faults, spares[1])
	})
	during(turn.fold, func() {
		folded = h.fold(pair{couples[0].tops, couples[1].tops}, class)
		if h.hasLastStrip() {
			folded[1] = h.do(andNot, idle, folded[1])
		}
		h.move(h.do(or, h.do(or, faults, folded[0]), folded[1]), h.faults)
	})
	during(turn.refill, h.refill)
	return folded
}

// measure finds the two words that begin 32 bits. Exponents has each one's k as
// a float's exponent, and escape the exponent of an escape.
func (h *half) measure(bits, exponents, escape value) (c couple) {
	spare := func(float, k value) value {
		exponent := h.shift(right32, float, mantissaBits)
		// The high halves are equal too, and so are cleared.
		return h.do(andNot, h.do(equal, exponent, escape), h.do(sub, exponent, k))
	}
	first := h.unary(build.VCVTDQ2PS, h.shift(right32, bits, 16))
	c.spares[0] = spare(first, exponents)
	second := h.unary(build.VCVTDQ2PS, h.blendOdd(h.do(rightBy32, bits, c.spares[0]), h.zero))
	c.spares[1] = spare(second, h.shift(right32, exponents, 16))
	c.tops = h.blendOdd(h.shift(right32, first, mantissaBits-8), h.do(add32, second, second))
	return c
}

// fold returns the m of the words.
func (h *half) fold(tops pair, class value) (folded pair) {
	// The high byte becomes the zeros.
	tops = h.both(sub, h.both(xor, tops, h.splat(0xff00)), h.splat((0xff-noZeros)<<8))
	escapes := h.both(sub, tops, h.splat(bytePair(jlxCode.escapeZeros, 0)-1))
	seven := h.copyOf(h.splat(bytePair(jlxCode.escapeZeros, 0x7f)))
	powers := h.lookup(byClass(func(k int) int { return 1 << k }), class)
	for i, zip := range []operation{zipLow8, zipHigh8} {
		// The long form has one zero too many.
		rice := h.do(mulHigh, h.do(addBytes, tops[i], h.do(greaterBytes, tops[i], seven)), h.do(zip, h.zero, powers))
		folded[i] = h.choose(h.shift(rightSigned, h.do(equalBytes, tops[i], seven), 8), escapes[i], rice)
	}
	return folded
}

func (h *half) advance(positions value) {
	h.move(h.shift(right32, positions, 3), h.offsets)
	h.move(positions, h.positions)
}

// refill loads the bits that follow the half's words.
func (h *half) refill() {
	// Each vector has 16 bytes of two frames that are four apart.
	var frames [4]value
	for i := range frames {
		frames[i] = h.vector()
	}
	var early, late [2]value
	for i := range 2 {
		for part := range 2 {
			h.emit(func() {
				first := 2*i + 4*part
				offsets := [2]reg.GPVirtual{build.GP64(), build.GP64()}
				build.MOVQ(h.offsets.Offset(4*first), offsets[1])
				build.MOVL(offsets[1].As32(), offsets[0].As32())
				build.SHRQ(operand.U8(32), offsets[1])
				for j, offset := range offsets {
					from, to := pointee(h.blocks[first+j]).Idx(offset, 1), frames[2*i+j]
					if part == 0 {
						build.VBROADCASTI128(from, to)
					} else {
						build.VINSERTI128(operand.U8(1), from, to, to)
					}
				}
			})
		}
		early[i], late[i] = h.do(zipLow32, frames[2*i], frames[2*i+1]), h.do(zipHigh32, frames[2*i], frames[2*i+1])
	}
	first, second, third := h.do(zipLow64, early[0], early[1]), h.do(zipHigh64, early[0], early[1]), h.do(zipLow64, late[0], late[1])
	bigEndian := h.copyOf(h.repeat([]byte{3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12}))
	first, second, third = h.do(shuffle, first, bigEndian), h.do(shuffle, second, bigEndian), h.do(shuffle, third, bigEndian)
	skip := h.do(and, h.positions, h.splat32(7))
	keep := h.do(sub32, h.splat32(32), skip)
	h.high = h.funnel(first, second, skip, keep)
	h.low = h.funnel(second, third, skip, keep)
}

// funnel returns 32 bits from within 64. Skip and keep add up to 32.
func (c *camera) funnel(high, low, skip, keep value) value {
	return c.do(or, c.do(leftBy32, high, skip), c.do(rightBy32, low, keep))
}
