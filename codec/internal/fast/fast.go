// Package fast is the default archive codec, made for vector processors.
// docs/codecs/fast.md defines its blocks, and the words used here.
package fast

import (
	"context"
	"fmt"
	"sync"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
)

// A Codec codes frames of one layout. It is safe for concurrent use.
type Codec struct {
	layout             frame.Layout
	encoders, decoders sync.Pool
}

// New returns a codec that uses the kernels of the given level. The level has
// no effect on the blocks.
func New(l frame.Layout, level cpu.Level) *Codec {
	c, s, k := &Codec{layout: l}, shapeOf(l), kernelsFor(level)
	c.encoders.New = func() any { return newEncoder(s, k) }
	c.decoders.New = func() any { return newDecoder(s, k) }
	return c
}

// Encode appends the block of pix to dst. Key is nil, or the samples of a frame
// that the decoder will be given too.
func (c *Codec) Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	if err := c.checkSizes(pix, key); err != nil {
		return dst, err
	}
	e := c.encoders.Get().(*encoder)
	defer c.encoders.Put(e)
	return e.encode(ctx, dst, pix, key)
}

// Decode fills each job's Pix or sets its Err.
func (c *Codec) Decode(ctx context.Context, jobs []block.Job) {
	d := c.decoders.Get().(*decoder)
	defer c.decoders.Put(d)
	for i := range jobs {
		job := &jobs[i]
		if job.Err = c.checkSizes(job.Pix, job.Key); job.Err == nil {
			job.Err = d.decode(ctx, job)
		}
	}
}

func (c *Codec) checkSizes(pix, key []byte) error {
	if size := c.layout.Size(); len(pix) != size || key != nil && len(key) != size {
		return fmt.Errorf("a frame of %v takes %d bytes, but this one has %d and its key %d", c.layout, size, len(pix), len(key))
	}
	return nil
}

// BatchSize is 1: a single frame fills the vectors.
func (c *Codec) BatchSize() int { return 1 }

// UsesKey is true.
func (c *Codec) UsesKey() bool { return true }

// MaxBlockSize is the size of a stored block.
func (c *Codec) MaxBlockSize() int { return storedHeaderSize + c.layout.Size() }

func damaged(cause string) error {
	return fmt.Errorf("the fast block is %w: %s", frame.ErrDamaged, cause)
}
