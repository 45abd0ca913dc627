// Package motion turns tracks into velocities, accelerations, distances and angles,
// from the true time of each frame.
package motion

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// Order counts derivatives by time.
type Order int

// The derivatives that a Motion holds.
const (
	Position Order = iota
	Velocity
	Acceleration
)

func (o Order) String() string { return [...]string{"Position", "Velocity", "Acceleration"}[o] }

// A Motion is a track in seconds and in the units of a scale. Its slices have
// an element for each of the track's fixes that the recording has.
type Motion struct {
	course
	Name  string
	Scale gauge.Scale
	Fixes []marks.Fix
	X, Y  Axis
	// Angle is the turn since the track's start, in degrees clockwise on the screen.
	Angle Axis
	// reference is nil, or the fixes from which the others are measured.
	reference []marks.Fix
}

// Of returns the positions of a track, or gauge.ErrUnknownRate. A track whose feature
// was never found has none, but for its lost frames.
func Of(info *frame.Info, track marks.Track, scale gauge.Scale) (*Motion, error) {
	c, fixes, err := trace(info, scale, track)
	if err != nil {
		return nil, err
	}
	if len(c.numbers) == 0 && (len(track.Fixes) > 0 && c.offPlane() == "" || len(c.missing) == 0) {
		return nil, fmt.Errorf("%s has none of this track's frames: track the feature again", info.Name)
	}
	m := &Motion{course: c, Name: track.Name, Scale: scale, Fixes: fixes[0]}
	m.measure()
	return m, nil
}

// relative returns the motion of one track, less that of another. The axes do not turn with it.
func relative(info *frame.Info, name string, scale gauge.Scale, tracks []marks.Track) (*Motion, error) {
	c, fixes, err := traceTogether(info, scale, tracks)
	if err != nil {
		return nil, err
	}
	m := &Motion{course: c, Name: name, Scale: scale, Fixes: fixes[0], reference: fixes[1]}
	for i, other := range m.reference {
		m.Fixes[i].Quality = min(m.Fixes[i].Quality, other.Quality)
	}
	m.measure()
	return m, nil
}

func (m *Motion) measure() {
	m.X.Measured, m.Y.Measured = m.locate(m.Scale, 0, len(m.Fixes))
	m.X.grain, m.Y.grain = m.grain()
	m.Angle.Measured = m.turns(m.Scale, 0, len(m.Fixes))
}

// locate returns the positions in some frames, by any scale.
func (m *Motion) locate(scale gauge.Scale, first, end int) (x, y []float64) {
	x, y = make([]float64, end-first), make([]float64, end-first)
	for k := range x {
		p := scale.Locate(m.Fixes[first+k].Point)
		if m.reference != nil {
			p = p.Sub(scale.Locate(m.reference[first+k].Point))
		}
		x[k], y[k] = p.X, p.Y
	}
	return x, y
}

// turns returns the angles in some frames, by any scale.
func (m *Motion) turns(scale gauge.Scale, first, end int) []float64 {
	angles := trueTurns(scale, m.Fixes, first, end)
	if m.reference != nil {
		floats.Sub(angles, trueTurns(scale, m.reference, first, end))
	}
	return angles
}

// trueTurns takes out what a patch seems to turn by only because it has moved to where
// the lens or the perspective twists the picture otherwise.
func trueTurns(scale gauge.Scale, fixes []marks.Fix, first, end int) []float64 {
	twist := func(at marks.Point) float64 {
		if scale.IsUniform() {
			return 0
		}
		x, y := scale.Step(at, marks.Point{X: 1 / scale.Aspect()}), scale.Step(at, marks.Point{Y: 1})
		return degrees(x.Y-y.X, x.X+y.Y)
	}
	angles := slices.Repeat([]float64{math.NaN()}, end-first)
	if first == end {
		return angles
	}
	// A track begins at its first fix by hand, which need not be its earliest.
	atStart := twist(fixes[max(0, slices.IndexFunc(fixes, func(f marks.Fix) bool { return f.Manual }))].Point)
	for k, fix := range fixes[first:end] {
		if fix.HasAngle {
			angles[k] = fix.Degrees + math.Remainder(twist(fix.Point)-atStart, 360)
		}
	}
	return angles
}

func degrees(y, x float64) float64 { return math.Atan2(y, x) * 180 / math.Pi }

// Smoothed returns m with the derivatives of parabolas fitted to at most so many frames.
func (m Motion) Smoothed(frames int) *Motion {
	smoothed, _ := m.Treated(Treatment{Frames: frames}) // only a filter can fail
	return smoothed
}

// Treated returns m with its derivatives. It fails if the frames do not suit a filter.
func (m Motion) Treated(how Treatment) (*Motion, error) {
	floor := slowPixels * m.Scale.Pixel()
	if err := cmp.Or(m.derive(&m.X, how, floor), m.derive(&m.Y, how, floor), m.derive(&m.Angle, how, slowDegrees)); err != nil {
		return nil, err
	}
	return &m, nil
}

// speed returns the resultant of the velocity in a frame.
func (m *Motion) speed(i int) float64 {
	return math.Hypot(m.Scale.LocatedAspect()*m.X.Smooth[Velocity][i], m.Y.Smooth[Velocity][i])
}

// rotation returns the motion's angle as a curve.
func (m *Motion) rotation() *curve {
	return &curve{course: m.course, Axis: m.Angle, scale: m.Scale, unit: gauge.Degrees, values: m.turns}
}
