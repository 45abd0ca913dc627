package small

import (
	"math"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/internal/base/cpu"
)

var avx2Kernels = kernels{
	weightedSumInPairs, predictAVX2, compareAVX2,
	classifyAVX2, answerAVX2, askSidesAVX2, askFirstStepsAVX2, askSecondStepsAVX2, applyNearStepsAVX2,
	askFarStepsAVX2, applyFarStepAVX2, askPartsAVX2, applyPartsAVX2, takeFieldsAVX2, putFieldsAVX2, assembleAVX2, learnByTables,
	unzipByPitch, zipByPitch, mismatchAVX2, weighAVX2, scaledSumInPairs, dotsAVX2,
}

func kernelsFor(level cpu.Level) *kernels {
	if level != cpu.AVX2 && level != cpu.AVX512 {
		return &plainKernels
	}
	k := avx2Kernels
	if cpu.SlowDeposit {
		k.takeFields, k.putFields = takeFieldsPlain, putFieldsPlain
	}
	return &k
}

// weightedSumInPairs multiplies signed 16-bit numbers, two terms at a time.
func weightedSumInPairs(out []int32, numbers []uint16, at int, f *formula) {
	switch {
	case f.hasLargeFactors:
		weightedSumPlain(out, numbers, at, f)
	case f.hasLargeNumbers:
		largeSumAVX2(out, numbers, at, f.terms, f.centredBias())
	default:
		smallSumAVX2(out, numbers, at, f.terms, f.bias)
	}
}

func scaledSumInPairs(out []float32, scales *column, numbers []uint16, at int, f *formula) {
	switch {
	case f.hasLargeFactors:
		scaledSumPlain(out, scales, numbers, at, f)
	case f.hasLargeNumbers:
		largeScaledSumAVX2(out, numbers, at, f.terms, f.centredBias(), scales)
	default:
		smallScaledSumAVX2(out, numbers, at, f.terms, f.bias, scales)
	}
}

// centredBias makes up for the 2^15 that the kernels for large numbers take from each.
func (f *formula) centredBias() int32 { return f.bias + f.factorSum<<15 }

func learnByTables(all *probabilities, lessons []lesson) {
	learnAVX2(all, lessons, &increments, &bincoder.Routes)
}

func unzipByPitch(halves [2][]uint16, l line, s span, pairs int) {
	byPitch(unzipAVX2, unzipPlain, halves, l, s, pairs)
}

func zipByPitch(halves [2][]uint16, l line, s span, pairs int) {
	byPitch(zipAVX2, zipPlain, halves, l, s, pairs)
}

// A lineKernel takes any number of pairs from lanes on, with a pitch of 1, 2 or 4.
// It touches the bytes up to the next pair too.
type lineKernel func(even, odd []uint16, bytes []byte, pitch int, mask, shift, low, top int32)

func byPitch(vector lineKernel, plain func([2][]uint16, line, span, int), halves [2][]uint16, l line, s span, pairs int) {
	if l.pitch%3 == 0 || pairs <= lanes {
		plain(halves, l, s, pairs)
		return
	}
	whole, mask := min(pairs, len(l.bytes)/(2*l.pitch)), int32(math.MaxUint8)
	if l.deep {
		mask = math.MaxUint16
	}
	vector(halves[0][:whole], halves[1][:whole], l.bytes, l.pitch, mask, int32(s.shift), int32(s.low), int32(s.top))
	if whole < pairs {
		l.bytes = l.bytes[2*whole*l.pitch:]
		plain([2][]uint16{halves[0][whole:], halves[1][whole:]}, l, s, pairs-whole)
	}
}

func smallSumAVX2(out []int32, numbers []uint16, at int, terms []term, bias int32)
func largeSumAVX2(out []int32, numbers []uint16, at int, terms []term, bias int32)
func smallScaledSumAVX2(out []float32, numbers []uint16, at int, terms []term, bias int32, scales *column)
func largeScaledSumAVX2(out []float32, numbers []uint16, at int, terms []term, bias int32, scales *column)
func predictAVX2(totals []int32, numbers []uint16, at int, s *buffers, top int32)
func compareAVX2(count int, numbers []uint16, at int, s *buffers)
func classifyAVX2(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32) bool
func answerAVX2(b *batch, ranks []uint16, top int32)
func askSidesAVX2(b *batch, count int)
func askFirstStepsAVX2(b *batch, count int, top int32)
func askSecondStepsAVX2(b *batch, count int)
func applyNearStepsAVX2(b *batch, count int) (far int)
func askFarStepsAVX2(b *batch, walkers int)
func applyFarStepAVX2(b *batch, lessons []lesson, blank lesson, step int) (walkers int)
func askPartsAVX2(b *batch, count int)
func applyPartsAVX2(b *batch, count, lessons int) int
func takeFieldsAVX2(b *batch, count int, in []byte, position uint) uint
func putFieldsAVX2(b *batch, count int, out *[fieldBytes]byte) uint
func assembleAVX2(b *batch, ranks []uint16)
func learnAVX2(all *probabilities, lessons []lesson, increments *[1 << (2 * perTally)]tally, routes *[bincoder.Levels]bincoder.Route)
func unzipAVX2(even, odd []uint16, bytes []byte, pitch int, mask, shift, low, top int32)
func zipAVX2(even, odd []uint16, bytes []byte, pitch int, mask, shift, low, top int32)
func mismatchAVX2(a, b []uint16, width, rows, stride int) uint32
func weighAVX2(scales []float32, totals *[2][tableLength]int32, numbers []uint16, at int, s *buffers, unit float32, outliers int32)
func dotsAVX2(sums []productRow, t *table, j, count int)
