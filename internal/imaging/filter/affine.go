package filter

import "math"

// An affine takes a point (x, y) to (XX·x + XY·y + X, YX·x + YY·y + Y).
// Coordinates are from the centre of the top left pixel.
type affine struct{ XX, XY, X, YX, YY, Y float64 }

// Apply returns where a point goes.
func (a affine) Apply(x, y float64) (float64, float64) {
	return a.XX*x + a.XY*y + a.X, a.YX*x + a.YY*y + a.Y
}

// Then returns the map that applies a and then b.
func (a affine) Then(b affine) affine {
	x, y := b.Apply(a.X, a.Y)
	return affine{
		XX: b.XX*a.XX + b.XY*a.YX, XY: b.XX*a.XY + b.XY*a.YY, X: x,
		YX: b.YX*a.XX + b.YY*a.YX, YY: b.YX*a.XY + b.YY*a.YY, Y: y,
	}
}

// Inverse returns the map that undoes a.
func (a affine) Inverse() affine {
	d := a.determinant()
	b := affine{XX: a.YY / d, XY: -a.XY / d, YX: -a.YX / d, YY: a.XX / d}
	b.X, b.Y = b.Apply(-a.X, -a.Y)
	return b
}

// Scale returns the factor by which lengths change: a half after bin=2.
func (a affine) Scale() float64 { return math.Sqrt(math.Abs(a.determinant())) }

func (a affine) determinant() float64 { return a.XX*a.YY - a.XY*a.YX }
