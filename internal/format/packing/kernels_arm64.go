package packing

import "example.org/jlx/internal/base/cpu"

var schemesNEON = [schemeCount]unpacker{
	Mono10p:      unpackMono10pNEON,
	Mono12p:      unpackMono12pNEON,
	Mono10Packed: unpackMono10PackedNEON,
	Mono12Packed: unpackMono12PackedNEON,
	Chronos12:    unpackChronos12NEON,
}

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.NEON {
		return &kernels{unpack10NEON, unpack12NEON, schemesNEON, shiftDownNEON, lookUp}
	}
	return &generic
}
