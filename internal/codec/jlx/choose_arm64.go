package jlx

import (
	"example.org/jlx/internal/codec/strip"
	"example.org/jlx/internal/cpu"
)

var kernels = map[cpu.Level]strip.Kernels{cpu.NEON: {Single: stripKernel(decodeStripsNEON)}}
