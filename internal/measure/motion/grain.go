package motion

import (
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// grain returns what an error of a pixel amounts to along x and y at each fix, or nil
// if that is the same everywhere.
func (m *Motion) grain() (x, y []float64) {
	if m.Scale.IsUniform() {
		return nil, nil
	}
	for _, fix := range m.Fixes {
		at := m.Scale.Locate(fix.Point)
		across, down := m.Scale.Locate(fix.Add(marks.Point{X: 1})).Sub(at), m.Scale.Locate(fix.Add(marks.Point{Y: 1})).Sub(at)
		x, y = append(x, math.Hypot(across.X, down.X)), append(y, math.Hypot(across.Y, down.Y))
	}
	return x, y
}

// coarseness returns how many times the usual noise each value of a run may have, at least 1.
// Without it, the far end of an oblique view would pass for a series of impacts.
func (a Axis) coarseness(first, end int) []float64 {
	times := slices.Repeat([]float64{1}, end-first)
	if a.grain == nil {
		return times
	}
	usual := slices.Sorted(slices.Values(a.grain[first:end]))[len(times)/2]
	for i, grain := range a.grain[first:end] {
		if grain > usual {
			times[i] = grain / usual
		}
	}
	return times
}
