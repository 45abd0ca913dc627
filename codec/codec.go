// Package codec turns the samples of a frame into a block of bytes and back,
// without loss. A block has no checksum and does not state its layout: package
// container reads the files that add those.
package codec

import (
	"context"
	"fmt"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/fast"
	"example.org/jlx/codec/internal/small"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/offload"
)

// Name identifies a codec.
type Name string

// The codecs. JLX is the camera's own, for 8-bit grey, and LX2 a simpler one for 8
// bits. Fast and Small hold any layout.
const (
	JLX   Name = "jlx"
	LX2   Name = "lx2"
	Fast  Name = "fast"
	Small Name = "small"
)

// Padding is the spare capacity beyond its length that saves a block from
// being copied before it is decoded.
const Padding = block.Padding

// A Job is one frame to decode. Its fields are:
//
//	Block []byte // the coded frame
//	Key   []byte // the samples of the key frame that it was coded against, or nil
//	Pix   []byte // receives the samples, laid out as in a frame.Frame
//	Err   error  // wraps frame.ErrDamaged if the block is not a valid one
type Job = block.Job

// A Codec codes frames of one layout. It is safe for concurrent use.
type Codec struct {
	coder coder
	// grid is nil unless a GPU can decode the blocks.
	grid *offload.Grid
}

// A coder is what each package under internal provides.
type coder interface {
	Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error)
	Decode(ctx context.Context, jobs []Job)
	BatchSize() int
	UsesKey() bool
	MaxBlockSize() int
}

// Encode appends the block of pix to dst. Key is nil, or for a codec that
// UsesKey the samples of a frame that the decoder will be given too.
func (c *Codec) Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	return c.coder.Encode(ctx, dst, pix, key)
}

// Decode fills each job's Pix or sets its Err, on the calling goroutine.
// It stays inside its buffers whatever a block holds.
func (c *Codec) Decode(ctx context.Context, jobs []Job) {
	if device := offload.Of(ctx); device != nil && c.suitsDevice(jobs) {
		c.decodeOn(ctx, device, jobs)
		return
	}
	c.coder.Decode(ctx, jobs)
}

// BlockLength finds where the block that starts data ends, by decoding it. Only JLX
// and LX2 blocks can be told from what follows them.
func (c *Codec) BlockLength(ctx context.Context, data []byte) (int, error) {
	strips, isStrips := c.coder.(*strip.Codec)
	if !isStrips {
		return 0, fmt.Errorf("finding the end of a block is %w by this codec: store its length", frame.ErrUnsupported)
	}
	return strips.BlockLength(ctx, data)
}

// BatchSize is the number of jobs that Decode handles most efficiently.
func (c *Codec) BatchSize() int { return c.coder.BatchSize() }

// UsesKey reports whether a key frame makes blocks smaller.
func (c *Codec) UsesKey() bool { return c.coder.UsesKey() }

// MaxBlockSize bounds the length of a valid block.
func (c *Codec) MaxBlockSize() int { return c.coder.MaxBlockSize() }

// New returns the named codec, with the quickest kernels that the processor has.
// Segments is the number of strips for JLX and LX2, from 1 to 255; the others ignore it.
func New(name Name, l frame.Layout, segments int) (*Codec, error) {
	c, err := newCoder(name, l, segments)
	if err != nil {
		return nil, err
	}
	return &Codec{coder: c, grid: deviceGrid(name, l, segments)}, nil
}

func newCoder(name Name, l frame.Layout, segments int) (coder, error) {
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
