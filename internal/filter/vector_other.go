//go:build !amd64

package filter

import "example.org/jlx/internal/cpu"

func kernelsAt(cpu.Level) kernelSet { return plainKernels }
