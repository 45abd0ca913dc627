// Package lx2 codes 8-bit frames with a planar predictor and one adaptive Rice
// code for each strip. The numbered steps are those of docs/codecs/jlx.md.
package lx2

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

// New returns the codec for a grid, with the kernels of one instruction set.
func New(g strip.Grid, level cpu.Level) *strip.Codec {
	return strip.NewCodec(g, strip.Format{MaxWordBits: escapeBits, NewPlain: newPlain, PlainCost: 22}, kernels[level])
}
