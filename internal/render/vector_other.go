//go:build !amd64

package render

import "example.org/jlx/internal/cpu"

func kernelsFor(cpu.Level) *kernels { return &plainKernels }
