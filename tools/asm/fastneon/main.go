// Command fastneon generates the NEON kernels of the fast codec. Their plain Go
// twins, and the types that they work on, are in codec/internal/fast.
package main

//go:generate go run .

import "example.org/jlx/tools/asm/internal/neon"

// These repeat the format's constants, which never change.
const (
	tapCount    = 8
	probeCount  = 3
	lengthCount = 8
	weightBits  = 8
	levelBits   = 4
	spanBits    = 6
)

// step is the number of samples that a loop handles at once.
const step = 16

func main() {
	decode()
	analyse()
	pack()
	correlate()
	for _, form := range rowForms {
		form.split()
		form.merge()
	}
	neon.WriteKernels("codec/internal/fast")
	neon.WriteStubs("codec/internal/fast")
}
