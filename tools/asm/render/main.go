// Render writes the kernels that scale rows of samples and colour them. Each
// takes a whole number of registers' worth, and at least one.
package main

//go:generate go run . -out ../../../internal/imaging/render/kernels_amd64.s -stubs ../../../internal/imaging/render/stubs_amd64.go -pkg render

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const (
	glare          = 1e30
	greaterOrEqual = U8(13)
	opaque         = 0xFF << 24
)

type kernels struct{ vector.Set }

func main() {
	for _, set := range vector.Sets {
		k := kernels{set}
		for size := 1; size <= 2; size++ {
			k.addRow(size)
			k.splitRow(size)
		}
		k.gather()
		k.lookUp()
		k.colour()
	}
	planeKernels{vector.Sets[0]}.write()
	Generate()
	writeNEON()
}

func (k kernels) addRow(size int) {
	k.Begin(fmt.Sprint("add", 8*size), fmt.Sprintf("sum []float32, row []uint%d, weight, saturated float32", 8*size))
	sum, row, add := vector.Base("sum"), vector.Base("row"), k.newAdder()
	vector.Loop(vector.Len("row"), k.Lanes(), func(i reg.Register) {
		add(k.Widen(vector.At(row, i, size), size), vector.At(sum, i, 4))
	})
}

// splitRow loads a pair of samples into each lane, and takes them apart.
func (k kernels) splitRow(size int) {
	k.Begin(fmt.Sprint("split", 8*size), fmt.Sprintf("even, odd []float32, row []uint%d, weight, saturated float32", 8*size))
	even, odd, row := vector.Base("even"), vector.Base("odd"), vector.Base("row")
	add, first := k.newAdder(), k.Constant(1<<(8*size)-1)
	vector.Loop(vector.Len("even"), k.Lanes(), func(i reg.Register) {
		pairs, v := k.Widen(vector.At(row, i, 2*size), 2*size), k.New()
		VANDPS(first, pairs, v)
		add(v, vector.At(even, i, 4))
		VPSRLD(U8(8*size), pairs, pairs)
		add(pairs, vector.At(odd, i, 4))
	})
}

// newAdder returns the step that adds weighted samples to their sums.
func (k kernels) newAdder() func(samples reg.VecVirtual, sums Mem) {
	weight, saturated, bright := k.Argument("weight"), k.Argument("saturated"), k.Constant(math.Float32bits(glare))
	return func(v reg.VecVirtual, sums Mem) {
		VCVTDQ2PS(v, v)
		k.markSaturated(v, saturated, bright)
		VMULPS(weight, v, v)
		VADDPS(sums, v, v)
		VMOVUPS(v, sums)
	}
}

func (k kernels) markSaturated(v, saturated, bright reg.VecVirtual) {
	if k.Wide() {
		mask := K()
		VCMPPS(greaterOrEqual, saturated, v, mask)
		VMOVAPS(bright, mask, v)
		return
	}
	mask := k.New()
	VCMPPS(greaterOrEqual, saturated, v, mask)
	VBLENDVPS(mask, bright, v, v)
}

// gather loads each column's four samples as one quarter or half of a register,
// which is far quicker than four gather instructions.
func (k kernels) gather() {
	order := k.columnOrder()
	k.Begin("gather", "out, row []float32, starts []int32, weights []float32")
	out, row, starts, weights := vector.Base("out"), vector.Base("row"), vector.Base("starts"), vector.Base("weights")
	inOrder := k.New()
	VMOVUPS(order, inOrder)
	vector.Loop(vector.Len("starts"), k.Lanes(), func(i reg.Register) {
		var products [4]reg.VecVirtual
		for p := range products {
			products[p] = k.loadGroups(row, vector.At(starts, i, 4).Offset(p*k.Lanes()))
			VMULPS(Mem{Base: weights, Disp: p * k.Bytes}, products[p], products[p])
		}
		sums := k.addPairs(k.addPairs(products[0], products[1]), k.addPairs(products[2], products[3]))
		VPERMPS(sums, inOrder, sums)
		VADDPS(vector.At(out, i, 4), sums, sums)
		VMOVUPS(sums, vector.At(out, i, 4))
		ADDQ(U32(4*k.Bytes), weights)
	})
}

// columnOrder says in which lane adding pairs leaves each column.
func (k kernels) columnOrder() Mem {
	order, groups := GLOBL("columnOrder"+k.Name, RODATA|NOPTR), k.Lanes()/4
	for column := range k.Lanes() {
		DATA(4*column, U32(column%groups*4+column/groups))
	}
	return order
}

func (k kernels) loadGroups(row reg.Register, starts Mem) reg.VecVirtual {
	v := k.New()
	for group := range k.Lanes() / 4 {
		start := GP64()
		MOVL(starts.Offset(4*group), start.As32())
		switch samples := vector.At(row, start, 4); {
		case group == 0:
			VMOVUPS(samples, v.AsX())
		case k.Wide():
			VINSERTF32X4(U8(group), samples, v, v)
		default:
			VINSERTF128(U8(group), samples, v, v)
		}
	}
	return v
}

func (k kernels) addPairs(a, b reg.VecVirtual) reg.VecVirtual {
	even, odd := k.New(), k.New()
	VSHUFPS(U8(0b10_00_10_00), b, a, even)
	VSHUFPS(U8(0b11_01_11_01), b, a, odd)
	VADDPS(odd, even, even)
	return even
}

// A scale takes means to the entries of a table.
type scale struct{ steps, half, last reg.VecVirtual }

func (k kernels) newScale(table string) scale {
	length := GP64()
	Load(Param(table).Len(), length)
	DECQ(length)
	last := k.Spread(length.As32())
	VCVTDQ2PS(last, last)
	return scale{k.Argument("steps"), k.Constant(math.Float32bits(0.5)), last}
}

func (k kernels) entries(s scale, table reg.Register, means Mem) reg.VecVirtual {
	index, entries := k.New(), k.Zero()
	VMULPS(means, s.steps, index)
	VADDPS(s.half, index, index)
	VMINPS(s.last, index, index)
	VCVTTPS2DQ(index, index)
	if k.Wide() {
		all := K()
		KXNORW(reg.K0, reg.K0, all)
		VPGATHERDD(vector.At(table, index, 4), all, entries)
	} else {
		all := k.New()
		VPCMPEQD(index, index, all)
		VPGATHERDD(all, vector.At(table, index, 4), entries)
	}
	return entries
}

func (k kernels) lookUp() {
	k.Begin("lookUp", "out []uint32, means []float32, table []uint32, steps float32")
	out, means, table, s := vector.Base("out"), vector.Base("means"), vector.Base("table"), k.newScale("table")
	vector.Loop(vector.Len("out"), k.Lanes(), func(i reg.Register) {
		VMOVUPS(k.entries(s, table, vector.At(means, i, 4)), vector.At(out, i, 4))
	})
}

func (k kernels) colour() {
	k.Begin("colour", "out []uint32, red, green, blue []float32, reds, greens, blues []uint32, steps float32, warning uint32")
	out, s := vector.Base("out"), k.newScale("reds")
	warning, alpha := k.Argument("warning"), k.Constant(opaque)
	var means, tables []reg.Register
	for _, channel := range []string{"red", "green", "blue"} {
		means, tables = append(means, vector.Base(channel)), append(tables, vector.Base(channel+"s"))
	}
	vector.Loop(vector.Len("out"), k.Lanes(), func(i reg.Register) {
		pixels := k.entries(s, tables[0], vector.At(means[0], i, 4))
		for c := 1; c < len(tables); c++ {
			VORPS(k.entries(s, tables[c], vector.At(means[c], i, 4)), pixels, pixels)
		}
		if k.Wide() {
			warned := K()
			VPMOVD2M(pixels, warned)
			VMOVAPS(warning, warned, pixels)
		} else {
			VBLENDVPS(pixels, warning, pixels, pixels)
		}
		VORPS(alpha, pixels, pixels)
		VMOVUPS(pixels, vector.At(out, i, 4))
	})
}
