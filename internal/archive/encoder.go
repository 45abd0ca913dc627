package archive

import (
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// A slot carries one frame from its source, through a codec, to the file.
type slot struct {
	frame *frame.Frame
	// index is that in the source.
	index int
	stamp jlx2.Stamp

	// key is nil, or the samples of the frame keyDistance back.
	key         []byte
	keyDistance int
	block       []byte
	coded       chan error
}

// An encoder codes frames in parallel, and stores each as soon as it and all
// before it are coded. The file does not depend on the number of threads.
type encoder struct {
	codec     *codec.Codec
	layout    frame.Layout
	scheduler *scheduler.Scheduler
	// free holds the slots that are not in use; nil stands for one not yet made.
	free chan *slot
}

func newEncoder(s *scheduler.Scheduler, c *codec.Codec, l frame.Layout) *encoder {
	// Small frames go in longer queues, so that threads wake less often.
	wanted := max(2*s.Threads()+2, min(64, 1<<20/l.Size()))
	// A slot holds a frame and its block. Reading gets the other half of the budget.
	affordable := int(s.Usage().Budget / 2 / int64(2*l.Size()))
	e := &encoder{codec: c, layout: l, scheduler: s, free: make(chan *slot, max(2, min(wanted, affordable)))}
	for range cap(e.free) {
		e.free <- nil
	}
	return e
}

// run calls fill until it returns io.EOF, and store with each coded frame in order.
func (e *encoder) run(ctx context.Context, fill, store func(context.Context, *slot) error) error {
	group, ctx := errgroup.WithContext(pace.With(ctx, e.scheduler))
	work, ordered := make(chan *slot, cap(e.free)), make(chan *slot, cap(e.free))
	group.Go(func() error {
		defer close(work)
		defer close(ordered)
		return e.feed(ctx, fill, work, ordered)
	})
	for range e.scheduler.Threads() {
		group.Go(func() error {
			for s := range work {
				var err error
				s.block, err = e.codec.Encode(ctx, s.block[:0], s.frame.Pix, s.key)
				s.coded <- err
			}
			return nil
		})
	}
	group.Go(func() error { return e.drain(ctx, store, ordered) })
	return group.Wait()
}

func (e *encoder) feed(ctx context.Context, fill func(context.Context, *slot) error, work, ordered chan<- *slot) error {
	var groups grouper
	for {
		var s *slot
		select {
		case s = <-e.free:
		case <-ctx.Done():
			return ctx.Err()
		}
		if s == nil {
			s = &slot{frame: frame.New(e.layout), coded: make(chan error, 1)}
		}
		if err := fill(ctx, s); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if e.codec.UsesKey() {
			s.key, s.keyDistance = groups.place(s.frame)
		}
		work <- s
		ordered <- s
	}
}

func (e *encoder) drain(ctx context.Context, store func(context.Context, *slot) error, ordered <-chan *slot) error {
	var key *slot
	for s := range ordered {
		if err := <-s.coded; err != nil {
			return err
		}
		if err := store(ctx, s); err != nil {
			return err
		}
		// A key frame is in use until the next one has come this far.
		if s.keyDistance == 0 {
			s, key = key, s
		}
		if s != nil {
			e.free <- s
		}
	}
	return nil
}
