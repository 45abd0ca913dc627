package packing

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	switch level {
	case cpu.AVX512:
		return &kernels{unpack10AVX512, unpack12AVX512, lookUpAVX512}
	case cpu.AVX2:
		return &kernels{unpack10AVX2, unpack12AVX2, lookUpAVX2}
	}
	return &generic
}
