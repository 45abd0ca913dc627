package block

import (
	"context"
	"fmt"
	"sync"

	"example.org/jlx/frame"
)

// An Encoder appends the block of pix to dst. Key is nil, or the samples of a
// frame that the decoder will be given too. It serves one goroutine at a time.
type Encoder func(ctx context.Context, dst, pix, key []byte) ([]byte, error)

// A Decoder fills a job's Pix. It serves one goroutine at a time.
type Decoder func(ctx context.Context, job *Job) error

// Keyed is a codec that takes one frame at a time, and may code it against a key
// frame. It is safe for concurrent use, since each call borrows a coder of its own.
type Keyed struct {
	layout             frame.Layout
	overhead           int
	encoders, decoders sync.Pool
}

// NewKeyed is told how many bytes a block may be longer than its frame.
func NewKeyed(l frame.Layout, overhead int, newEncoder func() Encoder, newDecoder func() Decoder) *Keyed {
	c := &Keyed{layout: l, overhead: overhead}
	c.encoders.New = func() any { return newEncoder() }
	c.decoders.New = func() any { return newDecoder() }
	return c
}

// Encode does as an [Encoder] does.
func (c *Keyed) Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	if err := c.checkSizes(pix, key); err != nil {
		return dst, err
	}
	encode := c.encoders.Get().(Encoder)
	defer c.encoders.Put(encode)
	return encode(ctx, dst, pix, key)
}

// Decode fills each job's Pix or sets its Err.
func (c *Keyed) Decode(ctx context.Context, jobs []Job) {
	decode := c.decoders.Get().(Decoder)
	defer c.decoders.Put(decode)
	for i := range jobs {
		job := &jobs[i]
		if job.Err = c.checkSizes(job.Pix, job.Key); job.Err == nil {
			job.Err = decode(ctx, job)
		}
	}
}

func (c *Keyed) checkSizes(pix, key []byte) error {
	if size := c.layout.Size(); len(pix) != size || key != nil && len(key) != size {
		return fmt.Errorf("a frame of %v takes %d bytes, but this one has %d and its key %d", c.layout, size, len(pix), len(key))
	}
	return nil
}

// BatchSize is 1: frames gain nothing from being decoded together.
func (c *Keyed) BatchSize() int { return 1 }

// UsesKey is true.
func (c *Keyed) UsesKey() bool { return true }

// MaxBlockSize is the size of a stored block.
func (c *Keyed) MaxBlockSize() int { return c.overhead + c.layout.Size() }
