package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// join makes 16-bit lanes from the low halves of two vectors of 32-bit lanes.
func (m *x86) join(even, odd value) value { return m.blendOdd(even, m.shift(left32, odd, 16)) }

// joinHigh makes 16-bit lanes from the high halves.
func (m *x86) joinHigh(even, odd value) value { return m.blendOdd(m.shift(right32, even, 16), odd) }

// split is the inverse of join.
func (m *x86) split(v value) (even, odd value) {
	return m.do(and, v, m.splat32(0xffff)), m.shift(right32, v, 16)
}

func (m *x86) blendOdd(even, odd value) value {
	if m.width == zmm {
		return m.blend("VPBLENDMW", m.mask(alternate(1)), odd, even)
	}
	r := m.vector()
	build.VPBLENDW(operand.U8(alternate(1)), odd, even, r)
	return r
}

// gather loads each lane, of 4 or 8 bytes, from its own address. A tree of
// broadcasts and blends is quicker than the gather instructions.
func (m *x86) gather(size int, address func(lane int) operand.Mem) value {
	broadcast := map[int]func(...operand.Op){4: build.VPBROADCASTD, 8: build.VPBROADCASTQ}[size]
	var tree func(first, count int) value
	tree = func(first, count int) value {
		if count == 1 {
			return m.unary(broadcast, address(first))
		}
		half := count / 2
		low := tree(first, half)
		if m.width == zmm && half == 1 {
			broadcast(address(first+1), m.mask(alternate(1)), low)
			return low
		}
		high, r := tree(first+half, half), m.vector()
		if m.width == zmm {
			return m.blend("VPBLENDMD", m.mask(alternate(half*size/4)), high, low)
		}
		build.VPBLENDD(operand.U8(alternate(half*size/4)), high, low, r)
		return r
	}
	return tree(0, int(m.width)/size)
}

// alternate returns the bits that are clear and set by turns, in runs.
func alternate(run int) (bits uint32) {
	for i := range 32 {
		bits |= uint32(i/run%2) << i
	}
	return bits
}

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

func pointee(base reg.Register) operand.Mem { return operand.Mem{Base: base} }
