//go:build !amd64

package bincoder

import "example.org/jlx/internal/base/cpu"

func kernelsFor(cpu.Level) *kernels { return &plainKernels }
