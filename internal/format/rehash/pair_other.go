//go:build !amd64

package rehash

import "example.org/jlx/internal/base/cpu"

func kernelFor(cpu.Level) pairKernel { return nil }
