package player

import (
	"time"

	"example.org/jlx/scheduler"
)

const (
	// surroundings bounds the frames kept on each side of a paused playhead. A
	// follower has fewer, since each takes a search of its times.
	surroundings, followerSurroundings = 1024, 64
	// videoSurroundings are fewer, since each side of the playhead costs whole groups.
	videoSurroundings = 128
	// dragLead is how many moves ahead a drag is prefetched.
	dragLead = 16
	// drawingTime bounds how long other work waits for a picture to be painted.
	drawingTime = 50 * time.Millisecond
)

// A seekMode says which frames are shown on the way to the target.
type seekMode int

const (
	// jumping shows none.
	jumping seekMode = iota
	// stepping shows every one.
	stepping
	// dragging shows those that happen to be ready.
	dragging
)

// A seek is the playhead's way to a frame that a person chose.
type seek struct {
	// target is the frame to end on, and next the one being fetched.
	target, next int
	mode         seekMode
	// direction is that of the last move, and speed its length in a drag.
	direction, speed int
	// hinted says that the scheduler knows of this target.
	hinted bool
	// far says that the target lies beyond the last one's surroundings.
	far bool
}

func (s *seek) aim(index int, mode seekMode) {
	if index != s.target {
		s.direction = sign(index - s.target)
	}
	s.far = mode == jumping && distance(index, s.target) > surroundings
	s.target, s.mode, s.speed, s.hinted = index, mode, 0, false
}

func (s *seek) jump(index int) {
	s.aim(index, jumping)
	s.next = index
}

func (s *seek) step(index int) {
	if s.mode == dragging {
		s.next = s.target
	}
	s.aim(index, stepping)
}

func (s *seek) drag(index int) {
	speed := index - s.target
	s.aim(index, dragging)
	s.speed = speed
}

// advanceSeek moves the picture towards the target, and reports whether it is there.
func (p *Player) advanceSeek(now time.Time) (next time.Time, arrived bool) {
	s := &p.seek
	if s.mode == dragging {
		p.followDrag(now)
	}
	next, arrived = p.fetchTowardsTarget(now)
	if s.hinted || p.state.Playing {
		return next, arrived
	}
	drawnBy := p.offered.Add(drawingTime)
	awaitsDrawing := !arrived || p.painted != p.moment.serial && now.Before(drawnBy)
	if !s.far || !awaitsDrawing {
		p.hintSurroundings()
		return next, arrived
	}
	// Other work would take the cores just when the picture is to be drawn.
	p.forecast = append(p.forecast[:0], s.target)
	p.hint(scheduler.Hint{Frames: p.forecast, Drawing: true})
	if arrived {
		next = drawnBy
	}
	return next, arrived
}

func (p *Player) fetchTowardsTarget(now time.Time) (next time.Time, arrived bool) {
	s := &p.seek
	for p.offer(s.next, (*scheduler.Cursor).Try, now) {
		if s.next == s.target {
			return time.Time{}, true
		}
		if s.mode != stepping {
			s.next = s.target
			continue
		}
		if until := p.awaitPaint(now); !until.IsZero() {
			return until, false
		}
		s.next += sign(s.target - s.next)
		s.hinted = false
	}
	return time.Time{}, false
}

// followDrag shows the best frame that is ready. The decode under way is left
// to finish: cancelling it at each move would show nothing during a quick drag.
func (p *Player) followDrag(now time.Time) {
	s := &p.seek
	if p.shows(s.next) {
		s.next = s.target
	}
	if p.isReady(s.target) {
		s.next = s.target
		return
	}
	if near, err := p.leader().cursor.PeekNear(s.target, p.state.Index); err == nil {
		p.offer(near.Index(), (*scheduler.Cursor).Peek, now)
		near.Release()
	}
	if p.isReady(s.next) && distance(s.next, s.target) >= distance(p.state.Index, s.target) {
		s.next = s.target
	}
	p.preferKeyFrame()
}

// preferKeyFrame has a drag through compressed video show the target's key frame
// first, if that brings the picture much nearer. Decoding goes on from there.
func (p *Player) preferKeyFrame() {
	const worthwhile = 8
	s, video := &p.seek, p.leader().source
	key := video.KeyFrame(s.target)
	nextKey := video.KeyFrame(s.next)
	soonDone := s.next != s.target && (nextKey == s.next || nextKey == key)
	if !soonDone && s.target-key > worthwhile && s.target-key < distance(p.state.Index, s.target) {
		s.next = key
	}
}

// hintSurroundings asks for the frames on both sides of the playhead, after
// those that a drag is heading for.
func (p *Player) hintSurroundings() {
	s := &p.seek
	centre := s.target
	if s.mode == stepping {
		centre = s.next
	}
	frames := append(p.forecast[:0], centre)
	for k := 1; k <= dragLead && s.speed != 0; k++ {
		frames = append(frames, centre+k*s.speed)
	}
	reach := surroundings
	if p.isGrouped(centre) {
		frames, reach = frames[:1], videoSurroundings
	}
	nearest := len(frames) + 2*followerSurroundings
	for k := 1; k <= reach; k++ {
		frames = append(frames, centre+k*s.direction, centre-k*s.direction)
	}
	p.forecast, s.hinted = frames, true
	p.leader().expect(scheduler.Hint{Frames: frames})
	for _, follower := range p.streams[1:] {
		follower.expect(scheduler.Hint{Frames: frames[:nearest]})
	}
}

func sign(n int) int { return max(-1, min(1, n)) }

func distance(a, b int) int { return max(a-b, b-a) }
