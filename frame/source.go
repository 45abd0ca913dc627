package frame

import (
	"context"
	"errors"
)

// The kinds of failure that errors.Is tells apart.
var (
	// ErrDamaged marks data that breaks the rules of its format.
	ErrDamaged = errors.New("damaged")
	// ErrUnsupported marks sound data of a kind that cannot be read.
	ErrUnsupported = errors.New("not supported")
)

// A Source is an open recording. It is safe for concurrent use.
type Source interface {
	Info() *Info
	// BatchSize is the number of frames that Read handles most efficiently.
	BatchSize() int
	// Read fills the frame of each request, or sets its Err. The indices are
	// in range, but need not be neighbours. One frame's failure leaves the
	// others whole.
	Read(ctx context.Context, batch []Request)
	Close() error
}

// A Request asks a Source for one frame.
type Request struct {
	Index int
	// Frame belongs to the caller, and has the source's layout.
	Frame *Frame
	// Block is nil, or what [BlockSource.ReadBlock] returned for Index.
	Block []byte
	Err   error
}

// A BlockSource can fetch a frame's stored bytes apart from decoding them, so
// that slow storage and the processor work at the same time.
type BlockSource interface {
	Source
	// ReadBlock returns the stored bytes of a frame, in buf if it is large enough.
	ReadBlock(index int, buf []byte) ([]byte, error)
}

// A SerialSource is far faster when one caller reads it in rising order, as
// compressed video is.
type SerialSource interface {
	Source
	// Serial does nothing; it marks the type.
	Serial()
}

// A Stage computes frames from the frames of one input. It has no goroutines
// and no cache, and is safe for concurrent use.
type Stage interface {
	// Info describes the output.
	Info() *Info
	// Needs appends the input frames that an output frame is computed from.
	Needs(index int, inputs []int) []int
	// Compute overwrites all of out, given the frames that Needs named, in order.
	Compute(ctx context.Context, index int, inputs []*Frame, out *Frame) error
}

// Read returns one frame of src in new memory.
func Read(ctx context.Context, src Source, index int) (*Frame, error) {
	if index < 0 || index >= src.Info().Frames {
		return nil, errors.New("frame: index out of range")
	}
	batch := []Request{{Index: index, Frame: New(src.Info().Layout)}}
	src.Read(ctx, batch)
	if batch[0].Err != nil {
		return nil, batch[0].Err
	}
	return batch[0].Frame, nil
}
