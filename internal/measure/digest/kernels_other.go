//go:build !amd64

package digest

import "example.org/jlx/internal/base/cpu"

func vectorSum(cpu.Level, int) sumFunc { return nil }
