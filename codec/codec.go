// Package codec turns the samples of a frame into a block of bytes and back,
// without loss.
package codec

import (
	"context"
	"fmt"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/fast"
	"example.org/jlx/codec/internal/small"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// Name identifies a codec.
type Name string

// The codecs.
const (
	JLX   Name = "jlx"
	LX2   Name = "lx2"
	Fast  Name = "fast"
	Small Name = "small"
)

// Padding is the spare capacity beyond its length that saves a block from
// being copied before it is decoded.
const Padding = block.Padding

// A Job is one frame to decode.
type Job = block.Job

// A Codec codes frames of one layout. It is safe for concurrent use.
type Codec interface {
	// Encode appends the block of pix to dst. Key is nil, or for a codec that
	// UsesKey the samples of a frame that the decoder will be given too.
	Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error)
	// Decode fills each job's Pix or sets its Err, on the calling goroutine.
	// It stays inside its buffers whatever a block holds.
	Decode(ctx context.Context, jobs []Job)
	// BatchSize is the number of jobs that Decode handles most efficiently.
	BatchSize() int
	// UsesKey reports whether a key frame makes blocks smaller.
	UsesKey() bool
	// MaxBlockSize bounds the length of a valid block.
	MaxBlockSize() int
}

// New returns the named codec. Segments is the number of strips for JLX and
// LX2; the others ignore it.
func New(name Name, l frame.Layout, segments int) (Codec, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	switch name {
	case JLX:
		return newJLX(l, segments)
	case LX2:
		return newLX2(l, segments)
	case Fast:
		return fast.New(l, cpu.Active()), nil
	case Small:
		return small.New(l, cpu.Active()), nil
	}
	return nil, fmt.Errorf("codec %q is %w: choose jlx, lx2, fast or small", name, frame.ErrUnsupported)
}
