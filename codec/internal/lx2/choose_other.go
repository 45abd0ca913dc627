//go:build !amd64

package lx2

import (
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/internal/base/cpu"
)

var kernels map[cpu.Level]strip.Kernels
