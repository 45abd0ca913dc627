//go:build !nogui

package app

import (
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/app/internal/mainloop"
)

// The errands are what other goroutines leave for the main one, which alone
// touches the window and the document. Unlike the loop's own work, they are all
// run even if the window closes first, so that what they hold is released.
type errands struct {
	mu      sync.Mutex
	waiting []func()
	// posted wakes the main goroutine once it has taken over from Fyne's loop.
	posted chan struct{}
	// running counts the goroutines from spawn whose result has yet to be handled.
	running int
	// loopEnded belongs to the main goroutine, as running does.
	loopEnded bool
}

// post runs f on the main goroutine, soon. Any goroutine may call it.
func (w *window) post(f func()) {
	e := &w.errands
	e.mu.Lock()
	e.waiting = append(e.waiting, f)
	first := len(e.waiting) == 1
	e.mu.Unlock()
	if first {
		mainloop.Do(w.runErrands)
	}
	select {
	case e.posted <- struct{}{}:
	default:
	}
}

func (w *window) runErrands() {
	e := &w.errands
	e.mu.Lock()
	batch := e.waiting
	e.waiting = nil
	e.mu.Unlock()
	for _, f := range batch {
		f()
	}
}

// spawn runs work on a goroutine, and then what it returns, if not nil, on the
// main one. The program does not end before that.
func (w *window) spawn(work func() (then func())) {
	w.errands.running++
	go func() {
		then := work()
		w.post(func() {
			if then != nil {
				then()
			}
			w.errands.running--
			w.leaveIfDone()
		})
	}()
}

// finishErrands takes over from Fyne's loop until no goroutine is left.
func (w *window) finishErrands() {
	e := &w.errands
	for w.runErrands(); e.running > 0; w.runErrands() {
		<-e.posted
	}
}

// after runs f on the main goroutine after a delay, unless the window is closing.
func (w *window) after(delay time.Duration, f func()) *time.Timer {
	return time.AfterFunc(delay, func() {
		w.post(func() {
			if !w.quitting {
				f()
			}
		})
	})
}

// A nudge runs a function on the main goroutine, once for any number of calls
// that come before it does, so that the newest state wins. It does not allocate.
type nudge struct {
	pending atomic.Bool
	run     func()
}

func newNudge(f func()) *nudge {
	n := &nudge{}
	n.run = func() {
		n.pending.Store(false)
		f()
	}
	return n
}

func (n *nudge) send() {
	if !n.pending.Swap(true) {
		mainloop.Do(n.run)
	}
}
