package jpegdecoder

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.Generic {
		return &plainKernels
	}
	return &avx2Kernels
}

var avx2Kernels = kernels{
	transform: func(samples []byte, blocks []block, quantiser *block) {
		transformAVX2(samples[:blockSize*len(blocks)], blocks, quantiser)
	},
	convert: func(rgb, luma, cb, cr []byte, shift uint) {
		const lanes = 8
		n, kernel := len(luma)&^(lanes-1), convertFullAVX2
		if shift == 1 {
			kernel = convertHalfAVX2
		}
		if n > 0 {
			kernel(rgb[:3*n], luma[:n], cb[:n>>shift], cr[:n>>shift])
		}
		convert(rgb[3*n:], luma[n:], cb[n>>shift:], cr[n>>shift:], shift)
	},
}
