package checkerboard

import (
	"cmp"
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A saddle is a place that looks like the meeting of four squares.
type saddle struct {
	marks.Point
	// edges are a step of 1 along each of the two edges that cross there.
	edges [2]marks.Point
	// contrast is between the light and the dark of the ring round it.
	contrast float64
	// xx, xy and yy are the second derivatives of the brightness.
	xx, xy, yy float64
}

// polarity has the sign of the square that lies between two steps along the edges: positive if it is light.
func (s *saddle) polarity(a, b marks.Point) float64 {
	return s.xx*a.X*b.X + s.xy*(a.X*b.Y+a.Y*b.X) + s.yy*a.Y*b.Y
}

const (
	ringRadius  = 3.5
	ringSamples = 24
	// mostSaddles bounds the time that a textured scene takes.
	mostSaddles = 4000
)

var ring = func() (steps [ringSamples]marks.Point) {
	for i := range steps {
		steps[i] = direction(float64(i)).Scale(ringRadius)
	}
	return steps
}()

// direction returns a step of 1 towards a place on the ring, counted in samples.
func direction(sample float64) marks.Point {
	sin, cos := math.Sincos(2 * math.Pi * sample / ringSamples)
	return marks.Point{X: cos, Y: sin}
}

func hessian(above, here, below []float32, x int) (xx, xy, yy float32) {
	return here[x-1] + here[x+1] - 2*here[x], (above[x-1] + below[x+1] - above[x+1] - below[x-1]) / 4, above[x] + below[x] - 2*here[x]
}

// findSaddles returns those of a picture, the strongest first. Smooth is the picture blurred once more.
func findSaddles(picture, smooth, response *raster) (saddles []saddle) {
	// The response goes with the square of the contrast.
	const margin, weakest = 3, 0.04
	response.reshape(smooth.width, smooth.height)
	var strongest float32
	for y := range smooth.height {
		above, here, below, out := smooth.row(y-1), smooth.row(y), smooth.row(y+1), response.row(y)
		for x := 1; x < smooth.width-1; x++ {
			xx, xy, yy := hessian(above, here, below, x)
			out[x] = xy*xy - xx*yy
			if out[x] > strongest {
				strongest = out[x]
			}
		}
	}
	for y := margin; y < smooth.height-margin; y++ {
		row := response.row(y)
		for x := margin; x < smooth.width-margin; x++ {
			if row[x] <= weakest*weakest*strongest || !isPeak(response, x, y) {
				continue
			}
			if s, found := saddleAt(picture, smooth, x, y); found {
				saddles = append(saddles, s)
			}
		}
	}
	slices.SortStableFunc(saddles, func(a, b saddle) int { return cmp.Compare(b.contrast, a.contrast) })
	return saddles[:min(len(saddles), mostSaddles)]
}

// isPeak gives a tie to the first pixel.
func isPeak(r *raster, x, y int) bool {
	const reach = 2
	peak := r.row(y)[x]
	if peak < r.row(y)[x+1] || peak < r.row(y)[x-1] {
		return false
	}
	for dy := -reach; dy <= reach; dy++ {
		for i, v := range r.row(y + dy)[x-reach : x+reach+1] {
			if earlier := dy < 0 || dy == 0 && i < reach; v > peak || v == peak && earlier {
				return false
			}
		}
	}
	return true
}

func saddleAt(picture, smooth *raster, x, y int) (s saddle, found bool) {
	const furthest = 2
	above, here, below := smooth.row(y-1), smooth.row(y), smooth.row(y+1)
	xx, xy, yy := hessian(above, here, below, x)
	gx, gy := (here[x+1]-here[x-1])/2, (below[x]-above[x])/2
	step := marks.Point{X: float64(xy*gy - yy*gx), Y: float64(xy*gx - xx*gy)}.Scale(1 / float64(xx*yy-xy*xy))
	if !(step.Dot(step) <= furthest*furthest) {
		return s, false
	}
	s = saddle{Point: step.Add(marks.Point{X: float64(x), Y: float64(y)}), xx: float64(xx), xy: float64(xy), yy: float64(yy)}
	return s, s.readRing(picture)
}

// readRing finds the edges and the contrast. It reports false unless opposite sides of the
// ring are alike, with one light and one dark arc in each half.
func (s *saddle) readRing(picture *raster) bool {
	const half, mostAsymmetry = ringSamples / 2, 0.2
	var even [half]float64
	var oddSquares float64
	for i := range even {
		near, far := picture.at(s.Add(ring[i])), picture.at(s.Sub(ring[i]))
		even[i] = (near + far) / 2
		oddSquares += (near - far) * (near - far) / 4
	}
	light, dark := slices.Max(even[:]), slices.Min(even[:])
	s.contrast = light - dark
	if math.Sqrt(oddSquares/half) > mostAsymmetry*s.contrast {
		return false
	}
	edges := s.edges[:0]
	for i := range even {
		from, to := even[i]-(light+dark)/2, even[(i+1)%half]-(light+dark)/2
		if (from < 0) != (to < 0) {
			edges = append(edges, direction(float64(i)+from/(from-to)))
		}
	}
	return len(edges) == len(s.edges)
}
