package ycbcr

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.Generic {
		return &plainKernels
	}
	return &avx2Kernels
}

// The assembly takes whole registers. What is left of a row is plain Go's.
const lanes = 16

var avx2Kernels = kernels{
	widen8: func(dst []int16, src []uint8) {
		n := len(dst) &^ (lanes - 1)
		if n > 0 {
			widen8AVX2(dst[:n], src[:n])
		}
		widen8(dst[n:], src[n:])
	},
	widen16: func(dst []int16, src []uint16, up uint64) {
		n := len(dst) &^ (lanes - 1)
		if n > 0 {
			widen16AVX2(dst[:n], src[:n], up)
		}
		widen16(dst[n:], src[n:], up)
	},
	double: func(even, odd, row []int16, w *weights) {
		n := len(even) &^ (lanes - 1)
		if n > 0 {
			doubleAVX2(even[:n], odd[:n], row[:n+2*reach], (*[4]int16)(w))
		}
		double(even[n:], odd[n:], row[n:], w)
	},
	mix8:      vectorMix(mix8AVX2),
	mix16:     vectorMix(mix16AVX2),
	transpose: transposeBlocks,
}

func vectorMix[S uint8 | uint16](kernel func(rgb, luma []S, near [4]*int16, part int, factors [12]int16, widening, narrowing uint64)) func(rgb, luma []S, near [4]chroma, f factors) {
	return func(rgb, luma []S, near [4]chroma, f factors) {
		n := len(luma) &^ (2*lanes - 1)
		if n > 0 {
			kernel(rgb[:3*n], luma[:n], [4]*int16{&near[0][0], &near[1][0], &near[2][0], &near[3][0]}, len(luma)/2,
				[12]int16{f.black, f.luma, f.red, f.halfBlue, f.greenOfBlue, f.greenOfRed, f.half, f.top, f.down[0], f.down[1], f.down[2], f.down[3]}, f.widening, f.narrowing)
		}
		mixFrom(n, rgb, luma, near, f)
	}
}

// transposeBlocks takes columns of 16 bytes, eight rows at a time, in bands that stay in the cache.
func transposeBlocks(dst, src rows, width, height, sampleBytes int) {
	const blockBytes, blockRows, band = 16, 8, 128
	columns, kernel := blockBytes/sampleBytes, transpose8AVX2
	if sampleBytes == 2 {
		kernel = transpose16AVX2
	}
	wide, high := width/columns*columns, height/blockRows*blockRows
	for top := 0; top < high; top += band {
		for x := 0; x < wide; x += columns {
			to, from := dst.from(x, top*sampleBytes), src.from(top, x*sampleBytes)
			kernel(&to.pix[to.first], &from.pix[from.first], to.stride, from.stride, min(band, high-top))
		}
	}
	transpose(dst.from(wide, 0), src.from(0, wide*sampleBytes), width-wide, high, sampleBytes)
	transpose(dst.from(0, high*sampleBytes), src.from(high, 0), width, height-high, sampleBytes)
}
