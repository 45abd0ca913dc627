//go:build !nogui

// Package mainloop hands work to Fyne's loop, and lets the loop sleep when there
// is none. Left alone, Fyne looks for events 60 times a second for ever.
//
// The loop fetches the work itself, so none runs once the loop has ended. With
// fyne.Do it would, on the caller's goroutine and with the graphics gone; and
// Fyne ends its loop at a signal without asking or telling.
package mainloop

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.4/glfw"
)

const (
	// calmTurns is how long the loop must have no work before it sleeps, and
	// wakingTurns how long it stays up between two sleeps.
	calmTurns, wakingTurns = 60, 2
	// The first sleep is a doze, since the last event may have left one of Fyne's
	// own goroutines with work for the loop, and they cannot wake it.
	doze = time.Second
	// A nap is shorter than the minute for which Fyne's caches keep what is on
	// screen: their clock stands still meanwhile.
	nap = 30 * time.Second
)

var queue struct {
	sync.Mutex
	waiting, spare []func()
	asleep         bool
}

// Do runs f on Fyne's loop before the next paint, or never if the loop ends first.
// Any goroutine may call it.
func Do(f func()) {
	queue.Lock()
	defer queue.Unlock()
	queue.waiting = append(queue.waiting, f)
	if queue.asleep {
		glfw.PostEmptyEvent()
	}
}

// Turn runs the work that is waiting, and reports whether there was any. It is
// for the loop, or for a test that stands in for it.
func Turn() bool {
	queue.Lock()
	batch := queue.waiting
	queue.waiting, queue.spare = queue.spare[:0], batch
	queue.Unlock()
	for _, f := range batch {
		f()
	}
	clear(batch)
	return len(batch) > 0
}

// Start makes the real driver's loop do the work, and wait for events whenever
// there is none and maySleep agrees. Call it from the loop.
func Start(maySleep func() bool) {
	s := &sleeper{allowed: maySleep}
	s.stir()
	Turn()
	// An animation is the only thing that Fyne calls at every turn.
	everyTurn := fyne.NewAnimation(time.Hour, func(float32) { s.turn() })
	everyTurn.RepeatCount = fyne.AnimationRepeatForever
	everyTurn.Start()
}

// A sleeper counts the turns until the next sleep.
type sleeper struct {
	allowed func() bool
	turns   int
	length  time.Duration
}

func (s *sleeper) stir() { s.turns, s.length = calmTurns, doze }

func (s *sleeper) turn() {
	if Turn() {
		s.stir()
		return
	}
	s.turns--
	if s.turns == 0 {
		// This turn has yet to paint. From the loop itself, fyne.Do is safe.
		fyne.Do(s.sleep)
	}
}

func (s *sleeper) sleep() {
	if !s.allowed() || !setAsleep(true) {
		s.stir()
		return
	}
	start := time.Now()
	// Events reach Fyne's callbacks from here, as they do when it polls.
	glfw.WaitEventsTimeout(s.length.Seconds())
	setAsleep(false)
	if time.Since(start) < s.length {
		s.stir()
	} else {
		s.turns, s.length = wakingTurns, nap
	}
}

// setAsleep refuses to fall asleep while work is waiting.
func setAsleep(asleep bool) bool {
	queue.Lock()
	defer queue.Unlock()
	queue.asleep = asleep && len(queue.waiting) == 0
	return queue.asleep
}
