package render

import "example.org/jlx/internal/base/cpu"

var (
	avx2PlaneKernels = vectorPlaneKernels{widenAVX2, separate8AVX2, separate16AVX2, rampGreyAVX2, rampColourAVX2, tableGreyAVX2, tableColourAVX2}.withTails()

	avx2Kernels   = withTails(kernels{add8AVX2, add16AVX2, split8AVX2, split16AVX2, gatherAVX2, lookUpAVX2, colourAVX2, avx2PlaneKernels})
	avx512Kernels = withTails(kernels{add8AVX512, add16AVX512, split8AVX512, split16AVX512, gatherAVX512, lookUpAVX512, colourAVX512, avx2PlaneKernels})
)

func kernelsFor(level cpu.Level) *kernels {
	switch level {
	case cpu.AVX2:
		return &avx2Kernels
	case cpu.AVX512:
		return &avx512Kernels
	}
	return &plainKernels
}
