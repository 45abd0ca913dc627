package packing

import "example.org/jlx/internal/base/cpu"

// schemesAVX2 are as quick as memory, so they serve AVX-512 too.
var schemesAVX2 = [schemeCount]unpacker{
	Mono10p:      unpackMono10pAVX2,
	Mono12p:      unpackMono12pAVX2,
	Mono10Packed: unpackMono10PackedAVX2,
	Mono12Packed: unpackMono12PackedAVX2,
	Chronos12:    unpackChronos12AVX2,
}

func kernelsFor(level cpu.Level) *kernels {
	switch level {
	case cpu.AVX512:
		return &kernels{unpack10AVX512, unpack12AVX512, schemesAVX2, shiftDownAVX2, lookUpAVX512}
	case cpu.AVX2:
		return &kernels{unpack10AVX2, unpack12AVX2, schemesAVX2, shiftDownAVX2, lookUpAVX2}
	}
	return &generic
}
