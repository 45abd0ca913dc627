package filter

import (
	"math/bits"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// kernels are the loops over samples of one size. Rows are read from a byte
// offset on, as far as the output reaches, and never overlap it.
type kernels struct {
	difference func(out, a, b []byte)
	sum        func(sums []uint32, rows [][]byte, offset int)
	// divide writes means of up to MaxWindow samples, rounded half up.
	divide func(out []byte, sums []uint32, count int)
	// median writes the lower median of up to MaxWindow rows.
	median func(out []byte, rows [][]byte, offset int)
}

// A kernelSet has the kernels for samples of one byte and of two.
type kernelSet [2]kernels

var plainKernels = kernelSet{
	{difference[uint8], sumRows[uint8], divide[uint8], medianOfRows[uint8]},
	{difference[uint16], sumRows[uint16], divide[uint16], medianOfRows[uint16]},
}

var activeKernels = kernelsAt(cpu.Active())

func kernelsFor(f *frame.Frame) *kernels { return &activeKernels[f.SampleBytes()-1] }

func difference[T sample](outBytes, aBytes, bBytes []byte) {
	out := as[T](outBytes)
	a, b := as[T](aBytes)[:len(out)], as[T](bBytes)[:len(out)]
	for i := range out {
		d := int32(a[i]) - int32(b[i])
		out[i] = T(d ^ d>>31 - d>>31)
	}
}

func sumRows[T sample](sums []uint32, rows [][]byte, offset int) {
	clear(sums)
	for _, row := range rows {
		for i, v := range as[T](row[offset:])[:len(sums)] {
			sums[i] += uint32(v)
		}
	}
}

func divide[T sample](outBytes []byte, sums []uint32, count int) {
	out, d := as[T](outBytes)[:len(sums)], newDivisor(count)
	for i, sum := range sums {
		out[i] = T(d.mean(sum))
	}
}

// A divisor divides by multiplying, which is exact for sums of 32 bits.
type divisor struct{ count, reciprocal uint64 }

func newDivisor(count int) divisor { return divisor{uint64(count), 1<<63/uint64(count) + 1} }

// mean rounds half up.
func (d divisor) mean(sum uint32) uint64 {
	quotient, _ := bits.Mul64(2*uint64(sum)+d.count, d.reciprocal)
	return quotient
}

func medianOfRows[T sample](outBytes []byte, rows [][]byte, offset int) {
	out := as[T](outBytes)
	row := func(i int) []T { return as[T](rows[i][offset:])[:len(out)] }
	switch len(rows) {
	case 3:
		a, b, c := row(0), row(1), row(2)
		for i := range out {
			_, middle, _ := order(a[i], b[i], c[i])
			out[i] = T(middle)
		}
	case 5:
		a, b, c, d, e := row(0), row(1), row(2), row(3), row(4)
		for i := range out {
			// The least and the greatest of four cannot be the median of five.
			p, q, r, s := int(a[i]), int(b[i]), int(c[i]), int(d[i])
			_, middle, _ := order(int(e[i]), max(min(p, q), min(r, s)), min(max(p, q), max(r, s)))
			out[i] = T(middle)
		}
	case 9:
		medianOfNine(out, &[9][]T{row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7), row(8)})
	default:
		var store [MaxWindow]T
		values := store[:len(rows)]
		for i := range out {
			for j := range values {
				values[j] = row(j)[i]
			}
			slices.Sort(values)
			out[i] = values[(len(values)-1)/2]
		}
	}
}

// medianOfNine orders three triples. The median is that of the greatest low,
// the middle middle and the least high.
func medianOfNine[T sample](out []T, r *[9][]T) {
	for i := range out {
		lowA, middleA, highA := order(r[0][i], r[1][i], r[2][i])
		lowB, middleB, highB := order(r[3][i], r[4][i], r[5][i])
		lowC, middleC, highC := order(r[6][i], r[7][i], r[8][i])
		_, middle, _ := order(middleA, middleB, middleC)
		_, middle, _ = order(max(lowA, lowB, lowC), middle, min(highA, highB, highC))
		out[i] = T(middle)
	}
}

// order works in int, for which the compiler needs no branches.
func order[T sample | int](a, b, c T) (low, middle, high int) {
	low, high = min(int(a), int(b)), max(int(a), int(b))
	return min(low, int(c)), max(low, min(high, int(c))), max(high, int(c))
}
