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
	blend: func(dst, a, b, c, d []int16, w *weights, top int16) {
		n := len(dst) &^ (lanes - 1)
		if n > 0 {
			blendAVX2(dst[:n], a[:n], b[:n], c[:n], d[:n], (*[4]int16)(w), uint32(uint16(top))*0x10001)
		}
		blend(dst[n:], a[n:], b[n:], c[n:], d[n:], w, top)
	},
	mix8:      vectorMix(mix8AVX2),
	mix16:     vectorMix(mix16AVX2),
	transpose: transposeBlocks,
}

func vectorMix[S uint8 | uint16](kernel func(rgb, luma []S, chroma [4][]int16, factors [8]int16, up, down uint64)) func(rgb, luma []S, c chroma, f factors) {
	return func(rgb, luma []S, c chroma, f factors) {
		n := len(luma) / 2 &^ (lanes - 1)
		if n > 0 {
			kernel(rgb[:6*n], luma[:2*n], [4][]int16{c[0][:n], c[1][:n], c[2][:n], c[3][:n]},
				[8]int16{f.black, f.luma, f.red, f.halfBlue, f.greenOfBlue, f.greenOfRed, f.half, f.top}, f.up, f.down)
		}
		mix(rgb[6*n:], luma[2*n:], chroma{c[0][n:], c[1][n:], c[2][n:], c[3][n:]}, f)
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
