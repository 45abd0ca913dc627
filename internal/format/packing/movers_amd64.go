package packing

import "example.org/jlx/internal/base/cpu"

// The kernels are as quick as memory, so they serve AVX-512 too.
func moversFor(level cpu.Level) *movers {
	if level == cpu.AVX2 || level == cpu.AVX512 {
		return &movers{moveBitsAVX2, moveBytesAVX2}
	}
	return new(movers)
}

//go:noescape
func moveBitsAVX2(dst []byte, src []uint16, moves *bitMoves, size, steps int)

//go:noescape
func moveBytesAVX2(dst, src []byte, order *[vectorSize]byte, size, steps int)
