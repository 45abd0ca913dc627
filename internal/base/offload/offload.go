// Package offload is what the scheduler, the JLX codec and a GPU tell each other. The
// scheduler puts the device in the context of a Read, and the codec finds it there, so
// the readers between them know nothing of it.
package offload

import "context"

// Codec is the [frame.Info] name of the one codec that a device decodes.
const Codec = "jlx"

// A Grid is the way that frames are cut into strips.
type Grid struct {
	Width, Height int
	// Strips counts those that are not empty. Each but the last is Columns wide.
	Strips, Columns int
}

// A Frame is one block to decode.
type Frame struct {
	Block, Pix []byte
	// Sound says that the block was valid, and that Pix is filled. The processor's
	// decoder says what is wrong with the others.
	Sound bool
}

// A Decoder decodes many frames at once.
type Decoder interface {
	// Decode obeys the context's pace, and returns as soon as the context ends. After an
	// error no frame is of use.
	Decode(ctx context.Context, g Grid, frames []Frame) error
}

// A Device is a Decoder beside the processor. It is safe for concurrent use.
type Device interface {
	Decoder
	// Capacity is zero while the device starts, and after it has failed. It is quick.
	Capacity() Capacity
}

// Capacity says what a device can take on.
type Capacity struct {
	// Jobs is the number of calls of Decode that run at once, and Frames the most for each.
	Jobs, Frames int
	// Memory is the most bytes of the computer's own memory that its buffers take.
	Memory int64
}

type key struct{}

// With returns a context under which d decodes JLX blocks; or the processor, if d is nil.
func With(ctx context.Context, d Decoder) context.Context { return context.WithValue(ctx, key{}, d) }

// Of returns the context's decoder, or nil.
func Of(ctx context.Context) Decoder {
	d, _ := ctx.Value(key{}).(Decoder)
	return d
}
