package track

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// The distances searched, in pixels from where a feature is expected.
const (
	nearSearch = 4
	// wideSearch is the least that is searched before a feature counts as lost.
	wideSearch = 48
	maxSearch  = 256
)

// A follower finds one feature in frame after frame.
type follower struct {
	sampler
	patch luma.Plane
	// whole is the feature's pattern, and part what is left of it at the border.
	whole texture
	part  *pattern
	// offset leads from the patch's centre to the point that was asked for.
	offset marks.Point
	last   match
	// velocity is in pixels for each unit of the steps given to advance.
	velocity marks.Point
	// usual is the running mean of the misfit, and usualGain that of the gain.
	usual, usualGain float64
}

func newFollower(f, next *frame.Frame, seed Seed) (*follower, error) {
	centre := marks.Point{X: math.Round(seed.At.X), Y: math.Round(seed.At.Y)}
	w := &follower{offset: seed.At.Sub(centre), last: match{at: centre, quality: 1, gain: 1}, usualGain: 1}
	var err error
	if w.whole, err = chooseTexture(&w.sampler, f, next, centre, seed); err != nil {
		return nil, err
	}
	w.part, w.usual = w.whole.pattern, w.whole.misfit()
	return w, nil
}

func (w *follower) position() marks.Point { return w.last.at.Add(w.offset) }

// advance finds the feature in f, which comes step after before, and reports
// whether it did.
func (w *follower) advance(before, f *frame.Frame, step float64) bool {
	travel := w.velocity.Scale(step)
	expected := w.last.at.Add(travel)
	// A rebound lies twice the travel from where the feature is expected.
	limit := min(maxSearch, wideSearch+int(2.5*travel.Length()))
	best := w.fit(f, expected)
	for radius := nearSearch; !w.sure(best) && radius < 3*limit; radius *= 3 {
		offset := newSearch(&w.sampler, w.whole.pattern, f, expected, min(radius, limit)).best()
		if m := w.fit(f, expected.Add(w.whole.visible(offset))); m.quality > best.quality+0.01 {
			best = m
		}
	}
	if !w.credible(best) || w.ambiguous(before, best.at.Sub(expected).Length()) {
		return false
	}
	if step > 0 {
		w.velocity = best.at.Sub(w.last.at).Scale(1 / step)
	}
	// The means follow a slow change of look, but not a passing obstacle.
	const memory = 30
	w.usual += (best.misfit() - w.usual) / memory
	w.usualGain += (best.gain - w.usualGain) / memory
	w.last = best
	return true
}

// fit refines a place with as much of the pattern as lies in the picture.
func (w *follower) fit(f *frame.Frame, start marks.Point) match {
	if !luma.Inside(f.Layout, start) {
		return match{}
	}
	shape := w.whole.value.Rect.Intersect(room(f.Layout, start))
	if min(shape.Dx(), shape.Dy()) < 3 {
		return match{}
	}
	if shape != w.part.value.Rect {
		w.part = w.whole.crop(shape)
	}
	if w.part.firmness() < w.whole.firmness()/4 {
		return match{}
	}
	return w.part.refine(&w.sampler, &w.patch, f, start)
}

// expectedMisfit allows for noise weighing more when the light dims.
func (w *follower) expectedMisfit(m match) float64 {
	dimming := max(1, min(4, w.usualGain/m.gain))
	return w.usual * dimming * dimming
}

// sure reports whether a match is so good that no other need be sought.
func (w *follower) sure(m match) bool {
	return w.credible(m) && m.misfit() <= 1.4*w.expectedMisfit(m)+0.04
}

// credible allows a feature to fade, or to change its shape a little. One that
// does both is going behind something.
func (w *follower) credible(m match) bool {
	left := min(1, m.gain/w.usualGain)
	return m.quality >= chanceQuality(w.whole.pattern) && left > 0.125 &&
		m.misfit() <= 2*w.expectedMisfit(m)+0.3*math.Pow(left, 4)
}

// ambiguous reports whether a match that lies surprise from where it was
// expected could as well be a neighbour that looks the same.
func (w *follower) ambiguous(before *frame.Frame, surprise float64) bool {
	if surprise < 3 {
		return false
	}
	radius := min(maxSearch, int(1.5*surprise)+2)
	return newSearch(&w.sampler, w.whole.pattern, before, w.last.at, radius).hasRival(w.whole.pattern)
}
