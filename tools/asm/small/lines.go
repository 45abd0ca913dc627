package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const lineParameters = "even, odd []uint16, bytes []byte, pitch int, mask, shift, low, top int32"

// A line is a group of pairs, in the halves of a row and in a frame.
type line struct {
	halves [2]Mem
	bytes  Mem
	pitch  int
}

func (l line) part(n int) Mem { return l.bytes.Offset(32 * n) }

// eachGroupOfLine has a loop for each pitch. The last group overlaps the one before.
func eachGroupOfLine(body func(l line)) {
	even, odd, bytes, last, given := vector.Base("even"), vector.Base("odd"), vector.Base("bytes"), vector.Len("even"), Load(Param("pitch"), GP64())
	u := GP64()
	XORL(u.As32(), u.As32())
	SUBQ(U8(lanes), last)
	for _, pitch := range []int{1, 2, 4} {
		label := func(name string) string { return name + strconv.Itoa(pitch) }
		CMPQ(given, U8(pitch))
		JNE(LabelRef(label("other")))
		Label(label("group"))
		CMPQ(u, last)
		CMOVQGT(last, u)
		body(line{[2]Mem{vector.At(even, u, 2), vector.At(odd, u, 2)}, vector.At(bytes, u, 2*pitch), pitch})
		CMPQ(u, last)
		LEAQ(Mem{Base: u, Disp: lanes}, u)
		JB(LabelRef(label("group")))
		Label(label("other"))
	}
	VZEROUPPER()
	RET()
}

func shiftCount() reg.Register {
	v := XMM()
	VMOVD(Load(Param("shift"), GP32()), v)
	return v
}

func unzip() {
	avx2.Begin("unzip", lineParameters)
	mask, shift, low, top := avx2.Argument("mask"), shiftCount(), avx2.Words("low"), avx2.Words("top")
	eachGroupOfLine(func(l line) {
		var halves [2]reg.VecVirtual
		if l.pitch == 1 {
			v := load(l.bytes)
			halves = [2]reg.VecVirtual{apply(VPAND, words(0xff), v), apply(VPSRLW, U8(8), v)}
		} else {
			var even, odd [2]reg.VecVirtual
			for n := range even {
				pairs := load(l.part(n * l.pitch / 2))
				if l.pitch == 4 {
					pairs = narrow([2]reg.VecVirtual{apply(VPAND, mask, pairs), apply(VPAND, l.part(2*n+1), mask)})
				}
				even[n], odd[n] = apply(VPAND, mask, pairs), apply(VPAND, mask, apply(VPSRLD, U8(16), pairs))
			}
			halves = [2]reg.VecVirtual{narrow(even), narrow(odd)}
		}
		for parity, v := range halves {
			VMOVDQU(apply(VPMINUW, top, apply(VPSUBUSW, low, apply(VPSRLW, shift, v))), l.halves[parity])
		}
	})
}

// interleave returns the 16-bit lanes of a and b in turn.
func interleave(a, b reg.VecVirtual) [2]reg.VecVirtual {
	a, b = inOrder(a), inOrder(b)
	return [2]reg.VecVirtual{apply(VPUNPCKLWD, b, a), apply(VPUNPCKHWD, b, a)}
}

func zip() {
	avx2.Begin("zip", lineParameters)
	masks := map[int]reg.VecVirtual{2: avx2.Words("mask"), 4: avx2.Argument("mask")}
	shift, low := shiftCount(), avx2.Words("low")
	eachGroupOfLine(func(l line) {
		even := apply(VPSLLW, shift, apply(VPADDW, l.halves[0], low))
		odd := apply(VPSLLW, shift, apply(VPADDW, l.halves[1], low))
		if l.pitch == 1 {
			VMOVDQU(apply(VPOR, even, apply(VPSLLW, U8(8), odd)), l.bytes)
			return
		}
		pairs := interleave(even, odd)
		parts := pairs[:]
		if l.pitch == 4 {
			first, second := interleave(pairs[0], pairs[0]), interleave(pairs[1], pairs[1])
			parts = append(first[:], second[:]...)
		}
		for n, v := range parts {
			VMOVDQU(choose(masks[l.pitch], v, load(l.part(n))), l.part(n))
		}
	})
}
