package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// mostGroups of lanes have their sums in registers at once.
const mostGroups = 4

// A sumKind tells whether 2^15 is taken from each number, and whether the sums are multiplied by scales.
type sumKind struct{ centred, scaled bool }

func weightedSum(name string, kind sumKind) {
	const parameters = "numbers []uint16, at int, terms []struct{offset, factor int32}, bias int32"
	var scales reg.Register
	if kind.scaled {
		avx2.Begin(name, "out []float32, "+parameters+", scales *int")
		scales = Load(Param("scales"), GP64())
	} else {
		avx2.Begin(name, "out []int32, "+parameters)
	}
	out, left, numbers := vector.Base("out"), vector.Len("out"), place()
	terms, count, bias := vector.Base("terms"), vector.Len("terms"), avx2.Argument("bias")
	var middle reg.VecVirtual
	if kind.centred {
		middle = load(words(1 << 15))
	}
	number := func(offset reg.Register, group int) Op {
		at := vector.At(numbers, offset, 2).Offset(2 * lanes * group)
		if kind.centred {
			return apply(VPXOR, at, middle)
		}
		return load(at)
	}
	for groups := mostGroups; groups > 0; groups-- {
		label := func(name string) string { return name + strconv.Itoa(groups) }
		Label(label("groups"))
		CMPQ(left, U8(groups*lanes))
		JB(LabelRef(label("fewer")))
		sums := make([][2]reg.VecVirtual, groups)
		for g := range sums {
			sums[g] = [2]reg.VecVirtual{YMM(), YMM()}
			VMOVDQA(bias, sums[g][0])
			VMOVDQA(bias, sums[g][1])
		}
		t, offsets, factors := GP64(), [2]reg.GPVirtual{GP64(), GP64()}, [2]reg.VecVirtual{YMM(), YMM()}
		MOVQ(count, t)
		JMP(LabelRef(label("next")))
		Label(label("pair"))
		for i := range offsets {
			MOVLQSX(vector.At(terms, t, 8).Offset(8*i), offsets[i])
			// The second factor goes to the upper 16 bits.
			VPBROADCASTD(vector.At(terms, t, 8).Offset(8*i+4-2*i), factors[i])
		}
		VPBLENDW(U8(0xaa), factors[1], factors[0], factors[0])
		for g, sum := range sums {
			a, b := number(offsets[0], g), number(offsets[1], g)
			VPADDD(apply(VPMADDWD, factors[0], apply(VPUNPCKLWD, b, a)), sum[0], sum[0])
			VPADDD(apply(VPMADDWD, factors[0], apply(VPUNPCKHWD, b, a)), sum[1], sum[1])
		}
		Label(label("next"))
		SUBQ(U8(2), t)
		JGE(LabelRef(label("pair")))
		for g, sum := range sums {
			for half, order := range []U8{0x20, 0x31} {
				v := YMM()
				VPERM2I128(order, sum[1], sum[0], v)
				if kind.scaled {
					VCVTDQ2PS(v, v)
					VMULPS(Mem{Base: scales, Disp: 4*lanes*g + 32*half}, v, v)
				}
				VMOVDQU(v, Mem{Base: out, Disp: 4*lanes*g + 32*half})
			}
		}
		ADDQ(U32(4*lanes*groups), out)
		if kind.scaled {
			ADDQ(U32(4*lanes*groups), scales)
		}
		ADDQ(U32(2*lanes*groups), numbers)
		SUBQ(U8(lanes*groups), left)
		JNZ(LabelRef(label("groups")))
		VZEROUPPER()
		RET()
		Label(label("fewer"))
	}
	VZEROUPPER()
	RET()
}
