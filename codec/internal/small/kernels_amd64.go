package small

import "example.org/jlx/internal/base/cpu"

var avx2Kernels = kernels{
	weightedSumAVX2, predictAVX2, compareAVX2, classifyAVX2, applySidesAVX2, compactAVX2, preparePartsAVX2, applyPartsAVX2, assembleAVX2,
	mismatchAVX2, scaleAVX2, dotsAVX2,
}

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.AVX2 || level == cpu.AVX512 {
		return &avx2Kernels
	}
	return &plainKernels
}

func weightedSumAVX2(out []int32, numbers []uint16, at int, terms []term, bias int32)
func predictAVX2(totals []int32, numbers []uint16, at int, s *buffers, top int32)
func compareAVX2(count int, numbers []uint16, at int, s *buffers)
func classifyAVX2(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32)
func applySidesAVX2(b *batch, count int, top int32)
func compactAVX2(b *batch, n int, keep keepMask, change question) int
func preparePartsAVX2(b *batch, count int)
func applyPartsAVX2(b *batch, count int)
func assembleAVX2(b *batch, ranks []uint16)
func mismatchAVX2(a, b []uint16, width, rows, stride int) uint32
func scaleAVX2(out []float32, totals []int32, scales []float32)
func dotsAVX2(a []float32, columns *[4][tableLength]float32) [4]float32
