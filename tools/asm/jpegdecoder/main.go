// Jpegdecoder writes JPEG's Huffman decoding, inverse DCT and colour conversion, with the arithmetic of their Go twins.
package main

//go:generate go run . -out ../../../container/internal/jpegdecoder/kernels_amd64.s -stubs ../../../container/internal/jpegdecoder/stubs_amd64.go -pkg jpegdecoder

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Set{Name: "AVX2", Bytes: 32}

const side = 8

type value = reg.VecVirtual

func main() {
	readMCUs()
	transform()
	convert("Full", 0)
	convert("Half", 1)
	Generate()
}

// of returns the result of an instruction with two operands, in avo's order.
func of(instruction func(...Op), a, b Op) value {
	v := YMM()
	instruction(a, b, v)
	return v
}

var constants = map[uint32]Mem{}

// constant returns a place with n in each lane, since there are no registers to spare.
func constant(n uint32) Mem {
	if _, ok := constants[n]; !ok {
		constants[n] = GLOBL(fmt.Sprint("lanes", n), RODATA|NOPTR)
		for lane := range side {
			DATA(4*lane, U32(n))
		}
	}
	return constants[n]
}

func add(x, y value) value              { return of(VPADDD, y, x) }
func subtract(x, y value) value         { return of(VPSUBD, y, x) }
func times(x value, n uint32) value     { return of(VPMULLD, constant(n), x) }
func shiftLeft(x value, n int) value    { return of(VPSLLD, U8(n), x) }
func shiftRight(x value, n int) value   { return of(VPSRAD, U8(n), x) }
func butterfly(x, y value) (_, _ value) { return add(x, y), subtract(x, y) }

// rotate takes three products in place of four, which is exact even when they overflow.
func rotate(x, y value, cos, sin uint32) (_, _ value) {
	common := times(add(x, y), cos)
	return subtract(common, times(y, cos+sin)), subtract(common, times(x, cos-sin))
}

func combine(even, odd [4]value, shift int) (out [side]value) {
	var e, o [4]value
	e[0], e[3] = butterfly(even[0], even[3])
	e[1], e[2] = butterfly(even[1], even[2])
	a, b := butterfly(odd[0], odd[2])
	c, d := butterfly(odd[1], odd[3])
	o[3], o[0] = rotate(shiftRight(c, shift), shiftRight(a, shift), 3406, 2276)
	o[2], o[1] = rotate(shiftRight(b, shift), shiftRight(d, shift), 4017, 799)
	for i := range e {
		out[i], out[side-1-i] = butterfly(e[i], o[i])
	}
	return out
}

func transformRows(in [side]value) [side]value {
	a, b := butterfly(in[0], in[4])
	p, q := rotate(in[2], in[6], 70936, 171254)
	c, d := butterfly(in[1], in[7])
	return combine([4]value{shiftLeft(a, 17), shiftLeft(b, 17), p, q}, [4]value{shiftLeft(c, 7), shiftLeft(d, 7), times(in[3], 181), times(in[5], 181)}, 2)
}

func transformColumns(in [side]value) [side]value {
	a, b := butterfly(of(VPADDD, constant(1<<19), in[0]), in[4])
	p, q := rotate(shiftRight(in[2], 13), shiftRight(in[6], 13), 1108, 2676)
	c, d := butterfly(in[1], in[7])
	return combine([4]value{shiftRight(a, 2), shiftRight(b, 2), p, q}, [4]value{c, d, times(shiftRight(in[3], 13), 11585), times(shiftRight(in[5], 13), 11585)}, 14)
}

func transpose(in [side]value) (out [side]value) {
	var quarters [side]value
	for i := 0; i < side; i += 4 {
		for half, interleave := range []func(...Op){VPUNPCKLDQ, VPUNPCKHDQ} {
			a, b := of(interleave, in[i+1], in[i]), of(interleave, in[i+3], in[i+2])
			quarters[i+2*half], quarters[i+2*half+1] = of(VPUNPCKLQDQ, b, a), of(VPUNPCKHQDQ, b, a)
		}
	}
	for i := range side / 2 {
		out[i], out[i+4] = YMM(), YMM()
		VINSERTI128(U8(1), quarters[i+4].AsX(), quarters[i], out[i])
		VPERM2I128(U8(0x31), quarters[i+4], quarters[i], out[i+4])
	}
	return out
}

func transform() {
	avx2.Begin("transform", "samples []byte, blocks [][64]int32, quantiser *[64]int32")
	samples, block, count := vector.Base("samples"), vector.Base("blocks"), vector.Len("blocks")
	quantiser, stride, zero := Load(Param("quantiser"), GP64()), GP64(), avx2.Zero()
	IMUL3Q(U8(side), count, stride)
	Label("block")
	var columns [side]value
	for x := range columns {
		coefficients, place := YMM(), Mem{Base: block, Disp: avx2.Bytes * x}
		VMOVDQU(place, coefficients)
		VMOVDQU(zero, place)
		columns[x] = of(VPMULLD, Mem{Base: quantiser, Disp: avx2.Bytes * x}, coefficients)
	}
	storeRows(transformColumns(transpose(transformRows(columns))), samples, stride)
	ADDQ(U32(side*avx2.Bytes), block)
	ADDQ(U8(side), samples)
	DECQ(count)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

// storeRows clamps by packing with signed saturation, and then shifts the level.
func storeRows(rows [side]value, samples, stride reg.Register) {
	to := GP64()
	MOVQ(samples, to)
	for y := 0; y < side; y += 4 {
		words := func(y int) value { return of(VPACKSSDW, shiftRight(rows[y+1], 18), shiftRight(rows[y], 18)) }
		bytes, right := of(VPADDB, constant(0x80808080), of(VPACKSSWB, words(y+2), words(y))), XMM()
		VEXTRACTI128(U8(1), bytes, right)
		for _, interleave := range []func(...Op){VPUNPCKLDQ, VPUNPCKHDQ} {
			pair := XMM()
			interleave(right, bytes.AsX(), pair)
			VMOVQ(pair, Mem{Base: to})
			VMOVHPS(pair, vector.At(to, stride, 1))
			LEAQ(vector.At(to, stride, 2), to)
		}
	}
}

func convert(name string, shift int) {
	const byPixel = "\x00\x04\x08\x01\x05\x09\x02\x06\x0a\x03\x07\x0b\x80\x80\x80\x80"
	shuffle := ConstData("byPixel"+name, String(byPixel+byPixel))
	avx2.Begin("convert"+name, "rgb, luma, cb, cr []byte")
	rgb, luma, cb, cr := vector.Base("rgb"), vector.Base("luma"), vector.Base("cb"), vector.Base("cr")
	vector.Loop(vector.Len("luma"), side, func(i reg.Register) {
		y := times(avx2.Widen(vector.At(luma, i, 1), 1), 0x10101)
		blue, red := nextChroma(cb, shift), nextChroma(cr, shift)
		r := shiftRight(add(y, times(red, 91881)), 16)
		g := shiftRight(subtract(y, add(times(blue, 22554), times(red, 46802))), 16)
		b := shiftRight(add(y, times(blue, 116130)), 16)
		pixels, high := of(VPSHUFB, shuffle, of(VPACKUSWB, of(VPACKSSDW, b, b), of(VPACKSSDW, g, r))), XMM()
		VEXTRACTI128(U8(1), pixels, high)
		VMOVDQU(pixels.AsX(), Mem{Base: rgb})
		VMOVQ(high, Mem{Base: rgb, Disp: 12})
		VPEXTRD(U8(2), high, Mem{Base: rgb, Disp: 20})
		ADDQ(U8(3*side), rgb)
	})
}

// nextChroma returns the signed samples of eight pixels, and moves past them.
func nextChroma(next reg.Register, shift int) value {
	samples := YMM()
	if shift == 0 {
		VPMOVZXBD(Mem{Base: next}, samples)
	} else {
		VMOVD(Mem{Base: next}, samples.AsX())
		VPUNPCKLBW(samples.AsX(), samples.AsX(), samples.AsX())
		VPMOVZXBD(samples.AsX(), samples)
	}
	ADDQ(U8(side>>shift), next)
	return of(VPSUBD, constant(128), samples)
}
