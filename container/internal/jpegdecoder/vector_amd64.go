package jpegdecoder

import (
	"unsafe"

	"example.org/jlx/internal/base/cpu"
)

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.Generic {
		return &plainKernels
	}
	return &avx2Kernels
}

var avx2Kernels = kernels{
	readMCUs: func(slots []slot, data []byte, bit uint, first, end int) (uint, bool) {
		return readMCUsAVX2((*byte)(unsafe.Pointer(&slots[0])), len(slots), &zigzag, &data[0], bit, 8*uint(len(data)-padding), first, end)
	},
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
