// Package player owns the playhead: which frame is on screen, and when the
// next one is due.
package player

import (
	"sync"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// Rates of play, in recorded frames a second.
const (
	MinRate     = 0.1
	DefaultRate = 30
	MaxRate     = 1e8
)

// paintPatience is how long the player waits for a window that does not paint,
// such as a hidden one.
const paintPatience = 2 * time.Second

// Repeat says what happens at the end of the range.
type Repeat int

// The ways to go on at the end of the range.
const (
	Once Repeat = iota
	Loop
	PingPong
)

// A Picture is the frame that belongs on screen.
type Picture struct {
	Stream *scheduler.Stream
	Index  int
	// Lease is nil before the first frame has arrived, and when Err says why
	// the frame cannot be shown.
	Lease *scheduler.Lease
	Err   error

	// serial is zero before the first frame has arrived.
	serial uint64
}

// State is a snapshot of a Player.
type State struct {
	// Index is that of the picture, and Target where the playhead is going.
	// They differ while a frame is being decoded.
	Index, Target int
	Playing       bool
	Rate          float64
	Reverse       bool
	Repeat        Repeat
	// EveryFrame slows play down rather than pass over a frame.
	EveryFrame bool
	// Range holds the in and out points.
	Range frame.Range

	// Achieved is the recorded frames passed in a second of play, or zero until measured.
	Achieved float64
	// Shown counts the pictures painted, Skipped the frames passed over
	// because the rate exceeds the screen's, and Dropped those that were due
	// but not ready.
	Shown, Skipped, Dropped int
	// Elapsed is the time spent playing.
	Elapsed time.Duration
}

// A Player is safe for concurrent use. Its methods return at once.
type Player struct {
	onChange func()
	poke     chan struct{}
	stopped  chan struct{}

	mu       sync.Mutex
	stream   *scheduler.Stream
	cursor   *scheduler.Cursor
	state    State
	picture  Picture
	offered  time.Time
	painted  uint64
	approach approach
	// run is the stretch of play in progress; it is idle while seeking.
	run      run
	meter    meter
	forecast []int
	changed  bool
	closed   bool
}

// New returns a player paused at the first frame. It calls onChange from its
// own goroutine after the picture or the state has changed.
func New(st *scheduler.Stream, onChange func()) *Player {
	p := &Player{onChange: onChange, poke: make(chan struct{}, 1), stopped: make(chan struct{})}
	p.state = State{Rate: DefaultRate, Range: st.Info().All()}
	p.stream, p.cursor = st, st.NewCursor(scheduler.Interactive)
	p.approach.direction = 1
	go p.loop()
	return p
}

// Close stops the player and releases its frame. It leaves the stream open.
func (p *Player) Close() {
	p.command(func() { p.halt(); p.closed = true })
	<-p.stopped
}

// State returns the state now.
func (p *Player) State() State {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.state
	s.Index, s.Target = p.picture.Index, p.approach.goal
	if p.run.rolling {
		s.Elapsed += max(0, time.Since(p.run.began))
		s.Dropped += max(0, p.run.overdue-1)
	}
	if s.Playing {
		s.Achieved = p.meter.frames
	}
	return s
}

// Picture returns the newest picture. The caller releases its Lease.
func (p *Player) Picture() Picture {
	p.mu.Lock()
	defer p.mu.Unlock()
	picture := p.picture
	if picture.Lease != nil {
		picture.Lease = picture.Lease.Retain()
	}
	return picture
}

// Painted tells the player that a picture has reached the screen. Steps and
// every-frame play wait for it.
func (p *Player) Painted(picture Picture) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if picture.serial <= p.painted {
		return
	}
	if p.run.rolling {
		p.state.Skipped += int(picture.serial - max(p.painted+1, min(picture.serial, p.run.firstSerial)))
	}
	p.painted = picture.serial
	p.state.Shown++
	p.wake()
}

func (p *Player) command(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	change()
	p.changed = true
	p.wake()
}

func (p *Player) wake() {
	select {
	case p.poke <- struct{}{}:
	default:
	}
}

// loop is the only user of the cursor. It sleeps without a timer when nothing
// is due.
func (p *Player) loop() {
	defer close(p.stopped)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for {
		p.mu.Lock()
		if p.closed {
			p.cursor.Close()
			p.picture.Lease.Release()
			p.picture.Lease = nil
			p.mu.Unlock()
			return
		}
		next := p.advance(time.Now())
		changed, ready := p.changed, p.cursor.Ready()
		p.changed = false
		p.mu.Unlock()

		if changed && p.onChange != nil {
			p.onChange()
		}
		alarm.Stop()
		if !next.IsZero() {
			alarm.Reset(time.Until(next))
		}
		select {
		case <-p.poke:
		case <-ready:
		case <-alarm.C:
		}
	}
}

// advance does what is due, and returns when to look again; the zero time
// means only after a command, a paint or a decode.
func (p *Player) advance(now time.Time) time.Time {
	if p.stream.Info().Frames == 0 {
		return time.Time{}
	}
	if !p.run.active {
		next, arrived := p.seek(now)
		if !arrived || !p.state.Playing {
			return next
		}
		p.beginRun(now)
	}
	next := p.play(now)
	if !p.run.active {
		next, _ = p.seek(now)
	}
	return next
}

// offer makes a frame the picture, if the cursor's answer was one.
func (p *Player) offer(index int, lease *scheduler.Lease, err error, now time.Time) bool {
	if err == scheduler.ErrNotReady || err == scheduler.ErrClosed {
		return false
	}
	p.picture.Lease.Release()
	p.picture = Picture{Stream: p.stream, Index: index, Lease: lease, Err: err, serial: p.picture.serial + 1}
	p.offered, p.changed = now, true
	return true
}

func (p *Player) shows(index int) bool {
	return p.picture.Stream == p.stream && p.picture.Index == index
}

// awaitPaint returns until when to wait for the picture to be painted, or the
// zero time if there is no need.
func (p *Player) awaitPaint(now time.Time) time.Time {
	if until := p.offered.Add(paintPatience); p.painted != p.picture.serial && now.Before(until) {
		return until
	}
	return time.Time{}
}
