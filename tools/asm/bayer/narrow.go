package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"example.org/jlx/tools/asm/internal/vector"
)

// A narrowKernel corrects gradients in 16-bit lanes, for samples of up to 12 bits.
// It divides by 16 in stages, each before the heavier terms are added, which
// rounds down just as one division does and never overflows.
type narrowKernel struct {
	wordKernel
	// seen has every bit that is set in a sample.
	seen value
}

func (k *narrowKernel) write() {
	own, green, other := k.begin("narrow", "full, greenLanes uint32", "bool")
	full, four := k.Words("full"), k.Constant(4<<16|4)
	count, nextRow := vector.Len("own"), GP64()
	LEAQ(vector.At(k.rows[2*reach], k.rows[2*reach], 1), nextRow)
	SUBQ(k.rows[2*reach-1], nextRow)
	k.seen, k.x = k.Zero(), GP64()
	store := func(v value, plane Mem) {
		VMOVDQU(k.Apply(VPMAXSW, k.Zero(), k.Apply(VPMINSW, full, v)), plane)
	}
	XORQ(k.x, k.x)
	Label("loop")
	PREFETCHT0(vector.At(nextRow, k.x, k.size))
	centre := k.load(offset{})
	across, down := k.add(k.load(offset{-1, 0}), k.load(offset{1, 0})), k.add(k.load(offset{0, -1}), k.load(offset{0, 1}))
	corners := k.add(k.outerPair(offset{1, 1}), k.outerPair(offset{1, -1}))
	farAcross, farDown := k.outerPair(offset{2, 0}), k.outerPair(offset{0, 2})

	shared := k.less(k.add(centre, four), corners)
	besideGreen := func(near, far, farOtherWay value) value {
		eighths := k.add(k.less(shared, far), k.shifted(farOtherWay, 1))
		return k.shifted(k.add(centre, near, k.shifted(eighths, 2)), 1)
	}
	store(k.pick(besideGreen(across, farAcross, farDown), centre), vector.At(own, k.x, 2))
	otherAtGreen := besideGreen(down, farDown, farAcross)
	far, twice := k.add(farAcross, farDown), k.add(centre, centre)
	quarters := k.add(twice, across, down, k.shifted(k.less(four, far), 1))
	store(k.pick(centre, k.shifted(quarters, 2)), vector.At(green, k.x, 2))
	quarters = k.add(k.less(corners, far), twice, centre, k.shifted(k.add(far, four, four), 2))
	store(k.pick(otherAtGreen, k.shifted(quarters, 2)), vector.At(other, k.x, 2))
	ADDQ(U32(k.Bytes/2), k.x)
	CMPQ(k.x, count)
	JB(LabelRef("loop"))

	fits := GP8()
	VPTEST(k.seen, full)
	SETCS(fits)
	Store(fits, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// outerPair adds two opposite samples. The outer ones of a register's pixels
// include all the inner ones, so only they need be noted.
func (k *narrowKernel) outerPair(o offset) value {
	a, b := k.load(o), k.load(offset{-o.x, -o.y})
	VPOR(k.Apply(VPOR, a, b), k.seen, k.seen)
	return k.add(a, b)
}

func (k *narrowKernel) add(sum value, terms ...value) value {
	for _, v := range terms {
		sum = k.Apply(VPADDW, v, sum)
	}
	return sum
}

func (k *narrowKernel) less(a, b value) value { return k.Apply(VPSUBW, b, a) }

func (k *narrowKernel) shifted(v value, bits U8) value { return k.Apply(VPSRAW, bits, v) }
