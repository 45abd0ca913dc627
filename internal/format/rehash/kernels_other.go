//go:build !amd64

package rehash

import "example.org/jlx/internal/base/cpu"

func kernelsFor(cpu.Level) *kernels { return nil }
