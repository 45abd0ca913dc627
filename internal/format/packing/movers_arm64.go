package packing

import "example.org/jlx/internal/base/cpu"

func moversFor(level cpu.Level) *movers {
	if level == cpu.NEON {
		return &movers{moveBitsNEON, moveBytesNEON}
	}
	return new(movers)
}
