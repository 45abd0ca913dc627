package jlx

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

// rowScratch is the words that the kernel of rows keeps before its contexts.
const rowScratch = 512

var (
	single  = stripKernel(decodeStripsAVX2)
	encoder = stripKernel(encodeStripsAVX2)
	rows    = &strip.RowKernel{
		Sweep: decodeRowAVX2, Extract: extractRowAVX2, ColumnCost: 250,
		States: rowScratch + 64*kernelContexts, Start: startA,
	}
	kernels = map[cpu.Level]strip.Kernels{
		cpu.AVX2:   {Single: single, Batch: frameKernel(decodeFramesAVX2, 8, 9), Rows: rows, Encoder: encoder},
		cpu.AVX512: {Single: single, Batch: frameKernel(decodeFramesAVX512, 16, 22), Encoder: encoder},
	}
)

// frameKernel describes a kernel that holds two strips of many frames.
func frameKernel(sweep strip.Sweep, frames, stripCost int) *strip.Kernel {
	const pipelineVectors = 9
	return &strip.Kernel{
		Sweep: sweep, Strips: 2, Frames: frames, Pipelined: true, VectorCost: 60, StripCost: stripCost,
		Scratch: pipelineVectors * frames, States: 2 * frames * kernelContexts, Start: startA,
	}
}
