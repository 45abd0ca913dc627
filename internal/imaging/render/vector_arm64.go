package render

import "example.org/jlx/internal/base/cpu"

var (
	neonPlaneKernels = vectorPlaneKernels{widenNEON, separate8NEON, separate16NEON, rampGreyNEON, rampColourNEON, tableGreyNEON, tableColourNEON}.withTails()
	neonKernels      = withTails(kernels{add8NEON, add16NEON, split8NEON, split16NEON, gatherNEON, lookUpNEON, colourNEON, neonPlaneKernels})
)

func kernelsFor(level cpu.Level) *kernels {
	if level == cpu.NEON {
		return &neonKernels
	}
	return &plainKernels
}
