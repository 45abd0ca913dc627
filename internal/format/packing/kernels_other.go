//go:build !amd64 && !arm64

package packing

import "example.org/jlx/internal/base/cpu"

func kernelsFor(cpu.Level) *kernels { return &generic }
