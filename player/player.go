// Package player owns the playhead: which frames are on screen, and when the
// next are due. It plays any number of streams on one clock, by a timer that
// adjusts itself to the decoding, and drops the frames that come too late.
//
// It draws nothing. Its user is told of each change, takes the pictures, and
// says when they have been painted.
package player

import (
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// Rates of play, in recorded frames a second.
const (
	MinRate     frame.Rate = 0.1
	DefaultRate frame.Rate = 30
	MaxRate     frame.Rate = 1e8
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

// State is a snapshot of a Player. Its frames are those of the leader.
type State struct {
	// Index is that of the picture, and Target where the playhead is going.
	// They differ while a frame is being decoded.
	Index, Target int
	Playing       bool
	Rate          frame.Rate
	Reverse       bool
	Repeat        Repeat
	// EveryFrame slows play down rather than pass over a frame.
	EveryFrame bool
	// Range holds the in and out points.
	Range frame.Range

	// Achieved is the recorded frames passed in a second of play, or zero until measured.
	Achieved frame.Rate
	// Shown counts the pictures painted, Skipped the frames passed over
	// because the rate exceeds the screen's, and Dropped those that were due
	// but not ready.
	Shown, Skipped, Dropped int
	// Elapsed is the time spent playing.
	Elapsed time.Duration
}

// A Player is safe for concurrent use. Its methods return at once, even if a
// recording's drive does not answer.
type Player struct {
	onChange func()
	poke     chan struct{}
	stopped  chan struct{}
	// newTimes says that time stamps have been read since the loop last looked.
	newTimes atomic.Bool

	mu      sync.Mutex
	streams []*stream
	state   State
	// moment is the newest, made at offered. It is current unless the streams
	// have changed since. Painted is the serial of the last one painted.
	moment  Moment
	offered time.Time
	current bool
	painted uint64

	seek seek
	// run is the stretch of play in progress; it is idle while seeking.
	run      run
	meter    meter
	forecast []int
	changed  bool
	closed   bool
}

// New returns a player paused at the first frame of a stream, the leader. It
// calls onChange, unless that is nil, from its own goroutine after the pictures
// or the state have changed.
func New(leader *scheduler.Stream, onChange func()) *Player {
	p := &Player{onChange: onChange, poke: make(chan struct{}, 1), stopped: make(chan struct{})}
	p.state = State{Rate: DefaultRate, Range: leader.Info().All()}
	p.streams = []*stream{p.openStream(leader)}
	p.seek.direction = 1
	go p.loop()
	return p
}

// Close stops the player and releases its frames. It leaves the streams open.
func (p *Player) Close() {
	p.command(func() {
		p.halt()
		p.closed = true
	})
	<-p.stopped
}

// State returns the state now.
func (p *Player) State() State {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.state
	s.Target = p.seek.target
	if p.run.rolling {
		s.Elapsed += max(0, time.Since(p.run.began))
		s.Dropped += max(0, p.run.overdue-1)
	}
	if s.Playing {
		s.Achieved = p.meter.rate
	}
	return s
}

func (p *Player) leader() *stream { return p.streams[0] }

func (p *Player) hint(h scheduler.Hint) {
	for _, s := range p.streams {
		s.expect(h)
	}
}

func (p *Player) command(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return
	}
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

func (p *Player) timesArrived() {
	p.newTimes.Store(true)
	p.wake()
}

// loop is the only user of the cursors. It sleeps without a timer when nothing
// is due.
func (p *Player) loop() {
	defer close(p.stopped)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for {
		p.mu.Lock()
		if p.closed {
			p.release()
			p.mu.Unlock()
			return
		}
		next := p.advance(time.Now())
		changed := p.changed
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
		case <-alarm.C:
		}
	}
}

func (p *Player) release() {
	for _, s := range p.streams {
		s.close()
	}
	p.moment.Release()
}

// advance does what is due, and returns when to look again; the zero time
// means only after a command, a paint, a decode or the reading of time stamps.
func (p *Player) advance(now time.Time) time.Time {
	if p.leader().info.Frames == 0 {
		return time.Time{}
	}
	if p.newTimes.Swap(false) {
		p.run.hinted = false
		p.seek.hinted = p.seek.hinted && len(p.streams) == 1
	}
	if !p.run.active {
		next, arrived := p.advanceSeek(now)
		if !arrived || !p.state.Playing {
			return next
		}
		if !p.beginRun(now) {
			return time.Time{}
		}
	}
	next := p.advanceRun(now)
	if !p.run.active {
		next, _ = p.advanceSeek(now)
	}
	return next
}
