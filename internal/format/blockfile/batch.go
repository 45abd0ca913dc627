package blockfile

import (
	"context"
	"sync"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
)

// A Batch gathers requests for one call of a codec. Batches are reused, so
// that playback allocates nothing.
type Batch struct {
	jobs     []codec.Job
	requests []*frame.Request
	buffers  [][]byte
	fetched  int
}

var batches = sync.Pool{New: func() any { return new(Batch) }}

// NewBatch returns an empty batch. Release it after use.
func NewBatch() *Batch { return batches.Get().(*Batch) }

// Release ends the use of b and of the bytes that it fetched.
func (b *Batch) Release() {
	b.fetched = 0
	batches.Put(b)
}

// Fetch returns the stored bytes of a request, and reads them unless the
// request brought them along.
func (b *Batch) Fetch(src frame.BlockSource, r *frame.Request) ([]byte, error) {
	if r.Block != nil {
		return r.Block, nil
	}
	if b.fetched == len(b.buffers) {
		b.buffers = append(b.buffers, nil)
	}
	block, err := src.ReadBlock(r.Index, b.buffers[b.fetched])
	if err == nil {
		b.buffers[b.fetched] = block
		b.fetched++
	}
	return block, err
}

// Add queues a block for decoding into the frame of r.
func (b *Batch) Add(r *frame.Request, block, key []byte) {
	b.jobs = append(b.jobs, codec.Job{Block: block, Key: key, Pix: r.Frame.Pix})
	b.requests = append(b.requests, r)
}

// A Decoder is a [codec.Codec], as a reader uses it.
type Decoder interface {
	Decode(ctx context.Context, jobs []codec.Job)
	BatchSize() int
	UsesKey() bool
	MaxBlockSize() int
}

// Decode decodes all that is queued, and sets the Err of each request.
func (b *Batch) Decode(ctx context.Context, c Decoder) {
	if len(b.jobs) > 0 {
		c.Decode(ctx, b.jobs)
	}
	for i, r := range b.requests {
		r.Err = b.jobs[i].Err
	}
	clear(b.jobs)
	clear(b.requests)
	b.jobs, b.requests = b.jobs[:0], b.requests[:0]
}
