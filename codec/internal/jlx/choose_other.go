//go:build !amd64 && !arm64

package jlx

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

var kernels map[cpu.Level]strip.Kernels
