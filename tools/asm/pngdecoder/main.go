// Pngdecoder writes the kernel that undoes PNG's filters in 16 rows at once.
package main

//go:generate go run . -out ../../../container/internal/pngdecoder/kernels_amd64.s -stubs ../../../container/internal/pngdecoder/stubs_amd64.go -pkg pngdecoder

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Set{Name: "AVX2", Bytes: 32}

// side is that of a tile, in bytes.
const side = 16

type value = reg.VecVirtual

// of returns the result of an instruction with two operands, in avo's order.
func of(instruction func(...Op), a, b Op) value {
	v := XMM()
	instruction(a, b, v)
	return v
}

func and(ops ...Op) { VPAND(ops[0], ops[1], ops[2]) }
func xor(ops ...Op) { VPXOR(ops[0], ops[1], ops[2]) }

func load(from Mem) value {
	v := XMM()
	VMOVDQU(from, v)
	return v
}

// The kernel reconstructs count columns of skewed rows in place, a tile at a time.
// It keeps each column in columns too, where later ones find their neighbours.
func main() {
	avx2.Begin("wavefront", "skewed, above, columns *byte, masks *[4][16]byte, pitch, pixelSize, count int")
	argument := func(name string) reg.Register { return Load(Param(name), GP64()) }
	skewed, above, columns, pitch, count := argument("skewed"), argument("above"), argument("columns"), argument("pitch"), argument("count")
	p, table := predictor{zero: avx2.Zero().AsX(), ones: avx2.Constant(0x01010101).AsX()}, Mem{Base: argument("masks")}
	for i := range p.masks {
		p.masks[i] = load(table.Offset(side * i))
	}
	pixelBack, columnsBack := argument("pixelSize"), GP64()
	NEGQ(pixelBack)
	IMUL3Q(U8(side), pixelBack, columnsBack)
	halfway := AllocLocal(side * side)
	inRows := func(i int) Mem {
		offset := GP64()
		IMUL3Q(U8(i), pitch, offset)
		return vector.At(skewed, offset, 1)
	}
	inHalfway := func(i int) Mem { return halfway.Offset(side * i) }
	inColumns := func(i int) Mem { return Mem{Base: columns, Disp: side * i} }

	Label("tile")
	interleaveTwice(inRows, inHalfway)
	interleaveTwice(inHalfway, inColumns)
	for i := range side {
		left := load(inColumns(i).Idx(columnsBack, 1))
		upper := shiftDown(left, Mem{Base: above, Disp: i})
		corner := shiftDown(load(inColumns(i).Idx(columnsBack, 2)), Mem{Base: above, Disp: i}.Idx(pixelBack, 1))
		VMOVDQU(p.reconstruct(inColumns(i), left, upper, corner), inColumns(i))
	}
	interleaveTwice(inColumns, inHalfway)
	interleaveTwice(inHalfway, inRows)
	ADDQ(U8(side), skewed)
	ADDQ(U8(side), above)
	ADDQ(U32(side*side), columns)
	SUBQ(U8(side), count)
	JNZ(LabelRef("tile"))
	VZEROUPPER()
	RET()
	Generate()
}

// interleaveTwice is half of a tile's transposition, which is four perfect shuffles of its bytes.
func interleaveTwice(from, to func(i int) Mem) {
	for i := range side / 4 {
		a, b, c, d := load(from(i)), load(from(i+4)), load(from(i+8)), load(from(i+12))
		for half, interleave := range []func(...Op){VPUNPCKLBW, VPUNPCKHBW} {
			ac, bd := of(interleave, c, a), of(interleave, d, b)
			VMOVDQU(of(VPUNPCKLBW, bd, ac), to(4*i+2*half))
			VMOVDQU(of(VPUNPCKHBW, bd, ac), to(4*i+2*half+1))
		}
	}
}

// shiftDown gives each row the byte of the row above it, and the first row the byte at top.
func shiftDown(column value, top Mem) value {
	v := XMM()
	VPBROADCASTB(top, v)
	VPALIGNR(U8(side-1), v, column, v)
	return v
}

type predictor struct {
	masks      [4]value
	zero, ones reg.Register
}

func (p predictor) reconstruct(filtered Mem, left, upper, corner value) value {
	roundedUp := of(and, p.ones, of(xor, left, upper))
	average := of(and, p.masks[3], of(VPSUBB, roundedUp, of(VPAVGB, left, upper)))
	a, b, c := of(and, p.masks[0], left), of(and, p.masks[1], upper), of(and, p.masks[2], corner)
	sum := of(VPADDB, average, of(VPADDB, filtered, c))
	rise, fall := of(VPSUBUSB, c, of(VPMAXUB, a, b)), of(VPSUBUSB, of(VPMINUB, a, b), c)
	return of(VPSUBB, p.ifTwice(fall, rise), of(VPADDB, p.ifTwice(rise, fall), sum))
}

// ifTwice returns x where it is at least twice y, and elsewhere zero.
func (p predictor) ifTwice(x, y value) value {
	shortfall := of(VPSUBUSB, of(VPSUBUSB, y, x), y)
	return of(and, x, of(VPCMPEQB, p.zero, shortfall))
}
