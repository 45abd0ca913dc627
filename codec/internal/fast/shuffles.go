//go:build amd64 || arm64

package fast

// expandShuffles deals the first words of a vector out to the chosen ones of 8
// lanes, and zeroes the others.
//
//lint:ignore U1000 the assembly uses it
var expandShuffles = func() (shuffles [256][16]uint8) {
	const zero = 0x80
	for chosen := range shuffles {
		from := uint8(0)
		for to := range 8 {
			shuffles[chosen][2*to], shuffles[chosen][2*to+1] = zero, zero
			if chosen>>to&1 == 1 {
				shuffles[chosen][2*to], shuffles[chosen][2*to+1] = from, from+1
				from += 2
			}
		}
	}
	return shuffles
}()

// The class of an activity is the greater of fineClasses at its low four bits,
// and coarseClasses at its eighth.
//
//lint:ignore U1000 the assembly uses it
var fineClasses, coarseClasses = func() (fine, coarse classTable) {
	for i := range fine {
		fine[i], coarse[i] = classOf[i], classOf[8*i]
	}
	return fine, coarse
}()
