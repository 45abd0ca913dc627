package filter

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// A floatKernelSet has the loops that work in floating point. Those in pairs are for
// samples of one byte and of two. An output may be an input too, at the same place.
type floatKernelSet struct {
	widen [2]func(out []float32, samples []byte)
	// narrow rounds half up, and clips to 0 and top.
	narrow     [2]func(out []byte, values []float32, top float32)
	addScaled  func(out, a, b []float32, factorA, factorB float32)
	binomial   func(out, a, b, c, d, e []float32)
	sobel      func(out, above, middle, below []float32, next int)
	sumMoments func(moments, before, after []float32, columns, width, rows int, black float32)
	warp       func(out []byte, in *frame.Frame, xs, ys []float32, l *lattice)
}

var plainFloatKernels = floatKernelSet{
	[2]func([]float32, []byte){widen[uint8], widen[uint16]},
	[2]func([]byte, []float32, float32){narrow[uint8], narrow[uint16]},
	addScaled, binomial, sobel, sumMoments, warpRow,
}

var floatKernels = floatKernelsAt(cpu.Active())

func widen[T sample](out []float32, samples []byte) {
	for i, v := range as[T](samples)[:len(out)] {
		out[i] = float32(v)
	}
}

func narrow[T sample](outBytes []byte, values []float32, top float32) {
	out, most := as[T](outBytes)[:len(values)], int32(top)
	for i, v := range values {
		out[i] = T(max(0, min(int32(v+0.5), most)))
	}
}

func addScaled(out, a, b []float32, factorA, factorB float32) {
	a, b = a[:len(out)], b[:len(out)]
	for i := range out {
		// The conversions forbid a fused operation, so all processors round alike.
		out[i] = float32(factorA*a[i]) + float32(factorB*b[i])
	}
}
