package track

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A window is the points of a feature that are compared: a square grid round its
// centre, with a weight for each.
type window struct {
	// radius counts points, which lie pitch pixels apart.
	radius, pitch int
	weights       []float64
	// shaded says that it compares only detail, since shadows and sheen may pass over it.
	shaded bool
}

// newWindow covers the offsets up to reach. A large one takes only some of the pixels.
func newWindow(reach float64, weight func(offset marks.Point) float64) window {
	const mostPoints = 33
	w := window{pitch: 1 + int(reach/mostPoints)}
	w.radius = int(reach) / w.pitch
	w.weights = make([]float64, w.side()*w.side())
	for i := range w.weights {
		w.weights[i] = weight(w.offset(i))
	}
	return w
}

// disc is a window that fades towards its rim, where other things are likeliest.
func disc(size int) window {
	rim := float64(size)/2 + 1.5
	return newWindow(float64(size/2), func(u marks.Point) float64 {
		r2 := u.Dot(u) / (rim * rim)
		return max(0, 1-r2*r2*r2)
	})
}

func (w window) side() int      { return 2*w.radius + 1 }
func (w window) reach() float64 { return float64(w.radius * w.pitch) }

func (w window) offset(i int) marks.Point {
	return marks.Point{X: float64((i%w.side() - w.radius) * w.pitch), Y: float64((i/w.side() - w.radius) * w.pitch)}
}

// covers reports whether an offset is near a point that counts.
func (w window) covers(u marks.Point) bool {
	at := u.Scale(1 / float64(w.pitch)).Nearest()
	return at.In(square(w.radius)) && w.weights[(at.Y+w.radius)*w.side()+at.X+w.radius] > 0.2
}

// extent is how far the window reaches in a pose, in pixels.
func (w window) extent(p pose) float64 {
	most, _ := p.toPixels().stretches()
	return most * (w.reach() + 2)
}

// blur sums each element of a grid with those up to three points away, the nearest most.
func (w window) blur(b *workbench, grid []float64) []float64 {
	b.spread = resized(b.spread, len(grid))
	w.smooth(grid, b.spread, 1)
	w.smooth(grid, b.spread, 2)
	return grid
}

// smooth replaces each element of a grid by the sum of nine round it, stride points apart.
func (w window) smooth(grid, spare []float64, stride int) {
	side := w.side()
	copy(spare, grid)
	for row := 0; row < len(grid); row += side {
		floats.Add(grid[row+stride:row+side], spare[row:row+side-stride])
		floats.Add(grid[row:row+side-stride], spare[row+stride:row+side])
	}
	copy(spare, grid)
	floats.Add(grid[stride*side:], spare[:len(grid)-stride*side])
	floats.Add(grid[:len(grid)-stride*side], spare[stride*side:])
}

// A template is a feature's look in one frame. Another frame is explained as a sum of
// its columns: three for uneven light, the look itself, and one for each motion.
type template struct {
	window
	columns [][]float64
	// motions are those of the columns from firstMotion, in rising order of freedom.
	motions []motion
	// toMean takes a blurred sum to a mean, if the window is shaded.
	toMean []float64
	// sharpness is the squared slope at each point.
	sharpness []float64
	normal    cholesky
	// strong and weak are the energies of the slopes in the direction where they are
	// greatest, across, and at right angles to it, less what a change of light could explain.
	strong, weak float64
	across       marks.Point
	// grain is the misfit that noise alone gives, where that is known.
	grain float64
	// source is the part of the frame that it was taken from, and taken its pose there.
	source surface
	taken  pose
}

const (
	lookColumn  = 3
	firstMotion = 4
	maxColumns  = firstMotion + 6
)

// A motion is one way in which a template can move: each offset u, by shift + linear·u.
type motion struct {
	freedom freedom
	shift   marks.Point
	linear  matrix
}

var (
	turning      = motion{freedom: turns, linear: matrix{0, -1, 1, 0}}
	deformations = []motion{
		{freedom: deforms, linear: identity},
		{freedom: deforms, linear: matrix{1, 0, 0, -1}},
		{freedom: deforms, linear: matrix{0, 1, 1, 0}},
	}
)

// newTemplate takes a look that can only shift. The slopes that come with it let it learn other motions.
func newTemplate(b *workbench, f *frame.Frame, p pose, w window) (*template, []marks.Point) {
	n := len(w.weights)
	t := &template{window: w, taken: p, sharpness: make([]float64, n)}
	t.weights = make([]float64, n)
	t.source.load(&b.raw, f, around(p.at, w.extent(p)))
	for range firstMotion {
		t.columns = append(t.columns, make([]float64, n))
	}
	slopes, m := make([]marks.Point, n), p.toPixels()
	for i, weight := range w.weights {
		u := w.offset(i)
		at := p.at.Add(m.apply(u))
		if weight == 0 || !t.source.has(at) {
			continue
		}
		value := t.source.at(at)
		slopes[i] = matrix{m[0], m[2], m[1], m[3]}.apply(t.source.slope(at, value))
		t.weights[i], t.sharpness[i] = weight, slopes[i].Dot(slopes[i])
		t.columns[0][i], t.columns[1][i], t.columns[2][i], t.columns[lookColumn][i] = 1, u.X, u.Y, value
	}
	if t.shaded {
		t.toMean = t.blur(b, slices.Clone(t.weights))
		for i, sum := range t.toMean {
			t.toMean[i] = 1 / max(sum, 1e-9)
		}
	}
	t.detail(b, t.columns[lookColumn])
	t.normal.factor(b, t.columns, t.weights, 0)
	t.add(b, motion{shift: marks.Point{X: 1}}, slopes)
	t.add(b, motion{shift: marks.Point{Y: 1}}, slopes)
	x, y := t.normal[firstMotion][firstMotion:], t.normal[firstMotion+1][firstMotion:]
	xx, xy, yy := x[0]*x[0], x[0]*y[0], y[0]*y[0]+y[1]*y[1]
	spread := math.Hypot((xx-yy)/2, xy)
	t.strong, t.weak = (xx+yy)/2+spread, (xx+yy)/2-spread
	t.across.Y, t.across.X = math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	return t, slopes
}

// detail takes from values their weighted mean round each point, if the window is shaded.
func (t *template) detail(b *workbench, values []float64) {
	if t.shaded {
		b.weighted = resized(b.weighted, len(values))
		floats.Mul(t.blur(b, floats.MulTo(b.weighted, values, t.weights)), t.toMean)
		floats.Sub(values, b.weighted)
	}
}

// add gives t a motion, and returns the energy of its column that the others do not explain.
func (t *template) add(b *workbench, m motion, slopes []marks.Point) float64 {
	column := make([]float64, len(slopes))
	for i, slope := range slopes {
		if t.weights[i] > 0 {
			column[i] = slope.Dot(m.shift.Add(m.linear.apply(marks.Point{X: t.columns[1][i], Y: t.columns[2][i]})))
		}
	}
	last := len(t.columns)
	t.detail(b, column)
	t.columns, t.motions = append(t.columns, column), append(t.motions, m)
	t.normal.factor(b, t.columns, t.weights, last)
	return t.normal[last][last] * t.normal[last][last]
}

// keep forgets all but the first n motions.
func (t *template) keep(n int) { t.columns, t.motions = t.columns[:firstMotion+n], t.motions[:n] }

// width counts the columns that are fitted with a freedom.
func (t *template) width(f freedom) int {
	n := firstMotion
	for _, m := range t.motions {
		if m.freedom <= f {
			n++
		}
	}
	return n
}

func (t *template) hasAngle() bool { return t.width(turns) > t.width(shifts) }
func (t *template) isEdge() bool   { return t.width(shifts) == firstMotion+1 }

// energy is that of the look, less what a change of light could explain.
func (t *template) energy() float64 {
	return t.normal[lookColumn][lookColumn] * t.normal[lookColumn][lookColumn]
}

// area counts the points by their weights.
func (t *template) area() float64 { return t.normal[0][0] * t.normal[0][0] }

// A cholesky is the lower factor of the normal equations. It is written out here
// because a fit makes several in every frame, and uses each for any leading columns.
type cholesky [maxColumns][maxColumns]float64

// A vector has a number for each column.
type vector [maxColumns]float64

// factor fills the rows from first on.
func (c *cholesky) factor(b *workbench, columns [][]float64, weights []float64, first int) {
	b.weighted = resized(b.weighted, len(weights))
	for i := first; i < len(columns); i++ {
		floats.MulTo(b.weighted, weights, columns[i])
		for j := range i + 1 {
			product := floats.Dot(b.weighted, columns[j])
			rest := product - floats.Dot(c[i][:j], c[j][:j])
			if j < i {
				c[i][j] = rest / c[j][j]
			} else {
				c[i][i] = math.Sqrt(max(rest, 1e-12*product, 1e-12))
			}
		}
	}
}

// project returns the values along the orthonormal columns, and their whole energy.
// The square of each element is what that column explains beyond those before it.
func (c *cholesky) project(b *workbench, columns [][]float64, weights, values []float64) (z vector, energy float64) {
	b.weighted = resized(b.weighted, len(weights))
	floats.MulTo(b.weighted, weights, values)
	for i, column := range columns {
		z[i] = (floats.Dot(b.weighted, column) - floats.Dot(c[i][:i], z[:i])) / c[i][i]
	}
	return z, floats.Dot(b.weighted, values)
}

// solve returns the best coefficients of the first n columns.
func (c *cholesky) solve(z vector, n int) (x vector) {
	for i := n - 1; i >= 0; i-- {
		x[i] = z[i]
		for j := i + 1; j < n; j++ {
			x[i] -= c[j][i] * x[j]
		}
		x[i] /= c[i][i]
	}
	return x
}

// penalise adds to the first n columns the equation that weight times coefficient i is zero.
func (c *cholesky) penalise(z *vector, n, i int, weight float64) {
	var row vector
	var value float64
	row[i] = weight
	for ; i < n; i++ {
		length := math.Sqrt(c[i][i]*c[i][i] + row[i]*row[i])
		cos, sin := c[i][i]/length, row[i]/length
		for j := i; j < n; j++ {
			c[j][i], row[j] = cos*c[j][i]+sin*row[j], cos*row[j]-sin*c[j][i]
		}
		z[i], value = cos*z[i]+sin*value, cos*value-sin*z[i]
	}
}

// explained is the energy that the columns from first up to end account for.
func (z vector) explained(first, end int) float64 { return floats.Dot(z[first:end], z[first:end]) }
