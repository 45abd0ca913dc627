//go:build !nogui

// Package mainloop hands work to Fyne's main goroutine, and lets it sleep when
// there is none. Left alone, Fyne looks for events 60 times a second for ever.
package mainloop

import (
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.4/glfw"
)

const (
	// calm is how long nothing must happen before the loop sleeps.
	calm = time.Second
	// nap limits a sleep, since Fyne's own goroutines cannot end it.
	nap = 2 * time.Second
	// turn is long enough for the loop to do their work in between.
	turn = 20 * time.Millisecond
)

var state struct {
	sync.Mutex
	// stirred says that Do has been called since the last look.
	stirred, asleep bool
}

var stopped atomic.Bool

// Stop makes Do drop its work. Once its loop has ended, Fyne would run that work
// on the caller's goroutine, with the graphics gone.
func Stop() { stopped.Store(true) }

// Do is fyne.Do, and wakes the loop. Any goroutine may call it.
func Do(f func()) {
	if stopped.Load() {
		return
	}
	fyne.Do(f)
	state.Lock()
	defer state.Unlock()
	if state.stirred = true; state.asleep {
		glfw.PostEmptyEvent()
	}
}

// SleepWhenIdle makes the real driver's loop wait for events whenever nothing has
// happened for a while and allowed says so. Allowed runs on the main goroutine.
func SleepWhenIdle(allowed func() bool) {
	var timer *time.Timer
	look := func() { timer.Reset(sleep(allowed)) }
	timer = time.AfterFunc(calm, func() { fyne.Do(look) })
}

// sleep returns when to try again.
func sleep(allowed func() bool) time.Duration {
	if !allowed() || !fallAsleep() {
		return calm
	}
	start := time.Now()
	// Events reach Fyne's callbacks from here, as they do when it polls.
	glfw.WaitEventsTimeout(nap.Seconds())
	state.Lock()
	defer state.Unlock()
	if state.asleep = false; time.Since(start) < nap {
		return calm
	}
	return turn
}

func fallAsleep() bool {
	state.Lock()
	defer state.Unlock()
	state.asleep, state.stirred = !state.stirred, false
	return state.asleep
}
