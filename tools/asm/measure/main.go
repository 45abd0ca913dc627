// Command measure generates the kernels that add up cells of a frame.
package main

//go:generate go run . -out ../../../internal/measure/digest/sums_amd64.s -stubs ../../../internal/measure/digest/stubs_amd64.go -pkg digest

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	kernel("sumBytesAVX2", 1, addBytes, gatherBytes)
	kernel("sumWordsAVX2", 2, addWords, gatherWords)
	build.Generate()
}

// totals holds the running sums of 32 columns, and the constants that make them.
type totals struct {
	sums      []reg.VecVirtual
	zero, low reg.VecVirtual
}

// kernel walks across a band 32 samples at a time, adding each row to the
// totals and then gathering them into four sums.
func kernel(name string, sampleBytes int, add func(totals, operand.Mem), gather func(totals) reg.Register) {
	build.TEXT(name, build.NOSPLIT, "func(out []float32, band []byte, stride, rows int)")
	build.Doc(name + " is a sumFunc for a multiple of four groups.")
	build.Pragma("noescape")
	out := build.Load(build.Param("out").Base(), build.GP64())
	groups := build.Load(build.Param("out").Len(), build.GP64())
	band := build.Load(build.Param("band").Base(), build.GP64())
	stride := build.Load(build.Param("stride"), build.GP64())
	t := totals{zero: build.YMM(), low: build.YMM()}
	build.VPXOR(t.zero, t.zero, t.zero)
	build.VPCMPEQD(t.zero, t.zero, t.low)
	build.VPSRLD(operand.U8(16), t.low, t.low)

	build.Label("columns")
	build.SUBQ(operand.U8(4), groups)
	build.JL(operand.LabelRef("done"))
	for range sampleBytes {
		sum := build.YMM()
		build.VMOVDQA(t.zero, sum)
		t.sums = append(t.sums, sum)
	}
	row, rows := build.GP64(), build.Load(build.Param("rows"), build.GP64())
	build.MOVQ(band, row)

	build.Label("rows")
	add(t, operand.Mem{Base: row})
	build.ADDQ(stride, row)
	build.DECQ(rows)
	build.JG(operand.LabelRef("rows"))

	four := gather(t)
	build.VCVTDQ2PS(four, four)
	build.VADDPS(operand.Mem{Base: out}, four, four)
	build.VMOVUPS(four, operand.Mem{Base: out})
	build.ADDQ(operand.U8(16), out)
	build.ADDQ(operand.U8(32*sampleBytes), band)
	build.JMP(operand.LabelRef("columns"))

	build.Label("done")
	build.VZEROUPPER()
	build.RET()
}

func addBytes(t totals, row operand.Mem) {
	eights := build.YMM()
	build.VPSADBW(row, t.zero, eights)
	build.VPADDD(eights, t.sums[0], t.sums[0])
}

// gatherBytes keeps the low half of each 64-bit sum.
func gatherBytes(t totals) reg.Register {
	four := build.XMM()
	build.VEXTRACTI128(operand.U8(1), t.sums[0], four)
	build.VSHUFPS(operand.U8(0b10_00_10_00), four, t.sums[0].AsX(), four)
	return four
}

func addWords(t totals, row operand.Mem) {
	for i, sum := range t.sums {
		even, odd := build.YMM(), build.YMM()
		build.VMOVDQU(row.Offset(32*i), even)
		build.VPSRLD(operand.U8(16), even, odd)
		build.VPAND(t.low, even, even)
		build.VPADDD(odd, even, even)
		build.VPADDD(even, sum, sum)
	}
}

// gatherWords adds up each half register. Groups 0 and 2 then lie in the low
// half, and 1 and 3 in the high one.
func gatherWords(t totals) reg.Register {
	both, four := build.YMM(), build.XMM()
	build.VPHADDD(t.sums[1], t.sums[0], both)
	build.VPHADDD(both, both, both)
	build.VEXTRACTI128(operand.U8(1), both, four)
	build.VPUNPCKLDQ(four, both.AsX(), four)
	return four
}
