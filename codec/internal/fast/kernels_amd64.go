package fast

import (
	x86 "golang.org/x/sys/cpu"

	"example.org/jlx/internal/base/cpu"
)

var avx2Kernels = kernels{
	decode: decodeAVX2, decodeByteRows: decodeByteRowsAVX2, encoderKernels: avx2EncoderKernels, stagedDecoder: true,
	readEscapes: readEscapesBMI2, markRuns: markRunsBMI2,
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
		k.decode, k.analyse, k.stagedDecoder, k.decodeByteRows = decodeAVX512, analyseAVX512, false, nil
		k.mono[0] = rowKernel{splitMonoBytesAVX512, mergeMonoBytesAVX512}
		if hasVBMI {
			k.decode, k.analyse, k.pack = decodeVBMI, analyseVBMI, packVBMI
		}
	}
	return &k
}

func decodeAVX2(p *plane, at *site, u *unpacker) {
	unpackAVX2(p, at, u)
	finishWordsAVX2(p, at, u)
}

func unpackAVX2(p *plane, at *site, u *unpacker)
func finishWordsAVX2(p *plane, at *site, u *unpacker)
func finishEvenBytesAVX2(p *plane, at *site, u *unpacker, b *byteSite)
func finishOddBytesAVX2(p *plane, at *site, u *unpacker, b *byteSite)

func decodeAVX512(p *plane, at *site, u *unpacker)
func decodeVBMI(p *plane, at *site, u *unpacker)

func readEscapesBMI2(in []byte, at int, escapes []uint16, order int) (end int)
func markRunsBMI2(in []byte, at int, starts []uint8, groups int) (end int)

func mergeMonoBytesAVX2(lines []strip, row []byte, pairs, shift int)
func mergeMonoWordsAVX2(lines []strip, row []byte, pairs, shift int)
func mergeRGBBytesAVX2(lines []strip, row []byte, pairs, shift int)
func mergeRGBWordsAVX2(lines []strip, row []byte, pairs, shift int)

func mergeMonoBytesAVX512(lines []strip, row []byte, pairs, shift int)
