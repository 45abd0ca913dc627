package workspace

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// The queue has the calls that other goroutines leave for the main one. They are
// all made, even if the client's loop ends first, so that what they hold is released.
type queue struct {
	// wakeLoop may be nil. Posted wakes RunUntil.
	wakeLoop func()
	posted   chan struct{}

	mu             sync.Mutex
	waiting, spare []func()

	// running counts the goroutines whose result has yet to be handled, and writing
	// those of them that change files. Both belong to the main goroutine.
	running, writing int
}

func (q *queue) init(runOnMain func(func())) {
	q.posted = make(chan struct{}, 1)
	if runOnMain != nil {
		run := q.run
		q.wakeLoop = func() { runOnMain(run) }
	}
}

func (q *queue) run() {
	q.mu.Lock()
	batch := q.waiting
	q.waiting, q.spare = q.spare[:0], nil
	q.mu.Unlock()
	for _, f := range batch {
		f()
	}
	clear(batch)
	q.spare = batch
}

// Post runs f on the main goroutine, soon. Any goroutine may call it.
func (w *Workspace) Post(f func()) {
	q := &w.queue
	q.mu.Lock()
	q.waiting = append(q.waiting, f)
	first := len(q.waiting) == 1
	q.mu.Unlock()
	if first && q.wakeLoop != nil {
		q.wakeLoop()
	}
	select {
	case q.posted <- struct{}{}:
	default:
	}
}

// RunUntil stands in for a client's loop until done reports true, or ctx ends.
func (w *Workspace) RunUntil(ctx context.Context, done func() bool) error {
	for {
		w.queue.run()
		if done() {
			return nil
		}
		select {
		case <-w.queue.posted:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Spawn runs work on a goroutine, and then what it returns, if not nil, on the main one.
func (w *Workspace) Spawn(work func() (then func())) { w.spawn(0, work) }

// spawnWrite is Spawn for work that changes files, which shutting down waits longer for.
func (w *Workspace) spawnWrite(work func() (then func())) { w.spawn(1, work) }

func (w *Workspace) spawn(writes int, work func() (then func())) {
	w.queue.running++
	w.queue.writing += writes
	go func() {
		then := work()
		w.Post(func() {
			if then != nil {
				then()
			}
			w.queue.running--
			w.queue.writing -= writes
			w.endIfIdle()
		})
	}()
}

// After runs f on the main goroutine after a delay, unless the workspace is shutting down.
func (w *Workspace) After(delay time.Duration, f func()) *time.Timer {
	return time.AfterFunc(delay, func() {
		w.Post(func() {
			if !w.IsShuttingDown() {
				f()
			}
		})
	})
}

// An Update is coalesced: it runs on the main goroutine once for any number of
// requests that come before it does, so that the newest state wins.
type Update struct {
	w       *Workspace
	pending atomic.Bool
	run     func()
}

// NewUpdate returns one that calls f.
func (w *Workspace) NewUpdate(f func()) *Update {
	u := &Update{w: w}
	u.run = func() {
		u.pending.Store(false)
		f()
	}
	return u
}

// Request does not allocate. Any goroutine may call it.
func (u *Update) Request() {
	if !u.pending.Swap(true) {
		u.w.Post(u.run)
	}
}
