package filter

import "math"

// An Affine takes a point (x, y) to (XX·x + XY·y + X, YX·x + YY·y + Y).
// Coordinates are from the centre of the top left pixel.
type Affine struct{ XX, XY, X, YX, YY, Y float64 }

// Identity leaves every point where it is.
var Identity = Affine{XX: 1, YY: 1}

// Apply returns where a point goes.
func (a Affine) Apply(x, y float64) (float64, float64) {
	return a.XX*x + a.XY*y + a.X, a.YX*x + a.YY*y + a.Y
}

// Then returns the map that applies a and then b.
func (a Affine) Then(b Affine) Affine {
	x, y := b.Apply(a.X, a.Y)
	return Affine{
		XX: b.XX*a.XX + b.XY*a.YX, XY: b.XX*a.XY + b.XY*a.YY, X: x,
		YX: b.YX*a.XX + b.YY*a.YX, YY: b.YX*a.XY + b.YY*a.YY, Y: y,
	}
}

// Inverse returns the map that undoes a.
func (a Affine) Inverse() Affine {
	d := a.determinant()
	b := Affine{XX: a.YY / d, XY: -a.XY / d, YX: -a.YX / d, YY: a.XX / d}
	b.X, b.Y = b.Apply(-a.X, -a.Y)
	return b
}

// Scale returns the factor by which lengths change: a half after bin=2.
func (a Affine) Scale() float64 { return math.Sqrt(math.Abs(a.determinant())) }

func (a Affine) determinant() float64 { return a.XX*a.YY - a.XY*a.YX }

// A Map takes the points of one picture to those of another.
type Map = Affine

// Step returns what a short step from (x, y) becomes.
func (a Affine) Step(_, _, dx, dy float64) (float64, float64) {
	return a.XX*dx + a.XY*dy, a.YX*dx + a.YY*dy
}
