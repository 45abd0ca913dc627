package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// streams reads the blocks of many frames at once, one in each 32-bit lane.
type streams struct {
	*x86
	code      code
	data      reg.Register
	positions reg.VecVirtual
	// offsets holds the positions in bytes, for general registers to load.
	offsets operand.Mem
	// first is each stream's next 32 bits, and second the 25 after them, which
	// only LX2 needs.
	first, second reg.VecVirtual
}

// words are the code words of two strips, in 16-bit lanes.
type words struct {
	zeros, length value
	// tail is the one that ends the zeros, and the bits after it.
	tail value
}

func newStreams(s *sweep, c code) *streams {
	r := &streams{
		x86: s.x86, code: c, data: argument("data"), offsets: pointee(alignedScratch(int(s.width))),
		positions: s.copyOf(pointee(argument("positions"))), first: s.vector(), second: s.vector(),
	}
	r.publish()
	r.refill()
	return r
}

// alignedScratch returns the address of stack that lies in one cache line.
func alignedScratch(size int) reg.Register {
	address := build.GP64()
	build.LEAQ(scratch(2*size).Offset(size-1), address)
	build.ANDQ(operand.I8(-size), address)
	return address
}

func (r *streams) close() { r.move(r.positions, pointee(argument("positions"))) }

func (r *streams) publish() { r.move(r.shift(right32, r.positions, 3), r.offsets) }

func (r *streams) longPairs() bool { return 2*r.code.escapeBits > 32 }

// refill loads 64 bits from each stream.
func (r *streams) refill() {
	build.Comment("Load the next bits of each frame.")
	const highHalves, lowHalves = 0xdd, 0x88
	skip := r.do(and, r.positions, r.splat32(7))
	var halves [2]value
	for half, widen := range []operation{zipLow32, zipHigh32} {
		bytes := r.gather(8, func(i int) operand.Mem {
			offset := build.GP64()
			build.MOVL(r.offsets.Offset(4*(i/2*4+half*2+i%2)), offset.As32())
			return pointee(r.data).Idx(offset, 1)
		})
		bigEndian := r.do(shuffle, bytes, r.repeat([]byte{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8}))
		halves[half] = r.do(leftBy64, bigEndian, r.do(widen, skip, r.splat(0)))
	}
	build.VSHUFPS(operand.U8(highHalves), halves[1], halves[0], r.first)
	if r.longPairs() {
		build.VSHUFPS(operand.U8(lowHalves), halves[1], halves[0], r.second)
	}
}

// parse takes a word from each stream for each of its active lanes.
func (r *streams) parse(k, active value) words {
	build.Comment("Parse two code words of each frame.")
	kEven, kOdd := r.split(r.do(add, k, r.splat(1)))
	even := r.measure(r.first, kEven)
	window := r.do(leftBy32, r.first, even.length)
	spare := r.do(sub32, r.splat32(32), even.length)
	if r.longPairs() {
		window = r.do(or, window, r.do(rightBy32, r.second, spare))
	}
	odd := r.measure(window, kOdd)
	r.accumulate(add32, r.positions, r.do(and, even.length, active))
	r.accumulate(add32, r.positions, r.do(and, odd.length, r.shift(right32, active, 16)))
	r.publish()
	return words{
		zeros:  r.join(even.zeros, odd.zeros),
		length: r.join(even.length, odd.length),
		tail:   r.join(r.do(rightBy32, r.first, spare), r.do(rightBy32, window, r.do(sub32, r.splat32(32), odd.length))),
	}
}

// measure finds the word at the top of each 32-bit lane. Its length is at most
// 40 bits, whatever the lane holds.
func (r *streams) measure(window, kPlusOne value) words {
	var escape [16]byte
	escape[r.code.escapeZeros] = byte(r.code.escapeBits)
	zeros := r.leadingZeros(window)
	return words{zeros: zeros, length: r.do(most32, r.do(add32, zeros, kPlusOne), r.lookup(escape, zeros))}
}

// leadingZeros is exact up to 23.
func (r *streams) leadingZeros(window value) value {
	if r.width == zmm {
		return r.unary(build.VPLZCNTD, window)
	}
	// AVX2 has no such count, but the exponent of a float holds it.
	const mantissaBits, bias = 23, 127
	top := r.do(or, r.shift(right32, window, 31-mantissaBits), r.splat32(1))
	return r.do(sub32, r.splat32(bias+mantissaBits), r.shift(right32, r.unary(build.VCVTDQ2PS, top), mantissaBits))
}

// rice returns q<<k plus the low k bits of tail.
func (r *streams) rice(q, k, tail value) value {
	q = r.do(sub, q, r.splat(1))
	if r.width == zmm {
		return r.do(add, tail, r.do(operation{x86: build.VPSLLVW}, q, k))
	}
	return r.do(add, r.do(add, tail, q), r.do(mul, q, r.lookup([16]byte{0, 1, 3, 7, 15, 31, 63, 127}, k)))
}
