package track

import (
	"cmp"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// The distances searched, in pixels from where a feature is expected.
const (
	nearSearch = 8
	// wideSearch is the least that is searched before a feature counts as lost.
	wideSearch = 48
	// farSearch is the most, and what is searched while its speed is unknown.
	farSearch = 256
)

// A lost feature is awaited for so many frames at most. Beyond minCoast it is given up
// once it should have gone maxHidden times its own size.
const (
	minCoast  = 30
	maxCoast  = 2000
	maxHidden = 12
)

// A step leads from one frame to the next.
type step struct {
	first, before, now *frame.Frame
	number             frame.Number
	// time is that of now since tracking began, and interval that since before.
	time, interval float64
}

// A follower finds one feature in frame after frame.
type follower struct {
	look look
	// size is the feature's, and search the distance that was asked for, or 0.
	size, search float64
	// offset leads from the look's centre to the point that is reported, in heights of a pixel.
	offset marks.Point
	// firstStride stands in for the velocity until there is a course.
	firstStride marks.Point
	course      course
	last        match
	// fixes and lost are in the order of tracking.
	fixes []marks.Fix
	lost  []frame.Number
	usual state
	// missed counts the frames since the last fix.
	missed int
	// jolt and rough are the greatest surprise, in pixels, and the greatest misfit of late.
	jolt, rough float64
	// left says that the latest loss came as it went over the border of the picture.
	left  bool
	ended bool
}

func (w *follower) seen() bool { return w.missed == 0 }

func (w *follower) keep(m match, number frame.Number, time float64) {
	fix := marks.Fix{Spot: marks.Spot{Frame: number, Point: m.at.Add(w.offset.Stretch(1 / m.aspect))}, Quality: max(0, m.quality), HasAngle: m.hasAngle}
	if m.hasAngle {
		fix.Point, fix.Degrees = m.place(w.offset), m.radians*180/math.Pi
	}
	w.last, w.missed = m, 0
	w.fixes, w.course = append(w.fixes, fix), w.course.with(waypoint{time, m.pose, m.state()})
	if n := len(w.fixes); n < 8 || n%8 == 0 {
		w.usual = w.course.usual()
	}
}

func (w *follower) advance(b *workbench, s step, hint *marks.Point) {
	var m match
	if w.seen() {
		expected := w.course.heading(4).poseAt(s.time)
		if len(w.course) == 1 {
			expected.at = expected.at.Add(w.firstStride)
		}
		m = w.follow(b, s, expected, hint)
		if m.grade > unlike && len(w.course) > 1 {
			const fading = 0.9
			w.jolt, w.rough = max(fading*w.jolt, min(w.size/2, distance(m.at, expected.at))), max(fading*w.rough, m.misfit())
		}
	} else {
		m = w.await(b, s)
	}
	// Any texture is full of faint spots, so one of those is only known by staying close.
	if _, isSpot := w.look.(*spot); isSpot && m.misfit() > 0.8 && distance(m.at, w.last.at) > w.size/3 {
		m = match{}
	}
	stuck := m.grade > unlike && w.isScenery(b, s, m)
	if m.grade > unlike && !stuck {
		w.keep(w.look.learn(b, s.now, m), s.number, s.time)
		return
	}
	if w.seen() {
		w.left = !luma.Inside(s.now.Layout, w.aheadOf(s))
		w.retract(func(p waypoint) bool {
			// Fainter at the border, as in a vignette, is no sign of an obstacle.
			if w.left {
				p.state.strength = max(p.state.strength, w.usual.strength)
			}
			return !w.usual.admits(p.state) || stuck && p.changed && distance(p.at, m.at) < w.size
		})
	}
	w.lost = append(w.lost, s.number)
	w.missed++
}

// aheadOf returns the front of the feature, where it is expected in a step.
func (w *follower) aheadOf(s step) marks.Point {
	at := w.course.heading(4).poseAt(s.time).at
	stride := at.Sub(w.last.at)
	return at.Add(stride.Scale(w.size / 2 / max(0.2, stride.Length())))
}

// isScenery reports whether a changed look has come to rest on something that was there all along.
func (w *follower) isScenery(b *workbench, s step, m match) bool {
	return m.changed && distance(m.at, w.fixes[0].Point) > w.size && m.template.compare(b, s.first, m.pose).misfit() < min(0.25, 2*m.misfit()+0.05)
}

// retract takes back the suspect fixes that led up to a loss: the feature was already partly hidden.
func (w *follower) retract(suspect func(waypoint) bool) {
	n := 0
	for n < len(w.course)-2 && suspect(w.course[len(w.course)-1-n]) {
		n++
	}
	for _, fix := range w.fixes[len(w.fixes)-n:] {
		w.lost = append(w.lost, fix.Frame)
	}
	w.fixes, w.course, w.missed = w.fixes[:len(w.fixes)-n], w.course[:len(w.course)-n], n
	w.usual = w.course.usual()
	w.look.revert(w.usual)
}

// follow finds a feature that was seen in the frame before.
func (w *follower) follow(b *workbench, s step, expected pose, hint *marks.Point) match {
	if hint != nil {
		expected.at = *hint
	}
	best := w.fit(b, s.now, expected)
	if best.grade == sure || best.grade == likely && (best.covered || hint != nil && (len(w.course) > 1 || distance(*hint, w.last.at) < 2)) {
		return best
	}
	if l, ok := w.look.(adaptive); ok && len(w.course) > 1 && l.refresh(b, s.before, w.last) {
		best = w.fit(b, s.now, expected)
	}
	travel, starting := distance(expected.at, w.last.at), len(w.course) == 1
	// A rebound lies twice the travel from where the feature is expected.
	limit := min(farSearch, min(wideSearch, 3*w.size)+2.5*travel)
	if starting {
		limit = farSearch
	}
	if w.search > 0 {
		limit = w.search
	}
	if hint != nil {
		limit = nearSearch
	}
	settled := func(radius float64) bool {
		return best.grade == sure || best.grade == likely && (radius > nearSearch+travel || hint != nil) && best.misfit() < w.rough+0.3
	}
	for radius := float64(nearSearch); !settled(radius) && radius < 3*limit; radius *= 3 {
		best = w.choose(b, s, expected.at, best, w.candidates(b, s.now, expected, min(radius, limit)))
	}
	// Its spin may be unknown, or have changed in a blow.
	pitch := min(25, 900/w.size)
	for degrees := pitch; degrees <= 3*pitch && w.last.hasAngle && !w.last.changed && w.rough < 0.1 && !settled(farSearch); degrees += pitch {
		var found []match
		for _, way := range []float64{1, -1} {
			turned := expected.turnedBy(way * degrees * math.Pi / 180)
			turned.freedom = max(turned.freedom, turns)
			found = append(found, w.candidates(b, s.now, turned, limit)...)
		}
		best = w.choose(b, s, expected.at, best, slices.DeleteFunc(found, func(m match) bool { return m.misfit() > w.last.misfit()+0.3 }))
	}
	return best
}

// choose returns the most probable of some matches and the best so far. The further one is from
// where the feature is expected, the better it must be.
func (w *follower) choose(b *workbench, s step, expected marks.Point, best match, found []match) match {
	usual, weight := 3+w.size/4+distance(expected, w.last.at)+w.jolt, 1.0
	if len(w.course) == 1 {
		weight = 0.25
	}
	cost := func(m match) float64 {
		surprise := min(distance(m.at, expected), distance(m.at, w.last.at)+usual/2) / usual
		return math.Log(m.misfit()+0.03) + weight*math.Log1p(surprise*surprise)
	}
	slices.SortFunc(found, func(m, n match) int { return cmp.Compare(cost(m), cost(n)) })
	crowded := false
	for _, m := range found {
		if best.grade > unlike && cost(m) > cost(best)-0.1 {
			break
		}
		surprise := distance(m.at, expected)
		allowed := w.rough + 0.15
		if len(w.course) == 1 {
			allowed = 0.4
		}
		far := surprise > usual
		if far && m.grade < sure && m.misfit() > allowed {
			continue
		}
		if surprise < max(3, distance(expected, w.last.at)/2) && surprise < w.size/2 {
			return m
		}
		if !w.wasThere(b, s, m) && (!far && !crowded || len(w.forerunners(b, s, m, 1.5*surprise+2)) == 0) {
			return m
		}
		crowded = true
	}
	return best
}

func (w *follower) fit(b *workbench, f *frame.Frame, guess pose) match {
	if !luma.Inside(f.Layout, guess.at) {
		return match{}
	}
	m := w.look.fit(b, f, guess)
	if !luma.Inside(f.Layout, m.at) {
		return match{}
	}
	return m
}

// candidates returns the credible matches within radius of a guess, the nearest first.
func (w *follower) candidates(b *workbench, f *frame.Frame, guess pose, radius float64) (found []match) {
	const most = 4
	for _, t := range w.look.templates() {
		for _, at := range t.search(b, f, guess, radius, most) {
			if t.isEdge() {
				at = guess.at.Add(t.across.Scale(at.Sub(guess.at).Dot(t.across)))
			}
			if slices.ContainsFunc(found, func(m match) bool { return distance(m.at, at) < 1.5 }) {
				continue
			}
			m := w.fit(b, f, guess.movedTo(at))
			if m.grade > unlike && (w.search == 0 || distance(m.at, guess.at) <= radius+1) {
				found = append(found, m)
			}
		}
	}
	slices.SortFunc(found, func(m, n match) int { return cmp.Compare(distance(m.at, guess.at), distance(n.at, guess.at)) })
	return found
}

// forerunners returns what looked as much like the feature in the frame before as m does now,
// within radius of it, and is not still in its place.
func (w *follower) forerunners(b *workbench, s step, m match, radius float64) (found []match) {
	others := w.candidates(b, s.before, m.pose, min(farSearch, radius))
	others = append(others, w.fit(b, s.before, m.pose))
	for _, other := range others {
		itself := w.seen() && distance(other.at, w.last.at) < 3
		// A close neighbour looked less like the feature while the feature itself was beside it.
		poorer := other.misfit() > 1.5*m.misfit()+0.1 && !(w.seen() && distance(other.at, w.last.at) < w.size && distance(other.at, m.at) < radius/4)
		if itself || other.grade == unlike || poorer || distance(other.at, m.at) > radius {
			continue
		}
		if still := w.fit(b, s.now, other.pose); still.grade == unlike || distance(still.at, m.at) < 2 {
			found = append(found, other)
		}
	}
	return found
}

// wasThere reports whether what a match shows is better explained by something that was
// already near it in the frame before than by the feature.
func (w *follower) wasThere(b *workbench, s step, m match) bool {
	if distance(m.at, w.last.at) < 6 {
		return false
	}
	t, _ := newTemplate(b, s.now, m.pose, w.look.templates()[0].window)
	back := t.compare(b, s.before, m.pose)
	if moved := t.align(b, s.before, m.pose, nil, shifts); moved.quality > back.quality {
		back = moved
	}
	return back.quality > 0.7 && distance(back.at, w.last.at) > 3 && back.misfit() < m.misfit()+0.02
}

// await looks for a lost feature where its course leads. It must look as it used to, and
// either have just appeared, or move as the feature did and on its line.
func (w *follower) await(b *workbench, s step) match {
	h := w.course.heading(maxWaypoints)
	expected := h.poseAt(s.time)
	travel, pace := distance(expected.at, h.at), h.velocityAt(s.time).Scale(s.interval)
	gate := w.jolt + w.size/4 + 0.3*travel + min(w.size/4, math.Sqrt(float64(w.missed)))
	beyond := max(-expected.at.X, -expected.at.Y, expected.at.X-float64(s.now.Width), expected.at.Y-float64(s.now.Height))
	if w.missed >= maxCoast || beyond > gate || w.missed >= minCoast && travel > maxHidden*w.size {
		w.ended = true
		return match{}
	}
	radius := gate
	if len(w.course) == 1 && w.missed < 3 {
		radius = farSearch
	}
	if w.search > 0 {
		radius = w.search
	}
	found := []match{w.fit(b, s.now, expected)}
	// A long wait is searched less often, but before the feature can have gone far.
	if found[0].grade < sure && w.missed%(1+int(min(float64(w.missed)/minCoast, 2/(pace.Length()+0.1)))) == 0 {
		found = append(found, w.candidates(b, s.now, expected, min(max(farSearch, w.search), radius))...)
	}
	for _, m := range found {
		if m.grade == unlike || !w.recognises(m) || distance(m.at, expected.at) > radius {
			continue
		}
		before := w.forerunners(b, s, m, w.size/2+1.5*pace.Length())
		aside := math.Abs(m.at.Sub(expected.at).Dot(marks.Point{X: -pace.Y, Y: pace.X})) / max(1e-9, pace.Length())
		unmoved := travel < w.size/4 && distance(m.at, h.at) < w.size/4
		emerging := func(other match) bool {
			return distance(m.at.Sub(other.at), pace) <= pace.Length()/2+0.15 && aside < w.size/4+0.1*travel
		}
		if len(before) == 0 || unmoved || slices.ContainsFunc(before, emerging) {
			return m
		}
	}
	return match{}
}

// recognises reports whether a match is good enough to end a loss.
func (w *follower) recognises(m match) bool {
	if len(w.course) == 1 {
		return m.grade == sure
	}
	now := m.state()
	// The light may be weaker where it comes out.
	now.strength *= 1.1
	return w.usual.admits(now) || w.usual.changed && m.misfit() <= w.rough
}

// track returns what was found. A loss that lasted to the end is given by its first frame.
func (w *follower) track(backwards bool) marks.Track {
	t := marks.Track{Size: max(marks.MinPatch, min(marks.MaxPatch, int(w.size)|1)), Fixes: w.fixes, Lost: w.lost[:len(w.lost)-max(0, w.missed-1)]}
	if backwards {
		slices.Reverse(t.Fixes)
		slices.Reverse(t.Lost)
	}
	return t
}
