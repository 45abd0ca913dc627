package profile

import (
	"slices"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A Ruler has the distance of each sample of a line from its start, in a scale's unit.
// Through a lens, or in an oblique plane, they are uneven.
type Ruler struct {
	Distances []float64
	Scale     gauge.Scale
}

// RulerOf measures a line among the stream's pixels.
func RulerOf(in analysis.Input, l Line) Ruler {
	back := in.ToFiltered.Inverse()
	recorded := func(p marks.Point) marks.Point {
		return back.Point(p)
	}
	r := Ruler{Distances: make([]float64, l.Len()), Scale: in.Scale}
	for i := 1; i < l.Len(); i++ {
		r.Distances[i] = in.Scale.Distance(recorded(l.From), recorded(l.at(i)))
	}
	return r
}

func (r Ruler) length() float64 { return r.Distances[len(r.Distances)-1] }

// Shown returns the unit of a plot's axis, and how many of it make one of the scale's.
func (r Ruler) Shown() (gauge.Unit, float64) { return r.Scale.Suited(r.Scale.Unit(), r.length()) }

// sampleAt returns the one nearest to a distance.
func (r Ruler) sampleAt(distance float64) int {
	i, _ := slices.BinarySearch(r.Distances, distance)
	if i == len(r.Distances) || i > 0 && distance-r.Distances[i-1] < r.Distances[i]-distance {
		return i - 1
	}
	return i
}
