package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A transposer moves pixels between a vector for each column and a line of
// bytes for each lane, 16 columns at a time.
type transposer struct {
	*x86
	vectors, columnSize, lineSize reg.Register
}

func transposeLoop(name, doc string, w width, block func(t transposer, lines reg.Register)) {
	build.TEXT(name, attr.NOSPLIT, "func(lines *byte, vectors *uint16, lineSize, columnSize int)")
	build.Doc(name + " is a transposition that " + doc + ".")
	t := transposer{x86: newX86(w), vectors: argument("vectors"), columnSize: argument("columnSize"), lineSize: argument("lineSize")}
	lines, remaining := argument("lines"), argument("lineSize")
	build.Label("block")
	block(t, lines)
	build.ADDQ(operand.U8(16), lines)
	build.SUBQ(operand.U8(16), remaining)
	build.JA(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// step gives use the address in pointer, and then moves pointer on.
func step(pointer, stride reg.Register, use func(operand.Mem)) {
	use(pointee(pointer))
	build.ADDQ(stride, pointer)
}

func copyOfPointer(pointer reg.Register) reg.Register {
	r := build.GP64()
	build.MOVQ(pointer, r)
	return r
}

// square transposes the 8×8 lanes in each 128 bits of eight vectors.
func (t transposer) square(in [8]value) [8]value {
	for range 3 {
		var out [8]value
		for i := range 4 {
			out[2*i], out[2*i+1] = t.do(zipLow16, in[i], in[i+4]), t.do(zipHigh16, in[i], in[i+4])
		}
		in = out
	}
	return in
}

func deinterleave(name string, w width) {
	transposeLoop(name, "makes lines from vectors", w, func(t transposer, lines reg.Register) {
		var pairs [8]value
		for i := range pairs {
			step(t.vectors, t.columnSize, func(first operand.Mem) { pairs[i] = t.copyOf(first) })
			step(t.vectors, t.columnSize, func(second operand.Mem) { pairs[i] = t.do(or, t.shift(left, second, 8), pairs[i]) })
		}
		lanes, line := t.square(pairs), copyOfPointer(lines)
		for lane := range int(w) / 2 {
			step(line, t.lineSize, func(to operand.Mem) { t.storePart(lanes[lane%8], lane/8, to) })
		}
	})
}

// storePart stores 128 bits of v.
func (t transposer) storePart(v value, part int, to operand.Mem) {
	switch {
	case part == 0:
		build.VMOVDQU(v.(reg.VecVirtual).AsX(), to)
	case t.width == ymm:
		build.VEXTRACTI128(operand.U8(part), v, to)
	default:
		build.VEXTRACTI32X4(operand.U8(part), v, to)
	}
}

func interleave(name string) {
	transposeLoop(name, "makes vectors from lines", xmm, func(t transposer, lines reg.Register) {
		var lanes [8]value
		line := copyOfPointer(lines)
		for i := range lanes {
			step(line, t.lineSize, func(from operand.Mem) { lanes[i] = t.copyOf(from) })
		}
		for _, pair := range t.square(lanes) {
			step(t.vectors, t.columnSize, func(to operand.Mem) { t.move(t.do(and, pair, t.splat(0xff)), to) })
			step(t.vectors, t.columnSize, func(to operand.Mem) { t.move(t.shift(right, pair, 8), to) })
		}
	})
}

// extractRow generates the Extract of a strip.RowKernel. It takes two strips at a time.
func extractRow(name string) {
	build.TEXT(name, attr.NOSPLIT, "func(lines *[8]*byte, row *byte, columns int)")
	build.Doc(name + " is the Extract of a strip.RowKernel.")
	t, lines := transposer{x86: newX86(ymm)}, framePointers("lines")
	columns, last := argument("columns"), argument("columns")
	build.SUBQ(operand.U8(16), last)
	for strips := range 4 {
		x, block := build.GP64(), label("strips", strips)
		build.MOVQ(operand.U32(0), x)
		build.Label(block)
		build.Comment("The last block overlaps the one before.")
		build.CMPQ(x, last)
		build.CMOVQGT(last, x)
		from, to := build.GP64(), build.GP64()
		build.IMUL3Q(operand.U32(cameraColumn), x, from)
		build.ADDQ(argumentAddress("row"), from)
		build.IMUL3Q(operand.U8(2*strips), columns, to)
		build.ADDQ(x, to)
		var pairs [8]value
		for i := range pairs {
			even := pointee(from).Offset(2*i*cameraColumn + strips/2*int(ymm))
			pairs[i] = t.do([]operation{zipLow8, zipHigh8}[strips%2], even, even.Offset(cameraColumn))
		}
		lanes, bias := t.square(pairs), t.copyOf(t.splat(0x8080))
		for strip := range 2 {
			if strip > 0 {
				build.ADDQ(columns, to)
			}
			for f := range 4 {
				unsigned := t.do(xor, lanes[2*f+strip], bias)
				t.storePart(unsigned, 0, pointee(lines[f]).Idx(to, 1))
				t.storePart(unsigned, 1, pointee(lines[f+4]).Idx(to, 1))
			}
		}
		build.ADDQ(operand.U8(16), x)
		build.CMPQ(x, columns)
		build.JB(operand.LabelRef(block))
	}
	build.VZEROUPPER()
	build.RET()
}
