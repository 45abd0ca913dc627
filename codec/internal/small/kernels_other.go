//go:build !amd64

package small

import "example.org/jlx/internal/cpu"

func kernelsFor(cpu.Level) *kernels { return &plainKernels }
