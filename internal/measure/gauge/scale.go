package gauge

import (
	"cmp"
	"errors"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/marks"
)

// ErrOffPlane marks a point that a scale gives as NaN.
var ErrOffPlane = errors.New("a point lies beyond the plane's horizon, or beyond what the lens model covers: place it nearer to what was calibrated")

// A Scale turns recorded pixels into the positions that are reported. Its zero
// value leaves them as they are. A pixel that it cannot map gives NaN.
type Scale struct {
	// MetresPerPixel is a pixel's height, or zero if unknown. Where pixels differ in size it is
	// that in the middle of the plane, or else at the lens's axis.
	MetresPerPixel float64
	// PixelAspect is a pixel's width over its height; 0 means 1.
	PixelAspect float64
	Axes        *marks.Axes
	// Units are for showing. All that a scale computes is in its Unit.
	Units units.Choice

	line  marks.Calibration
	plane marks.Plane
	lens  *lens.Model
	// toPlane takes undistorted pixels to Flat, if there is a plane.
	toPlane homography
}

// ScaleOf returns the scale that a set's calibration, lens and axes give to a recording's pixels.
func ScaleOf(set marks.Set, recorded *frame.Info) Scale {
	return Scale{PixelAspect: recorded.PixelAspect, Axes: set.Axes, Units: set.Units, line: set.Calibration, plane: set.Plane, lens: set.Lens}.solved()
}

// solved returns s with what follows from its line or plane.
func (s Scale) solved() Scale {
	switch {
	case !s.plane.IsZero():
		s.toPlane = rectify(s.plane, s.undistort)
		s.MetresPerPixel = math.Sqrt(s.Area(s.planeMiddle()) / s.Aspect())
	case !s.line.IsZero():
		s.MetresPerPixel = s.line.Metres / s.undistort(s.line.To).Sub(s.undistort(s.line.From)).Stretch(s.Aspect()).Length()
	}
	return s
}

func (s Scale) planeMiddle() (middle marks.Point) {
	for _, corner := range s.plane.Corners {
		middle = middle.Add(corner.Scale(0.25))
	}
	return middle
}

// Check fails if the lens model does not reach the calibration's points or the axes, or
// leaves a plane's corners in an impossible shape.
func (s Scale) Check() error {
	reached := s.MetresPerPixel
	if s.Axes != nil {
		_, x := s.XAxis()
		reached += x.X
	}
	if !s.plane.IsZero() {
		for _, corner := range s.plane.Corners {
			reached += s.Flat(corner).X
		}
	}
	if math.IsNaN(reached) {
		return ErrOffPlane
	}
	return nil
}

// Covers reports whether every pixel of a picture can be mapped.
func (s Scale) Covers(width, height int) bool {
	right, bottom := float64(width-1), float64(height-1)
	return !math.IsNaN(s.Distance(marks.Point{}, marks.Point{X: right, Y: bottom}) + s.Distance(marks.Point{X: right}, marks.Point{Y: bottom}))
}

// WithPixel returns s with a pixel's height that is given and exact, in place of its line or plane.
func (s Scale) WithPixel(metres float64) Scale {
	s.MetresPerPixel, s.line, s.plane = metres, marks.Calibration{}, marks.Plane{}
	return s
}

// IsSet reports whether there is a calibration, a lens or axes.
func (s Scale) IsSet() bool { return s.MetresPerPixel > 0 || s.Axes != nil || !s.IsUniform() }

// IsUniform reports whether all pixels have the same size and shape.
func (s Scale) IsUniform() bool { return s.lens == nil && s.plane.IsZero() }

// Equal reports whether two scales give the same positions, uncertainties and text.
func (s Scale) Equal(other Scale) bool {
	return s.Pixel() == other.Pixel() && s.Unit() == other.Unit() && s.Aspect() == other.Aspect() && s.Units == other.Units &&
		s.line == other.line && s.plane == other.plane && s.lens.Equal(other.lens) && marks.SameAxes(s.Axes, other.Axes)
}

// Aspect returns a pixel's width over its height.
func (s Scale) Aspect() float64 { return cmp.Or(s.PixelAspect, 1) }

// Precision returns that of a placed point in heights of a pixel, along its worse axis.
func (s Scale) Precision(p marks.Precision) float64 { return p.Pixels() * max(1, s.Aspect()) }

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

// Pixel returns the usual height of a recorded pixel, in the scale's unit. It suits
// thresholds and captions; a result takes Flat, Distance or Area.
func (s Scale) Pixel() float64 {
	if s.MetresPerPixel > 0 {
		return s.MetresPerPixel
	}
	return 1
}

// String describes the scale, as in "1 pixel is 62.500 ± 0.092 µm".
func (s Scale) String() string {
	text := "1 pixel is "
	if !s.IsUniform() {
		text = "A typical pixel is "
	}
	text += s.Format(Quantity{s.Pixel(), s.Spread(Scale.Pixel), s.Unit()})
	if s.Aspect() != 1 {
		text += " high, and " + units.Significant(s.Aspect(), 4) + " times as wide"
	}
	return text
}

func (s Scale) undistort(p marks.Point) marks.Point {
	p.X, p.Y = s.lens.Undistort(p.X, p.Y)
	return p
}

// Flat returns a recorded point as a square-on view through an ideal lens would show
// it, in the scale's unit. Lengths, angles and areas among such points are true. As
// on the screen, y is a quarter turn clockwise from x.
func (s Scale) Flat(p marks.Point) marks.Point {
	if s.plane.IsZero() {
		return s.undistort(p).Stretch(s.Aspect()).Scale(s.Pixel())
	}
	return s.toPlane.apply(s.undistort(p))
}

// Recorded is the inverse of Flat.
func (s Scale) Recorded(flat marks.Point) marks.Point {
	p := flat.Scale(1 / s.Pixel()).Stretch(1 / s.Aspect())
	if !s.plane.IsZero() {
		p = s.toPlane.inverse().apply(flat)
	}
	p.X, p.Y = s.lens.Distort(p.X, p.Y)
	return p
}

// Distance returns that between two recorded points, in the scale's unit.
func (s Scale) Distance(from, to marks.Point) float64 { return s.Flat(to).Sub(s.Flat(from)).Length() }

// Step returns what a small step at a recorded point becomes among the points of Flat.
func (s Scale) Step(at, step marks.Point) marks.Point {
	half := step.Scale(0.5)
	return s.Flat(at.Add(half)).Sub(s.Flat(at.Sub(half)))
}

// Area returns that of the recorded pixel at a point, in the square of the scale's unit.
func (s Scale) Area(at marks.Point) float64 {
	return math.Abs(s.Step(at, marks.Point{X: 1}).Cross(s.Step(at, marks.Point{Y: 1})))
}

// Direction returns the true one of a small step at a recorded point, in degrees
// clockwise on the screen. Zero is to the right, or along a plane's width.
func (s Scale) Direction(at, step marks.Point) float64 {
	d := s.Step(at, step)
	return math.Atan2(d.Y, d.X) * 180 / math.Pi
}

// Locate returns a recorded point along the axes, or else along a plane's sides, in the
// scale's unit. A scale that is not set leaves it among the pixels, whatever their shape.
func (s Scale) Locate(p marks.Point) marks.Point {
	switch {
	case s.Axes != nil:
		origin, x := s.XAxis()
		d := s.Flat(p).Sub(origin)
		return marks.Point{X: d.Dot(x), Y: d.Cross(x)}
	case !s.plane.IsZero():
		p = s.Flat(p)
		p.Y *= handedness(s.plane)
	case s.IsSet():
		p = s.Flat(p)
	}
	return p
}

// XAxis returns the origin of the axes, and a step of 1 along x, among the points of Flat.
func (s Scale) XAxis() (origin, x marks.Point) {
	along, _ := s.Axes.Directions(1)
	origin = s.Flat(s.Axes.Origin)
	x = s.Flat(s.Axes.Origin.Add(along.Scale(max(1, s.Axes.Reach)))).Sub(origin)
	return origin, x.Scale(1 / x.Length())
}
