package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The camera's kernel decodes a row of eight frames of eight strips.
const (
	cameraFrames = 8
	// cameraColumn is the bytes of a column of pixels: a vector for each half.
	cameraColumn = 2 * int(ymm)
	// columnStep is what x counts for a column: the pixels that it gives a frame.
	columnStep = 8
	// cameraScratch is the bytes of state before the contexts. The idle flags follow them.
	cameraScratch = 2048
)

// A camera is a strip.RowSweep for JLX. Its pixels are signed bytes.
//
// The strips form two halves, which take turns. While one's code words are parsed
// and its pixels made, the other's contexts are loaded and stored. It is bound by
// the number of its instructions, and of their loads and stores above all.
type camera struct {
	*x86
	row, state, x reg.Register
	blocks        [cameraFrames]reg.Register
	// offsets holds the positions in bytes, for general registers to load.
	offsets operand.Mem
	// high and low are the next 64 bits of each frame.
	high, low value
	zero      value
	// used counts the bytes of scratch that have been given out, for each half.
	used [2]int
}

// turn says when each step of a turn is done. It was found by measuring, among
// the orders that 16 registers allow.
var turn = struct{ firstWords, lastWords, fold, refill, pixels, update, contexts, gather, adopt, scatter span }{
	firstWords: span{0, 2}, lastWords: span{2, 12}, fold: span{12, 45}, refill: span{70, 104},
	pixels: span{55, 62}, update: span{62, 78}, contexts: span{72, 88},
	gather: span{0, 33}, adopt: span{33, 38}, scatter: span{30, 135},
}

// A half is four strips of each frame, and the vectors of scratch that its steps
// pass on.
type half struct {
	*camera
	number int
	other  *half
	// table is the half's part of the first context.
	table operand.Mem
	// positions and faults are as they stand after this half's words.
	positions, faults operand.Mem
	// region is the last pixel's Q1, which is the next one's Q2. Guess and flip are
	// the two parts of a guess.
	region, guess, flip operand.Mem
	// a, b and c are the chosen states, and class decides their k.
	a           pair
	b, c, class operand.Mem
	// index says which contexts are chosen, source where to load them, and target
	// where to store the staged ones.
	index, source, target pair
}

// A pair is a half in 16-bit lanes. Each vector has two strips of all frames, in
// the frames' order. Packing the two gives the order of the half's bytes.
type pair [2]value

// reserve returns a vector of scratch whose address has the low bits of a half's
// contexts. A load is delayed by a recent store whose low bits match its own.
func (c *camera) reserve(half int) operand.Mem {
	used := c.used[half]
	c.used[half] += int(ymm)
	start := used/halfContextSize*contextSize + half*halfContextSize + used%halfContextSize
	if start >= cameraScratch {
		panic("the kernel needs more scratch")
	}
	return pointee(c.state).Offset(start)
}

// newHalf keeps each vector apart from the contexts that are stored while it is read.
func (c *camera) newHalf(number int) *half {
	one := func() operand.Mem { return c.reserve(number) }
	two := func(half int) pair { return pair{c.reserve(half), c.reserve(half)} }
	return &half{
		camera: c, number: number, table: pointee(c.state).Offset(cameraScratch + number*halfContextSize),
		positions: one(), faults: one(), region: one(), guess: one(), flip: one(),
		a: two(number), b: one(), c: one(), class: one(),
		index: two(number), source: two(1 - number), target: two(1 - number),
	}
}

// framePointers loads the array of addresses that an argument points to.
func framePointers(name string) (pointers [cameraFrames]reg.Register) {
	all := argument(name)
	for f := range pointers {
		pointers[f] = build.GP64()
		build.MOVQ(pointee(all).Offset(8*f), pointers[f])
	}
	return pointers
}

func jlxCamera(name string) {
	build.TEXT(name, attr.NOSPLIT, "func(row *byte, state *uint32, blocks *[8]*byte, positions, faults *[8]uint32, ahead *[16]uintptr, columns int)")
	build.Doc(name + " is a strip.RowSweep.")
	c := &camera{x86: newX86(ymm), row: argument("row"), state: argument("state"), blocks: framePointers("blocks")}
	// The addresses ahead fill the first four vectors of scratch.
	end, ahead, given := build.AllocLocal(8), pointee(c.state), pointee(argument("ahead"))
	for i := range 4 {
		c.move(c.copyOf(given.Offset(i*int(ymm))), c.reserve(0))
	}
	left, right := c.newHalf(0), c.newHalf(1)
	left.other, right.other, c.offsets = right, left, c.reserve(1)
	c.x = argument("columns")
	build.IMUL3Q(operand.U32(columnStep), c.x, c.x)
	build.MOVQ(c.x, end)
	build.MOVQ(operand.U32(0), c.x)

	build.Comment("Begin the row.")
	c.zero = c.copyOf(c.splat(0))
	right.advance(c.copyOf(pointee(argument("positions"))))
	c.move(c.zero, right.faults)
	right.refill()
	left.begin()
	right.begin()
	left.reconstruct(inOrder, left.parse(inOrder, 0), 0)
	high, low := c.high, c.low

	build.Label("column")
	build.Comment("Decode the right half.")
	right.takeTurn(0)
	c.prefetch(ahead)
	build.Comment("Decode the left half of the next column.")
	left.takeTurn(1)
	c.move(c.high, high)
	c.move(c.low, low)
	build.ADDQ(operand.U8(columnStep), c.x)
	build.CMPQ(c.x, end)
	build.JB(operand.LabelRef("column"))

	build.Comment("End the row. The last turn lay beyond it, and does not count.")
	c.move(c.copyOf(right.positions), pointee(argument("positions")))
	c.move(c.do(and, right.faults, c.splat(0xff00)), pointee(argument("faults")))
	build.VZEROUPPER()
	build.RET()
}

// takeTurn decodes the half's pixels, some columns from the current one.
func (h *half) takeTurn(column int) {
	h.mix(func(during scheduler) {
		h.reconstruct(during, h.parse(during, column), column)
		h.other.exchange(during)
	})
}

// prefetch asks for a line of one frame's pixels, and one of its block.
func (c *camera) prefetch(ahead operand.Mem) {
	frame := build.GP64()
	build.MOVQ(c.x, frame)
	build.ANDQ(operand.U8(columnStep*(cameraFrames-1)), frame)
	for i := range 2 {
		address := build.GP64()
		build.MOVQ(ahead.Offset(8*cameraFrames*i).Idx(frame, 8/columnStep), address)
		build.PREFETCHT0(pointee(address).Idx(c.x, 1))
	}
}

// pixels is the half's vector some columns from the current one. It belongs to
// the row above until it is overwritten.
func (h *half) pixels(column int) operand.Mem {
	return pointee(h.row).Idx(h.x, uint8(cameraColumn/columnStep)).Offset(column*cameraColumn + h.number*int(ymm))
}

// idle is all ones in the last strip's 16-bit lanes if it has ended by that column.
func (h *half) idle(column int) value {
	return h.unary(build.VPBROADCASTD, pointee(h.state).Idx(h.x, 1).Offset(cameraScratch+contextSlots*contextSize+column*columnStep))
}

func (h *half) hasLastStrip() bool { return h.number == 1 }

func (c *camera) splatByte(b int) value { return c.repeat([]byte{byte(b)}) }

func (c *camera) zipBytes(low, high value) pair {
	return pair{c.do(zipLow8, low, high), c.do(zipHigh8, low, high)}
}

// both applies an operation to each of a pair, with one load of a constant.
func (c *camera) both(o operation, p pair, constant value) pair {
	constant = c.inRegister(constant)
	return pair{c.do(o, p[0], constant), c.do(o, p[1], constant)}
}
