//go:build amd64 || arm64

package fast

import "math/bits"

// compressShuffles moves the chosen ones of 8 words to the end of a vector.
//
//lint:ignore U1000 the assembly uses it
var compressShuffles = func() (shuffles [256][16]uint8) {
	for chosen := range shuffles {
		to := 8 - bits.OnesCount(uint(chosen))
		for from := range uint8(8) {
			if chosen>>from&1 == 1 {
				shuffles[chosen][2*to], shuffles[chosen][2*to+1] = 2*from, 2*from+1
				to++
			}
		}
	}
	return shuffles
}()
