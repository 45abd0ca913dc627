package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// windowBits is the least that a refill leaves in the window.
const windowBits = 56

// A stream reads the block of one frame in general registers.
type stream struct {
	*sweep
	code code
	// The top count bits of window are those just before the byte next.
	window, count, next reg.GPVirtual
}

func newStream(s *sweep, c code) *stream {
	r := &stream{sweep: s, code: c, window: build.GP64(), count: build.GP64(), next: build.GP64()}
	skip := build.GP64()
	build.MOVL(pointee(argument("positions")), skip.As32())
	build.MOVQ(skip, r.next)
	build.SHRQ(operand.U8(3), r.next)
	build.ADDQ(argumentAddress("data"), r.next)
	build.MOVQ(operand.U32(0), r.window)
	build.MOVQ(operand.U32(0), r.count)
	r.refill()
	build.ANDQ(operand.U8(7), skip)
	r.drop(skip)
	return r
}

func (r *stream) close() {
	build.SUBQ(argumentAddress("data"), r.next)
	build.SHLQ(operand.U8(3), r.next)
	build.SUBQ(r.count, r.next)
	build.MOVL(r.next.As32(), pointee(argument("positions")))
}

// refill tops the window up. The address was fixed by the refill before, so the
// load does not wait for the words between them.
func (r *stream) refill() {
	fresh, room := build.GP64(), build.GP64()
	build.MOVBEQQ(pointee(r.next), fresh)
	build.SHRXQ(r.count, fresh, fresh)
	build.ORQ(fresh, r.window)
	build.MOVQ(r.count, room)
	build.XORQ(operand.U8(63), room)
	build.SHRQ(operand.U8(3), room)
	build.ADDQ(room, r.next)
	build.ORQ(operand.U8(windowBits), r.count)
}

func (r *stream) drop(bits reg.Register) {
	build.SHLXQ(bits, r.window, r.window)
	build.SUBQ(bits, r.count)
}

// eachStrip runs word for each active lane; those come first in a vector.
func (r *stream) eachStrip(word func(lane int)) {
	for lane := range 8 {
		build.Commentf("The code word of strip %d.", lane)
		build.CMPB(pointee(r.active).Offset(2*lane), operand.U8(0))
		build.JEQ(operand.LabelRef("parsed"))
		if lane%(windowBits/r.code.escapeBits) == 0 {
			r.refill()
		}
		word(lane)
	}
	build.Label("parsed")
}

// zeros counts the next word's zeros, and runs rare out of line if there are
// as many as in the escape. Rare ends by jumping to a label of the lane.
func (r *stream) zeros(lane int, rare func(zeros reg.GPVirtual)) reg.GPVirtual {
	zeros := build.GP64()
	build.LZCNTQ(r.window, zeros)
	build.CMPL(zeros.As32(), operand.U8(r.code.escapeZeros))
	build.JAE(operand.LabelRef(label("rare", lane)))
	r.rare = append(r.rare, func() {
		build.Label(label("rare", lane))
		rare(zeros)
	})
	return zeros
}

// rice takes the word of so many zeros, and sets folded to q<<k plus its low k
// bits, where q is the zeros less extra.
func (r *stream) rice(zeros, k, folded reg.GPVirtual, extra int) {
	rest, tail, spare := build.GP64(), build.GP64(), build.GP64()
	build.LEAQ(pointee(k).Offset(1), rest)
	build.MOVQ(r.window, tail)
	build.SHLXQ(rest, r.window, r.window)
	build.SHLXQ(zeros, r.window, r.window)
	build.LEAQ(pointee(zeros).Idx(rest, 1), spare)
	build.SUBQ(spare, r.count)
	build.NEGQ(spare)
	build.SHRXQ(spare, tail, tail)
	build.LEAQ(pointee(zeros).Offset(-1-extra), folded)
	build.SHLXQ(k, folded, folded)
	build.ADDQ(tail, folded)
}

// escape takes an escape, and sets result to its last 8 bits plus offset.
func (r *stream) escape(result reg.GPVirtual, offset int) {
	build.RORXQ(operand.U8(64-r.code.escapeBits), r.window, result)
	build.MOVBLZX(result.As8(), result.As32())
	build.ADDQ(operand.U32(offset), result)
	build.SHLQ(operand.U8(r.code.escapeBits), r.window)
	build.SUBQ(operand.U8(r.code.escapeBits), r.count)
}

// giveUp is where an impossible word jumps to.
const giveUp operand.LabelRef = "damaged"

// finish ends the kernel. The high bytes of faults are zero in a sound block.
func (r *stream) finish(faults value) {
	r.rare = append(r.rare, func() {
		build.Label(string(giveUp))
		build.MOVL(operand.U32(1), pointee(argument("faults")))
		build.RET()
	})
	r.close()
	r.end(r.shift(right, faults, 8))
}

func label(name string, lane int) string { return fmt.Sprintf("%s%d", name, lane) }
