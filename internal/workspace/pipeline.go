package workspace

import (
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

// A Drawing is a client's pixels for the pictures of one moment. They are drawn
// before the moment is shown, so that its numbers wait for its pixels and the main
// goroutine waits for neither. One goroutine has a Drawing at a time.
type Drawing interface {
	// Draw is called off the main goroutine, with the leader's picture first. It
	// may read the frames until it returns.
	Draw(pictures []Content, playing bool)
}

// A Content names a picture's samples, as the address of a pooled frame does not.
// Equal ones have equal samples.
type Content struct {
	// Frame is nil if it cannot be read.
	Frame  *frame.Frame
	stream *scheduler.Stream
	index  int
}

func contentOf(p player.Picture) Content {
	c := Content{stream: p.Stream, index: p.Index}
	if p.Lease != nil {
		c.Frame = p.Lease.Frame()
	}
	return c
}

// A buffer is a moment's frames and their drawing, which is nil if the client has none.
type buffer struct {
	moment   player.Moment
	contents []Content
	drawing  Drawing
}

// A pipeline draws the player's moments on a goroutine of its own. Of its three
// buffers one is shown, one may be ready, and one is free to draw in.
type pipeline struct {
	wake, quit, done chan struct{}
	// shown belongs to the main goroutine.
	shown *buffer

	mu sync.Mutex
	// state is the player's, as it was when the last moment was drawn or later.
	state player.State
	ready *buffer
	free  []*buffer
	// held says that a change waits for ready to be shown.
	held bool
}

func newPipeline(newDrawing func() Drawing) *pipeline {
	var buffers [3]buffer
	for i := range buffers {
		if newDrawing != nil {
			buffers[i].drawing = newDrawing()
		}
	}
	return &pipeline{
		wake: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
		shown: &buffers[0], free: []*buffer{&buffers[1], &buffers[2]},
	}
}

// request says that the player has changed. Any goroutine may call it.
func (p *pipeline) request() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// start has changed called whenever there is something new to show.
func (p *pipeline) start(source *player.Player, changed func()) {
	p.state = source.State()
	go p.run(source, changed)
}

// stop waits for the drawing that is under way, and releases all frames.
func (p *pipeline) stop() {
	close(p.quit)
	<-p.done
	p.release(p.ready)
	p.release(p.shown)
}

func (p *pipeline) run(source *player.Player, changed func()) {
	defer close(p.done)
	var last player.Moment
	defer last.Release()
	wasPlaying := false
	for {
		select {
		case <-p.wake:
		case <-p.quit:
			return
		}
		state := source.State()
		if state.Playing && p.hold() {
			continue
		}
		var next *buffer
		// A picture that stays is drawn with more care.
		if source.Take(&last) || state.Playing != wasPlaying {
			next = p.acquire()
			next.draw(source, state.Playing)
		}
		wasPlaying = state.Playing
		p.publish(state, next)
		changed()
	}
}

// hold reports whether a moment is still waiting to be shown. A screen that is
// slower than play must not lose its cores to pictures that it will never paint.
func (p *pipeline) hold() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.held = p.ready != nil
	return p.held
}

func (b *buffer) draw(source *player.Player, playing bool) {
	source.Take(&b.moment)
	b.contents = b.contents[:0]
	for _, picture := range b.moment.Pictures {
		b.contents = append(b.contents, contentOf(picture))
	}
	if b.drawing != nil {
		b.drawing.Draw(b.contents, playing)
	}
}

// acquire prefers the buffer released last, so that the third seldom needs memory.
func (p *pipeline) acquire() *buffer {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.free) - 1
	b := p.free[last]
	p.free = p.free[:last]
	return b
}

// publish replaces the moment that is ready, unless next is nil.
func (p *pipeline) publish(state player.State, next *buffer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state = state
	if next != nil {
		p.release(p.ready)
		p.ready = next
	}
}

// advance shows the moment that is ready, if its pictures suit, and else drops it.
func (p *pipeline) advance(suit func([]player.Picture) bool) player.State {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ready != nil && suit(p.ready.moment.Pictures) {
		p.shown, p.ready = p.ready, p.shown
	}
	p.release(p.ready)
	p.ready = nil
	if p.held {
		p.held = false
		p.request()
	}
	return p.state
}

// release takes nil too.
func (p *pipeline) release(b *buffer) {
	if b != nil {
		b.moment.Release()
		p.free = append(p.free, b)
	}
}
