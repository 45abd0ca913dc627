package rehash

import "example.org/jlx/internal/base/cpu"

func kernelFor(level cpu.Level) pairKernel {
	const shaExtensions = 1 << 29
	if (level == cpu.AVX2 || level == cpu.AVX512) && extendedFeatures()&shaExtensions != 0 {
		return hashPairSHA
	}
	return nil
}

//go:noescape
func hashPairSHA(states *[2]state, first, second []byte)

// extendedFeatures returns EBX of CPUID's leaf 7, which every processor with AVX2 has.
func extendedFeatures() uint32
