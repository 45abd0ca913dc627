package small

import "example.org/jlx/internal/base/cpu"

var avx2Kernels = kernels{
	weighAVX2, predictAVX2, compareAVX2, classifyAVX2, orientAVX2, siftAVX2, narrowAVX2, settleAVX2, assembleAVX2,
	mismatchAVX2, scaleAVX2, dotsAVX2,
}

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.AVX2 || level == cpu.AVX512 {
		return &avx2Kernels
	}
	return &plainKernels
}

func weighAVX2(out []int32, numbers []uint16, at int, terms []term, bias int32)
func predictAVX2(totals []int32, numbers []uint16, at int, s *sheets, top int32)
func compareAVX2(count int, numbers []uint16, at int, s *sheets)
func classifyAVX2(b *batch, totals []int32, numbers []uint16, at int, s *sheets, top int32)
func orientAVX2(b *batch, count int, top int32)
func siftAVX2(b *batch, n int, s sieve, change question) int
func narrowAVX2(b *batch, count int)
func settleAVX2(b *batch, count int)
func assembleAVX2(b *batch, ranks []uint16)
func mismatchAVX2(a, b []uint16, width, rows, stride int) uint32
func scaleAVX2(out []float32, totals []int32, scales []float32)
func dotsAVX2(a []float32, columns *[4][tableLength]float32) [4]float32
