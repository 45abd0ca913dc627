package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"
	"slices"

	. "example.org/jlx/tools/asm/internal/neon"
)

// A filter weighs the samples around a pixel, in sixteenths.
type filter [2*reach + 1][2*reach + 1]int

func (f filter) transposed() (t filter) {
	for y, row := range f {
		for x, weight := range row {
			t[x][y] = weight
		}
	}
	return t
}

// A method has the filters for the row's own colour, green and the other colour.
type method struct{ atGreen, elsewhere [3]filter }

var (
	recorded = filter{2: {2: 16}}

	besideGreen = filter{{2: 1}, {1: -2, 3: -2}, {-2, 8, 10, 8, -2}, {1: -2, 3: -2}, {2: 1}}
	corrected   = method{
		[3]filter{besideGreen, recorded, besideGreen.transposed()},
		[3]filter{
			recorded,
			{{2: -2}, {2: 4}, {-2, 4, 8, 4, -2}, {2: 4}, {2: -2}},
			{{2: -3}, {1: 4, 3: 4}, {-3, 0, 12, 0, -3}, {1: 4, 3: 4}, {2: -3}},
		},
	}

	between = filter{2: {1: 8, 3: 8}}
	linear  = method{
		[3]filter{between, {1: {1: 2, 3: 2}, 2: {2: 8}, 3: {1: 2, 3: 2}}, between.transposed()},
		[3]filter{recorded, {1: {2: 4}, 2: {1: 4, 3: 4}, 3: {2: 4}}, {1: {1: 4, 3: 4}, 3: {1: 4, 3: 4}}},
	}

	// magnitudes has those of all the weights, which fill one vector.
	magnitudes = []int{1, 2, 3, 4, 8, 10, 12, 16}
)

// A neonKernel takes eight pairs of pixels at a time. It loads the first and the
// second of the pairs apart, so that all lanes of a vector have the same colour.
type neonKernel struct {
	method
	size    int
	rows    [2*reach + 1]R
	weights V
	// loaded holds the step's samples, by their offset from the first of a pair.
	loaded map[offset]V
}

func writeNEON() {
	for size := 1; size <= 2; size++ {
		(&neonKernel{method: corrected, size: size}).writeCorrected()
		(&neonKernel{method: linear, size: size}).writeLinear()
	}
	WriteKernels("internal/imaging/bayer")
	WriteStubs("internal/imaging/bayer")
}

func (k *neonKernel) writeCorrected() {
	k.begin("interpolate", "full")
	full := Spread(Argument("full"), H)
	k.loops(func(x int, filters [3]filter) (colours [3]V) {
		limit := UMAX(k.largestAround(x), full)
		for c, f := range filters {
			colours[c] = k.sample(offset{x, 0})
			if f != recorded {
				colours[c] = UMIN(SQRSHRUN(k.weigh(x, f), 4), limit)
			}
		}
		return colours
	})
}

func (k *neonKernel) writeLinear() {
	k.begin("linear", "saturated")
	// With no warning this wraps round, and no sample exceeds it.
	unsaturated := Spread(Result("SUB $1, %v", Argument("saturated")), H)
	k.loops(func(x int, filters [3]filter) (colours [3]V) {
		for c, f := range filters {
			if k.size == 1 {
				// Sixteenths are just the fraction that shallow samples get.
				colours[c] = UQXTN(k.weigh(x, f))
			} else {
				colours[c] = SQRSHRUN(k.weigh(x, f), 4)
			}
		}
		colours[1] = ORR(colours[1], CMHI(k.largestAround(x), unsaturated))
		return colours
	})
}

func (k *neonKernel) begin(name, level string) {
	Begin(fmt.Sprint(name, 8*k.size), "(own, green, other []uint16, rows [5]*byte, "+level+" uint16, greenFirst bool)")
	for i := range k.rows {
		k.rows[i] = Element("rows", i)
	}
	k.weights = Constants(H, func(i int) int { return magnitudes[i] })
}

// loops ends a kernel with a loop for runs that begin with green, and one for the
// others. Its step gives the colours of the first or the second of each pair.
func (k *neonKernel) loops(step func(x int, filters [3]filter) [3]V) {
	const pixels = 16
	planes, count := []R{Base("own"), Base("green"), Base("other")}, Len("own")
	loop := func(label string, first, second [3]filter) {
		Repeat(label, count, pixels, func() {
			k.loaded = map[offset]V{}
			even, odd := step(0, first), step(1, second)
			for c, plane := range planes {
				Interleave(plane, even[c], odd[c])
			}
			for _, row := range k.rows {
				Scalar("ADD $%d, %v", pixels*k.size, row)
			}
		})
		End()
	}
	BranchIfZero(Argument("greenFirst"), "greenSecond")
	loop("greenFirst", k.atGreen, k.elsewhere)
	loop("greenSecond", k.elsewhere, k.atGreen)
}

// sample loads two columns at once. The rows beside the pixels' need the columns
// from -1 to 2, and the others pairs that begin with an even one.
func (k *neonKernel) sample(o offset) V {
	if _, done := k.loaded[o]; !done {
		x := o.x - (o.x+o.y)&1
		row, start := k.rows[reach+o.y], (reach+x)*k.size
		var columns []V
		if k.size == 1 {
			pairs := Load(row.At(start), H)
			columns = []V{USHR(SHL(pairs, 8), 8), USHR(pairs, 8)}
		} else {
			columns = Deinterleave(Result("ADD $%d, %v", start, row), H, 2)
		}
		k.loaded[offset{x, o.y}], k.loaded[offset{x + 1, o.y}] = columns[0], columns[1]
	}
	return k.loaded[o]
}

// weigh begins with a filter's first positive weight, since no instruction sets a sum to less than 0.
func (k *neonKernel) weigh(x int, f filter) Pair {
	sums, multiply := NewSums(), UMULL
	for _, sign := range []int{1, -1} {
		for y, row := range f {
			for column, weight := range row {
				if sign*weight <= 0 {
					continue
				}
				if sign < 0 {
					multiply = UMLSL
				}
				multiply(sums, k.sample(offset{x + column - reach, y - reach}), k.weights, slices.Index(magnitudes, sign*weight))
				multiply = UMLAL
			}
		}
	}
	return sums
}

// largestAround returns the largest of the nearest 3×3 samples.
func (k *neonKernel) largestAround(x int) V {
	largest := k.sample(offset{x - 1, -1})
	for i := 1; i < 9; i++ {
		largest = UMAX(largest, k.sample(offset{x + i%3 - 1, i/3 - 1}))
	}
	return largest
}
