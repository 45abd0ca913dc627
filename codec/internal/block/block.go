// Package block holds what codecs share: the unit of work, the padding that lets
// a kernel read ahead, and the lending of coders to goroutines.
package block

// Padding is the spare capacity that a block needs beyond its length, so that
// kernels can load whole vectors. Its contents do not matter. A block with
// less is copied first.
const Padding = 256

// A Job is one frame to decode.
type Job struct {
	Block []byte
	// Key is the samples of the key frame that the block was coded against,
	// or nil for a block coded alone.
	Key []byte
	// Pix receives the samples, laid out as in a frame.Frame.
	Pix []byte
	// Err wraps frame.ErrDamaged if the block is not a valid one.
	Err error
}
