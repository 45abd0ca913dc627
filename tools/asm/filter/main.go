// Filter writes the kernels that combine rows of samples. Each takes a whole
// number of blocks of four registers, and at least one.
package main

//go:generate go run . -out ../../../internal/imaging/filter/kernels_amd64.s -stubs ../../../internal/imaging/filter/stubs_amd64.go -pkg filter

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const (
	unrolled  = 4
	sliceSize = 24
)

// kernels writes for one instruction set and size of sample.
type kernels struct {
	vector.Set
	size int
	// one has 1 in each sample of 32 bits.
	one                                     uint32
	add, subtract, subtractToZero, min, max func(...Op)
}

func main() {
	for _, set := range vector.Sets {
		for _, k := range []kernels{
			{set, 1, 0x01010101, VPADDB, VPSUBB, VPSUBUSB, VPMINUB, VPMAXUB},
			{set, 2, 0x00010001, VPADDW, VPSUBW, VPSUBUSW, VPMINUW, VPMAXUW},
		} {
			k.difference()
			k.sum()
			k.divide()
			k.median()
		}
	}
	Generate()
}

func (k kernels) begin(name, signature string) { k.Begin(fmt.Sprint(name, 8*k.size), signature) }

func (k kernels) difference() {
	k.begin("difference", "out, a, b []byte")
	out, a, b := vector.Base("out"), vector.Base("a"), vector.Base("b")
	vector.Loop(vector.Len("out"), k.Bytes, func(i reg.Register) {
		x, y, over := k.New(), k.New(), k.New()
		VMOVUPS(vector.At(a, i, 1), x)
		VMOVUPS(vector.At(b, i, 1), y)
		k.subtractToZero(y, x, over)
		k.subtractToZero(x, y, y)
		k.add(over, y, y)
		VMOVUPS(y, vector.At(out, i, 1))
	})
}

// rows is the parameter of that name.
type rows struct{ first, end, offset reg.Register }

func loadRows() rows {
	r := rows{vector.Base("rows"), vector.Len("rows"), Load(Param("offset"), GP64())}
	IMUL3Q(U32(sliceSize), r.end, r.end)
	ADDQ(r.first, r.end)
	return r
}

// each loops over the rows, at the offset.
func (r rows) each(body func(samples Mem)) {
	header, row := GP64(), GP64()
	MOVQ(r.first, header)
	Label("row")
	MOVQ(Mem{Base: header}, row)
	body(vector.At(row, r.offset, 1))
	ADDQ(U8(sliceSize), header)
	CMPQ(header, r.end)
	JB(LabelRef("row"))
}

func (k kernels) zeros() (block [unrolled]reg.VecVirtual) {
	for j := range block {
		block[j] = k.Zero()
	}
	return block
}

func (k kernels) store(block [unrolled]reg.VecVirtual, to Mem) {
	for j, v := range block {
		VMOVUPS(v, to.Offset(j*k.Bytes))
	}
}

func (k kernels) sum() {
	k.begin("sum", "sums []uint32, rows [][]byte, offset int")
	out, r := vector.Base("sums"), loadRows()
	vector.Loop(vector.Len("sums"), unrolled*k.Lanes(), func(i reg.Register) {
		sums := k.zeros()
		r.each(func(samples Mem) {
			for j, sum := range sums {
				VPADDD(k.Widen(samples.Offset(j*k.Lanes()*k.size), k.size), sum, sum)
			}
		})
		k.store(sums, vector.At(out, i, 4))
		ADDQ(U32(unrolled*k.Lanes()*k.size), r.offset)
	})
}

// divide is exact: sums are below 2^24, and a quotient that is not whole is
// farther from a whole number than float32 rounds.
func (k kernels) divide() {
	k.begin("divide", "out []byte, sums []uint32, count int")
	out, sums, n := vector.Base("out"), vector.Base("sums"), GP64()
	Load(Param("count"), n)
	count, half := k.Spread(n.As32()), k.New()
	VPSRLD(U8(1), count, half)
	VCVTDQ2PS(count, count)
	vector.Loop(vector.Len("sums"), k.Lanes(), func(i reg.Register) {
		v := k.New()
		VPADDD(vector.At(sums, i, 4), half, v)
		VCVTDQ2PS(v, v)
		VDIVPS(count, v, v)
		VCVTTPS2DQ(v, v)
		k.Narrow(v, vector.At(out, i, k.size), k.size)
	})
}

func (k kernels) median() {
	k.begin("median", "out []byte, rows [][]byte, offset int")
	k.medianByNetwork(3, k.medianOfThree)
	k.medianByNetwork(5, k.medianOfFive)
	k.medianByNetwork(9, k.medianOfNine)
	k.medianByBits()
}

// medianByBits finds each median a bit at a time, from the top. A bit stays set
// if no more samples lie below the value so far than the median's rank.
func (k kernels) medianByBits() {
	out, r, one, rank := vector.Base("out"), loadRows(), k.Constant(k.one), k.medianRank()
	vector.Loop(vector.Len("out"), unrolled*k.Bytes, func(i reg.Register) {
		medians, bit, bitsLeft := k.zeros(), k.New(), GP32()
		VPSLLW(U8(8*k.size-1), one, bit)
		MOVL(U32(8*k.size), bitsLeft)
		Label("bit")
		for _, m := range medians {
			k.Xor(bit, m, m)
		}
		for j, below := range k.countBelow(r, medians, one) {
			k.subtractToZero(rank, below, below)
			k.min(one, below, below)
			k.subtract(one, below, below)
			VANDNPS(bit, below, below)
			k.Xor(below, medians[j], medians[j])
		}
		VPSRLW(U8(1), bit, bit)
		DECL(bitsLeft)
		JNZ(LabelRef("bit"))
		k.store(medians, vector.At(out, i, 1))
		ADDQ(U32(unrolled*k.Bytes), r.offset)
	})
}

func (k kernels) medianRank() reg.VecVirtual {
	rank := GP64()
	Load(Param("rows").Len(), rank)
	DECQ(rank)
	SHRQ(U8(1), rank)
	IMUL3Q(U32(k.one), rank, rank)
	return k.Spread(rank.As32())
}

func (k kernels) countBelow(r rows, values [unrolled]reg.VecVirtual, one reg.VecVirtual) [unrolled]reg.VecVirtual {
	counts := k.zeros()
	r.each(func(samples Mem) {
		for j, count := range counts {
			below := k.New()
			k.subtractToZero(samples.Offset(j*k.Bytes), values[j], below)
			k.min(one, below, below)
			k.add(below, count, count)
		}
	})
	return counts
}
