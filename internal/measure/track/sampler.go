package track

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// taps are the weights of six neighbouring pixels, from two before a place to
// three after it.
type taps [6]float64

// blur returns the quintic B-spline for a place that lies t past a pixel. It is
// used as it is, with no sharpening: it then blurs all but equally at every t,
// so positions are not drawn towards whole pixels.
func blur(t float64) taps {
	return spline(t, func(u float64) float64 { return u * u * u * u * u / 120 })
}

// slope returns the derivative of blur.
func slope(t float64) taps {
	return spline(t, func(u float64) float64 { return u * u * u * u / 24 })
}

// spline takes the sixth difference of a truncated power.
func spline(t float64, power func(float64) float64) (w taps) {
	for i := range w {
		for k, binomial := range (taps{1, -6, 15, -20, 15, -6}) {
			if u := t + float64(5-i-k); u > 0 {
				w[i] += binomial * power(u)
			}
		}
	}
	return w
}

// A sampler reads blurred patches at places between pixels.
type sampler struct {
	raw  luma.Plane
	line []float64
	// fraction is how far the loaded patch lies past whole pixels.
	fraction marks.Point
	shape    image.Rectangle
}

// load fetches the pixels for the offsets in shape from centre.
func (s *sampler) load(f *frame.Frame, centre marks.Point, shape image.Rectangle) {
	x, y := math.Floor(centre.X), math.Floor(centre.Y)
	s.fraction, s.shape = centre.Sub(marks.Point{X: x, Y: y}), shape
	r := shape.Add(image.Pt(int(x), int(y)))
	s.raw.Load(f, image.Rect(r.Min.X-2, r.Min.Y-2, r.Max.X+3, r.Max.Y+3))
}

// filter writes the loaded patch through one kernel for each direction.
func (s *sampler) filter(out *luma.Plane, across, down func(float64) taps) {
	wx, wy := across(s.fraction.X), down(s.fraction.Y)
	out.Reshape(s.shape)
	for y := range s.shape.Dy() {
		s.line = append(s.line[:0], s.raw.Row(y)...)
		floats.Scale(wy[0], s.line)
		for k := 1; k < len(wy); k++ {
			floats.AddScaled(s.line, wy[k], s.raw.Row(y+k))
		}
		row := out.Row(y)
		for x := range row {
			v := (*taps)(s.line[x:])
			row[x] = wx[0]*v[0] + wx[1]*v[1] + wx[2]*v[2] + wx[3]*v[3] + wx[4]*v[4] + wx[5]*v[5]
		}
	}
}

// read is load and filter for the blurred picture itself.
func (s *sampler) read(out *luma.Plane, f *frame.Frame, centre marks.Point, shape image.Rectangle) {
	s.load(f, centre, shape)
	s.filter(out, blur, blur)
}

// level takes from p the plane that fits it best, which is all that uneven or
// changing light adds to a small patch.
func level(p *luma.Plane) {
	w, h := float64(p.Rect.Dx()), float64(p.Rect.Dy())
	midX, midY := (w-1)/2, (h-1)/2
	var sum, byX, byY float64
	for y := range p.Rect.Dy() {
		var rowSum float64
		for x, v := range p.Row(y) {
			rowSum += v
			byX += v * (float64(x) - midX)
		}
		sum += rowSum
		byY += rowSum * (float64(y) - midY)
	}
	tiltX, tiltY := byX/max(1, h*w*(w*w-1)/12), byY/max(1, w*h*(h*h-1)/12)
	for y := range p.Rect.Dy() {
		row, base := p.Row(y), sum/(w*h)+tiltY*(float64(y)-midY)-tiltX*midX
		for x := range row {
			row[x] -= base + tiltX*float64(x)
		}
	}
}

func energy(p *luma.Plane) float64 { return floats.Dot(p.Values(), p.Values()) }

func square(radius int) image.Rectangle { return image.Rect(-radius, -radius, radius+1, radius+1) }
