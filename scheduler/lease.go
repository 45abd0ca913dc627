package scheduler

import "example.org/jlx/frame"

// A Lease keeps a pooled frame alive and read-only until it is released.
type Lease struct {
	scheduler *Scheduler
	entry     *entry
	index     int
	released  bool
	// origin is the lease that a cursor gave, from which this one was retained, or
	// itself. Its holds counts the pins of all that share it.
	origin *Lease
	holds  int
}

// leasesAtOnce are allocated together. None is ever reused, since a second Release
// could then not be told from the next holder's first.
const leasesAtOnce = 256

func (s *Scheduler) newLease(e *entry, origin *Lease) *Lease {
	if len(s.freshLeases) == 0 {
		s.freshLeases = make([]Lease, leasesAtOnce)
	}
	l := &s.freshLeases[0]
	s.freshLeases = s.freshLeases[1:]
	if origin == nil {
		origin = l
	}
	*l = Lease{scheduler: s, entry: e, index: e.index, origin: origin}
	origin.holds++
	e.pins++
	s.leases++
	return l
}

// Frame returns the frame, which must be neither changed nor used after Release.
func (l *Lease) Frame() *frame.Frame { return &l.entry.frame }

// Index returns the frame's index in its stream.
func (l *Lease) Index() int { return l.index }

// Retain takes one more hold on the frame, which needs its own Release: that of
// the lease returned, or a further one of l.
func (l *Lease) Retain() *Lease {
	s := l.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if l.origin.holds == 0 {
		panic("scheduler: a lease was retained after its release")
	}
	return s.newLease(l.entry, l.origin)
}

// Release gives the frame back. Releasing a lease again, or a nil one, never
// changes the frame of another holder.
func (l *Lease) Release() {
	if l == nil {
		return
	}
	s := l.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if l.origin.holds == 0 {
		return
	}
	if l.released {
		// This ends a retained hold, or is a mistake while that hold is still in use.
		l.entry.escaped = true
	}
	l.released = true
	l.origin.holds--
	s.leases--
	s.cache.unpin(l.entry)
	if s.starved {
		s.dispatch()
	}
}
