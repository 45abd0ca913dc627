//go:build !amd64

package filter

import "example.org/jlx/internal/base/cpu"

func kernelsAt(cpu.Level) kernelSet { return plainKernels }
