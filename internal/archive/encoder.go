package archive

import (
	"context"
	"io"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// A slot carries one frame from its source, through a codec, to the file.
type slot struct {
	// frame is that of the lease, or else the slot's own.
	frame *frame.Frame
	lease *scheduler.Lease
	// index is that in the source, and turn that in the file.
	index, turn int
	stamp       jlx2.Stamp

	// key is nil, or the samples of the frame keyDistance back.
	key         []byte
	keyDistance int
	block       []byte
}

// ownFrame returns the frame for a source that lends none to fill.
func (s *slot) ownFrame(l frame.Layout) *frame.Frame {
	if s.frame == nil {
		s.frame = frame.New(l)
	}
	return s.frame
}

// borrow takes a frame without copying it, until release.
func (s *slot) borrow(lease *scheduler.Lease) { s.lease, s.frame = lease, lease.Frame() }

func (s *slot) release() {
	if s.lease != nil {
		s.lease.Release()
		s.lease, s.frame = nil, nil
	}
}

// An encoder codes frames in parallel, and stores each as soon as it and all
// before it are coded. The file does not depend on the number of threads.
type encoder struct {
	codec     *codec.Codec
	scheduler *scheduler.Scheduler
	// free holds the slots that are not in use; nil stands for one not yet made.
	free  chan *slot
	made  []*slot
	coded queue
	// key is the last key frame that was stored.
	key *slot
}

func newEncoder(s *scheduler.Scheduler, c *codec.Codec, l frame.Layout) *encoder {
	// Small frames go in longer queues, so that threads wake less often.
	wanted := max(2*s.Threads()+2, min(64, 1<<20/l.Size()))
	// A slot holds a frame and its block. Reading gets the other half of the budget.
	affordable := int(s.Usage().Budget / 2 / int64(2*l.Size()))
	e := &encoder{codec: c, scheduler: s, free: make(chan *slot, max(2, min(wanted, affordable)))}
	e.coded.waiting = make(map[int]*slot)
	for range cap(e.free) {
		e.free <- nil
	}
	return e
}

// run calls fill until it returns io.EOF, and store with each coded frame in order.
func (e *encoder) run(ctx context.Context, fill, store func(context.Context, *slot) error) error {
	group, ctx := errgroup.WithContext(pace.With(ctx, e.scheduler))
	work := make(chan *slot, cap(e.free))
	group.Go(func() error {
		defer close(work)
		return e.feed(ctx, fill, work)
	})
	for range e.scheduler.Threads() {
		group.Go(func() error { return e.work(ctx, store, work) })
	}
	err := group.Wait()
	for _, s := range e.made {
		s.release()
	}
	return err
}

func (e *encoder) feed(ctx context.Context, fill func(context.Context, *slot) error, work chan<- *slot) error {
	var groups grouper
	for turn := 0; ; turn++ {
		var s *slot
		select {
		case s = <-e.free:
		case <-ctx.Done():
			return ctx.Err()
		}
		if s == nil {
			s = new(slot)
			e.made = append(e.made, s)
		}
		if err := fill(ctx, s); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if e.codec.UsesKey() {
			s.key, s.keyDistance = groups.place(s.frame)
		}
		s.turn = turn
		work <- s
	}
}

// work stores what it has coded if its turn has come, while the frame is still in the
// processor's cache. Otherwise it leaves that to the thread that is storing.
func (e *encoder) work(ctx context.Context, store func(context.Context, *slot) error, work <-chan *slot) (err error) {
	for s := range work {
		if s.block, err = e.codec.Encode(ctx, s.block[:0], s.frame.Pix, s.key); err != nil {
			return err
		}
		for due := e.coded.add(s); due != nil; due = e.coded.advance() {
			if err := store(ctx, due); err != nil {
				return err
			}
			e.retire(due)
		}
	}
	return nil
}

// retire frees a stored slot. A key frame is in use until the next one has come this far.
func (e *encoder) retire(s *slot) {
	if s.keyDistance == 0 {
		s, e.key = e.key, s
	}
	if s != nil {
		s.release()
		e.free <- s
	}
}

// A queue puts coded slots back in order. It hands out one at a time.
type queue struct {
	mu      sync.Mutex
	turn    int
	waiting map[int]*slot
}

// add returns s if its turn has come, and else keeps it and returns nil.
func (q *queue) add(s *slot) *slot {
	q.mu.Lock()
	defer q.mu.Unlock()
	if s.turn == q.turn {
		return s
	}
	q.waiting[s.turn] = s
	return nil
}

// advance ends a turn, and returns the next slot, or nil if that is not yet coded.
func (q *queue) advance() *slot {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.turn++
	s := q.waiting[q.turn]
	delete(q.waiting, q.turn)
	return s
}
