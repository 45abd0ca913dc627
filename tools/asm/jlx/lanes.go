package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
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
	m.emit(func() { build.VPBLENDW(operand.U8(alternate(1)), odd, even, r) })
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
