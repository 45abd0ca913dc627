package player

import (
	"slices"
	"time"

	"example.org/jlx/scheduler"
)

// A Picture is one stream's frame.
type Picture struct {
	Stream *scheduler.Stream
	Index  int
	// Lease is nil when Err says why the frame cannot be shown.
	Lease *scheduler.Lease
	Err   error
	// Outside says that a follower was not recording at this moment. The frame is
	// then its nearer end.
	Outside bool
}

// A Moment is the pictures that belong on screen together. Its zero value is empty.
type Moment struct {
	// Pictures has the leader's, then the followers' in order. It is empty until
	// the first frames have arrived.
	Pictures []Picture

	// serial counts the player's moments from 1.
	serial uint64
}

// Release gives the frames back, and leaves m empty.
func (m *Moment) Release() {
	for _, picture := range m.Pictures {
		picture.Lease.Release()
	}
	clear(m.Pictures)
	m.Pictures, m.serial = m.Pictures[:0], 0
}

func (m *Moment) add(picture Picture) {
	if picture.Lease != nil {
		picture.Lease = picture.Lease.Retain()
	}
	m.Pictures = append(m.Pictures, picture)
}

// Take puts the newest pictures in m, and releases those that it held. It
// reports whether they are others than before. Release m after its last use.
func (p *Player) Take(m *Moment) (changed bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if m.serial == p.moment.serial {
		return false
	}
	m.Release()
	for _, picture := range p.moment.Pictures {
		m.add(picture)
	}
	m.serial = p.moment.serial
	return true
}

// Painted tells the player that a moment has reached the screen. Steps and
// every-frame play wait for it.
func (p *Player) Painted(m *Moment) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if m.serial <= p.painted {
		return
	}
	if p.run.rolling {
		p.state.Skipped += int(m.serial - max(p.painted+1, min(m.serial, p.run.firstSerial)))
	}
	p.painted = m.serial
	p.state.Shown++
	p.wake()
}

// offer makes a frame of the leader the newest moment, and reports false if a
// stream's picture for it is not ready. So the streams never part.
func (p *Player) offer(index int, ask request, now time.Time) bool {
	if p.shows(index) {
		return true
	}
	whole := true
	for _, s := range p.streams {
		// Each stream is asked, so that they are all decoded at once.
		fetched := s.fetch(index, ask)
		whole = whole && fetched
	}
	if !whole {
		return false
	}
	serial := p.moment.serial + 1
	p.moment.Release()
	for _, s := range p.streams {
		p.moment.add(s.fetched)
	}
	p.moment.serial, p.state.Index = serial, index
	p.offered, p.current, p.changed = now, true, true
	return true
}

func (p *Player) shows(index int) bool { return p.current && p.state.Index == index }

func (p *Player) isReady(index int) bool {
	return !slices.ContainsFunc(p.streams, func(s *stream) bool { return !s.isReady(index) })
}

// awaitPaint returns until when to wait for the moment to be painted, or the
// zero time if there is no need.
func (p *Player) awaitPaint(now time.Time) time.Time {
	if until := p.offered.Add(paintPatience); p.painted != p.moment.serial && now.Before(until) {
		return until
	}
	return time.Time{}
}
