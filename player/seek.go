package player

import (
	"time"

	"example.org/jlx/scheduler"
)

const (
	// surroundings bounds the frames kept on each side of a paused playhead.
	surroundings = 1024
	// dragLead is how many moves ahead a drag is prefetched.
	dragLead = 16
	// drawingTime bounds how long other work waits for a picture to be painted.
	drawingTime = 50 * time.Millisecond
)

type gait int

const (
	jumping gait = iota
	walking
	dragging
)

// An approach is the playhead's way to a frame that a person chose.
type approach struct {
	// goal is the frame to end on, and next the one being fetched.
	goal, next int
	gait       gait
	// direction is that of the last move, and speed its length in a drag.
	direction, speed int
	// hinted says that the scheduler knows of this goal.
	hinted bool
	// leapt says that the goal lies beyond the last one's surroundings.
	leapt bool
}

func (a *approach) aim(index int, g gait) {
	a.speed = 0
	if index != a.goal {
		a.direction = sign(index - a.goal)
	}
	a.leapt = g == jumping && distance(index, a.goal) > surroundings
	a.goal, a.gait, a.hinted = index, g, false
}

func (a *approach) jump(index int) {
	a.aim(index, jumping)
	a.next = index
}

func (a *approach) walk(index int) {
	if a.gait == dragging {
		a.next = a.goal
	}
	a.aim(index, walking)
}

func (a *approach) drag(index int) {
	speed := index - a.goal
	a.aim(index, dragging)
	a.speed = speed
}

// seek moves the picture towards the goal, and reports whether it is there.
func (p *Player) seek(now time.Time) (next time.Time, arrived bool) {
	a := &p.approach
	if a.gait == dragging {
		p.followDrag(now)
	}
	for {
		if !p.shows(a.next) {
			if lease, err := p.cursor.Try(a.next); !p.offer(a.next, lease, err, now) {
				break
			}
		}
		arrived = a.next == a.goal
		if arrived {
			break
		}
		if a.gait != walking {
			a.next = a.goal
			continue
		}
		next = p.awaitPaint(now)
		if !next.IsZero() {
			break
		}
		a.next, a.hinted = a.next+sign(a.goal-a.next), false
	}
	if a.hinted || p.state.Playing {
		return next, arrived
	}
	if until := p.offered.Add(drawingTime); a.leapt && (!arrived || p.painted != p.picture.serial && now.Before(until)) {
		// Other work would take the cores just when the picture is to be drawn.
		p.forecast = append(p.forecast[:0], a.goal)
		p.cursor.Hint(scheduler.Hint{Frames: p.forecast, Drawing: true})
		if arrived {
			next = until
		}
		return next, arrived
	}
	p.hintSurroundings()
	return next, arrived
}

// followDrag shows the best frame that is ready. The decode under way is left
// to finish: cancelling it at each move would show nothing during a quick drag.
func (p *Player) followDrag(now time.Time) {
	a := &p.approach
	if p.shows(a.next) {
		a.next = a.goal
	}
	if lease, err := p.cursor.Peek(a.goal); err != scheduler.ErrNotReady {
		lease.Release()
		a.next = a.goal
		return
	}
	if lease, err := p.cursor.PeekNear(a.goal, p.picture.Index); err == nil {
		p.offer(lease.Index(), lease, nil, now)
	}
	if lease, err := p.cursor.Peek(a.next); err != scheduler.ErrNotReady {
		lease.Release()
		if distance(a.next, a.goal) >= distance(p.picture.Index, a.goal) {
			a.next = a.goal
		}
	}
}

// hintSurroundings asks for the frames on both sides of the playhead, after
// those that a drag is heading for.
func (p *Player) hintSurroundings() {
	a := &p.approach
	centre := a.goal
	if a.gait == walking {
		centre = a.next
	}
	frames := append(p.forecast[:0], centre)
	for k := 1; k <= dragLead && a.speed != 0; k++ {
		frames = append(frames, centre+k*a.speed)
	}
	for k := 1; k <= surroundings; k++ {
		frames = append(frames, centre+k*a.direction, centre-k*a.direction)
	}
	p.forecast, a.hinted = frames, true
	p.cursor.Hint(scheduler.Hint{Frames: frames})
}

func sign(n int) int { return max(-1, min(1, n)) }

func distance(a, b int) int { return max(a-b, b-a) }
