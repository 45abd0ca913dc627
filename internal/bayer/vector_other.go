//go:build !amd64

package bayer

import "example.org/jlx/internal/cpu"

func (*run[T]) interpolateVector(cpu.Level) bool { return false }
