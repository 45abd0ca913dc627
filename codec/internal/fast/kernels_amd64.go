package fast

import (
	"math/bits"

	x86 "golang.org/x/sys/cpu"

	"example.org/jlx/internal/base/cpu"
)

var avx2Kernels = kernels{
	decode: decodeAVX2, analyse: analyseAVX2, pack: packAVX2, correlate: correlateAVX2, stagedDecoder: true,
	mono: rowKernels{{splitMonoBytesAVX2, mergeMonoBytesAVX2}, {splitMonoWordsAVX2, mergeMonoWordsAVX2}},
	rgb:  rowKernels{{splitRGBBytesAVX2, mergeRGBBytesAVX2}, {splitRGBWordsAVX2, mergeRGBWordsAVX2}},
}

// hasVBMI tells Ice Lake, Zen 4 and later from the first processors with AVX-512.
var hasVBMI = x86.X86.HasAVX512VBMI && x86.X86.HasAVX512VBMI2 && x86.X86.HasAVX512VNNI

func kernelsFor(level cpu.Level) *kernels {
	if level != cpu.AVX2 && level != cpu.AVX512 {
		return &plainKernels
	}
	k := avx2Kernels
	if level == cpu.AVX512 {
		k.decode, k.analyse, k.stagedDecoder = decodeAVX512, analyseAVX512, false
		k.mono[0] = rowKernel{splitMonoBytesAVX512, mergeMonoBytesAVX512}
		if hasVBMI {
			k.decode, k.analyse, k.pack = decodeVBMI, analyseVBMI, packVBMI
		}
	}
	return &k
}

// compressShuffles moves the chosen ones of 8 words to the end of a vector.
//
//lint:ignore U1000 the assembly uses it
var compressShuffles = func() (shuffles [256][16]uint8) {
	for chosen := range shuffles {
		to := 8 - bits.OnesCount(uint(chosen))
		for from := range uint8(8) {
			if chosen>>from&1 == 1 {
				shuffles[chosen][2*to], shuffles[chosen][2*to+1] = 2*from, 2*from+1
				to++
			}
		}
	}
	return shuffles
}()

func decodeAVX2(p *plane, at *site, u *unpacker)
func decodeAVX512(p *plane, at *site, u *unpacker)
func decodeVBMI(p *plane, at *site, u *unpacker)
func analyseAVX2(p *plane, at *site, l *codedLine)
func analyseAVX512(p *plane, at *site, l *codedLine)
func analyseVBMI(p *plane, at *site, l *codedLine)
func packAVX2(p *plane, l *codedLine, out *packer)
func packVBMI(p *plane, l *codedLine, out *packer)
func correlateAVX2(f *features, sums *moments, first, end, calm int)

func splitMonoBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func mergeMonoBytesAVX2(lines []strip, row []byte, pairs, shift int)
func mergeMonoWordsAVX2(lines []strip, row []byte, pairs, shift int)
func mergeRGBBytesAVX2(lines []strip, row []byte, pairs, shift int)
func mergeRGBWordsAVX2(lines []strip, row []byte, pairs, shift int)

func splitMonoBytesAVX512(lines []strip, row []byte, pairs, shift int) (used uint16)
func mergeMonoBytesAVX512(lines []strip, row []byte, pairs, shift int)
