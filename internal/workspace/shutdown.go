package workspace

import (
	"context"
	"time"
)

// A read from a drive that has stalled cannot be cancelled, so shutting down waits
// only so long for reads, and for what is being saved or removed.
const (
	readPatience  = 2 * time.Second
	writePatience = 10 * time.Second
)

type shutdown struct {
	began  time.Time
	timers [2]*time.Timer
	// ended may be nil. It is called once, when done becomes true.
	ended func()
	done  bool
}

// IsShuttingDown reports whether ShutDown has been called.
func (w *Workspace) IsShuttingDown() bool { return w.shutdown != nil }

// ShutDown saves every recipe, cancels everything else, and returns at once. It
// calls ended later, unless that is nil, when all has stopped or will not.
func (w *Workspace) ShutDown(ended func()) {
	if w.IsShuttingDown() {
		return
	}
	s := &shutdown{began: time.Now(), ended: ended}
	w.shutdown = s
	w.CloseAll()
	w.cancel()
	for i, patience := range [...]time.Duration{readPatience, writePatience} {
		s.timers[i] = time.AfterFunc(patience, func() { w.Post(w.endIfIdle) })
	}
	// The caller may be in the middle of a change.
	w.Post(w.endIfIdle)
}

func (w *Workspace) endIfIdle() {
	s := w.shutdown
	if s == nil || s.done {
		return
	}
	waited := time.Since(s.began)
	if w.queue.running > 0 && waited < readPatience || w.queue.writing > 0 && waited < writePatience {
		return
	}
	s.done = true
	for _, timer := range s.timers {
		timer.Stop()
	}
	if s.ended != nil {
		s.ended()
	}
}

// Close shuts down and waits for that. The client's loop must have ended.
func (w *Workspace) Close() {
	w.ShutDown(nil)
	w.shutdown.ended = nil
	_ = w.RunUntil(context.Background(), func() bool { return w.shutdown.done })
	if w.queue.running == 0 {
		w.scheduler.Close()
	}
}
