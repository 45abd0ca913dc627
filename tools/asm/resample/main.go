// Resample writes the filters' kernels that work in floating point: warps, slopes
// and small convolutions. Each takes a whole number of registers, and at least one.
// They are bound by memory and gathers, so AVX2 serves AVX-512 too.
package main

//go:generate go run . -out ../../../internal/imaging/filter/floats_amd64.s -stubs ../../../internal/imaging/filter/floatstubs_amd64.go -pkg filter

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const lanes, registerBytes = 8, 32

var set = vector.Sets[0]

func main() {
	for size := 1; size <= 2; size++ {
		widen(size)
		narrow(size)
	}
	addScaled()
	binomial()
	sobel()
	sumMoments()
	for _, w := range warps {
		w.write()
	}
	Generate()
}

func float(v float32) reg.VecVirtual { return set.Constant(math.Float32bits(v)) }

func load(from Mem) reg.VecVirtual { return set.Widen(from, 4) }

func add(a, b Op) reg.VecVirtual { return set.Apply(VADDPS, b, a) }
func sub(a, b Op) reg.VecVirtual { return set.Apply(VSUBPS, b, a) }
func mul(a, b Op) reg.VecVirtual { return set.Apply(VMULPS, b, a) }

func widen(size int) {
	set.Begin(fmt.Sprint("widen", 8*size), "out []float32, samples []byte")
	out, samples := vector.Base("out"), vector.Base("samples")
	vector.Loop(vector.Len("out"), lanes, func(i reg.Register) {
		v := set.Widen(vector.At(samples, i, size), size)
		VCVTDQ2PS(v, v)
		VMOVUPS(v, vector.At(out, i, 4))
	})
}

func narrow(size int) {
	set.Begin(fmt.Sprint("narrow", 8*size), "out []byte, values []float32, top float32")
	out, values, top, half := vector.Base("out"), vector.Base("values"), set.Argument("top"), float(0.5)
	vector.Loop(vector.Len("values"), lanes, func(i reg.Register) {
		v := add(half, vector.At(values, i, 4))
		VMINPS(top, v, v)
		VCVTTPS2DQ(v, v)
		set.Narrow(v, vector.At(out, i, size), size)
	})
}

func addScaled() {
	set.Begin("addScaled", "out, a, b []float32, factorA, factorB float32")
	out, a, b := vector.Base("out"), vector.Base("a"), vector.Base("b")
	factorA, factorB := set.Argument("factorA"), set.Argument("factorB")
	vector.Loop(vector.Len("out"), lanes, func(i reg.Register) {
		VMOVUPS(add(mul(factorA, vector.At(a, i, 4)), mul(factorB, vector.At(b, i, 4))), vector.At(out, i, 4))
	})
}

func binomial() {
	set.Begin("binomial", "out, a, b, c, d, e []float32")
	out, four, six := vector.Base("out"), float(4), float(6)
	a, b, c, d, e := vector.Base("a"), vector.Base("b"), vector.Base("c"), vector.Base("d"), vector.Base("e")
	vector.Loop(vector.Len("out"), lanes, func(i reg.Register) {
		at := func(row reg.Register) Mem { return vector.At(row, i, 4) }
		outer, inner := add(load(at(a)), at(e)), add(load(at(b)), at(d))
		VMOVUPS(add(add(outer, mul(four, inner)), mul(six, at(c))), at(out))
	})
}

func sobel() {
	set.Begin("sobel", "out, above, middle, below []float32, next int")
	out, next, quarter := vector.Base("out"), Load(Param("next"), GP64()), float(0.25)
	above, middle, below := vector.Base("above"), vector.Base("middle"), vector.Base("below")
	SHLQ(U8(2), next)
	vector.Loop(vector.Len("out"), lanes, func(i reg.Register) {
		left := func(row reg.Register) Mem { return Mem{Base: row} }
		falling := sub(load(vector.At(below, next, 2)), left(above))
		rising := sub(load(vector.At(above, next, 2)), left(below))
		dx := sub(load(vector.At(middle, next, 2)), left(middle))
		dy := sub(load(vector.At(below, next, 1)), vector.At(above, next, 1))
		across, down := add(add(falling, rising), add(dx, dx)), add(sub(falling, rising), add(dy, dy))
		length := add(mul(across, across), mul(down, down))
		VSQRTPS(length, length)
		VMOVUPS(mul(length, quarter), vector.At(out, i, 4))
		for _, row := range []reg.Register{above, middle, below} {
			ADDQ(U8(registerBytes), row)
		}
	})
}
