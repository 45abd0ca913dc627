package outline

import (
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// An edgeFinder moves an outline to where the contrast is halfway between the
// levels just inside and just outside. It keeps its buffers between objects.
type edgeFinder struct {
	contrast *grid
	outline  polygon
	// free lists the vertices that are not on the border of the grid.
	free    []int
	normals []marks.Point
	values  []float64
}

// across returns the contrast so far outside a vertex.
func (e *edgeFinder) across(i int, out float64) float64 {
	return e.contrast.sample(e.outline[i].Add(e.normals[i].Scale(out)))
}

// median returns that of a value over the free vertices, or over some dozens of them.
func (e *edgeFinder) median(of func(i int) float64) float64 {
	e.values = e.values[:0]
	for k := 0; k < len(e.free); k += 1 + len(e.free)/96 {
		e.values = append(e.values, of(e.free[k]))
	}
	return quantile(e.values, 0.5)
}

// blur returns the standard deviation of the Gaussian that would give a step this
// edge's slope, taken to a reach on both sides.
func (e *edgeFinder) blur(step, reach float64) float64 {
	share := e.median(func(i int) float64 { return e.across(i, -reach) - e.across(i, reach) }) / step
	return reach / (math.Sqrt2 * math.Erfinv(max(0.05, min(0.98, share))))
}

// refine also smooths the outline so many times, which keeps its area.
func (e *edgeFinder) refine(outline polygon, contrast *grid, peak float32, smoothings int) polygon {
	e.contrast, e.outline, e.free, e.normals = contrast, slices.Clone(outline), e.free[:0], e.normals[:0]
	low, high := centreOf(contrast.rect.Min), centreOf(contrast.rect.Max).Sub(marks.Point{X: 1, Y: 1})
	for i, p := range outline {
		e.normals = append(e.normals, outline.normal(i))
		if p.X >= low.X && p.Y >= low.Y && p.X <= high.X && p.Y <= high.Y {
			e.free = append(e.free, i)
		}
	}
	blur := e.blur(float64(peak), 1)
	reach := 3*blur + 0.5
	depth, inner := e.crest(reach)
	outer := max(-inner/2, min(inner/3, e.median(func(i int) float64 { return e.across(i, reach) })))
	if !(inner > 0) {
		return e.outline
	}
	levels := e.innerLevels(depth, inner)
	for _, i := range e.free {
		e.outline[i] = e.outline[i].Add(e.normals[i].Scale(e.crossing(i, (levels[i]+outer)/2, blur+1)))
	}
	area := e.outline.area()
	if !(area > outline.area()/4) {
		return outline
	}
	area += lostToBlur(e.blur(inner-outer, max(0.7, 0.8*blur)), area)
	for range min(smoothings, len(outline)/12) {
		e.smooth()
	}
	e.growTo(area)
	return e.outline
}

// crest returns the depth within a reach where the contrast is greatest all round, and that contrast.
func (e *edgeFinder) crest(reach float64) (depth, level float64) {
	for d := reach / 8; d <= reach*1.01; d += reach / 8 {
		if v := e.median(func(i int) float64 { return e.across(i, -d) }); v > level {
			depth, level = d, v
		}
	}
	return depth, level
}

// innerLevels follows the contrast round the outline, since light and rims are uneven.
func (e *edgeFinder) innerLevels(depth, usual float64) []float64 {
	const span = 4
	e.values = e.values[:0]
	for i := range e.outline {
		e.values = append(e.values, max(usual/3, e.across(i, -depth)))
	}
	levels := make([]float64, len(e.values))
	for i := range levels {
		for k := i - span; k <= i+span; k++ {
			levels[i] += e.values[wrap(k, len(levels))] / (2*span + 1)
		}
	}
	return levels
}

// crossing returns how far outside a vertex the contrast passes a level, or zero if it does not within a reach.
func (e *edgeFinder) crossing(i int, level, reach float64) float64 {
	step, before := 0.25, e.across(i, 0)-level
	if before < 0 {
		step = -step
	}
	for out := step; math.Abs(out) <= reach; out += step {
		here := e.across(i, out) - level
		if (here < 0) != (before < 0) {
			return out - step*here/(here-before)
		}
		before = here
	}
	return 0
}

// lostToBlur returns the area by which blur shrinks an outline at half height. Each
// part moves in by σ²/2 times its curvature, which is πσ² all round, whatever the shape.
// A spot that is all blur has no edge to restore, and keeps its width at half height.
func lostToBlur(sigma, area float64) float64 {
	const resolved, unresolved = 0.40, 0.56
	share := (unresolved - 2*sigma/diameterOf(area)) / (unresolved - resolved)
	return math.Pi * sigma * sigma * max(0, min(1, share))
}

func (e *edgeFinder) smooth() {
	before := slices.Clone(e.outline)
	for _, i := range e.free {
		e.outline[i] = before.vertex(i - 1).Add(before.vertex(i + 1)).Scale(0.25).Add(before[i].Scale(0.5))
	}
}

// growTo gives an area back where blur and smoothing took it: at the bends.
func (e *edgeFinder) growTo(area float64) {
	const most = 0.45
	span, lost := max(1, min(3, len(e.outline)/12)), area-e.outline.area()
	before := slices.Clone(e.outline)
	for _, i := range e.free {
		in, out := before[i].Sub(before.vertex(i-span)), before.vertex(i+span).Sub(before[i])
		curvature := 2 * math.Atan2(in.Cross(out), in.Dot(out)) / (in.Length() + out.Length() + 1e-9)
		e.normals[i] = before.normal(i)
		e.outline[i] = before[i].Add(e.normals[i].Scale(max(-most, min(most, lost*curvature/(2*math.Pi)))))
	}
	for range 3 {
		out := (area - e.outline.area()) / e.outline.perimeter()
		for _, i := range e.free {
			e.outline[i] = e.outline[i].Add(e.normals[i].Scale(out))
		}
	}
}
