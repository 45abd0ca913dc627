package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	// contextSize is the bytes of one context of all lanes. They lie side by side,
	// since the frames of a recording tend to use the same ones.
	contextSize     = 4 * cameraColumn
	halfContextSize = contextSize / 2
	// An index counts indexStep for a context, in units of indexUnit bytes.
	indexUnit = 8
	indexStep = contextSize / indexUnit
	// stagedIndex is that of the spare context.
	stagedIndex = (contextSlots - 1) * indexStep
)

// states are the contexts of a half. In memory they fill four vectors, the quarters.
type states struct {
	a    pair
	b, c value
}

// exchange loads the contexts that are chosen, and stores those that were used.
// The loads come first: they take whole quarters, and would wait for narrower
// stores to reach the cache.
func (h *half) exchange(during scheduler) {
	var next states
	during(turn.gather, func() { next = h.gather() })
	during(turn.adopt, func() { h.adopt(next) })
	during(turn.scatter, h.scatter)
}

// eachPlace gives use each lane of a quarter, and the place of that quarter of the
// lane's context. Loads are scarcer than shifts, so one takes two indices.
func (h *half) eachPlace(index pair, quarter int, use func(lane int, place operand.Mem)) {
	table := h.table.Offset(quarter * int(ymm))
	for lane := 0; lane < 8; lane += 2 {
		h.emit(func() {
			first, second := build.GP64(), build.GP64()
			build.MOVL(index[quarter/2].(operand.Mem).Offset(lane/4*int(xmm)+quarter%2*8+lane%4*2), second.As32())
			build.MOVWLZX(second.As16(), first.As32())
			use(lane, table.Idx(first, indexUnit))
			build.SHRL(operand.U8(16), second.As32())
			use(lane+1, table.Idx(second, indexUnit))
		})
	}
}

// gather loads the chosen states. A blend takes each from among its neighbours.
func (h *half) gather() (s states) {
	planes := h.copyOf(h.repeat([]byte{0, 1, 4, 5, 8, 9, 12, 13, 2, 6, 10, 14, 3, 7, 11, 15}))
	load := func(quarter int) value {
		r := h.vector()
		h.eachPlace(h.source, quarter, func(lane int, place operand.Mem) {
			if lane == 0 {
				build.VMOVDQU(place, r)
			} else {
				build.VPBLENDD(operand.U8(1<<lane), place, r, r)
			}
		})
		return h.do(shuffle, r, planes)
	}
	var rest pair
	for i := range s.a {
		first, second := load(2*i), load(2*i+1)
		s.a[i], rest[i] = h.do(zipLow64, first, second), h.do(zipHigh32, first, second)
	}
	s.c, s.b = h.do(zipLow64, rest[0], rest[1]), h.do(zipHigh64, rest[0], rest[1])
	return s
}

// staged is a quarter of the spare context.
func (h *half) staged(quarter int) operand.Mem {
	return h.table.Offset(stagedIndex*indexUnit + quarter*int(ymm))
}

// stage puts the updated states in the spare context, where they wait to be stored.
func (h *half) stage(s states) {
	for i, rest := range h.zipBytes(s.c, s.b) {
		h.move(h.do(zipLow16, s.a[i], rest), h.staged(2*i))
		h.move(h.do(zipHigh16, s.a[i], rest), h.staged(2*i+1))
	}
}

// scatter stores the staged states.
func (h *half) scatter() {
	for quarter := range 4 {
		two := build.GP64()
		h.eachPlace(h.target, quarter, func(lane int, place operand.Mem) {
			if lane%2 == 0 {
				build.MOVQ(h.staged(quarter).Offset(4*lane), two)
			} else {
				build.SHRQ(operand.U8(32), two)
			}
			build.MOVL(two.As32(), place.Offset(4*lane))
		})
	}
}
