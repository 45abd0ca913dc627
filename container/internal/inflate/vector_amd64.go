package inflate

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.Generic {
		return &plainKernels
	}
	return &avx2Kernels
}

var avx2Kernels = kernels{vectorExpand, vectorChecksum}

func vectorExpand(dst, src []byte, t *tables, written, bit int) (int, int) {
	return expandAVX2(dst, src, (*uint32)(&t.literalTable[0]), written, bit)
}

// vectorChecksum is Adler-32, in pieces too short to overflow the kernel's lanes.
func vectorChecksum(p []byte) uint32 {
	const modulus, lanes, maxPiece = 65521, 32, 4096
	low, high := uint64(1), uint64(0)
	for len(p) >= lanes {
		n := min(len(p)&^(lanes-1), maxPiece)
		sum, weighted := sumsAVX2(p[:n])
		high = (high + uint64(n)*low + uint64(weighted)) % modulus
		low = (low + uint64(sum)) % modulus
		p = p[n:]
	}
	for _, b := range p {
		low += uint64(b)
		high += low
	}
	return uint32(high%modulus<<16 | low%modulus)
}
