// Package gauge has the words of measuring: scales, units, and quantities with
// their uncertainty.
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

// Equal reports whether two scales give the same positions and uncertainties.
func (s Scale) Equal(other Scale) bool {
	return s.MetresPerPixel == other.MetresPerPixel && s.Relative == other.Relative && marks.SameAxes(s.Axes, other.Axes)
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
