//go:build !amd64

package filter

import "example.org/jlx/internal/base/cpu"

func floatKernelsAt(cpu.Level) floatKernelSet { return plainFloatKernels }

func kernelsAt(cpu.Level) kernelSet { return plainKernels }
