package outline

import (
	"image"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A grid has a value for each pixel of a rectangle of the picture.
type grid struct {
	rect image.Rectangle
	pix  []float32
}

func newGrid(r image.Rectangle) *grid { return &grid{r, make([]float32, r.Dx()*r.Dy())} }

// reshape leaves the values undefined.
func (g *grid) reshape(r image.Rectangle) {
	n := r.Dx() * r.Dy()
	g.rect, g.pix = r, slices.Grow(g.pix[:0], n)[:n]
}

func (g *grid) clone() *grid { return &grid{g.rect, slices.Clone(g.pix)} }

// load reads a frame's brightness by way of a plane, which only ever holds a few rows.
func (g *grid) load(f *frame.Frame, r image.Rectangle, through *luma.Plane) {
	const band = 16
	g.reshape(r)
	for y := r.Min.Y; y < r.Max.Y; y += band {
		through.Load(f, image.Rect(r.Min.X, y, r.Max.X, min(y+band, r.Max.Y)))
		values := through.Values()
		out := g.pix[g.index(r.Min.X, y):][:len(values)]
		for i, v := range values {
			out[i] = float32(v)
		}
	}
}

func (g *grid) index(x, y int) int { return (y-g.rect.Min.Y)*g.rect.Dx() + x - g.rect.Min.X }

func (g *grid) point(i int) image.Point {
	return image.Pt(i%g.rect.Dx(), i/g.rect.Dx()).Add(g.rect.Min)
}

// row returns the nearest that there is.
func (g *grid) row(y int) []float32 {
	return g.pix[g.index(g.rect.Min.X, max(g.rect.Min.Y, min(g.rect.Max.Y-1, y))):][:g.rect.Dx()]
}

// at returns the value of the nearest pixel that there is.
func (g *grid) at(x, y int) float32 {
	return g.row(y)[max(0, min(g.rect.Dx()-1, x-g.rect.Min.X))]
}

// sample interpolates bilinearly.
func (g *grid) sample(p marks.Point) float64 {
	w, h := g.rect.Dx(), g.rect.Dy()
	x, y := p.X-float64(g.rect.Min.X), p.Y-float64(g.rect.Min.Y)
	right, down := 1, w
	if !(x > 0) {
		x = 0
	}
	if !(y > 0) {
		y = 0
	}
	if x >= float64(w-1) {
		x, right = float64(w-1), 0
	}
	if y >= float64(h-1) {
		y, down = float64(h-1), 0
	}
	i, u, v := int(y)*w+int(x), float32(x-float64(int(x))), float32(y-float64(int(y)))
	upper, lower := g.pix[i]+u*(g.pix[i+right]-g.pix[i]), g.pix[i+down]+u*(g.pix[i+down+right]-g.pix[i+down])
	return float64(upper + v*(lower-upper))
}

// gradient is by central differences.
func (g *grid) gradient(p marks.Point) marks.Point {
	across := func(step marks.Point) float64 { return (g.sample(p.Add(step)) - g.sample(p.Sub(step))) / 2 }
	return marks.Point{X: across(marks.Point{X: 1}), Y: across(marks.Point{Y: 1})}
}

// smooth sets g to another grid under the 3×3 binomial filter, and returns g.
func (g *grid) smooth(from *grid) *grid {
	g.reshape(from.rect)
	for y := g.rect.Min.Y; y < g.rect.Max.Y; y++ {
		here := from.row(y)
		above, below, out := from.row(y - 1)[:len(here)], from.row(y + 1)[:len(here)], g.row(y)[:len(here)]
		left := above[0] + 2*here[0] + below[0]
		middle := left
		for x := 1; x < len(here); x++ {
			right := above[x] + 2*here[x] + below[x]
			out[x-1] = (left + 2*middle + right) * (1.0 / 16)
			left, middle = middle, right
		}
		out[len(out)-1] = (left + 3*middle) * (1.0 / 16)
	}
	return g
}

func smoothed(g *grid) *grid { return new(grid).smooth(g) }

// flood appends the pixels that join a first one, by sides or corners. Take is
// asked about each neighbour, and must accept a pixel only once.
func (g *grid) flood(pixels []int, first int, take func(i int) bool) []int {
	if !take(first) {
		return pixels
	}
	w, h := g.rect.Dx(), g.rect.Dy()
	next := len(pixels)
	for pixels = append(pixels, first); next < len(pixels); next++ {
		x, y := pixels[next]%w, pixels[next]/w
		for v := max(0, y-1); v <= min(h-1, y+1); v++ {
			for i := v*w + max(0, x-1); i <= v*w+min(w-1, x+1); i++ {
				if take(i) {
					pixels = append(pixels, i)
				}
			}
		}
	}
	return pixels
}

// A region is pixels that join.
type region struct {
	pixels []int
	bounds image.Rectangle
}

func (g *grid) regionOf(pixels []int) region {
	r := region{pixels: pixels, bounds: image.Rectangle{Min: g.rect.Max, Max: g.rect.Min}}
	for _, i := range pixels {
		p := g.point(i)
		r.bounds.Min = image.Pt(min(r.bounds.Min.X, p.X), min(r.bounds.Min.Y, p.Y))
		r.bounds.Max = image.Pt(max(r.bounds.Max.X, p.X+1), max(r.bounds.Max.Y, p.Y+1))
	}
	return r
}

// regions parts the set pixels of a mask, and clears it.
func (g *grid) regions(mask []bool) (all []region) {
	take := func(i int) bool {
		was := mask[i]
		mask[i] = false
		return was
	}
	for i := range mask {
		if mask[i] {
			all = append(all, g.regionOf(g.flood(nil, i, take)))
		}
	}
	return all
}

// dilate returns a mask that is wider by so many pixels all round.
func (g *grid) dilate(mask []bool, by int) []bool {
	w := g.rect.Dx()
	wide, out := make([]bool, len(mask)), make([]bool, len(mask))
	for i, set := range mask {
		if set {
			for j := i - min(by, i%w); j <= i+min(by, w-1-i%w); j++ {
				wide[j] = true
			}
		}
	}
	for i, set := range wide {
		if set {
			for j := i - min(by, i/w)*w; j <= i+by*w && j < len(out); j += w {
				out[j] = true
			}
		}
	}
	return out
}

// reachesBorder reports whether a rectangle has a pixel in an outermost row or column of another.
func reachesBorder(r, of image.Rectangle) bool { return !r.Inset(-1).In(of) }

// quantile sorts the values. That of none is zero.
func quantile[F float32 | float64](values []F, share float64) F {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1)+0.5)]
}

// deviation is the standard one of the Gaussian noise in some values, whatever the outliers. It overwrites them.
func deviation[F float32 | float64](values []F) F {
	const perMedian = 1.4826
	middle := quantile(values, 0.5)
	for i, v := range values {
		values[i] = max(v-middle, middle-v)
	}
	return perMedian * quantile(values, 0.5)
}

// probes returns about a thousand of so many indices, spread so that they fall in no one column.
func probes(n int) (indices []int) {
	const count, golden = 1000, 0.6180339887
	stride := max(1, n/count)
	for k := 0; (k+1)*stride <= n; k++ {
		indices = append(indices, k*stride+int(float64(k*stride)*golden)%stride)
	}
	return indices
}
