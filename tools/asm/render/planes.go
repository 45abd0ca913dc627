package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// planeKernels draw at actual size, from a plane of 16-bit values for each
// channel. They take 16 pixels at a time, and have no AVX-512 form.
type planeKernels struct{ vector.Set }

const (
	pixelsAtOnce = 16
	// prefetchBytes is how far ahead the output is fetched: the processor's own prefetching stops at each page.
	prefetchBytes = 2048
	sliceSize     = 24

	rampParameters  = "ramps *[36]byte, last uint32"
	tableParameters = "tables *[3][]uint32, last, glaring, warning uint32"
)

type value = reg.VecVirtual

func (k planeKernels) write() {
	k.widen()
	for size := 1; size <= 2; size++ {
		k.separate(size)
	}
	for _, channels := range [][]string{{"grey"}, {"red", "green", "blue"}} {
		k.ramp(channels)
		k.tables(channels)
	}
}

func (k planeKernels) widen() {
	k.Begin("widen", "out []uint16, row []uint8")
	out, row := vector.Base("out"), vector.Base("row")
	vector.Loop(vector.Len("out"), pixelsAtOnce, func(i reg.Register) {
		v := k.New()
		VPMOVZXBW(vector.At(row, i, 1), v)
		VMOVDQU(v, vector.At(out, i, 2))
	})
}

// separate gives each half of a register eight pixels, which it loads in pieces
// of 16 bytes and shuffles into their channels.
func (k planeKernels) separate(size int) {
	half, pieces := 8*3*size, []int{0, 8}
	if size == 2 {
		pieces = []int{0, 16, 32}
	}
	shuffles := GLOBL(fmt.Sprint("channelBytes", 8*size), RODATA|NOPTR)
	for i := range 3 * len(pieces) * 16 {
		channel, piece, lane, part := i/16/len(pieces), i/16%len(pieces), i%16/2, i%2
		from := (3*lane+channel)*size + part - pieces[piece]
		if part >= size || from < 0 || from >= 16 {
			from = 0x80
		}
		DATA(i, U8(from))
	}
	k.Begin(fmt.Sprint("separate", 8*size), fmt.Sprintf("red, green, blue []uint16, row []uint%d", 8*size))
	planes, row := []reg.Register{vector.Base("red"), vector.Base("green"), vector.Base("blue")}, vector.Base("row")
	masks := make([]value, 3*len(pieces))
	for i := range masks {
		masks[i] = k.New()
		VBROADCASTI128(shuffles.Offset(16*i), masks[i])
	}
	vector.Loop(vector.Len("red"), pixelsAtOnce, func(i reg.Register) {
		var loaded []value
		for _, start := range pieces {
			v := k.New()
			VMOVDQU(Mem{Base: row, Disp: start}, v.AsX())
			VINSERTI128(U8(1), Mem{Base: row, Disp: half + start}, v, v)
			loaded = append(loaded, v)
		}
		for c, plane := range planes {
			samples := k.Apply(VPSHUFB, masks[c*len(pieces)], loaded[0])
			for p := 1; p < len(pieces); p++ {
				VPOR(k.Apply(VPSHUFB, masks[c*len(pieces)+p], loaded[p]), samples, samples)
			}
			VMOVDQU(samples, vector.At(plane, i, 2))
		}
		ADDQ(U32(2*half), row)
	})
}

// toningParameters returns the ending of a kernel's name, and its first parameters.
func toningParameters(channels []string) (kind, parameters string) {
	if len(channels) == 3 {
		return "Colour", "out []uint32, red, green, blue []uint16, shift uint64, "
	}
	return "Grey", "out []uint32, grey []uint16, shift uint64, "
}

// beginToning starts a kernel that makes pixels of planes. It returns the step
// that loads a channel as numbers of a table's entries.
func (k planeKernels) beginToning(name string, channels []string, how string) func(channel int, i reg.Register) value {
	kind, parameters := toningParameters(channels)
	k.Begin(name+kind, parameters+how)
	var planes []reg.Register
	for _, channel := range channels {
		planes = append(planes, vector.Base(channel))
	}
	shift := XMM()
	VMOVQ(Load(Param("shift"), GP64()), shift)
	return func(channel int, i reg.Register) value {
		v := k.New()
		VMOVDQU(vector.At(planes[channel], i, 2), v)
		VPSLLW(shift, v, v)
		return v
	}
}

func (k planeKernels) ramp(channels []string) {
	// The places in a ramp, and its size.
	const black, slope, offset, size = 0, 4, 8, 12
	entries := k.beginToning("ramp", channels, rampParameters)
	out, ramps := vector.Base("out"), Load(Param("ramps"), GP64())
	last, zero, full := k.Words("last"), k.Zero(), k.Constant(0xFF<<16|0xFF)
	vector.Loop(vector.Len("out"), pixelsAtOnce, func(i reg.Register) {
		PREFETCHT0(vector.At(out, i, 4).Offset(prefetchBytes))
		var levels []value
		for c := range channels {
			dark, factor, start := k.New(), k.New(), k.New()
			VPBROADCASTW(Mem{Base: ramps, Disp: c*size + black}, dark)
			VBROADCASTSS(Mem{Base: ramps, Disp: c*size + slope}, factor)
			VBROADCASTSS(Mem{Base: ramps, Disp: c*size + offset}, start)
			light := k.Apply(VPSUBUSW, dark, k.Apply(VPMINUW, last, entries(c, i)))
			halves := []value{k.Apply(VPUNPCKLWD, zero, light), k.Apply(VPUNPCKHWD, zero, light)}
			for _, v := range halves {
				VCVTDQ2PS(v, v)
				VMULPS(factor, v, v)
				VADDPS(start, v, v)
				VCVTTPS2DQ(v, v)
			}
			levels = append(levels, k.Apply(VPMINUW, full, k.Apply(VPACKUSDW, halves[1], halves[0])))
		}
		redGreen := k.joinBytes(levels[0], levels[1%len(levels)])
		blueAlpha := k.joinBytes(levels[2%len(levels)], full)
		low, high := k.Apply(VPUNPCKLWD, blueAlpha, redGreen), k.Apply(VPUNPCKHWD, blueAlpha, redGreen)
		for half, lanes := range []U8{0x20, 0x31} {
			pixels := k.New()
			VPERM2I128(lanes, high, low, pixels)
			VMOVDQU(pixels, vector.At(out, i, 4).Offset(half*k.Bytes))
		}
	})
}

func (k planeKernels) joinBytes(low, high value) value {
	return k.Apply(VPOR, low, k.Apply(VPSLLW, U8(8), high))
}

func (k planeKernels) tables(channels []string) {
	entries := k.beginToning("table", channels, tableParameters)
	out, headers := vector.Base("out"), Load(Param("tables"), GP64())
	var tables []reg.Register
	for c := range channels {
		tables = append(tables, GP64())
		MOVQ(Mem{Base: headers, Disp: c * sliceSize}, tables[c])
	}
	last, glaring := k.Words("last"), k.Words("glaring")
	warning, alpha := k.Argument("warning"), k.Constant(opaque)
	indices := AllocLocal(len(channels) * k.Bytes)
	vector.Loop(vector.Len("out"), pixelsAtOnce, func(i reg.Register) {
		PREFETCHT0(vector.At(out, i, 4).Offset(prefetchBytes))
		pixels := []value{k.Zero(), k.Zero()}
		for c := range tables {
			v := entries(c, i)
			VPOR(k.Apply(VPCMPEQW, k.Apply(VPMINUW, glaring, v), glaring), v, v)
			VPMINUW(last, v, v)
			VMOVDQU(v, indices.Offset(c*k.Bytes))
		}
		for c, table := range tables {
			for half, p := range pixels {
				VPOR(k.lookUp(table, indices.Offset(c*k.Bytes+half*k.Bytes/2)), p, p)
			}
		}
		for half, p := range pixels {
			if len(channels) > 1 {
				VBLENDVPS(p, warning, p, p)
				VPOR(alpha, p, p)
			}
			VMOVDQU(p, vector.At(out, i, 4).Offset(half*k.Bytes))
		}
	})
}

// lookUp loads eight entries one by one, which is quicker than a gather instruction.
func (k planeKernels) lookUp(table reg.Register, indices Mem) (found value) {
	for lane := range k.Lanes() {
		index, entry := GP64(), k.New()
		MOVWQZX(indices.Offset(2*lane), index)
		VPBROADCASTD(vector.At(table, index, 4), entry)
		if lane > 0 {
			VPBLENDD(U8(1<<lane), entry, found, entry)
		}
		found = entry
	}
	return found
}
