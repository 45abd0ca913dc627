// Package gauge turns marked points into lengths, angles and speeds, each with
// its uncertainty.
package gauge

import (
	"errors"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// ErrUnknownRate marks a measurement that needs times which the recording lacks.
var ErrUnknownRate = errors.New("the capture rate is unknown")

// A Scale turns recorded pixels into the positions that are reported. Its zero
// value leaves them as they are.
type Scale struct {
	// MetresPerPixel is zero if unknown, and Relative its relative uncertainty.
	MetresPerPixel, Relative float64
	Axes                     *marks.Axes
}

// ScaleOf returns the scale that a calibration and its axes give.
func ScaleOf(set marks.Set) Scale {
	s := Scale{MetresPerPixel: set.Calibration.MetresPerPixel(), Axes: set.Axes}
	if s.MetresPerPixel > 0 {
		s.Relative = math.Sqrt2 * set.Calibration.Precision.Pixels() / set.Calibration.Pixels()
	}
	return s
}

// Unit returns that of lengths.
func (s Scale) Unit() Unit {
	if s.MetresPerPixel > 0 {
		return Metres
	}
	return Pixels
}

// Pixel returns the length of a recorded pixel, in the scale's unit.
func (s Scale) Pixel() float64 {
	if s.MetresPerPixel > 0 {
		return s.MetresPerPixel
	}
	return 1
}

// String describes the scale, as in "1 pixel is 62.500 ± 0.092 µm".
func (s Scale) String() string {
	return "1 pixel is " + Quantity{s.Pixel(), s.Pixel() * s.Relative, s.Unit()}.String()
}

// Locate returns a recorded point along the axes, in the scale's unit.
func (s Scale) Locate(p marks.Point) marks.Point {
	if s.Axes != nil {
		p = s.Axes.Locate(p)
	}
	return p.Scale(s.Pixel())
}

// Measure returns the value of a measurement: the length of a line, or the
// diagonal of a region, unless it is an angle or a speed.
func (s Scale) Measure(info *frame.Info, m marks.Measurement) (Quantity, error) {
	if err := m.Validate(); err != nil {
		return Quantity{}, err
	}
	switch m.Kind {
	case marks.Angle:
		return angle(m.Points[0].Sub(m.Points[1].Point), m.Points[2].Sub(m.Points[1].Point), m.Precision)
	case marks.Speed:
		return s.speed(info, m)
	}
	return s.distance(m), nil
}

func (s Scale) distance(m marks.Measurement) Quantity {
	length := m.Points[0].Sub(m.Points[1].Point).Length() * s.Pixel()
	return Quantity{length, math.Hypot(math.Sqrt2*m.Precision.Pixels()*s.Pixel(), length*s.Relative), s.Unit()}
}

func angle(a, b marks.Point, precision marks.Precision) (Quantity, error) {
	la, lb := a.Length(), b.Length()
	if la == 0 || lb == 0 {
		return Quantity{}, errors.New("an arm of the angle has no length: place its three points apart")
	}
	radians := math.Abs(math.Atan2(a.X*b.Y-a.Y*b.X, a.X*b.X+a.Y*b.Y))
	// Each end turns its own arm, and the corner turns both.
	spread := precision.Pixels() * math.Sqrt(2/(la*la)+2/(lb*lb)-2*math.Cos(radians)/(la*lb))
	return Quantity{radians * 180 / math.Pi, spread * 180 / math.Pi, Degrees}, nil
}

func (s Scale) speed(info *frame.Info, m marks.Measurement) (Quantity, error) {
	start, err := Seconds(info, m.Points[0].Frame)
	if err != nil {
		return Quantity{}, err
	}
	end, err := Seconds(info, m.Points[1].Frame)
	if err != nil {
		return Quantity{}, err
	}
	if start == end {
		return Quantity{}, errors.New("both points are at the same time: step to another frame for the second")
	}
	d, elapsed := s.distance(m), math.Abs(end-start)
	return Quantity{d.Value / elapsed, d.Uncertainty / elapsed, d.Unit.PerSecond(1)}, nil
}

// Seconds returns the time of the frame with a camera's number.
func Seconds(info *frame.Info, n frame.Number) (float64, error) {
	index, exact := info.Index(n)
	if !exact {
		return 0, fmt.Errorf("%s has no frame %d: measure again in the frames that it has", info.Name, n)
	}
	t, known := info.Time(index)
	if !known {
		return 0, ErrUnknownRate
	}
	return t.Seconds(), nil
}
