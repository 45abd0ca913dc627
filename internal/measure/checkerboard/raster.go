package checkerboard

import (
	"image"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A raster is the brightness of a whole picture.
type raster struct {
	width, height int
	pix           []float32
}

func (r *raster) reshape(width, height int) {
	r.width, r.height, r.pix = width, height, slices.Grow(r.pix[:0], width*height)[:width*height]
}

// row repeats the first and the last beyond the picture.
func (r *raster) row(y int) []float32 { return r.pix[max(0, min(y, r.height-1))*r.width:][:r.width] }

func (r *raster) load(f *frame.Frame) {
	const band = 32
	r.reshape(f.Width, f.Height)
	var plane luma.Plane
	for y := 0; y < f.Height; y += band {
		plane.Load(f, image.Rect(0, y, f.Width, min(y+band, f.Height)))
		for i, v := range plane.Values() {
			r.pix[y*f.Width+i] = float32(v)
		}
	}
}

// blur sets r to from, which may be r, under a binomial filter with a deviation of one pixel.
func (r *raster) blur(from, scratch *raster) {
	const reach = 2
	width, height := from.width, from.height
	scratch.reshape(width+2*reach, height)
	for y := range height {
		a, b, c, d, e, out := from.row(y-2), from.row(y-1), from.row(y), from.row(y+1), from.row(y+2), scratch.row(y)
		for x := range c {
			out[reach+x] = a[x] + e[x] + 4*(b[x]+d[x]) + 6*c[x]
		}
		for i := range reach {
			out[i], out[reach+width+i] = out[reach], out[reach+width-1]
		}
	}
	r.reshape(width, height)
	for y := range height {
		in, out := scratch.row(y), r.row(y)
		for x := range out {
			out[x] = (in[x] + in[x+4] + 4*(in[x+1]+in[x+3]) + 6*in[x+2]) / 256
		}
	}
}

// halve sets r to every second pixel of another, from the first.
func (r *raster) halve(from *raster) {
	r.reshape((from.width+1)/2, (from.height+1)/2)
	for y := range r.height {
		in, out := from.row(2*y), r.row(y)
		for x := range out {
			out[x] = in[2*x]
		}
	}
}

// room returns the distance from p to the nearest outermost pixel.
func (r *raster) room(p marks.Point) float64 {
	return min(p.X, p.Y, float64(r.width-1)-p.X, float64(r.height-1)-p.Y)
}

// at interpolates, and repeats the border beyond the picture.
func (r *raster) at(p marks.Point) float64 {
	x, y := max(0, min(p.X, float64(r.width-1))), max(0, min(p.Y, float64(r.height-1)))
	left, top := int(x), int(y)
	right, upper, lower := min(left+1, r.width-1), r.row(top), r.row(top+1)
	fx, fy := float32(x)-float32(left), float32(y)-float32(top)
	above, below := upper[left]+fx*(upper[right]-upper[left]), lower[left]+fx*(lower[right]-lower[left])
	return float64(above + fy*(below-above))
}

func (r *raster) gradient(p marks.Point) marks.Point {
	across, down := marks.Point{X: 0.5}, marks.Point{Y: 0.5}
	return marks.Point{X: r.at(p.Add(across)) - r.at(p.Sub(across)), Y: r.at(p.Add(down)) - r.at(p.Sub(down))}
}
