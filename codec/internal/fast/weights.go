package fast

import "example.org/jlx/codec/internal/expgolomb"

const (
	weightBits  = 8
	unitWeight  = 1 << weightBits
	maxWeight   = 2047 // keeps a prediction's sum within 32 bits
	weightOrder = 3
)

// weights are those of the taps, and add up to unitWeight.
type weights [tapCount]int16

// firstWeights predict a sample to equal its first tap.
var firstWeights = weights{unitWeight}

func (w *weights) write(out *expgolomb.Writer, previous *weights) {
	out.Flag(*w != *previous)
	if *w == *previous {
		return
	}
	for i := 1; i < tapCount; i++ {
		out.Signed(int32(w[i]-previous[i]), weightOrder)
	}
}

// read changes the previous tile's weights into the next one's.
func (w *weights) read(in *expgolomb.Reader) error {
	if !in.Flag() {
		return nil
	}
	for i := 1; i < tapCount; i++ {
		v := int32(w[i]) + in.Signed(weightOrder)
		if v < -maxWeight || v > maxWeight {
			return damaged("a weight is out of range")
		}
		w[0], w[i] = w[0]+w[i]-int16(v), int16(v)
	}
	return nil
}
