package marks

import (
	"image"
	"math"
)

// A Point is in pixels from the centre of the top left pixel, x to the right
// and y down.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns p times k.
func (p Point) Scale(k float64) Point { return Point{p.X * k, p.Y * k} }

// Stretch returns p with x multiplied by k. Stretched by the pixels' aspect, a
// point is in heights of a pixel both ways.
func (p Point) Stretch(k float64) Point { return Point{p.X * k, p.Y} }

// Dot returns the scalar product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross is positive if q is clockwise from p on the screen.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Nearest returns the pixel that p lies in.
func (p Point) Nearest() image.Point { return image.Pt(int(math.Round(p.X)), int(math.Round(p.Y))) }

// Box returns the pixels between two opposite corners, with those of the corners.
func Box(a, b Point) image.Rectangle {
	box := image.Rectangle{Min: a.Nearest(), Max: b.Nearest()}.Canon()
	box.Max = box.Max.Add(image.Pt(1, 1))
	return box
}

// Length returns the distance of p from zero.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Precision is the standard uncertainty of a point placed by hand, in pixels along
// each axis.
type Precision float64

// Pixels returns p, but never less than half a pixel.
func (p Precision) Pixels() float64 { return max(0.5, float64(p)) }

// A Calibration is a line of known length. Its zero value is no calibration.
type Calibration struct {
	From      Point     `json:"from"`
	To        Point     `json:"to"`
	Metres    float64   `json:"metres"`
	Precision Precision `json:"precision,omitempty"`
}

// IsZero reports whether there is no calibration.
func (c Calibration) IsZero() bool { return c == Calibration{} }

// Pixels returns the length of the line, in heights of pixels of an aspect.
func (c Calibration) Pixels(aspect float64) float64 { return c.To.Sub(c.From).Stretch(aspect).Length() }

// Axes are the coordinates in which positions are reported. The y axis is a
// quarter turn anticlockwise from the x axis, as on graph paper.
type Axes struct {
	Origin Point `json:"origin"`
	// Degrees is the direction of the x axis among the stored pixels, anticlockwise from the right.
	Degrees float64 `json:"degrees"`
	// Reach is how many pixels away that direction was taken, or 0 if it holds at the
	// origin. It matters where a lens bends the axis.
	Reach float64 `json:"reach,omitzero"`
}

// AxesThrough returns the axes whose x axis runs from origin through p.
func AxesThrough(origin, p Point) Axes {
	return Axes{Origin: origin, Degrees: math.Atan2(origin.Y-p.Y, p.X-origin.X) * 180 / math.Pi, Reach: p.Sub(origin).Length()}
}

// Directions returns a step of 1 along each axis, in heights of pixels of an aspect.
func (a Axes) Directions(aspect float64) (x, y Point) {
	sin, cos := math.Sincos(a.Degrees * math.Pi / 180)
	x = Point{cos, -sin}
	if aspect != 1 {
		x = x.Stretch(aspect).Scale(1 / x.Stretch(aspect).Length())
	}
	return x, Point{x.Y, -x.X}
}
