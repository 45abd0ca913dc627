// Package small is the archive codec that makes the smallest files.
// docs/codecs/small.md defines its blocks, and the words used here.
package small

import (
	"context"
	"fmt"
	"sync"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
)

// A mode is the first byte of a block.
type mode byte

const (
	modeStored mode = iota
	modePacked
	modeAlone
	modeKeyed
)

// A Codec codes frames of one layout. It is safe for concurrent use.
type Codec struct {
	size               int
	encoders, decoders sync.Pool
}

// New returns a codec that uses the kernels of the given level. The level has
// no effect on the blocks.
func New(l frame.Layout, level cpu.Level) *Codec {
	c, k := &Codec{size: l.Size()}, kernelsFor(level)
	c.encoders.New = func() any { return newEncoder(l, k) }
	c.decoders.New = func() any { return newDecoder(l, k) }
	return c
}

// Encode appends the block of pix to dst. Key is nil, or the samples of a frame
// that the decoder will be given too.
func (c *Codec) Encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	if !c.fits(pix, key) {
		return dst, c.misfit()
	}
	e := c.encoders.Get().(*encoder)
	defer c.encoders.Put(e)
	return e.encode(ctx, dst, pix, key)
}

// Decode fills each job's Pix or sets its Err.
func (c *Codec) Decode(ctx context.Context, jobs []block.Job) {
	d := c.decoders.Get().(*decoder)
	defer c.decoders.Put(d)
	for i, job := range jobs {
		if c.fits(job.Pix, job.Key) {
			jobs[i].Err = d.decode(ctx, job)
		} else {
			jobs[i].Err = c.misfit()
		}
	}
}

func (c *Codec) fits(pix, key []byte) bool {
	return len(pix) == c.size && (key == nil || len(key) == c.size)
}

func (c *Codec) misfit() error {
	return fmt.Errorf("a frame or its key frame is not of the %d bytes that the codec was made for", c.size)
}

// BatchSize is 1: frames gain nothing from being decoded together.
func (c *Codec) BatchSize() int { return 1 }

// UsesKey is true.
func (c *Codec) UsesKey() bool { return true }

// MaxBlockSize is the size of a stored block.
func (c *Codec) MaxBlockSize() int { return 1 + c.size }

func damaged(cause string) error {
	return fmt.Errorf("the small block is %w: %s", frame.ErrDamaged, cause)
}
