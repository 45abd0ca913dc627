package track

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// What white noise of unit variance leaves in a surface, and in its slope.
const (
	blurredNoise = 0.146
	slopeNoise   = 0.129
)

// A surface is part of a frame, slightly blurred, that can be read between pixels.
// Its cubic B-spline is used with no sharpening: it then blurs all but equally
// everywhere, so positions are not drawn towards whole pixels.
type surface struct {
	luma.Plane
	// picture bounds the places that are drawn from the frame, and hardly from its mirror image.
	picture struct{ min, max marks.Point }
	line    []float64
}

// around returns the pixels within reach of a place.
func around(at marks.Point, reach float64) image.Rectangle {
	return square(int(math.Ceil(reach))).Add(at.Nearest())
}

func pointOf(p image.Point) marks.Point { return marks.Point{X: float64(p.X), Y: float64(p.Y)} }

func square(radius int) image.Rectangle { return image.Rect(-radius, -radius, radius+1, radius+1) }

// load makes the places in r readable. It overwrites raw.
func (s *surface) load(raw *luma.Plane, f *frame.Frame, r image.Rectangle) {
	s.picture.min = marks.Point{X: max(1.5, float64(r.Min.X-1)), Y: max(1.5, float64(r.Min.Y-1))}
	s.picture.max = marks.Point{X: min(float64(f.Width)-2.5, float64(r.Max.X)), Y: min(float64(f.Height)-2.5, float64(r.Max.Y))}
	r = r.Inset(-3)
	raw.Load(f, r.Inset(-1))
	s.Reshape(r)
	for y := range r.Dy() {
		s.line = append(s.line[:0], raw.Row(y)...)
		floats.AddScaled(s.line, 6, raw.Row(y+1))
		floats.Add(s.line, raw.Row(y+2))
		row := s.Row(y)
		for x := range row {
			v := (*[3]float64)(s.line[x:])
			row[x] = (v[0] + 6*v[1] + v[2]) * (1.0 / 64)
		}
	}
}

// has reports whether a place can be read.
func (s *surface) has(p marks.Point) bool {
	return p.X >= s.picture.min.X && p.X <= s.picture.max.X && p.Y >= s.picture.min.Y && p.Y <= s.picture.max.Y
}

// spline returns six times the weights of four pixels, for a place that lies t past the second.
func spline(t float64) (a, b, c, d float64) {
	u := 1 - t
	return u * u * u, 4 + t*t*(3*t-6), 4 + u*u*(3*u-6), t * t * t
}

// at reads a place that s has.
func (s *surface) at(p marks.Point) float64 {
	x, y := int(p.X), int(p.Y)
	x0, x1, x2, x3 := spline(p.X - float64(x))
	y0, y1, y2, y3 := spline(p.Y - float64(y))
	stride := s.Rect.Dx()
	pix := s.Values()[(y-1-s.Rect.Min.Y)*stride+x-1-s.Rect.Min.X:]
	a, b, c, d := (*[4]float64)(pix), (*[4]float64)(pix[stride:]), (*[4]float64)(pix[2*stride:]), (*[4]float64)(pix[3*stride:])
	return (y0*(x0*a[0]+x1*a[1]+x2*a[2]+x3*a[3]) + y1*(x0*b[0]+x1*b[1]+x2*b[2]+x3*b[3]) +
		y2*(x0*c[0]+x1*c[1]+x2*c[2]+x3*c[3]) + y3*(x0*d[0]+x1*d[1]+x2*d[2]+x3*d[3])) * (1.0 / 36)
}

// slope returns the gradient at a place that s has, given the value there.
func (s *surface) slope(p marks.Point, value float64) marks.Point {
	const h = 1e-4
	return marks.Point{X: s.at(marks.Point{X: p.X + h, Y: p.Y}) - value, Y: s.at(marks.Point{X: p.X, Y: p.Y + h}) - value}.Scale(1 / h)
}

// A workbench is the memory that followers use in turn.
type workbench struct {
	raw, coarse, sums, squares, scores luma.Plane
	surface                            surface
	// These have an element for each point of a template.
	values, weights, weighted, errors, spread []float64
	labels                                    []label
	queue                                     []int
}

func (b *workbench) load(f *frame.Frame, r image.Rectangle) *surface {
	b.surface.load(&b.raw, f, r)
	return &b.surface
}

// resized returns s with n elements of any value.
func resized[T float64 | label](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
