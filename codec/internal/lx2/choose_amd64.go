package lx2

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/cpu"
)

var (
	single  = kernel(decodeStripsAVX2, 8, 1, 35)
	kernels = map[cpu.Level]strip.Kernels{
		cpu.AVX2:   {Single: single, Batch: kernel(decodeFramesAVX2, 2, 8, 60)},
		cpu.AVX512: {Single: single, Batch: kernel(decodeFramesAVX512, 2, 16, 60)},
	}
)

// kernel describes a kernel whose state is a 16-bit k for each lane.
func kernel(sweep strip.Sweep, strips, frames, cost int) *strip.Kernel {
	return &strip.Kernel{Sweep: sweep, Strips: strips, Frames: frames, Cost: cost, States: strips * frames / 2, Start: startK<<16 | startK}
}
