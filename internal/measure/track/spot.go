package track

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A spot is a blob of a few pixels, such as a particle. Its centroid is weighted by a
// Gaussian of its own size, so that noise and near neighbours count for little.
type spot struct {
	sigma float64
	// height is its first contrast, negative if it is dark.
	height       float64
	picture      *template
	misfit, gain habit
}

// spotSigmas are the sizes that a spot is tried with.
var spotSigmas = []float64{1, 1.4, 1.9, 2.6, 3.5}

const maxSpotRadius = 11

// faint is the misfit beyond which a spot hardly stands out from its ground.
const faint = 0.6

func (s *spot) size() float64 { return 6*s.sigma + 2 }

// findSpot returns the spot of one of some sizes that best explains what lies under a point, or nil.
func (o opening) findSpot(at marks.Point, noise float64, sigmas []float64, least float64) (found *spot, best match) {
	for _, sigma := range sigmas {
		for _, sign := range []float64{1, -1} {
			s := &spot{sigma: sigma, height: sign}
			m := s.centre(o.workbench, o.first, o.pose(at))
			if m.quality > max(least, best.quality) && m.gain*sigma > 4*math.Sqrt(noise) && distance(m.at, at) < 1.2*sigma+0.8 {
				found, best = s, m
			}
		}
	}
	if found != nil {
		found.height *= best.gain
		found.misfit.mean, found.gain.mean = best.misfit(), 1
		found.picture, _ = newTemplate(o.workbench, o.first, best.pose, disc(int(found.size())))
	}
	return found, best
}

func (s *spot) templates() []*template { return []*template{s.picture} }

// centre fits a Gaussian on level ground, under a window that is somewhat wider.
func (s *spot) centre(b *workbench, f *frame.Frame, guess pose) match {
	reach, radius := 1.5*s.sigma+1, min(maxSpotRadius, int(3*s.sigma+1.5))
	b.raw.Load(f, around(guess.at, float64(radius)+reach+1))
	m := match{pose: guess}
	for range 15 {
		middle := m.at.Nearest()
		x, y := newBell(m.at.X-float64(middle.X), s.sigma, radius), newBell(m.at.Y-float64(middle.Y), s.sigma, radius)
		corner := middle.Sub(b.raw.Rect.Min)
		var sum, squares, shared, byX, byY float64
		for j := range 2*radius + 1 {
			var rowSum, rowSquares, rowShared, rowByX float64
			for i, v := range b.raw.Row(corner.Y - radius + j)[corner.X-radius:][:2*radius+1] {
				t := &x.taps[i]
				rowSum += t.window * v
				rowSquares += t.window * v * v
				rowShared += t.bell * v
				rowByX += t.moment * v
			}
			t := &y.taps[j]
			sum += t.window * rowSum
			squares += t.window * rowSquares
			shared += t.bell * rowShared
			byX += t.bell * rowByX
			byY += t.moment * rowShared
		}
		area, mass := x.window*y.window, x.bell*y.bell
		power := x.power*y.power - mass*mass/area
		height := (shared - mass*sum/area) / power
		ground := (sum - height*mass) / area
		m.gain = height / s.height
		if !(m.gain > 1e-6) {
			return match{}
		}
		m.quality = min(1, math.Abs(height)*math.Sqrt(power/max(1e-12, squares-sum*sum/area)))
		step := marks.Point{
			X: (byX - ground*x.moment*y.bell) / (x.stiffness * y.power),
			Y: (byY - ground*y.moment*x.bell) / (y.stiffness * x.power),
		}.Scale(1 / height)
		m.at = m.at.Add(step.Scale(1 / max(1, step.Length())))
		if !(distance(m.at, guess.at) <= reach) {
			return match{}
		}
		if step.Length() < 0.005+0.03*(1-m.quality*m.quality) {
			break
		}
	}
	return m
}

// A bell is one direction's share of a spot's weights, and their sums.
type bell struct {
	taps                                   [2*maxSpotRadius + 1]struct{ window, bell, moment float64 }
	window, bell, moment, power, stiffness float64
}

func newBell(centre, sigma float64, radius int) (b bell) {
	// From tap to tap a Gaussian changes by a ratio that itself changes steadily.
	pitch := 1 / sigma
	d := (-float64(radius) - centre) * pitch
	window, ratio, steady := math.Exp(-d*d/6), math.Exp(-(2*d+pitch)*pitch/6), math.Exp(-pitch*pitch/3)
	for i := range 2*radius + 1 {
		gauss := window * window * window
		t := &b.taps[i]
		t.window, t.bell, t.moment = window, window*gauss, window*gauss*d
		b.window += t.window
		b.bell += t.bell
		b.moment += t.moment
		b.power += t.bell * gauss
		b.stiffness += t.moment * gauss * d * pitch
		d, window, ratio = d+pitch, window*ratio, ratio*steady
	}
	return b
}

func (s *spot) fit(b *workbench, f *frame.Frame, guess pose) match {
	m := s.centre(b, f, guess)
	left := m.gain / s.gain.mean
	switch {
	case m.quality < 0.4 || left < 0.3 || left > 4:
	case m.misfit() <= 2*s.misfit.mean+0.05 && left > 0.7-s.misfit.mean:
		m.grade = sure
	case m.misfit() <= 8*s.misfit.mean+0.3:
		m.grade = likely
	}
	return m
}

func (s *spot) learn(_ *workbench, _ *frame.Frame, m match) match {
	s.misfit.add(m.misfit())
	s.gain.add(m.gain)
	return m
}

func (s *spot) revert(usual state) { s.misfit.mean, s.gain.mean = usual.misfit, usual.strength }
