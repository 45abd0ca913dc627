package scheduler

import (
	"context"
	"fmt"
	"slices"

	"example.org/jlx/frame"
)

// Priority ranks a cursor's work against that of others.
type Priority int

const (
	// Background is for exports and analyses that someone asked for.
	Background Priority = iota
	// Interactive is for a person who is looking. A frame that such a cursor
	// asks for unexpectedly is decoded at once and alone, while other work waits.
	Interactive
	// Idle gets the threads that nothing else wants, and never all of several.
	Idle
)

const noFrame = -1

// A Cursor is one consumer's way through a stream. It prefetches by the
// pattern of its requests, or by its last Hint. One goroutine uses it at a
// time, but any may close it.
type Cursor struct {
	workload
	ready chan struct{}

	predictor predictor
	hinted    bool
	isPass    bool
	pass      frame.Range
	// untilReplan counts the expected requests that may pass before planning again.
	untilReplan int
	ended       bool
}

// A Hint tells a cursor which frames will be wanted.
type Hint struct {
	// Frames are in order of need. As many are made as the budget allows.
	Frames []int
	// More says that later hints will continue the list, so that work at its
	// far end can wait for a full batch.
	More bool
	// Drawing says that a person waits for the frame last asked for to be drawn.
	// Until the next hint, which should come soon, nothing is prefetched and other
	// work stands aside.
	Drawing bool
	// Lap is the number of frames that are played before one comes again, or 0 if
	// they are not being played.
	Lap int
}

// NewCursor returns a cursor, to be closed after use.
func (st *Stream) NewCursor(p Priority) *Cursor {
	return st.newCursor(&Cursor{workload: workload{priority: p, lasting: p != Idle}})
}

// NewPass returns a cursor that will ask for each frame of r once, in order.
// Its frames do not stay in the cache, so it needs little memory however long
// r is.
func (st *Stream) NewPass(p Priority, r frame.Range) *Cursor {
	return st.newCursor(&Cursor{workload: workload{priority: p}, isPass: true, pass: r})
}

func (st *Stream) newCursor(c *Cursor) *Cursor {
	s := st.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	c.stream, c.demand, c.ready, c.ended = st, noFrame, make(chan struct{}, 1), st.closed
	s.lastReader++
	c.decoder.reader = s.lastReader
	if !c.ended {
		s.cursors = append(s.cursors, c)
	}
	return c
}

// Get waits for a frame. A source's error comes with the recording's name and
// the number of the frame at fault.
func (c *Cursor) Get(ctx context.Context, index int) (*Lease, error) {
	for {
		if err := ctx.Err(); err != nil {
			c.withdraw()
			return nil, err
		}
		if lease, err := c.Try(index); err != ErrNotReady {
			return lease, err
		}
		select {
		case <-c.ready:
		case <-ctx.Done():
		}
	}
}

// Try returns a frame if it is ready. Otherwise it returns ErrNotReady and
// starts the work, in place of the cursor's earlier request.
func (c *Cursor) Try(index int) (*Lease, error) {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := c.check(index); err != nil {
		return nil, err
	}
	if index == c.demand {
		lease, err := c.collect(index)
		if err != ErrNotReady && c.urgent {
			c.urgent = false
			s.dispatch()
		}
		return lease, err
	}
	expected := c.observe(index)
	lease, err := c.collect(index)
	if err == ErrNotReady {
		c.demand, c.urgent = index, c.priority == Interactive && !expected
	}
	// A plan takes time in proportion to the threads. A frame that is in work
	// needs none now, since its job ends with one.
	e := c.stream.entries[index]
	begun := e != nil && !e.isOnGPU()
	c.untilReplan--
	if expected && begun && c.untilReplan > 0 {
		return lease, err
	}
	s.dispatch()
	return lease, err
}

// Peek returns a frame if it is ready, and else ErrNotReady. It starts no work.
func (c *Cursor) Peek(index int) (*Lease, error) {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := c.check(index); err != nil {
		return nil, err
	}
	return c.lend(c.stream.entries[index])
}

// PeekNear returns the ready frame that is closest to target, among those
// strictly between target and from, or else ErrNotReady.
func (c *Cursor) PeekNear(target, from int) (*Lease, error) {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	var best *entry
	low, high := min(target, from), max(target, from)
	for index, e := range c.stream.entries {
		if index <= low || index >= high || !e.done() || e.err != nil {
			continue
		}
		best = e
		if target > from {
			low = index
		} else {
			high = index
		}
	}
	return c.lend(best)
}

// Ready receives a value when a frame that was not ready may have become so.
func (c *Cursor) Ready() <-chan struct{} { return c.ready }

// Hint replaces what the cursor has learnt, and its earlier hint. It copies
// h.Frames, and ignores those that the stream lacks.
func (c *Cursor) Hint(h Hint) {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	c.hinted, c.frames, c.more, c.drawing = true, c.frames[:0], h.More, h.Drawing
	c.passing = c.stream.root().serial && int64(h.Lap)*bufferCost(c.stream.frameSize) > s.pool.budget
	for _, index := range h.Frames {
		if index >= 0 && index < c.stream.info.Frames {
			c.frames = append(c.frames, index)
		}
	}
	s.dispatch()
}

// Close cancels the work that only this cursor wanted.
func (c *Cursor) Close() {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	c.end()
	s.replan()
	s.cancelStale()
	s.dispatch()
}

func (c *Cursor) end() {
	s := c.stream.scheduler
	c.ended = true
	s.cursors = slices.DeleteFunc(s.cursors, func(other *Cursor) bool { return other == c })
	c.wake()
}

func (c *Cursor) wake() {
	select {
	case c.ready <- struct{}{}:
	default:
	}
}

func (c *Cursor) withdraw() {
	s := c.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	c.demand, c.urgent = noFrame, false
	s.dispatch()
}

func (c *Cursor) check(index int) error {
	if c.ended {
		return ErrClosed
	}
	if info := c.stream.info; index < 0 || index >= info.Frames {
		return fmt.Errorf("%s has no frame at index %d: it has %d frames", info.Name, index, info.Frames)
	}
	return nil
}

// observe notes a new request, and reports whether it was expected.
func (c *Cursor) observe(index int) bool {
	c.urgent = false
	switch {
	case c.hinted:
		return false
	case c.isPass:
		within := index >= c.pass.First && index <= c.pass.Last
		if within {
			c.pass.First = index + max(c.pass.Step, 1)
		}
		return within
	}
	return c.predictor.observe(index)
}

func (c *Cursor) collect(index int) (*Lease, error) {
	lease, err := c.lend(c.stream.entries[index])
	if err != ErrNotReady {
		c.demand = noFrame
	}
	return lease, err
}

func (c *Cursor) lend(e *entry) (*Lease, error) {
	if e == nil || !e.done() {
		return nil, ErrNotReady
	}
	if e.err != nil {
		return nil, e.err
	}
	s := c.stream.scheduler
	if c.lasting {
		s.cache.keep(e)
	}
	return s.newLease(e, nil), nil
}

// updateWorkload looks far enough ahead to keep depth frames in work.
func (c *Cursor) updateWorkload(depth int) {
	switch {
	case c.hinted:
	case c.isPass:
		c.frames, c.more = c.frames[:0], c.pass.Len() > depth
		for k := range min(depth, c.pass.Len()) {
			if index := c.pass.At(k); index < c.stream.info.Frames {
				c.frames = append(c.frames, index)
			}
		}
	default:
		c.frames, c.more = c.predictor.forecast(c.frames[:0], depth, c.stream.info.Frames)
	}
}
