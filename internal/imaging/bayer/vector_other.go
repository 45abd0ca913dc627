//go:build !amd64

package bayer

import "example.org/jlx/internal/base/cpu"

func (*run[T]) interpolateVector(cpu.Level) bool { return false }
