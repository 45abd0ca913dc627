package fast

import "math/bits"

// dealShuffles has expandShuffles second, and first their like for the last words of a vector.
//
//lint:ignore U1000 the assembly uses it
var dealShuffles = func() (shuffles [2][256][16]uint8) {
	shuffles[1] = expandShuffles
	for chosen, shuffle := range expandShuffles {
		for i, from := range shuffle {
			shuffles[0][chosen][i] = from + uint8(16-2*bits.OnesCount(uint(chosen)))
		}
	}
	return shuffles
}()
