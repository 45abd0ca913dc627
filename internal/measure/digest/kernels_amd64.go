package digest

import "example.org/jlx/internal/base/cpu"

// vectorSum returns the kernel for samples of so many bytes, or nil. Memory is
// the limit, so AVX-512 would add nothing.
func vectorSum(level cpu.Level, sampleBytes int) sumFunc {
	switch {
	case level == cpu.Generic:
		return nil
	case sampleBytes == 1:
		return sumBytesAVX2
	}
	return sumWordsAVX2
}
