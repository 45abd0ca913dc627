// Ycbcr writes the kernels that turn the planes of video into RGB. Each takes a
// whole number of registers' worth of samples, and at least one.
package main

//go:generate go run . -out ../../../container/internal/ycbcr/kernels_amd64.s -stubs ../../../container/internal/ycbcr/stubs_amd64.go -pkg ycbcr

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const (
	lanes       = 16
	workingBits = 14
)

type value = reg.VecVirtual

var avx2 = vector.Set{Name: "AVX2", Bytes: 32}

func main() {
	double()
	for size := 1; size <= 2; size++ {
		widen(size)
		mix(size)
		transpose(size)
	}
	Generate()
}

// of returns the result of an instruction with two operands, in avo's order.
func of(instruction func(a, b, to Op), a, b Op) value {
	v := YMM()
	instruction(a, b, v)
	return v
}

func variadic(instruction func(...Op)) func(a, b, to Op) {
	return func(a, b, to Op) { instruction(a, b, to) }
}

var (
	add, subtract, product = variadic(VPADDW), variadic(VPSUBW), variadic(VPMULHRSW)
	shiftLeft, shiftRight  = variadic(VPSLLW), variadic(VPSRAW)
)

func spreadWord(from Mem) value {
	v := YMM()
	VPBROADCASTW(from, v)
	return v
}

func shiftCount(name string) value {
	count := XMM()
	VMOVQ(Load(Param(name), GP64()), count)
	return count
}

func widen(size int) {
	avx2.Begin(fmt.Sprint("widen", 8*size), map[int]string{1: "dst []int16, src []uint8", 2: "dst []int16, src []uint16, up uint64"}[size])
	dst, src, centre := vector.Base("dst"), vector.Base("src"), avx2.Constant(0x10001<<(workingBits-1))
	var up Op = U8(workingBits - 8)
	if size == 2 {
		up = shiftCount("up")
	}
	vector.Loop(vector.Len("dst"), lanes, func(i reg.Register) {
		samples := YMM()
		if size == 1 {
			VPMOVZXBW(vector.At(src, i, 1), samples)
		} else {
			VMOVDQU(vector.At(src, i, 2), samples)
		}
		VMOVDQU(of(subtract, centre, of(shiftLeft, up, samples)), vector.At(dst, i, 2))
	})
}

// weighed returns the sum of four products.
func weighed(sample func(k int) Op, weight func(k int) value) value {
	term := func(k int) value { return of(product, sample(k), weight(k)) }
	return of(add, of(add, term(0), term(1)), of(add, term(2), term(3)))
}

func double() {
	avx2.Begin("double", "even, odd, row []int16, w *[4]int16")
	table, row, ceiling := Load(Param("w"), GP64()), vector.Base("row"), avx2.Constant(0x10001*(1<<(workingBits-1)-1))
	outputs := [2]reg.Register{vector.Base("even"), vector.Base("odd")}
	var weights [4]value
	for k := range weights {
		weights[k] = spreadWord(Mem{Base: table, Disp: 2 * k})
	}
	vector.Loop(vector.Len("even"), lanes, func(i reg.Register) {
		var near [5]value
		for k := range near {
			near[k] = YMM()
			VMOVDQU(vector.At(row, i, 2).Offset(2*k), near[k])
		}
		for phase, out := range outputs {
			// The odd pixels' taps are the even ones' mirrored.
			sum := weighed(func(k int) Op { return near[[2]int{k, 4 - k}[phase]] }, func(k int) value { return weights[k] })
			VMOVDQU(of(variadic(VPMINSW), ceiling, sum), vector.At(out, i, 2))
		}
	})
}

// The factors, in the order of their array.
const (
	black = iota
	luma
	red
	halfBlue
	greenOfBlue
	greenOfRed
	half
	top
	firstWeight
	factorCount = firstWeight + 4
)

// A mixer works out 32 pixels at a time: the even ones, and the odd ones.
type mixer struct {
	size int
	// factors lie on the stack, each spread over a register's width.
	factors  Mem
	up, down value
	// near has the four rows of chroma, and parts the offset of each part of a row.
	near, parts [4]reg.Register
	shuffles    Mem
}

func (m *mixer) factor(k int) Mem { return m.factors.Offset(32 * k) }

func mix(size int) {
	m := &mixer{size: size, shuffles: shuffles(size)}
	avx2.Begin(fmt.Sprint("mix", 8*size), fmt.Sprintf("rgb, luma []uint%d, near [4]*int16, part int, factors [12]int16, widening, narrowing uint64", 8*size))
	// Factors that straddled two cache lines would load at half the rate.
	aligned := GP64()
	LEAQ(AllocLocal(32*(factorCount+1)).Offset(31), aligned)
	ANDQ(I8(-32), aligned)
	m.factors, m.up, m.down = Mem{Base: aligned}, shiftCount("widening"), shiftCount("narrowing")
	for k := range factorCount {
		word, spread := Load(Param("factors").Index(k), GP32()), YMM()
		VMOVD(word, spread.AsX())
		VPBROADCASTW(spread.AsX(), spread)
		VMOVDQU(spread, m.factor(k))
	}
	part := Load(Param("part"), GP64())
	for k := range m.near {
		m.near[k], m.parts[k] = Load(Param("near").Index(k), GP64()), GP64()
		IMUL3Q(U8(2*k), part, m.parts[k])
	}
	rgb, samples := vector.Base("rgb"), vector.Base("luma")
	vector.Loop(vector.Len("luma"), 2*lanes, func(x reg.Register) {
		evenLuma, oddLuma := m.deinterleave(vector.At(samples, x, size))
		even, odd := m.colours(evenLuma, 0), m.colours(oddLuma, 1)
		out := Mem{Base: rgb}
		if size == 1 {
			m.store(out, 48, joined(even, odd, packBytes))
		} else {
			m.store(out, 96, joined(even, odd, func(even, odd value) value { return of(variadic(VPUNPCKLWD), odd, even) }))
			m.store(out.Offset(48), 96, joined(even, odd, func(even, odd value) value { return of(variadic(VPUNPCKHWD), odd, even) }))
		}
		ADDQ(U32(uint32(3*2*lanes*size)), rgb)
		for _, offset := range m.parts {
			ADDQ(U8(2*lanes), offset)
		}
	})
}

func (m *mixer) deinterleave(from Mem) (even, odd value) {
	first, second := YMM(), YMM()
	VMOVDQU(from, first)
	if m.size == 1 {
		return of(variadic(VPSRLW), U8(8), of(shiftLeft, U8(8), first)), of(variadic(VPSRLW), U8(8), first)
	}
	VMOVDQU(from.Offset(32), second)
	high := func(v value) value { return of(variadic(VPSRLD), U8(16), v) }
	low := func(v value) value { return high(of(variadic(VPSLLD), U8(16), v)) }
	pack := func(a, b value) value { return of(variadic(VPERMQ), U8(0b11_01_10_00), of(variadic(VPACKUSDW), b, a)) }
	return pack(low(first), low(second)), pack(high(first), high(second))
}

// colours returns red, green and blue. Bytes are left for packing to bound.
func (m *mixer) colours(samples value, phase int) (rgb [3]value) {
	y := of(add, m.factor(half), of(product, m.factor(luma), of(shiftLeft, m.up, of(subtract, m.factor(black), samples))))
	var weights [4]value
	for k := range weights {
		weights[k] = YMM()
		VMOVDQU(m.factor(firstWeight+k), weights[k])
	}
	chroma := func(part int) value {
		return weighed(func(k int) Op { return vector.At(m.near[k], m.parts[part], 1) }, func(k int) value { return weights[k] })
	}
	cb, cr := chroma(phase), chroma(2+phase)
	for i, difference := range []value{
		of(product, m.factor(red), cr),
		of(add, of(product, m.factor(greenOfBlue), cb), of(product, m.factor(greenOfRed), cr)),
		of(product, m.factor(halfBlue), of(add, cb, cb)),
	} {
		rgb[i] = of(shiftRight, m.down, of(add, y, difference))
		if m.size == 2 {
			rgb[i] = of(variadic(VPMAXSW), avx2.Zero(), of(variadic(VPMINSW), m.factor(top), rgb[i]))
		}
	}
	return rgb
}

// packBytes leaves each half of the register with eight even pixels, then eight odd ones.
func packBytes(even, odd value) value { return of(variadic(VPACKUSWB), odd, even) }

func joined(even, odd [3]value, join func(even, odd value) value) (rgb [3]value) {
	for i := range rgb {
		rgb[i] = join(even[i], odd[i])
	}
	return rgb
}

// store interleaves three colours. The upper halves of the registers go so many bytes after the lower.
func (m *mixer) store(to Mem, apart int, rgb [3]value) {
	for part := range 3 {
		pick := func(colour int) value {
			return of(variadic(VPSHUFB), m.shuffles.Offset(32*(3*part+colour)), rgb[colour])
		}
		bytes := of(VPOR, pick(0), of(VPOR, pick(1), pick(2)))
		VMOVDQU(bytes.AsX(), to.Offset(16*part))
		VEXTRACTI128(U8(1), bytes, to.Offset(apart+16*part))
	}
}

// shuffles returns, for each 16 bytes of output and each colour, where its bytes come from.
func shuffles(size int) Mem {
	const none = 0x80
	var table []byte
	for part := range 3 {
		for colour := range 3 {
			for i := range 32 {
				sample, within := (16*part+i%16)/size, i%size
				switch pixel := sample / 3; {
				case sample%3 != colour:
					table = append(table, none)
				case size == 1:
					table = append(table, byte(pixel/2+pixel%2*8))
				default:
					table = append(table, byte(2*pixel+within))
				}
			}
		}
	}
	symbol := GLOBL(fmt.Sprint("shuffles", 8*size), RODATA|NOPTR)
	for i := 0; i < len(table); i += 8 {
		DATA(i, U64(binary.LittleEndian.Uint64(table[i:])))
	}
	return symbol
}

// transpose takes 16 bytes of each row. Three perfect shuffles of eight rows bring each column together.
func transpose(size int) {
	const blockRows = 8
	avx2.Begin(fmt.Sprint("transpose", 8*size), "dst, src *byte, dstStride, srcStride, rows int")
	dst, src := Load(Param("dst"), GP64()), Load(Param("src"), GP64())
	dstStride, srcStride := Load(Param("dstStride"), GP64()), Load(Param("srcStride"), GP64())
	low, high := VPUNPCKLBW, VPUNPCKHBW
	if size == 2 {
		low, high = VPUNPCKLWD, VPUNPCKHWD
	}
	vector.Loop(Load(Param("rows"), GP64()), blockRows, func(y reg.Register) {
		var block [blockRows]value
		for i := range block {
			block[i] = XMM()
			VMOVDQU(Mem{Base: src}, block[i])
			ADDQ(srcStride, src)
		}
		for range 3 {
			var next [blockRows]value
			for i := range blockRows / 2 {
				next[2*i], next[2*i+1] = XMM(), XMM()
				low(block[i+blockRows/2], block[i], next[2*i])
				high(block[i+blockRows/2], block[i], next[2*i+1])
			}
			block = next
		}
		to := GP64()
		LEAQ(vector.At(dst, y, size), to)
		for _, columns := range block {
			if size == 2 {
				VMOVDQU(columns, Mem{Base: to})
			} else {
				VMOVQ(columns, Mem{Base: to})
				ADDQ(dstStride, to)
				VMOVHPS(columns, Mem{Base: to})
			}
			ADDQ(dstStride, to)
		}
	})
}
