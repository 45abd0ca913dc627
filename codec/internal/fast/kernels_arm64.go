package fast

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	k := plainKernels
	if level == cpu.NEON {
		k.decode, k.plainDecoder = decodeNEON, false
		k.analyse, k.pack, k.correlate, k.plainEncoder = analyseNEON, packNEON, correlateNEON, false
		k.mono = rowKernels{{splitMonoBytesNEON, mergeMonoBytesNEON}, {splitMonoWordsNEON, mergeMonoWordsNEON}}
		k.rgb = rowKernels{{splitRGBBytesNEON, mergeRGBBytesNEON}, {splitRGBWordsNEON, mergeRGBWordsNEON}}
	}
	return &k
}
