package scheduler

import "example.org/jlx/frame"

// A Lease keeps a pooled frame alive and read-only until it is released.
//
// It is also the cache's entry for that frame, so that handing one out
// allocates nothing.
type Lease struct {
	stream *Stream
	index  int
	frame  frame.Frame
	err    error

	// maker is the worker that computes the frame, nil once it is done.
	maker *worker
	// lasting says that the frame was made for a cursor that may come back to it.
	lasting bool
	// pins counts the leases and the running stages that use the frame.
	pins int
	// list holds the entry while it is done and not forgotten.
	list         *entryList
	newer, older *Lease
}

// Frame returns the frame, which must be neither changed nor used after Release.
func (l *Lease) Frame() *frame.Frame { return &l.frame }

// Index returns the frame's index in its stream.
func (l *Lease) Index() int { return l.index }

// Retain takes one more hold on the frame, which needs its own Release.
func (l *Lease) Retain() *Lease {
	s := l.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	l.pins++
	s.leases++
	return l
}

// Release gives the frame back. A nil Lease may be released.
func (l *Lease) Release() {
	if l == nil {
		return
	}
	s := l.stream.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if l.pins == 0 {
		panic("scheduler: a lease was released twice")
	}
	s.leases--
	s.cache.unpin(l)
	if s.starved {
		s.dispatch()
	}
}

func (l *Lease) done() bool { return l.maker == nil }

func (l *Lease) key() frameKey { return l.stream.key(l.index) }

// A frameKey names one frame of one stream.
type frameKey struct {
	stream streamID
	index  uint32
}

func (st *Stream) key(index int) frameKey { return frameKey{st.id, uint32(index)} }
