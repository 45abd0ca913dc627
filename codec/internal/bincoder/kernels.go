package bincoder

import (
	"iter"
	"math/bits"
)

// Each bin's decisions wait in a queue, a bit each, from the lowest bit of a byte.
//
// The vector kernels know the order of the fields.
type queues struct {
	next, ends [Skip + 1]uint32 // in bits; only a decoder has ends
	// A kernel keeps here the bin of each place, and a bit for each place's decision.
	_ [Places]uint8
	_ [Places / group]uint64
}

// A binSet has a bit for each bin.
type binSet uint32

func (s binSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for s != 0 && yield(bits.TrailingZeros32(uint32(s))) {
			s &= s - 1
		}
	}
}

// fewPlaces are coded sooner one by one than a bin at a time.
const fewPlaces = 12

// kernels are the loops that assembly speeds up. All versions code the same decisions.
type kernels struct {
	// take does as Decoder.takeEach does, a bin at a time, unless it returns bins
	// with fewer than n decisions. It may be nil.
	take func(q *queues, bits *[Skip + 1][takeQueueSize]byte, r *Round, n int) (lacking binSet)
	// put does as Encoder.putEach does, a bin at a time. It may be nil.
	put func(q *queues, bits *[binCount][putQueueSize]byte, r *Round, n int)
	// readStrings adds to a queue until it is full, or the input, which has more
	// at first, has no more. It returns the new end, and leaves zeros in the rest of its byte.
	readStrings func(queue *[takeQueueSize]byte, end uint, in *input, d *decoding) uint
}

var plainKernels = kernels{readStrings: readStringsPlain}
