package workspace

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/workspace/arrangement"
)

// lockOn returns r's lock on the clock of another recording of its arrangement, with each one's time zero.
func (r *Recording) lockOn(leader *Recording) Lock {
	if r == leader {
		return Lock{}
	}
	return r.camera.wholeLock().Minus(leader.camera.wholeLock())
}

// zeroShift is the time that its time zero has on its own clock.
func (c *Camera) zeroShift() Lock {
	if c.Recording == nil {
		return Lock{}
	}
	return Lock{Offset: c.Recording.streams.shift}
}

func (c *Camera) hasZero() bool { return c.Recording != nil && c.Recording.streams.Zero != nil }

// wholeLock allows for time zero. Aligned cameras go by their own clocks, whatever their zeros.
// Until then, all zeros are one moment, and a camera without one goes by the first that has one.
func (c *Camera) wholeLock() Lock {
	first := slices.IndexFunc(c.in.Cameras, (*Camera).hasZero)
	switch {
	case c.in.aligned:
		return c.Lock.Minus(c.zeroShift())
	case first < 0 || c.hasZero():
		return c.Lock
	}
	return c.Lock.Plus(c.in.Cameras[first].zeroShift())
}

// ownLock is the one in force between its own clock and the first camera's.
func (c *Camera) ownLock() Lock {
	first := c.in.Cameras[0]
	return c.wholeLock().Plus(c.zeroShift()).Minus(first.wholeLock().Plus(first.zeroShift()))
}

// fixLocks comes before the user sets an offset. It moves no camera.
func (a *Arrangement) fixLocks() {
	var locks []Lock
	for _, c := range a.Cameras {
		locks = append(locks, c.ownLock())
	}
	for i, c := range a.Cameras {
		c.Lock = locks[i]
	}
	a.aligned = true
}

// timeOfMark is on the recording's own clock, or 0 without a rate. Info is one of the streams'.
func (s *Streams) timeOfMark(info *frame.Info, mark *arrangement.Mark) frame.Time {
	index, _ := info.Index(mark.Frame)
	t, timed := info.Time(min(index, info.Frames-1))
	if !timed {
		return 0
	}
	return t + s.shift
}

// readMark may wait for the drive, so that followMark need not. It takes nil too.
func (s *Streams) readMark(mark *arrangement.Mark) {
	if mark != nil {
		s.timeOfMark(s.Recorded.Info(), mark)
	}
}

// mark returns nil unless the recording was aligned by a frame.
func (r *Recording) mark() *arrangement.Mark {
	if r.camera == nil {
		return nil
	}
	return r.camera.Mark
}

// followMark keeps the marked frame at its moment under another rate, and reports whether that moved the lock.
func (c *Camera) followMark() bool {
	if c.Mark == nil || c.Recording == nil {
		return false
	}
	s := c.Recording.streams
	now := s.timeOfMark(s.info, c.Mark)
	if _, isThere := s.info.Index(c.Mark.Frame); !isThere || now == c.Mark.Time || now == 0 && s.times != nil && s.times.Missed() {
		return false
	}
	c.Lock.Offset += now - c.Mark.Time
	c.Mark = &arrangement.Mark{Frame: c.Mark.Frame, Time: now}
	c.in.countFromFirst()
	return true
}

// followClock comes when a camera has new streams, before the player gets them.
func (w *Workspace) followClock(r *Recording, old *Streams) {
	c := r.camera
	if old.Rate != r.streams.Rate && w.hold.active {
		w.endHold()
	}
	if c.followMark() {
		w.saveArrangementSoon()
	}
	anotherHasZero := slices.ContainsFunc(without(c.in.Cameras, c), (*Camera).hasZero)
	if !c.in.aligned && old.shift != r.streams.shift && c.hasZero() && anotherHasZero {
		w.Notify("The cameras are now aligned by their time zeros.")
	}
}

// A retimed is a follower's Info on the leader's clock, and what that was made for.
type retimed struct {
	info    *frame.Info
	pairing pairing.Pairing
}

// ShownOnLeadersClock is the Info of its picture on screen, with the times that the leader gives
// to those moments. So one instant reads as one time in all cameras.
func (r *Recording) ShownOnLeadersClock() *frame.Info {
	if r.IsLeader() {
		return r.Shown.Info
	}
	cached, p := &r.camera.retimed, r.lockOn(r.w.Leader).Pair(r.w.Leader.Info(), r.Shown.Info)
	if p != cached.pairing {
		*cached = retimed{p.OnFirstClock(), p}
	}
	return cached.info
}
