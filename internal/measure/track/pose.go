package track

import (
	"math"

	"example.org/jlx/internal/workspace/marks"
)

// A matrix is a linear map of the plane, row by row.
type matrix [4]float64

var identity = matrix{1, 0, 0, 1}

// rotation turns clockwise on the screen.
func rotation(radians float64) matrix {
	sin, cos := math.Sincos(radians)
	return matrix{cos, -sin, sin, cos}
}

func (m matrix) apply(p marks.Point) marks.Point {
	return marks.Point{X: m[0]*p.X + m[1]*p.Y, Y: m[2]*p.X + m[3]*p.Y}
}

func (m matrix) times(n matrix) matrix {
	return matrix{m[0]*n[0] + m[1]*n[2], m[0]*n[1] + m[1]*n[3], m[2]*n[0] + m[3]*n[2], m[2]*n[1] + m[3]*n[3]}
}

func (m matrix) inverse() matrix {
	det := m[0]*m[3] - m[1]*m[2]
	return matrix{m[3] / det, -m[1] / det, -m[2] / det, m[0] / det}
}

// angle is that of the rotation in m's polar decomposition.
func (m matrix) angle() float64 { return math.Atan2(m[2]-m[1], m[0]+m[3]) }

// stretches returns the singular values. The lesser is negative for a reflection.
func (m matrix) stretches() (most, least float64) {
	even, odd := math.Hypot(m[0]+m[3], m[2]-m[1])/2, math.Hypot(m[0]-m[3], m[1]+m[2])/2
	return even + odd, even - odd
}

// A freedom is how much of a pose is fitted.
type freedom int

const (
	shifts freedom = iota
	turns
	deforms
)

// A pose is where a feature is, and how it lies.
type pose struct {
	at marks.Point
	// shape takes an offset in the first look to one in this frame, both in heights
	// of a pixel. turn is its angle, not wrapped.
	shape matrix
	turn  float64
	// aspect is a pixel's width over its height.
	aspect  float64
	freedom freedom
}

// toPixels takes an offset in the first look to one in this frame's pixels.
func (p pose) toPixels() matrix { return matrix{1 / p.aspect, 0, 0, 1}.times(p.shape) }

// place returns where an offset in the first look is now.
func (p pose) place(offset marks.Point) marks.Point { return p.at.Add(p.toPixels().apply(offset)) }

func (p pose) movedTo(at marks.Point) pose {
	p.at = at
	return p
}

func (p pose) turnedBy(radians float64) pose {
	p.shape, p.turn = rotation(radians).times(p.shape), p.turn+radians
	return p
}

// reshaped keeps count of whole turns.
func (p pose) reshaped(shape matrix) pose {
	p.shape = shape
	p.turn += math.Remainder(shape.angle()-p.turn, 2*math.Pi)
	return p
}

func distance(p, q marks.Point) float64 { return p.Sub(q).Length() }
