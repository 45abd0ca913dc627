package filter

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

func floatKernelsAt(level cpu.Level) floatKernelSet {
	if level != cpu.AVX2 && level != cpu.AVX512 {
		return plainFloatKernels
	}
	k := floatKernelSet{
		addScaled: func(out, a, b []float32, factorA, factorB float32) {
			n := inLanes(len(out), func(n int) { addScaledAVX2(out[:n], a, b, factorA, factorB) })
			addScaled(out[n:], a[n:], b[n:], factorA, factorB)
		},
		binomial: func(out, a, b, c, d, e []float32) {
			n := inLanes(len(out), func(n int) { binomialAVX2(out[:n], a, b, c, d, e) })
			binomial(out[n:], a[n:], b[n:], c[n:], d[n:], e[n:])
		},
		sobel: func(out, above, middle, below []float32, next int) {
			n := inLanes(len(out), func(n int) { sobelAVX2(out[:n], above, middle, below, next) })
			sobel(out[n:], above[n:], middle[n:], below[n:], next)
		},
		sumMoments: func(moments, before, after []float32, columns, width, rows int, black float32) {
			n := inLanes(columns, func(n int) { sumMomentsAVX2(moments, before, after, n, width, rows, black) })
			sumMoments(moments[n:], before[n:], after[n:], columns-n, width, rows, black)
		},
		warp: warpRowAVX2,
	}
	for i, vector := range [2]func([]float32, []byte){widen8AVX2, widen16AVX2} {
		k.widen[i] = func(out []float32, samples []byte) {
			n := inLanes(len(out), func(n int) { vector(out[:n], samples) })
			plainFloatKernels.widen[i](out[n:], samples[n<<i:])
		}
	}
	for i, vector := range [2]func([]byte, []float32, float32){narrow8AVX2, narrow16AVX2} {
		k.narrow[i] = func(out []byte, values []float32, top float32) {
			n := inLanes(len(values), func(n int) { vector(out, values[:n], top) })
			plainFloatKernels.narrow[i](out[n<<i:], values[n:], top)
		}
	}
	return k
}

// inLanes gives a vector kernel as much of a length as it can take, and returns that.
func inLanes(length int, vector func(n int)) int {
	n := length / lanes * lanes
	if n > 0 {
		vector(n)
	}
	return n
}

func warpRowAVX2(out []byte, in *frame.Frame, xs, ys []float32, l *lattice) {
	type kernel func(out, in []byte, xs, ys []float32, lattice *float32)
	bySize := [2]kernel{warpGrey8AVX2, warpGrey16AVX2}
	if in.Pixel.IsBayer() {
		bySize = [2]kernel{warpBayer8AVX2, warpBayer16AVX2}
	} else if in.Pixel == frame.RGB {
		bySize = [2]kernel{warpRGB8AVX2, warpRGB16AVX2}
	}
	n := 0
	// The kernels always read two samples each way.
	if min(in.Width, in.Height) >= 4 {
		n = inLanes(len(xs), func(n int) { bySize[in.SampleBytes()-1](out, in.Pix, xs[:n], ys, &l.left[0]) })
	}
	warpRow(out[n*in.Channels()*in.SampleBytes():], in, xs[n:], ys[n:], l)
}
