package outline

import (
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A mirrorWatch notices a glossy surface, on which a drop and its reflection make one outline.
type mirrorWatch struct {
	// waists has the y of each of the latest outlines' necks.
	waists []float64
}

// see returns the surface's y, once a few outlines in succession have had their neck at the same height.
func (m *mirrorWatch) see(outline polygon, contrast *grid) (y float64, found bool) {
	const frames, steady = 3, 2
	y, found = waistOf(outline)
	if !found || !isFainterBelow(outline, contrast, y) {
		m.waists = nil
		return 0, false
	}
	m.waists = append(slices.Clone(m.waists[max(0, len(m.waists)+1-frames):]), y)
	if len(m.waists) < frames || slices.Max(m.waists)-slices.Min(m.waists) > steady {
		return 0, false
	}
	return quantile(m.waists, 0.5), true
}

// waistOf returns the y of a neck about which an outline is symmetric. A camera that
// looks down a little shortens one half.
func waistOf(outline polygon) (y float64, found bool) {
	const least, narrow, alike = 16, 0.94, 0.15
	low, _ := outline.extent()
	top := math.Floor(low.Y) + 1
	widths := outline.widths(marks.Point{Y: 1}, top)
	n := len(widths)
	if n < least {
		return 0, false
	}
	middle := widths[n*2/5 : n*3/5+1]
	waist := n*2/5 + slices.Index(middle, slices.Min(middle))
	if widths[waist] > narrow*min(slices.Max(widths[:waist]), slices.Max(widths[waist:])) {
		return 0, false
	}
	var difference, sum float64
	for k := 1; k <= waist; k++ {
		above, below := widths[waist-k], widths[waist+k*(n-1-waist)/waist]
		difference, sum = difference+math.Abs(above-below), sum+above
	}
	before, after := widths[waist-1]-widths[waist], widths[waist+1]-widths[waist]
	return top + float64(waist) + max(-0.5, min(0.5, (before-after)/(2*max(before, after, 1e-9)))), difference < alike*sum
}

// isFainterBelow tells a reflection from a second drop.
func isFainterBelow(outline polygon, contrast *grid, y float64) bool {
	const depth, fainter = 3, 0.93
	var above, below []float64
	for i, v := range outline {
		level := contrast.sample(v.Sub(outline.normal(i).Scale(depth)))
		if v.Y < y {
			above = append(above, level)
		} else {
			below = append(below, level)
		}
	}
	return quantile(below, 0.5) < fainter*quantile(above, 0.5)
}
