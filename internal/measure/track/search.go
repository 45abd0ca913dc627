package track

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A search holds a pattern's correlation at whole-pixel offsets from a place.
type search struct {
	radius int
	scores luma.Plane
}

func newSearch(s *sampler, p *pattern, f *frame.Frame, centre marks.Point, radius int) *search {
	var area luma.Plane
	s.read(&area, f, centre, p.value.Rect.Inset(-radius))
	found := &search{radius: radius}
	found.scores.Reshape(square(radius))
	width, height, side := p.value.Rect.Dx(), p.value.Rect.Dy(), 2*radius+1
	sums, squares := make([]float64, area.Rect.Dx()), make([]float64, area.Rect.Dx())
	for y := range side {
		scores := found.scores.Row(y)
		clear(sums)
		clear(squares)
		for row := range height {
			line, weights := area.Row(y+row), p.value.Row(row)
			for x := range scores {
				scores[x] += floats.Dot(weights, line[x:x+width])
			}
			for x, v := range line {
				sums[x] += v
				squares[x] += v * v
			}
		}
		for x := range scores {
			sum := floats.Sum(sums[x : x+width])
			variation := floats.Sum(squares[x:x+width]) - sum*sum/float64(width*height)
			// Flat ground would otherwise divide one rounding error by another.
			scores[x] /= math.Sqrt(p.energy * max(variation, 1e-4*p.energy))
			// Beyond the picture lie only mirror images.
			if !luma.Inside(f.Layout, centre.Add(marks.Point{X: float64(x - radius), Y: float64(y - radius)})) {
				scores[x] = -1
			}
		}
	}
	return found
}

func (s *search) score(at image.Point) float64 { return s.scores.Row(at.Y + s.radius)[at.X+s.radius] }

// best returns the offset with the highest correlation.
func (s *search) best() marks.Point {
	i, side := floats.MaxIdx(s.scores.Values()), 2*s.radius+1
	return marks.Point{X: float64(i%side - s.radius), Y: float64(i/side - s.radius)}
}

// hasRival reports whether another place, in a direction that the pattern can
// tell, looks nearly as much like it as the centre does.
func (s *search) hasRival(p *pattern) bool {
	enough := 0.92 * s.score(image.Point{})
	for y := 1 - s.radius; y < s.radius; y++ {
		for x := 1 - s.radius; x < s.radius; x++ {
			at := image.Pt(x, y)
			apart := p.visible(marks.Point{X: float64(x), Y: float64(y)}).Length()
			if apart >= 3 && s.score(at) >= enough && s.isPeak(at) {
				return true
			}
		}
	}
	return false
}

func (s *search) isPeak(at image.Point) bool {
	for i := range 9 {
		if s.score(at.Add(image.Pt(i%3-1, i/3-1))) > s.score(at) {
			return false
		}
	}
	return true
}
