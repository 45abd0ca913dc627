package track

import (
	"math"

	"example.org/jlx/frame"
)

// A look recognises one feature.
type look interface {
	// fit returns the graded match nearest to a guess, and learns nothing from it.
	fit(b *workbench, f *frame.Frame, guess pose) match
	// learn takes in the match that was chosen for a frame, and may refine it.
	learn(b *workbench, f *frame.Frame, m match) match
	// revert forgets what was learnt from matches that have been taken back.
	revert(usual state)
	// templates are what a search looks for, the likeliest first.
	templates() []*template
}

// An adaptive look replaces its first template when the feature changes.
type adaptive interface {
	// refresh takes the look of the last match, since the next is proving hard to find. It
	// reports whether that changed anything.
	refresh(b *workbench, f *frame.Frame, last match) bool
}

// A grade is how far a match can be believed.
type grade int

const (
	unlike grade = iota
	// A likely match is believed where the feature is expected.
	likely
	// A sure match is as good as usual, so no other need be sought.
	sure
)

// A match is a place that looks like a feature. Its zero value is none.
type match struct {
	pose
	grade grade
	// quality is the correlation, and gain the contrast relative to the look.
	quality, gain float64
	// radians is the turn to report. The pose leaves out one that is lost in the noise.
	radians  float64
	hasAngle bool
	// changed says that the first look no longer serves, and covered that part of the
	// feature is hidden while the rest is as it was.
	changed, covered bool
	// adrift says that the first look no longer even holds the place.
	adrift bool

	// These are set by a template: core is the misfit of the points that it trusted, and
	// visible their share of its slopes.
	template      *template
	trust         []float64
	core, visible float64
	// region is set by a silhouette.
	region region
}

// misfit is the energy that the look leaves unexplained, as a share of what it explains.
func (m match) misfit() float64 {
	if m.quality <= 0 {
		return math.Inf(1)
	}
	return 1/(m.quality*m.quality) - 1
}

func (m match) state() state {
	most, least := m.shape.stretches()
	s := state{m.misfit(), m.gain * most * least * max(1, m.region.area), m.changed}
	if m.covered && m.visible > 0.85 {
		s.misfit = m.core
	}
	return s
}

func (m match) beats(other match) bool {
	return m.grade > other.grade || m.grade == other.grade && m.quality > other.quality+0.01
}

// A habit is the running mean of something about a feature's matches. It follows a slow
// change of look, but not a passing obstacle.
type habit struct {
	mean  float64
	count int
}

func (h *habit) add(value float64) {
	const memory = 30
	h.count = min(h.count+1, memory-1)
	h.mean += (value - h.mean) / float64(h.count+1)
}
