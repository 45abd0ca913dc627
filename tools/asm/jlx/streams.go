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
	// window holds each stream's next 64 bits, and ahead at least 57 after them.
	// Each vector has half of the streams, as widen divides them.
	window, ahead [2]value
}

// words are the code words of two strips, in 16-bit lanes.
type words struct {
	zeros, length value
	// tail is the one that ends the zeros, and the bits after it.
	tail value
}

func newStreams(s *sweep, c code) *streams {
	r := &streams{
		x86: s.x86, code: c, data: argument("data"), offsets: s.scratch(int(s.width)),
		positions: s.copyOf(pointee(argument("positions"))),
	}
	r.publish()
	first, second := r.load(0), r.load(4)
	for i := range r.window {
		r.window[i] = r.do(or, first[i], r.shift(right64, second[i], 32))
		r.ahead[i] = s.scratch(int(s.width))
	}
	r.refill()
	return r
}

func (r *streams) close() { r.move(r.positions, pointee(argument("positions"))) }

func (r *streams) publish() { r.move(r.shift(right32, r.positions, 3), r.offsets) }

// widen divides 32-bit lanes between two vectors of 64-bit lanes.
func (r *streams) widen(v value) [2]value {
	return [2]value{r.do(zipLow32, v, r.splat(0)), r.do(zipHigh32, v, r.splat(0))}
}

// narrow is the inverse of widen, for the high or the low halves of the lanes.
func (r *streams) narrow(v [2]value, halves operand.U8) value {
	result := r.vector()
	build.VSHUFPS(halves, v[1], v[0], result)
	return result
}

const highHalves, lowHalves operand.U8 = 0xdd, 0x88

// load returns at least 57 bits of each stream, from some bytes ahead.
func (r *streams) load(ahead int) (bits [2]value) {
	for half, skip := range r.widen(r.do(and, r.positions, r.splat32(7))) {
		bytes := r.gather(8, func(i int) operand.Mem {
			offset := build.GP64()
			build.MOVL(r.offsets.Offset(4*(i/2*4+half*2+i%2)), offset.As32())
			return pointee(r.data).Idx(offset, 1).Offset(ahead)
		})
		bigEndian := r.do(shuffle, bytes, r.repeat([]byte{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8}))
		bits[half] = r.do(leftBy64, bigEndian, skip)
	}
	return bits
}

// refill must come between two calls of parse. The second does not wait for it
// until it has found its words.
func (r *streams) refill() {
	build.Comment("Load the next bits of each frame.")
	for i, bits := range r.load(8) {
		r.move(bits, r.ahead[i])
	}
}

// parse takes a word from each stream for each of its active lanes.
func (r *streams) parse(k, active value) words {
	build.Comment("Parse two code words of each frame.")
	kEven, kOdd := r.split(r.do(add, k, r.splat(1)))
	first := r.narrow(r.window, highHalves)
	even := r.measure(first, kEven)
	second := r.do(leftBy32, first, even.length)
	spare := r.do(sub32, r.splat32(32), even.length)
	if 2*r.code.escapeBits > 32 {
		second = r.do(or, second, r.do(rightBy32, r.narrow(r.window, lowHalves), spare))
	}
	odd := r.measure(second, kOdd)
	taken := r.do(add32, r.do(and, even.length, active), r.do(and, odd.length, r.shift(right32, active, 16)))
	w := words{
		zeros:  r.join(even.zeros, odd.zeros),
		length: r.join(even.length, odd.length),
		tail:   r.join(r.do(rightBy32, first, spare), r.do(rightBy32, second, r.do(sub32, r.splat32(32), odd.length))),
	}
	r.advance(taken)
	return w
}

func (r *streams) advance(bits value) {
	r.accumulate(add32, r.positions, bits)
	r.publish()
	for i, count := range r.widen(bits) {
		r.accumulate(leftBy64, r.window[i], count)
		r.accumulate(or, r.window[i], r.do(rightBy64, r.ahead[i], r.do(sub32, r.repeat([]byte{64, 0, 0, 0, 0, 0, 0, 0}), count)))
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
