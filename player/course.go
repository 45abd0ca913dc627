package player

import (
	"math"
	"sort"

	"example.org/jlx/frame"
)

// An ordinal counts the frames along a course, through every lap and bounce.
type ordinal int64

// A course is the way through a range: which frame comes at each ordinal, and
// how far along it lies. Distances are in frames of the mean interval, so they
// follow uneven time stamps.
type course struct {
	info    *frame.Info
	frames  frame.Range
	reverse bool
	repeat  Repeat
	// uneven says that distances come from the stamps.
	uneven bool
	// A leg is one pass through the range.
	legFrames ordinal
	legLength float64
	span      float64
}

func newCourse(info *frame.Info, r frame.Range, reverse bool, repeat Repeat) course {
	c := course{info: info, frames: r, reverse: reverse, repeat: repeat, uneven: info.Stamped && info.Rate > 0}
	last := r.Len() - 1
	c.span = c.offset(last)
	if c.span <= 0 {
		c.uneven, c.span = false, float64(last)
	}
	c.legFrames, c.legLength = ordinal(last+1), c.span+1
	if repeat == PingPong && last > 0 {
		// The frame at each turn is shown once.
		c.legFrames, c.legLength = ordinal(last), c.span
	}
	return c
}

// offset returns the distance of the range's k-th frame from its first.
func (c *course) offset(k int) float64 {
	if !c.uneven {
		return float64(k)
	}
	first, _ := c.info.Time(c.frames.First)
	t, _ := c.info.Time(c.frames.At(k))
	return (t - first).Seconds() * float64(c.info.Rate) / float64(max(c.frames.Step, 1))
}

// backwards reports the direction at o.
func (c *course) backwards(o ordinal) bool {
	return c.reverse != (c.repeat == PingPong && o/c.legFrames%2 == 1)
}

func (c *course) position(o ordinal) int {
	k := int(o % c.legFrames)
	if c.backwards(o) {
		return c.frames.Len() - 1 - k
	}
	return k
}

func (c *course) index(o ordinal) int { return c.frames.At(c.position(o)) }

// ordinalOf returns the place of a frame in the first leg, or that of the
// frame last passed if the range steps over it.
func (c *course) ordinalOf(index int) ordinal {
	if c.reverse {
		return ordinal((c.frames.Last - index) / max(c.frames.Step, 1))
	}
	return ordinal((index - c.frames.First) / max(c.frames.Step, 1))
}

func (c *course) ends(o ordinal) bool { return c.repeat == Once && o >= c.legFrames-1 }

// distance returns how far along the course the frame at o begins.
func (c *course) distance(o ordinal) float64 {
	within := c.offset(c.position(o))
	if c.backwards(o) {
		within = c.span - within
	}
	return float64(o/c.legFrames)*c.legLength + within
}

// at returns the frame that is current at a distance.
func (c *course) at(distance float64) ordinal {
	leg := ordinal(distance / c.legLength)
	if c.repeat == Once && leg > 0 {
		return c.legFrames - 1
	}
	if !c.uneven {
		return ordinal(math.Floor(distance))
	}
	first := leg * c.legFrames
	passed := sort.Search(int(c.legFrames), func(k int) bool { return c.distance(first+ordinal(k)) > distance })
	return first + ordinal(max(passed-1, 0))
}
