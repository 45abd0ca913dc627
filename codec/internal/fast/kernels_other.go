//go:build !amd64 && !arm64

package fast

import "example.org/jlx/internal/base/cpu"

func kernelsFor(cpu.Level) *kernels { return &plainKernels }
