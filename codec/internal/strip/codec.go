package strip

import (
	"context"
	"sync"

	"example.org/jlx/codec/internal/block"
)

// A Format is one way to code strips.
type Format struct {
	MaxWordBits int
	NewPlain    func(Grid) Plain
	// PlainCost is roughly the cycles in which plain Go decodes a pixel.
	PlainCost int
}

// maxBatchState is 2 MiB of state. Beyond that, which takes about 90 strips, a
// batch misses the caches so often that frames are quicker one by one.
const maxBatchState = 1 << 19

type frameEncoder interface {
	encode(ctx context.Context, dst, pix []byte) ([]byte, error)
}

type frameDecoder interface {
	// decode sets each job's Err, notes the bytes that its code words take, and
	// fills its Pix. A lone job may have none.
	decode(ctx context.Context, jobs []*block.Job, lengths []int)
}

// A worker is a decoder and the room for its arguments.
type worker struct {
	frameDecoder
	jobs    [maxFrames]*block.Job
	lengths [maxFrames]int
}

// A Codec codes the frames of one grid. It is safe for concurrent use.
type Codec struct {
	grid        Grid
	maxWordBits int
	// A batch holds up to batchSize frames, and beats decoding them one by one
	// from minBatch frames up.
	batchSize, minBatch int
	// single and batch hold workers.
	single, batch, encoders sync.Pool
}

// NewCodec returns the codec of a format, which uses each kernel where it is
// the quickest way.
func NewCodec(g Grid, f Format, k Kernels) *Codec {
	c := &Codec{grid: g, maxWordBits: f.MaxWordBits, batchSize: 1, minBatch: 2}
	newPlain := func() *plainCoder { return &plainCoder{Plain: f.NewPlain(g), grid: g} }
	workers := func(k *Kernel) func() any {
		return func() any { return &worker{frameDecoder: newDecoder(g, k, f.MaxWordBits)} }
	}
	c.single.New = func() any { return &worker{frameDecoder: newPlain()} }
	c.encoders.New = func() any { return newPlain() }
	cost := g.Strips * f.PlainCost
	if k.Single != nil && k.Single.columnCost(g) < cost {
		c.single.New, cost = workers(k.Single), k.Single.columnCost(g)
	}
	switch {
	case k.Rows != nil && k.Rows.suits(g):
		c.batch.New = func() any { return &worker{frameDecoder: newRowDecoder(g, k.Rows, f.MaxWordBits)} }
		c.batchSize, c.minBatch = rowFrames, max(k.Rows.ColumnCost/cost+1, 2)
	case k.Batch != nil && k.Batch.stateWords(g) <= maxBatchState:
		c.batch.New, c.batchSize, c.minBatch = workers(k.Batch), k.Batch.Frames, max(k.Batch.columnCost(g)/cost+1, 2)
	}
	if k.Encoder != nil {
		c.encoders.New = func() any { return newEncoder(g, k.Encoder, f.MaxWordBits) }
	}
	return c
}

// BatchSize is the number of jobs that Decode handles most efficiently.
func (c *Codec) BatchSize() int { return c.batchSize }

// UsesKey reports that frames are coded alone.
func (c *Codec) UsesKey() bool { return false }

// MaxBlockSize bounds the length of a valid block.
func (c *Codec) MaxBlockSize() int { return c.grid.Size() * c.maxWordBits / 8 }

// Encode appends the block of pix to dst.
func (c *Codec) Encode(ctx context.Context, dst, pix, _ []byte) ([]byte, error) {
	if err := c.grid.checkSize(pix); err != nil {
		return nil, err
	}
	e := c.encoders.Get().(frameEncoder)
	defer c.encoders.Put(e)
	return e.encode(ctx, dst, pix)
}

// Decode fills each job's Pix or sets its Err.
func (c *Codec) Decode(ctx context.Context, jobs []block.Job) {
	for len(jobs) > 0 {
		workers, count := &c.batch, min(len(jobs), c.batchSize)
		if count < c.minBatch {
			workers, count = &c.single, 1
		}
		c.decode(ctx, workers, jobs[:count])
		jobs = jobs[count:]
	}
}

func (c *Codec) decode(ctx context.Context, workers *sync.Pool, jobs []block.Job) {
	w := workers.Get().(*worker)
	defer workers.Put(w)
	fitting := w.jobs[:0]
	for i := range jobs {
		if jobs[i].Err = c.grid.checkSize(jobs[i].Pix); jobs[i].Err == nil {
			fitting = append(fitting, &jobs[i])
		}
	}
	w.decode(ctx, fitting, w.lengths[:])
	for i, job := range fitting {
		if job.Err == nil && w.lengths[i] < len(job.Block) {
			job.Err = ErrLong
		}
	}
	clear(fitting)
}

// BlockLength returns the length of the block that starts data. The data may
// run on past the block; if it is cut short, the block is damaged.
func (c *Codec) BlockLength(ctx context.Context, data []byte) (int, error) {
	if len(data)*8 < c.grid.Size() {
		return 0, ErrWords
	}
	w := c.single.Get().(*worker)
	defer c.single.Put(w)
	job := &block.Job{Block: data}
	w.decode(ctx, []*block.Job{job}, w.lengths[:])
	if job.Err != nil {
		return 0, job.Err
	}
	return w.lengths[0], nil
}
