//go:build !amd64

package ycbcr

import "example.org/jlx/internal/base/cpu"

func kernelsFor(cpu.Level) *kernels { return &plainKernels }
