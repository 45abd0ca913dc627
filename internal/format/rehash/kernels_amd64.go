package rehash

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	const shaExtensions = 1 << 29
	if (level == cpu.AVX2 || level == cpu.AVX512) && extendedFeatures()&shaExtensions != 0 {
		return &kernels{hashOneSHA, hashTwoSHA}
	}
	return nil
}

//go:noescape
func hashOneSHA(states *[2]state, first, second []byte, crc uint32, other []byte, step int) uint32

//go:noescape
func hashTwoSHA(states *[2]state, first, second []byte, crc uint32, other []byte, step int) uint32

// extendedFeatures returns EBX of CPUID's leaf 7, which every processor with AVX2 has.
func extendedFeatures() uint32
