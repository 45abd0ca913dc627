package lx2

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

// A kernel's state is a 16-bit k for each lane.
const startPair = startK<<16 | startK

var (
	single  = &strip.Kernel{Sweep: decodeStripsAVX2, Strips: 8, Frames: 1, States: 4, Start: startPair, VectorCost: 7, StripCost: 5}
	kernels = map[cpu.Level]strip.Kernels{
		cpu.AVX2:   {Single: single, Batch: frameKernel(decodeFramesAVX2, 8)},
		cpu.AVX512: {Single: single, Batch: frameKernel(decodeFramesAVX512, 16)},
	}
)

// frameKernel describes a kernel that holds two strips of many frames.
func frameKernel(sweep strip.Sweep, frames int) *strip.Kernel {
	return &strip.Kernel{Sweep: sweep, Strips: 2, Frames: frames, States: frames, Start: startPair, VectorCost: 58}
}
