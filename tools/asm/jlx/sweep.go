package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sweepSignature is that of strip.Sweep.
const sweepSignature = "func(row, above, active *uint16, state *uint32, data *byte, positions, faults *uint32, vectors, groups int, ahead *uintptr)"

// What the decoders do, for their documentation.
const (
	decodesStrips = "decodes eight strips of one frame in each vector"
	decodesFrames = "decodes two strips of many frames in each vector"
)

// A sweep is the loop of an x86 kernel, over the vectors of a row.
type sweep struct {
	*x86
	// groupSize is the bytes of state that each vector of a column has, and
	// group points to the current one's.
	groupSize int
	group     reg.Register
	// row, above and active point to the current vector; column is the bytes
	// from there to the same strips' next pixels.
	row, above, active, column reg.Register
	groupsEnd, rowEnd          operand.Mem
	stack                      reg.Register
	stackUsed                  int
	// rare is code that lies outside the loop.
	rare []func()
}

func pointee(base reg.Register) operand.Mem { return operand.Mem{Base: base} }

func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func argumentAddress(name string) operand.Mem {
	basic, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// scratchSize is the bytes of aligned stack that a kernel has.
const scratchSize = 192

// scratch returns stack for a vector. It lies within one cache line, or loads
// would have to wait for the stores before them to finish.
func (s *sweep) scratch(size int) operand.Mem {
	if s.stack == nil {
		const line = 64
		s.stack = build.GP64()
		room := build.AllocLocal(scratchSize + line)
		s.setUp = append(s.setUp, func() {
			build.LEAQ(room.Offset(line-1), s.stack)
			build.ANDQ(operand.I8(-line), s.stack)
		})
	}
	start := (s.stackUsed + size - 1) / size * size
	s.stackUsed = start + size
	if s.stackUsed > scratchSize {
		panic("the kernel needs more scratch")
	}
	return pointee(s.stack).Offset(start)
}

func newSweep(name, doc string, w width, groupSize int) *sweep {
	build.TEXT(name, attr.NOSPLIT, sweepSignature)
	build.Doc(name + " is a strip.Sweep that " + doc + ".")
	build.JMP(operand.LabelRef("setup"))
	build.Label("begin")
	s := &sweep{
		x86: newX86(w), groupSize: groupSize, groupsEnd: build.AllocLocal(8), rowEnd: build.AllocLocal(8),
		row: argument("row"), above: argument("above"), active: argument("active"), group: argument("state"),
		column: argument("groups"),
	}
	storeEnd(s.group, "groups", groupSize, s.groupsEnd)
	storeEnd(s.row, "vectors", int(w), s.rowEnd)
	build.IMUL3Q(operand.U32(w), s.column, s.column)
	return s
}

func storeEnd(start reg.Register, count string, size int, to operand.Mem) {
	end := argument(count)
	build.IMUL3Q(operand.U32(size), end, end)
	build.ADDQ(start, end)
	build.MOVQ(end, to)
}

// activeSize is the bytes of active that belong to a vector: 2 for each strip.
func (s *sweep) activeSize() int {
	if s.width == xmm {
		return 16
	}
	return 4
}

// loop runs body for each vector.
func (s *sweep) loop(body func()) {
	build.Label("vector")
	body()
	build.Comment("Next vector.")
	build.ADDQ(operand.U8(s.width), s.row)
	build.ADDQ(operand.U8(s.width), s.above)
	build.ADDQ(operand.U8(s.activeSize()), s.active)
	build.ADDQ(operand.U32(s.groupSize), s.group)
	build.CMPQ(s.group, s.groupsEnd)
	build.CMOVQEQ(argumentAddress("state"), s.group)
	build.CMPQ(s.row, s.rowEnd)
	build.JB(operand.LabelRef("vector"))
}

// prefetch asks for the next bytes at one of the addresses ahead, by turns.
func (s *sweep) prefetch() {
	turn, address := build.GP64(), build.GP64()
	build.RORXL(operand.U8(bits.TrailingZeros(uint(s.width))), s.row.(reg.GPVirtual).As32(), turn.As32())
	build.ANDL(operand.U8(s.width/2-1), turn.As32())
	entry := pointee(argument("ahead")).Idx(turn, 8)
	build.MOVQ(entry, address)
	build.PREFETCHT0(pointee(address))
	build.ADDQ(operand.U8(s.width), address)
	build.MOVQ(address, entry)
}

// end reports faults, unless that is nil, and returns.
func (s *sweep) end(faults value) {
	if faults != nil {
		s.move(faults, pointee(argument("faults")))
	}
	build.VZEROUPPER()
	build.RET()
	for _, code := range s.rare {
		code()
	}
	build.Label("setup")
	for _, code := range s.setUp {
		code()
	}
	build.JMP(operand.LabelRef("begin"))
}

// pixels returns the address of a vector some columns and vectors from the
// current one, in row or above.
func (s *sweep) pixels(base reg.Register, columns, vectors int) operand.Mem {
	return beside(base, s.column, columns).Offset(vectors * int(s.width))
}

// beside returns the address base + count × stride, for a count from −1 to 2.
func beside(base, stride reg.Register, count int) operand.Mem {
	switch count {
	case 0:
		return pointee(base)
	case -1:
		before := build.GP64()
		build.MOVQ(base, before)
		build.SUBQ(stride, before)
		return pointee(before)
	}
	return pointee(base).Idx(stride, uint8(count))
}

// activeAt is all ones in the lanes that have a pixel at that distance.
func (s *sweep) activeAt(columns, vectors int) value {
	if s.width == xmm {
		return s.pixels(s.active, columns, vectors)
	}
	return s.unary(build.VPBROADCASTD, s.activePair(columns, vectors))
}

// activePair is the address of the two strips' flags, in a kernel of many frames.
func (s *sweep) activePair(columns, vectors int) operand.Mem {
	address := pointee(s.active).Offset(vectors * s.activeSize())
	if columns == 0 {
		return address
	}
	return address.Idx(argument("groups"), uint8(columns*s.activeSize()))
}

// placeAt returns the surroundings of the vector at that distance, given the
// pixels to its left.
func (s *sweep) placeAt(a value, columns, vectors int) place {
	above := func(dx int) value { return s.copyOf(s.pixels(s.above, columns+dx, vectors)) }
	return place{
		a: a, c: above(-1), b: above(0), d: above(1),
		active: s.activeAt(columns, vectors), activeRight: s.activeAt(columns+1, vectors),
	}
}

// pixelsLeft loads the a of the current vector.
func (s *sweep) pixelsLeft() reg.VecVirtual { return s.copyOf(s.pixels(s.row, -1, 0)) }

// reloadLeft makes a, which holds the last vector's pixels, the current one's
// neighbours. With one group it is that already, and memory would add delay.
func (s *sweep) reloadLeft(a value) {
	build.CMPQ(s.column, operand.U8(s.width))
	build.JEQ(operand.LabelRef("left"))
	s.move(s.pixels(s.row, -1, 0), a)
	build.Label("left")
}
