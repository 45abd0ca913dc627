package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// shallowFraction is as in package bayer.
const shallowFraction = 4

// A linearKernel works in 16-bit lanes. Sums of deep samples would overflow
// them, so it takes means of means, and then undoes their rounding.
type linearKernel struct{ wordKernel }

func (k *linearKernel) write() {
	own, green, other := k.begin("linear", "saturated, greenLanes uint32", "")
	one := k.Constant(1<<16 | 1)
	warns, saturated := Load(Param("saturated"), GP32()), k.Words("saturated")
	vector.Loop(vector.Len("own"), k.Bytes/2, func(x reg.Register) {
		k.x = x
		PREFETCHT0(vector.At(k.rows[2*reach], x, k.size))
		across, down := k.mean(offset{-1, 0}, offset{1, 0}), k.mean(offset{0, -1}, offset{0, 1})
		cross, _ := k.meanOfMeans(across, down, one)
		corners, cornersDown := k.meanOfMeans(k.mean(offset{-1, -1}, offset{1, -1}), k.mean(offset{-1, 1}, offset{1, 1}), one)
		centre := k.scaled(offset{})
		greens := k.pick(k.Apply(VPAVGW, centre, cornersDown), cross)
		VMOVDQU(k.pick(across.roundedUp, centre), vector.At(own, x, 2))
		VMOVDQU(k.pick(down.roundedUp, corners), vector.At(other, x, 2))

		TESTL(warns, warns)
		JZ(LabelRef("store"))
		VPOR(k.reaches(saturated), greens, greens)
		Label("store")
		VMOVDQU(greens, vector.At(green, x, 2))
	})
}

func (k *linearKernel) scaled(o offset) value {
	v := k.load(o)
	if k.size == 1 {
		VPSLLW(U8(shallowFraction), v, v)
	}
	return v
}

// A mean of two was rounded if the lowest bit of inexact is set. That is nil for
// shallow samples, whose fraction leaves nothing to round.
type mean struct{ roundedUp, inexact value }

func (k *linearKernel) mean(first, second offset) mean {
	a, b := k.scaled(first), k.scaled(second)
	m := mean{roundedUp: k.Apply(VPAVGW, a, b)}
	if k.size == 2 {
		m.inexact = k.Apply(VPXOR, a, b)
	}
	return m
}

// meanOfMeans returns the mean of four samples, rounded to the nearest and down.
func (k *linearKernel) meanOfMeans(a, b mean, one value) (nearest, down value) {
	high := k.Apply(VPAVGW, a.roundedUp, b.roundedUp)
	if a.inexact == nil {
		return high, high
	}
	// The first roundings each add a quarter, and the second a half.
	first, second := k.Apply(VPOR, a.inexact, b.inexact), k.Apply(VPXOR, a.roundedUp, b.roundedUp)
	lessOneIf := func(bit value) value { return k.Apply(VPSUBW, k.Apply(VPAND, one, bit), high) }
	return lessOneIf(k.Apply(VPAND, first, second)), lessOneIf(k.Apply(VPOR, first, second))
}

// reaches returns all ones where one of the nearest 3×3 samples is at least limit.
func (k *linearKernel) reaches(limit value) value {
	largest := k.load(offset{-1, -1})
	for i := 1; i < 9; i++ {
		VPMAXUW(k.load(offset{i%3 - 1, i/3 - 1}), largest, largest)
	}
	return k.Apply(VPCMPEQW, k.Apply(VPMINUW, largest, limit), limit)
}
