// Package jlx codes 8-bit grey frames as the camera does: JPEG-LS without run
// mode, in interleaved strips. The numbered steps are those of
// docs/codecs/jlx.md.
package jlx

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

// New returns the codec for a grid, with the kernels of one instruction set.
func New(g strip.Grid, level cpu.Level) *strip.Codec {
	return strip.NewCodec(g, strip.Format{MaxWordBits: maxWordBits, NewPlain: newPlain, PlainCost: 52}, kernels[level])
}

// kernelContexts includes the one that a kernel's idle lanes use. Each is 32
// bits: A in the low half, then C, then B.
const kernelContexts = contextCount + 1

// stripKernel describes a kernel that holds eight strips of one frame.
func stripKernel(sweep strip.Sweep) *strip.Kernel {
	return &strip.Kernel{Sweep: sweep, Strips: 8, Frames: 1, VectorCost: 50, StripCost: 5, States: 8 * kernelContexts, Start: startA}
}
