package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These repeat the codec's constants.
const (
	tableLength, tableWidth = 448, 52
	dotColumns              = 4
	leastNoise              = 10
)

func mismatch() {
	avx2.Begin("mismatch", "a, b []uint16, width, rows, stride int) (ret uint32")
	a, b := vector.Base("a"), vector.Base("b")
	width, rows, stride := Load(Param("width"), GP64()), Load(Param("rows"), GP64()), Load(Param("stride"), GP64())
	sum, ones, slope, x := avx2.Zero(), avx2.Constant(0x10001), YMM(), GP64()
	Label("row")
	XORQ(x, x)
	Label("group")
	VMOVDQU(vector.At(a, x, 2).Offset(2), slope)
	VPSUBW(vector.At(a, x, 2), slope, slope)
	VPSUBW(vector.At(b, x, 2).Offset(2), slope, slope)
	VPADDW(vector.At(b, x, 2), slope, slope)
	VPABSW(slope, slope)
	VPMADDWD(ones, slope, slope)
	VPADDD(slope, sum, sum)
	ADDQ(U8(lanes), x)
	CMPQ(x, width)
	JB(LabelRef("group"))
	LEAQ(vector.At(a, stride, 2), a)
	LEAQ(vector.At(b, stride, 2), b)
	DECQ(rows)
	JG(LabelRef("row"))

	four, result := XMM(), GP32()
	VEXTRACTI128(U8(1), sum, four)
	VPADDD(sum.AsX(), four, four)
	VPHADDD(four, four, four)
	VPHADDD(four, four, four)
	VMOVD(four, result)
	Store(result, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

func weigh() {
	avx2.Begin("weigh", "scales []float32, totals *int, numbers []uint16, at int, s *int, unit float32, outliers int32")
	scales, totals, s := vector.Base("scales"), Load(Param("totals"), GP64()), locate(sampleBuffer, errorBuffer, beside, above, farAbove)
	unit, outliers, zero := avx2.Argument("unit"), avx2.Argument("outliers"), avx2.Zero()
	vector.Loop(vector.Len("scales"), lanes, func(i reg.Register) {
		rank := load(s.at(above, i))
		flat := apply(VPAND, s.isFlat(i, rank), apply(VPCMPEQW, s.at(sampleBuffer, i), rank))
		for half, free := range interleave(flat, flat) {
			local := apply(VPSRAD, U8(3), load(vector.At(totals, i, 4).Offset(4*tableLength+32*half)))
			noise := apply(VPADDD, doubleWords(leastNoise), apply(VPMAXSD, local, valueOf(totals, i, half)))
			own := apply(VPMULLD, outliers, avx2.Widen(s.at(errorBuffer, i).Offset(16*half), 2))
			excess := apply(VPMAXSD, zero, apply(VPSUBD, apply(VPSRAD, U8(2), noise), own))
			noise = apply(VPADDD, apply(VPSRLD, U8(1), excess), noise)
			VCVTDQ2PS(noise, noise)
			VMOVDQU(apply(VPANDN, apply(VDIVPS, noise, unit), free), vector.At(scales, i, 4).Offset(32*half))
		}
	})
}

// dotRows are multiplied with the columns at a time.
const dotRows = 2

func dots() {
	avx2.Begin("dots", "sums []int, t *int, j, count int")
	out, left, others, j, some := vector.Base("sums"), vector.Len("sums"), Load(Param("t"), GP64()), Load(Param("j"), GP64()), GP64()
	LEAQ(vector.At(out, j, 8), out)
	IMUL3Q(U32(4*tableLength), j, some)
	ADDQ(others, some)
	MOVQ(some, others)
	column := func(first reg.Register, n int, i reg.Register) Mem {
		return vector.At(first, i, 4).Offset(4 * tableLength * n)
	}
	Label("columns")
	var sums [dotRows][dotColumns]reg.VecVirtual
	for r := range sums {
		for c := range sums[r] {
			sums[r][c] = avx2.Zero()
		}
	}
	loop(count(), lanes, func(i reg.Register) {
		for eight := 0; eight < 4*lanes; eight += 32 {
			var rows [dotRows]reg.VecVirtual
			for r := range rows {
				rows[r] = load(column(some, r, i).Offset(eight))
			}
			for c := range dotColumns {
				other := load(column(others, c, i).Offset(eight))
				for r, row := range rows {
					VADDPS(apply(VMULPS, other, row), sums[r][c], sums[r][c])
				}
			}
		}
	})
	for r, row := range sums {
		all, four, to := apply(VHADDPS, apply(VHADDPS, row[3], row[2]), apply(VHADDPS, row[1], row[0])), XMM(), Mem{Base: out, Disp: 8 * tableWidth * r}
		VEXTRACTF128(U8(1), all, four)
		VADDPS(all.AsX(), four, four)
		VCVTPS2PD(four, all)
		VMOVUPD(apply(VADDPD, to, all), to)
	}
	ADDQ(U32(4*tableLength*dotRows), some)
	ADDQ(U32(8*tableWidth*dotRows), out)
	SUBQ(U8(dotRows), left)
	JG(LabelRef("columns"))
	VZEROUPPER()
	RET()
}
