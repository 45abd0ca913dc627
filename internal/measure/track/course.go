package track

import (
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A waypoint is where a feature was seen, at a time since tracking began.
type waypoint struct {
	time float64
	pose
	state
}

// A state is how well a feature was seen.
type state struct {
	misfit float64
	// strength is its contrast, or a silhouette's area, on a scale of its look's own.
	strength float64
	changed  bool
}

// admits reports whether s, as a feature's usual state, leaves nothing to suspect in another.
func (s state) admits(other state) bool {
	if other.changed || s.changed {
		return s.changed && other.misfit <= 2.5*s.misfit+0.2
	}
	return other.misfit <= 2.5*s.misfit+0.04 && other.strength > (0.8-s.misfit)*s.strength
}

// A course is a feature's latest waypoints, oldest first.
type course []waypoint

const maxWaypoints = 128

func (c course) last() waypoint { return c[len(c)-1] }

func (c course) with(w waypoint) course {
	if len(c) == maxWaypoints {
		c = append(c[:0], c[maxWaypoints/2:]...)
	}
	return append(c, w)
}

// usual returns the median state. The first waypoint matches itself, and so counts only if it is alone.
func (c course) usual() state {
	c = c[min(1, len(c)-1):]
	var misfits, strengths [maxWaypoints]float64
	var changed int
	for i, w := range c {
		misfits[i], strengths[i] = w.misfit, w.strength
		if w.changed {
			changed++
		}
	}
	slices.Sort(misfits[:len(c)])
	slices.Sort(strengths[:len(c)])
	return state{misfits[(len(c)-1)/2], strengths[len(c)/2], 2*changed > len(c)}
}

// A heading carries a feature on from its last waypoint.
type heading struct {
	waypoint
	velocity, acceleration marks.Point
	spin                   float64
}

func (h heading) poseAt(time float64) pose {
	t := time - h.time
	return h.movedTo(h.at.Add(h.velocity.Scale(t)).Add(h.acceleration.Scale(t * t / 2))).turnedBy(h.spin * t)
}

func (h heading) velocityAt(time float64) marks.Point {
	return h.velocity.Add(h.acceleration.Scale(time - h.time))
}

// heading is that of the longest stretch, of at most span steps, that a line or a parabola describes.
func (c course) heading(span int) heading {
	const tolerance = 0.7
	last := len(c) - 1
	for span = min(span, last); span > 2; span /= 2 {
		for _, h := range []heading{line(c[last-span], c[last]), parabola(c[last-span], c[last-span/2], c[last])} {
			fits := true
			for i := last - span; i < last && fits; i += max(1, span/8) {
				fits = distance(h.poseAt(c[i].time).at, c[i].at) < tolerance
			}
			if fits {
				return h
			}
		}
	}
	return line(c[max(0, last-1)], c[last])
}

func line(from, to waypoint) heading {
	t := to.time - from.time
	if t <= 0 {
		return heading{waypoint: to}
	}
	return heading{waypoint: to, velocity: to.at.Sub(from.at).Scale(1 / t), spin: (to.turn - from.turn) / t}
}

func parabola(from, through, to waypoint) heading {
	h := line(through, to)
	if from.time < through.time && through.time < to.time {
		h.acceleration = h.velocity.Sub(line(from, through).velocity).Scale(2 / (to.time - from.time))
		h.velocity = h.velocity.Add(h.acceleration.Scale((to.time - through.time) / 2))
	}
	return h
}
