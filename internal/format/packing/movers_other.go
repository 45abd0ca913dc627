//go:build !amd64 && !arm64

package packing

import "example.org/jlx/internal/base/cpu"

func moversFor(cpu.Level) *movers { return new(movers) }
