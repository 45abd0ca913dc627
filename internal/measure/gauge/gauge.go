// Package gauge has the words of measuring: scales, units, and quantities with
// their uncertainty.
package gauge

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/marks"
)

// ErrUnknownRate marks a measurement that needs times which the recording lacks.
var ErrUnknownRate = errors.New("the capture rate is unknown")

// ErrPlaybackRate marks a measurement that waits for the user to confirm a video's rate.
var ErrPlaybackRate = fmt.Errorf("%w: the video's rate may be only its playback speed", ErrUnknownRate)

// A Scale turns recorded pixels into the positions that are reported. Its zero
// value leaves them as they are.
type Scale struct {
	// MetresPerPixel is a pixel's height, or zero if unknown, and Relative its relative uncertainty.
	MetresPerPixel, Relative float64
	// PixelAspect is a pixel's width over its height; 0 means 1.
	PixelAspect float64
	Axes        *marks.Axes
}

// ScaleOf returns the scale that a calibration and its axes give to a recording's pixels.
func ScaleOf(set marks.Set, recorded *frame.Info) Scale {
	s := Scale{PixelAspect: recorded.PixelAspect, Axes: set.Axes}
	if pixels := set.Calibration.Pixels(s.Aspect()); pixels > 0 && set.Calibration.Metres > 0 {
		s.MetresPerPixel = set.Calibration.Metres / pixels
		s.Relative = math.Sqrt2 * s.Precision(set.Calibration.Precision) / pixels
	}
	return s
}

// IsSet reports whether there is a calibration, or there are axes.
func (s Scale) IsSet() bool { return s.MetresPerPixel > 0 || s.Axes != nil }

// Equal reports whether two scales give the same positions and uncertainties.
func (s Scale) Equal(other Scale) bool {
	return s.MetresPerPixel == other.MetresPerPixel && s.Relative == other.Relative && s.Aspect() == other.Aspect() && marks.SameAxes(s.Axes, other.Axes)
}

// Aspect returns a pixel's width over its height.
func (s Scale) Aspect() float64 { return cmp.Or(s.PixelAspect, 1) }

// Precision returns that of a placed point in heights of a pixel, along its worse axis.
func (s Scale) Precision(p marks.Precision) float64 { return p.Pixels() * max(1, s.Aspect()) }

// Length returns that of a step among the recorded pixels, in the scale's unit.
func (s Scale) Length(step marks.Point) float64 { return step.Stretch(s.Aspect()).Length() * s.Pixel() }

// LocatedAspect is what the x of a located point is multiplied by, to be in the unit of its y.
func (s Scale) LocatedAspect() float64 {
	if s.IsSet() {
		return 1
	}
	return s.Aspect()
}

// Unit returns that of lengths.
func (s Scale) Unit() Unit {
	if s.MetresPerPixel > 0 {
		return Metres
	}
	return Pixels
}

// Pixel returns the height of a recorded pixel, in the scale's unit.
func (s Scale) Pixel() float64 {
	if s.MetresPerPixel > 0 {
		return s.MetresPerPixel
	}
	return 1
}

// String describes the scale, as in "1 pixel is 62.500 ± 0.092 µm".
func (s Scale) String() string {
	text := "1 pixel is " + Quantity{s.Pixel(), s.Pixel() * s.Relative, s.Unit()}.String()
	if s.Aspect() != 1 {
		text += " high, and " + units.Significant(s.Aspect(), 4) + " times as wide"
	}
	return text
}

// Locate returns a recorded point along the axes, in the scale's unit. A scale
// that is not set leaves it among the pixels, whatever their shape.
func (s Scale) Locate(p marks.Point) marks.Point {
	switch {
	case s.Axes != nil:
		p = s.Axes.Locate(p, s.Aspect())
	case s.IsSet():
		p = p.Stretch(s.Aspect())
	}
	return p.Scale(s.Pixel())
}

// CheckUnbroken fails if the time from one frame to another is unknown, since
// they lie in different bursts.
func CheckUnbroken(info *frame.Info, from, to frame.Number) error {
	from, to = min(from, to), max(from, to)
	b := info.Bursts
	switch {
	case b.Of(from) == b.Of(to):
		return nil
	case b.Length == 1:
		return errors.New("each frame has its own trigger, and the time between them is unknown: if the triggers came steadily, supply their rate")
	}
	last := b.First + frame.Number(b.Of(from)+1)*b.Length - 1
	return fmt.Errorf("a burst ends at frame %d, and the pause after it is unknown: choose frames within one burst, such as %d to %d", last, from, last)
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
