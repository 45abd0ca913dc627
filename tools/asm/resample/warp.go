package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// The fields of the filters' lattice, each of which fills a register.
const (
	fieldLeft = iota
	fieldTop
	fieldScale
	fieldLastI
	fieldLastJ
	fieldOrigin
	fieldAcross
	fieldDown
	fieldLeast
	fieldRight
	fieldBottom
	fieldOutside
)

const placeBits = 8

// A warp interpolates one kind of pixel. across is the bytes to the next of its colour.
type warp struct {
	name                   string
	size, channels, across int
}

var warps = []warp{
	{"Grey8", 1, 1, 1}, {"Grey16", 2, 1, 2}, {"Bayer8", 1, 1, 2}, {"Bayer16", 2, 1, 4}, {"RGB8", 1, 3, 3}, {"RGB16", 2, 3, 6},
}

// A warper is a warp's registers.
type warper struct {
	warp
	in, lattice     reg.Register
	zero, one, half reg.VecVirtual
	// upper and lower are the offsets of the samples to the left of each place, and
	// right and below the weights of the others.
	upper, lower, right, below reg.VecVirtual
}

func (w *warper) field(i int) Mem { return Mem{Base: w.lattice, Disp: i * registerBytes} }

func (kind warp) write() {
	set.Begin("warp"+kind.name, "out, in []byte, xs, ys []float32, lattice *float32")
	w := &warper{warp: kind, in: vector.Base("in"), lattice: Load(Param("lattice"), GP64()), zero: set.Zero(), one: set.Constant(1), half: float(0.5)}
	out, xs, ys := vector.Base("out"), vector.Base("xs"), vector.Base("ys")
	vector.Loop(vector.Len("xs"), lanes, func(k reg.Register) {
		x, y := vector.At(xs, k, 4), vector.At(ys, k, 4)
		w.locate(x, y)
		values := w.interpolate()
		inside := w.inside(load(x), load(y))
		outside := load(w.field(fieldOutside))
		for _, v := range values {
			VBLENDVPS(inside, v, outside, v)
		}
		w.store(values, Mem{Base: out})
		ADDQ(U8(lanes*w.size*w.channels), out)
	})
}

func (w *warper) locate(x, y Mem) {
	split := func(place Mem, first, last int) (index, weight reg.VecVirtual) {
		v := add(mul(sub(load(place), w.field(first)), w.field(fieldScale)), w.half)
		VMAXPS(w.zero, v, v)
		end := load(w.field(last))
		VMINPS(end, v, v)
		VCVTTPS2DQ(v, v)
		VCVTTPS2DQ(end, end)
		// The last sample is reached from the one before it, so that none beyond is read.
		index = set.Apply(VPMINSD, v, set.Apply(VPSUBD, w.one, end))
		VPSRLD(U8(placeBits), index, index)
		return index, set.Apply(VPSUBD, set.Apply(VPSLLD, U8(placeBits), index), v)
	}
	i, right := split(x, fieldLeft, fieldLastI)
	j, below := split(y, fieldTop, fieldLastJ)
	VPMULLD(w.field(fieldAcross), i, i)
	VPMULLD(w.field(fieldDown), j, j)
	VPADDD(w.field(fieldOrigin), i, i)
	w.upper, w.right, w.below = set.Apply(VPADDD, i, j), right, below
	w.lower = set.Apply(VPADDD, w.field(fieldDown), w.upper)
}

// interpolate returns each channel's results.
func (w *warper) interpolate() []reg.VecVirtual {
	values := w.alongRow(w.upper, 0)
	// The lower row may end the frame, so its gathers end with its last sample.
	overhang := -(w.across + w.channels*w.size) & 3
	for c, lower := range w.alongRow(w.lower, -overhang) {
		v := between(values[c], lower, w.below)
		VPSRLD(U8(2*placeBits-1), v, v)
		VPADDD(w.one, v, v)
		VPSRLD(U8(1), v, v)
		values[c] = v
	}
	return values
}

// alongRow interpolates between two pixels, from gathers that begin at byte start of the first.
func (w *warper) alongRow(offsets reg.VecVirtual, start int) (values []reg.VecVirtual) {
	gathered := map[int]reg.VecVirtual{}
	sample := func(at int) reg.VecVirtual {
		word, bits := (at-start)/4, 8*w.size
		if gathered[word] == nil {
			all, v := set.New(), set.Zero()
			VPCMPEQD(w.zero, w.zero, all)
			VPGATHERDD(all, Mem{Base: w.in, Index: offsets, Scale: 1, Disp: start + 4*word}, v)
			// A gather faults if its registers are not distinct, and this keeps them so.
			VPOR(offsets, all, all)
			gathered[word] = v
		}
		v := set.Apply(VPSLLD, U8(32-bits-(at-start)%4*8), gathered[word])
		VPSRLD(U8(32-bits), v, v)
		return v
	}
	for c := range w.channels {
		values = append(values, between(sample(c*w.size), sample(w.across+c*w.size), w.right))
	}
	return values
}

func between(a, b, weight reg.VecVirtual) reg.VecVirtual {
	v := set.Apply(VPSUBD, a, b)
	VPMULLD(weight, v, v)
	VPADDD(set.Apply(VPSLLD, U8(placeBits), a), v, v)
	return v
}

func (w *warper) inside(x, y reg.VecVirtual) reg.VecVirtual {
	const atMost, atLeast = 0x12, 0x1d
	least := set.Apply(VMINPS, x, y)
	VCMPPS(U8(atLeast), w.field(fieldLeast), least, least)
	VCMPPS(U8(atMost), w.field(fieldRight), x, x)
	VCMPPS(U8(atMost), w.field(fieldBottom), y, y)
	VANDPS(x, least, least)
	VANDPS(y, least, least)
	return least
}

func (w *warper) store(values []reg.VecVirtual, to Mem) {
	if w.channels == 1 {
		set.Narrow(values[0], to, w.size)
		return
	}
	// Each half of a register becomes twelve bytes: four pixels of bytes, or two of words.
	storeHalves := func(v reg.VecVirtual, pixelBytes int, low, high Mem) {
		VPSHUFB(withoutPadding(pixelBytes), v, v)
		upper := XMM()
		VEXTRACTI128(U8(1), v, upper)
		for i, half := range []reg.Register{v.AsX(), upper} {
			at := []Mem{low, high}[i]
			VMOVQ(half, at)
			VPEXTRD(U8(2), half, at.Offset(8))
		}
	}
	pixels := set.Apply(VPOR, values[0], set.Apply(VPSLLD, U8(8*w.size), values[1]))
	if w.size == 1 {
		VPOR(set.Apply(VPSLLD, U8(16), values[2]), pixels, pixels)
		storeHalves(pixels, 3, to, to.Offset(12))
		return
	}
	storeHalves(set.Apply(VPUNPCKLDQ, values[2], pixels), 6, to, to.Offset(24))
	storeHalves(set.Apply(VPUNPCKHDQ, values[2], pixels), 6, to.Offset(12), to.Offset(36))
}

var shuffles = map[int]Mem{}

// withoutPadding returns the shuffle that drops the fourth sample of each pixel.
func withoutPadding(pixelBytes int) Mem {
	if _, made := shuffles[pixelBytes]; !made {
		order := make([]byte, registerBytes)
		for i := range order {
			order[i] = byte(i%16/pixelBytes*(pixelBytes*4/3) + i%16%pixelBytes)
		}
		shuffles[pixelBytes] = ConstData("withoutPadding"+string(rune('0'+pixelBytes)), String(order))
	}
	return shuffles[pixelBytes]
}
