package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
)

// Regions are doubled, so that weights which fit in a byte make an index of them.
const regionScale = 2

// begin chooses and loads the contexts of the first column.
func (h *half) begin() {
	b, c := h.copyOf(h.pixels(0)), h.copyOf(h.pixels(-1))
	h.move(b, h.pixels(-1))
	h.move(h.quantiseBytes(c, b, 9*regionScale, h.splatByte(15)), h.region)
	index := h.chooseContexts(b, b, c, h.pixels(1))
	for i := range index {
		h.move(index[i], h.index[i])
		h.move(index[i], h.source[i])
	}
	h.adopt(h.gather())
}

// reconstruct makes the pixels of a column, and chooses the contexts of the next.
func (h *half) reconstruct(during scheduler, folded pair, column int) {
	var e, a, correction value
	during(turn.pixels, func() {
		e, correction = h.unfoldBytes(h.do(packUnsigned, folded[0], folded[1])), h.copyOf(h.c)
		a = h.do(xor, h.do(addBytes, h.do(addBytesSaturating, correction, h.guess), e), h.flip)
	})
	during(turn.update, func() { h.stage(h.update(e, correction, folded)) })
	during(turn.contexts, func() {
		b, c := h.copyOf(h.pixels(column+1)), h.copyOf(h.pixels(column))
		h.move(a, h.pixels(column))
		index := h.chooseContexts(a, b, c, h.pixels(column+2))
		staged := h.copyOf(h.splat(stagedIndex))
		if h.hasLastStrip() {
			index[1] = h.choose(h.idle(column+1), staged, index[1])
		}
		for i := range index {
			old := h.copyOf(h.index[i])
			// A lane that keeps its context will load it before it is stored.
			h.move(h.choose(h.do(equal, index[i], old), staged, index[i]), h.source[i])
			h.move(index[i], h.index[i])
			h.move(old, h.target[i])
		}
	})
}

func (h *half) unfoldBytes(folded value) value {
	size := h.do(averageBytes, folded, h.zero)
	return h.do(signBytes, size, h.do(or, h.shift(left, folded, 7), size))
}

// quantiseBytes returns the region of x − y, times scale. Last is 15.
func (h *half) quantiseBytes(x, y value, scale int, last value) value {
	table := regionsByHalf()
	for i := range table {
		table[i] *= byte(scale)
	}
	gradient := h.do(subBytesSaturating, x, y)
	size := h.do(leastOf8, h.do(averageBytes, h.unary(build.VPABSB, gradient), h.zero), last)
	return h.do(signBytes, h.lookup(table, size), gradient)
}

// chooseContexts is step 1, and the half of step 2 that needs no state. It works
// with −Q, whose sign is one comparison away.
func (h *half) chooseContexts(a, b, c, d value) (index pair) {
	last := h.copyOf(h.splatByte(15))
	first := h.quantiseBytes(b, d, 9*regionScale, last)
	rest := h.do(addBytes, h.quantiseBytes(a, c, regionScale, last), h.region)
	h.move(first, h.region)
	clamped := h.do(leastBytes, h.do(mostBytes, h.do(leastBytes, a, b), c), h.do(mostBytes, a, b))
	median := h.do(subBytes, h.do(addBytes, a, b), clamped)
	q := h.zipBytes(rest, first)
	weights := h.copyOf(h.splat(bytePair(9*indexStep/regionScale, indexStep/regionScale)))
	for i := range q {
		q[i] = h.do(mulAddBytes, weights, q[i])
	}
	flip := h.do(greaterBytes, h.do(packSigned, q[0], q[1]), h.zero)
	h.move(flip, h.flip)
	h.move(h.do(xor, median, flip), h.guess)
	return pair{h.abs(q[0]), h.abs(q[1])}
}

// update is step 5. Where B + e saturates, the clamp gives the same B anyway.
func (h *half) update(e, c value, folded pair) (s states) {
	for i := range s.a {
		a := h.copyOf(h.a[i])
		s.a[i] = h.do(add, h.do(sub, a, h.shift(right, a, 4)), folded[i])
	}
	s.a = h.both(leastOf16, s.a, h.splat(maxA))
	sum, lowest := h.do(addBytesSaturating, e, h.b), h.copyOf(h.splatByte(1-countN))
	fall := h.do(subBytes, h.do(greaterBytes, sum, h.zero), h.do(greaterBytes, lowest, sum))
	// The step is 56 times the fall of C.
	s.b = h.do(subBytes, h.do(addBytes, sum, fall), h.do(signBytes, lowest, fall))
	s.b = h.do(leastBytes, h.do(mostBytes, s.b, lowest), h.zero)
	s.c = h.do(leastBytes, h.do(mostBytes, h.do(subBytes, c, fall), h.splatByte(minC)), h.splatByte(maxC))
	return s
}

// byClass returns a table of a function of k, the bits in (A − 1) / 32. The class
// of that quotient is itself up to 7, and beyond that 7 more than an eighth of it.
func byClass(f func(k int) int) (table [16]byte) {
	for class := range 15 {
		table[class] = byte(f(bits.Len(uint(max(class, 8*(class-7))))))
	}
	return table
}

// adopt makes s the chosen states.
func (h *half) adopt(s states) {
	const justUnder32nd = 1<<16/32 - 1
	quotients := h.both(mulHigh, s.a, h.splat(justUnder32nd))
	quotient, seven := h.do(packUnsigned, quotients[0], quotients[1]), h.copyOf(h.splatByte(7))
	coarse := quotient
	for range 3 {
		coarse = h.do(averageBytes, coarse, seven)
	}
	h.move(h.do(leastOf8, quotient, coarse), h.class)
	h.move(s.a[0], h.a[0])
	h.move(s.a[1], h.a[1])
	h.move(s.b, h.b)
	h.move(s.c, h.c)
}
