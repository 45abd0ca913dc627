// Command small generates the kernels of the small codec. They are
// described in codec/internal/small/kernels.go.
package main

//go:generate go run . -out ../../../codec/internal/small/kernels_amd64.s

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Sets[0]

// These repeat the codec's constants.
const (
	lanes       = 16
	tableLength = 448
	eighthShift = 5
)

func main() {
	weightedSum("smallSum", false)
	weightedSum("largeSum", true)
	predict()
	compare()
	classify()
	answer()
	askSides()
	askFirstSteps()
	askSecondSteps()
	applyNearSteps()
	askFarSteps()
	applyFarStep()
	askParts()
	applyParts()
	takeFields()
	putFields()
	assemble()
	learn()
	unzip()
	zip()
	mismatch()
	scale()
	dots()
	Generate()
}

// place returns the address of numbers[at].
func place() reg.Register {
	numbers := vector.Base("numbers")
	LEAQ(vector.At(numbers, Load(Param("at"), GP64()), 2), numbers)
	return numbers
}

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

func scale() {
	avx2.Begin("scale", "out []float32, totals []int32, scales []float32")
	out, totals, scales := vector.Base("out"), vector.Base("totals"), vector.Base("scales")
	vector.Loop(vector.Len("out"), 8, func(i reg.Register) {
		v := YMM()
		VCVTDQ2PS(vector.At(totals, i, 4), v)
		VMULPS(vector.At(scales, i, 4), v, v)
		VMOVUPS(v, vector.At(out, i, 4))
	})
}

func dots() {
	avx2.Begin("dots", "a []float32, columns *[4][448]float32) (ret [4]float32")
	a, count, columns, i := vector.Base("a"), vector.Len("a"), Load(Param("columns"), GP64()), GP64()
	sums := [4]reg.VecVirtual{avx2.Zero(), avx2.Zero(), avx2.Zero(), avx2.Zero()}
	XORQ(i, i)
	Label("group")
	v := avx2.Widen(vector.At(a, i, 4), 4)
	for c, sum := range sums {
		product := YMM()
		VMULPS(vector.At(columns, i, 4).Offset(4*tableLength*c), v, product)
		VADDPS(product, sum, sum)
	}
	ADDQ(U8(8), i)
	CMPQ(i, count)
	JB(LabelRef("group"))

	VHADDPS(sums[1], sums[0], sums[0])
	VHADDPS(sums[3], sums[2], sums[2])
	VHADDPS(sums[2], sums[0], sums[0])
	four := XMM()
	VEXTRACTF128(U8(1), sums[0], four)
	VADDPS(sums[0].AsX(), four, four)
	for c := range sums {
		Store(four, ReturnIndex(0).Index(c))
		VPSRLDQ(U8(4), four, four)
	}
	VZEROUPPER()
	RET()
}
