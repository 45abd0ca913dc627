package player

import (
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/timetable"
	"example.org/jlx/scheduler"
)

// A Follower is a stream that is shown along with the leader. For each frame of
// the leader it shows its own that is nearest in time or, if either has no
// times, the one with the same number.
type Follower struct {
	Stream *scheduler.Stream
	// Offset is added to a time of the leader to give the follower's.
	Offset frame.Time
	// Shift takes the place of Offset when frames are paired by number.
	Shift frame.Number
}

// A stream is one of those that the player shows. The first is the leader, whose
// indices are the playhead's.
type stream struct {
	source *scheduler.Stream
	cursor *scheduler.Cursor
	// info has times as its timeline, so that nothing under the player's lock reads a file.
	info  *frame.Info
	times *timetable.View

	// leader is nil in the leader itself.
	leader  *stream
	pairing pairing.Pairing

	// fetched is kept while the other streams' frames are awaited, and after.
	fetched Picture
	hint    []int
	closed  chan struct{}
}

func (p *Player) openStream(source *scheduler.Stream) *stream {
	s := &stream{source: source, cursor: source.NewCursor(scheduler.Interactive), closed: make(chan struct{})}
	s.times = timetable.Of(source.Info()).View(p.timesArrived)
	s.info = s.times.Describe(source.Info())
	go func() {
		for {
			select {
			case <-s.cursor.Ready():
				p.wake()
			case <-s.closed:
				return
			}
		}
	}()
	return s
}

func (s *stream) close() {
	close(s.closed)
	s.cursor.Close()
	s.fetched.Lease.Release()
}

// locate returns the stream's frame for one of the leader. It is not known while
// the times that it depends on are being read.
func (s *stream) locate(leaderIndex int) (index int, covered, known bool) {
	if s.leader == nil {
		return leaderIndex, true, true
	}
	index, covered = s.pairing.Index(leaderIndex)
	missedOwn, missedLeader := s.times.Missed(), s.leader.times.Missed()
	return index, covered, !missedOwn && !missedLeader
}

// A request is [scheduler.Cursor.Try], or [scheduler.Cursor.Peek] for a frame that was hinted.
type request func(*scheduler.Cursor, int) (*scheduler.Lease, error)

// fetch reports whether fetched is now the picture for a frame of the leader,
// with its number and time in memory.
func (s *stream) fetch(leaderIndex int, ask request) bool {
	index, covered, known := s.locate(leaderIndex)
	if !known {
		return false
	}
	stamped := s.times.Has(index)
	if s.fetched.Lease == nil || s.fetched.Index != index {
		lease, err := ask(s.cursor, index)
		if err == scheduler.ErrNotReady || err == scheduler.ErrClosed {
			return false
		}
		s.fetched.Lease.Release()
		s.fetched = Picture{Stream: s.source, Index: index, Lease: lease, Err: err}
	}
	s.fetched.Outside = !covered
	return stamped
}

// isReady reports whether fetch would succeed without starting any work.
func (s *stream) isReady(leaderIndex int) bool {
	index, _, known := s.locate(leaderIndex)
	if !known {
		return false
	}
	lease, err := s.cursor.Peek(index)
	lease.Release()
	return s.times.Has(index) && err != scheduler.ErrNotReady
}

// expect hints at the stream's frames for some of the leader.
func (s *stream) expect(h scheduler.Hint) {
	if s.leader != nil {
		s.hint = s.hint[:0]
		for _, leaderIndex := range h.Frames {
			if leaderIndex < 0 || leaderIndex >= s.leader.info.Frames {
				continue
			}
			index, _, known := s.locate(leaderIndex)
			if last := len(s.hint) - 1; known && (last < 0 || s.hint[last] != index) {
				s.hint = append(s.hint, index)
			}
		}
		h.Frames = s.hint
	}
	s.cursor.Hint(h)
	// The time stamp asked for last is read first.
	for _, index := range slices.Backward(h.Frames[:min(len(h.Frames), lookAhead)]) {
		if index >= 0 && index < s.info.Frames {
			s.times.Has(index)
		}
	}
}
