package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// contexts is a table of states, and the one that each lane has chosen.
type contexts struct {
	table operand.Mem
	// indices holds a 16-bit number for each lane, which counts scale bytes.
	indices operand.Mem
	scale   uint8
	// offset is where in the table a lane's first state lies.
	offset func(lane int) int
}

// address emits the load of a lane's index and returns the place of its state.
func (c contexts) address(lane int) operand.Mem {
	index := build.GP64()
	build.MOVWLZX(c.indices.Offset(2*lane), index.As32())
	return c.table.Offset(c.offset(lane)).Idx(index, c.scale)
}

func (c contexts) load(m *x86) state {
	even := m.gather(4, func(i int) operand.Mem { return c.address(2 * i) })
	odd := m.gather(4, func(i int) operand.Mem { return c.address(2*i + 1) })
	return state{a: m.join(even, odd), bc: m.joinHigh(even, odd)}
}

// stage lays the states out in two vectors of memory, for store.
func stage(m *x86, s state, staged operand.Mem) {
	m.move(m.join(s.a, s.bc), staged)
	m.move(m.joinHigh(s.a, s.bc), staged.Offset(int(m.width)))
}

func (c contexts) store(m *x86, staged operand.Mem) {
	for lane := range int(m.width) / 2 {
		word := build.GP32()
		build.MOVL(staged.Offset(lane%2*int(m.width)+lane/2*4), word)
		build.MOVL(word, c.address(lane))
	}
}

// storeNow is stage and store with the least delay, for eight lanes.
func (c contexts) storeNow(m *x86, s state) {
	halves := [2]value{m.do(zipLow16, s.a, s.bc), m.do(zipHigh16, s.a, s.bc)}
	for lane := range 8 {
		if lane%4 == 0 {
			build.VMOVD(halves[lane/4], c.address(lane))
		} else {
			build.VPEXTRD(operand.U8(lane%4), halves[lane/4], c.address(lane))
		}
	}
}
