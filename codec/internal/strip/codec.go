package strip

import (
	"context"
	"sync"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/internal/pace"
)

// A Plain is a format's coder in plain Go, which holds the state of one frame.
type Plain interface {
	// Reset begins a frame.
	Reset()
	// DecodeRow stops and returns false at an impossible code word.
	DecodeRow(r *Reader, rows Rows) bool
	EncodeRow(w *Writer, rows Rows)
}

// A Format is one way to code strips.
type Format struct {
	MaxWordBits int
	NewPlain    func(Grid) Plain
}

// A Codec codes the frames of one grid. It is safe for concurrent use.
type Codec struct {
	grid   Grid
	format Format
	plain  sync.Pool
}

// NewCodec returns the codec of a format.
func NewCodec(g Grid, f Format) *Codec {
	c := &Codec{grid: g, format: f}
	c.plain.New = func() any { return f.NewPlain(g) }
	return c
}

// BatchSize is the number of jobs that Decode handles most efficiently.
func (c *Codec) BatchSize() int { return 1 }

// UsesKey reports that frames are coded alone.
func (c *Codec) UsesKey() bool { return false }

// MaxBlockSize bounds the length of a valid block.
func (c *Codec) MaxBlockSize() int { return c.grid.Size() * c.format.MaxWordBits / 8 }

// Encode appends the block of pix to dst.
func (c *Codec) Encode(ctx context.Context, dst, pix, _ []byte) ([]byte, error) {
	if err := c.grid.CheckSize(pix); err != nil {
		return dst, err
	}
	p := c.plain.Get().(Plain)
	defer c.plain.Put(p)
	p.Reset()
	w := Writer{Data: dst}
	for y := range c.grid.Height {
		if err := pace.Yield(ctx); err != nil {
			return dst, err
		}
		p.EncodeRow(&w, c.grid.Rows(pix, y))
	}
	return w.Finish(), nil
}

// Decode fills each job's Pix or sets its Err.
func (c *Codec) Decode(ctx context.Context, jobs []block.Job) {
	for i := range jobs {
		job := &jobs[i]
		if job.Err = c.grid.CheckSize(job.Pix); job.Err != nil {
			continue
		}
		var length int
		if length, job.Err = c.decode(ctx, job.Block, job.Pix); job.Err == nil && length < len(job.Block) {
			job.Err = ErrLong
		}
	}
}

// BlockLength returns the length of the block that starts data. The data may
// run on past the block; if it is cut short, the block is damaged.
func (c *Codec) BlockLength(ctx context.Context, data []byte) (int, error) {
	if len(data)*8 < c.grid.Size() {
		return 0, ErrWords
	}
	return c.decode(ctx, data, make([]byte, c.grid.Size()))
}

func (c *Codec) decode(ctx context.Context, data, pix []byte) (int, error) {
	p := c.plain.Get().(Plain)
	defer c.plain.Put(p)
	p.Reset()
	r := Reader{Data: data}
	for y := range c.grid.Height {
		if err := pace.Yield(ctx); err != nil {
			return 0, err
		}
		if !p.DecodeRow(&r, c.grid.Rows(pix, y)) || r.Length() > len(data) {
			return 0, ErrWords
		}
	}
	return r.Length(), nil
}
