// Package jlx codes 8-bit grey frames as the camera does: JPEG-LS without run
// mode, in interleaved strips. The numbered steps are those of
// docs/codecs/jlx.md.
package jlx

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/cpu"
)

// New returns the codec for a grid, with the kernels of one instruction set.
func New(g strip.Grid, _ cpu.Level) *strip.Codec {
	return strip.NewCodec(g, strip.Format{MaxWordBits: maxWordBits, NewPlain: newPlain})
}
