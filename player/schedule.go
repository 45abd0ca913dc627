package player

import (
	"math"
	"slices"
	"time"

	"example.org/jlx/internal/base/timetable"
)

const (
	// lookAhead is the number of coming pictures that the scheduler is told of.
	lookAhead = 96
	// rounding keeps a frame that is due exactly on a tick from slipping past it.
	rounding = 1e-6
)

// A slot is a picture to be shown: the frame that is current at a tick of the
// screen, if it differs from the one before. Both counts start with the run.
type slot struct {
	number, tick int64
	frame        ordinal
}

// A schedule says which frame of a course is shown at which tick. It is planned
// as far as it is asked for.
type schedule struct {
	course course
	times  *timetable.View
	// everyFrame gives each frame a slot, with no tick.
	everyFrame bool
	// origin is the distance along the course at tick 0, and stride that of one tick.
	origin, stride float64

	shown slot
	// slots follow the one shown. The time of the first overdue has come.
	slots   []slot
	overdue int
	// hinted says that the scheduler knows of the slots as they are.
	hinted bool
}

// newSchedule starts at the picture, and reuses the memory of slots. It is not
// known while the times that it depends on are being read.
func newSchedule(leader *stream, state State, slots []slot) (s schedule, known bool) {
	c := newCourse(leader.info, state.Range, state.Reverse, state.Repeat)
	first := c.ordinalOf(state.Index)
	s = schedule{
		course: c, times: leader.times, everyFrame: state.EveryFrame,
		origin: c.distance(first), stride: float64(state.Rate) / float64(time.Second/screenTick),
		shown: slot{frame: first}, slots: slots[:0],
	}
	return s, !leader.times.Missed()
}

func (s *schedule) last() slot {
	if len(s.slots) == 0 {
		return s.shown
	}
	return s.slots[len(s.slots)-1]
}

// index returns the frame of slot k.
func (s *schedule) index(k int) int { return s.course.index(s.slots[k].frame) }

// lap returns the number of pictures in one pass through the range.
func (s *schedule) lap() int {
	if s.everyFrame {
		return s.course.frames.Len()
	}
	return int(float64(s.course.frames.Len()) / max(1, s.stride))
}

// isComplete reports whether the course ends with the slots planned.
func (s *schedule) isComplete() bool { return s.course.ends(s.last().frame) }

// plan makes sure that slot k exists, unless the course ends before it or its
// times are being read.
func (s *schedule) plan(k int) bool {
	for len(s.slots) <= k {
		if s.isComplete() {
			return false
		}
		next := s.after(s.last())
		if s.times.Missed() {
			return false
		}
		s.slots = append(s.slots, next)
	}
	return true
}

// after returns the first tick at which another frame is current, and that frame.
func (s *schedule) after(last slot) slot {
	next := slot{number: last.number + 1, frame: last.frame + 1}
	if s.everyFrame {
		return next
	}
	ticks := (s.course.distance(next.frame) - s.origin) / s.stride
	next.tick = max(last.tick+1, int64(math.Ceil(ticks-rounding)))
	reached := s.origin + (float64(next.tick)+rounding)*s.stride
	next.frame = max(next.frame, s.course.at(reached))
	return next
}

// consume removes the first n slots, and returns how many frames that passes.
func (s *schedule) consume(n int) (frames ordinal) {
	last := s.slots[n-1]
	frames = last.frame - s.shown.frame
	s.shown, s.slots = last, slices.Delete(s.slots, 0, n)
	s.overdue, s.hinted = max(0, s.overdue-n), false
	return frames
}
