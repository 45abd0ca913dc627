package outline

import (
	"image"
	"math"
	"slices"
)

// A contact is a pixel on the blurred edge of a surface. The surface hides part of
// whatever is there, which would round off the corners where a drop meets it.
type contact struct {
	image.Point
	// open is the share that it leaves in view, and depth its own full contrast.
	open, depth float32
}

func (c *scenery) contacts(plate *grid, kept []bool) (contacts []contact) {
	const reach, least, most = 4, 0.4, 0.97
	excess := func(x, y int) float32 { return c.sign * (plate.at(x, y) - c.light.at(x, y)) }
	for i, isKept := range kept {
		if !isKept {
			continue
		}
		p := plate.point(i)
		depth := max(excess(p.X-reach, p.Y), excess(p.X+reach, p.Y), excess(p.X, p.Y-reach), excess(p.X, p.Y+reach))
		if open := 1 - excess(p.X, p.Y)/depth; depth > max(solid*c.span, 20*c.noise) && open > least && open < most {
			contacts = append(contacts, contact{p, open, depth})
		}
	}
	return contacts
}

// restore undoes the hiding, but never beyond what an object as dark as the surface would give.
// What is faint is left, since it is more likely a tremor of the surface.
func (c contact) restore(contrast *float32) {
	if full := c.open * c.depth; *contrast > full/4 {
		*contrast = max(*contrast, min(*contrast/c.open, full))
	}
}

// A side is the picture as seen from one of its borders: so many columns, each of
// which runs from that border to the opposite one.
type side struct {
	columns, depth, first, along, down int
}

func (s side) index(column, depth int) int { return s.first + column*s.along + depth*s.down }

// levelSurface takes off a straight surface whatever rests on it in every frame, so
// that a sessile drop is an object and no part of the background.
func (c *scenery) levelSurface(r region) {
	w, h := c.still.rect.Dx(), c.still.rect.Dy()
	excess := make([]float32, w*h)
	for _, i := range r.pixels {
		excess[i] = c.sign * (c.still.pix[i] - c.light.pix[i])
	}
	var values []float32
	for _, k := range probes(len(r.pixels)) {
		values = append(values, excess[r.pixels[k]])
	}
	level := quantile(values, 0.7) / 2
	for _, s := range []side{{w, h, 0, 1, w}, {w, h, (h - 1) * w, 1, -w}, {h, w, 0, w, 1}, {h, w, w - 1, w, -1}} {
		if s.columns >= 16 {
			c.levelSide(s, excess, level)
		}
	}
}

func (c *scenery) levelSide(s side, excess []float32, level float32) {
	const rough, straight, skirt = 2, 0.3, 5
	tops := s.tops(excess, level)
	baseline := baselineOf(tops)
	var bare []int
	raised := make([]bool, s.columns)
	above, resting := 0, 0
	for u, top := range tops {
		if math.Abs(top-baseline(u)) <= rough {
			bare = append(bare, u)
		}
		if top < baseline(u)-rough {
			above++
			if s.sample(excess, u, baseline(u)-rough) > level {
				resting++
			}
			for v := max(0, u-skirt); v < min(s.columns, u+skirt+1); v++ {
				raised[v] = true
			}
		}
	}
	bare = slices.DeleteFunc(bare, func(u int) bool { return raised[u] })
	if float64(len(bare)) < straight*float64(s.columns) || resting <= above/2 {
		return
	}
	// The surface's edge is given the share of its depth that it has where it is bare.
	const steps = 4
	var profile [2*skirt*steps + 1]float32
	for k := range profile {
		var values []float32
		for _, u := range bare {
			values = append(values, s.sample(excess, u, baseline(u)+float64(k)/steps-skirt))
		}
		profile[k] = quantile(values, 0.5)
	}
	for u := range s.columns {
		for v := 0; raised[u] && v < s.depth && float64(v) < baseline(u)+skirt; v++ {
			i := s.index(u, v)
			c.still.pix[i] = c.light.pix[i]
			if k := int(math.Round((float64(v) - baseline(u) + skirt) * steps)); k >= 0 {
				c.still.pix[i] += c.sign * min(profile[k], excess[i])
			}
		}
	}
}

// tops returns the depth at which each column first reaches a level, or infinity.
func (s side) tops(excess []float32, level float32) []float64 {
	tops := make([]float64, s.columns)
	for u := range tops {
		tops[u] = math.Inf(1)
		var before float32
		for v := range s.depth {
			here := excess[s.index(u, v)]
			if here > level {
				tops[u] = float64(v) - float64((here-level)/(here-before))
				break
			}
			before = here
		}
	}
	return tops
}

func (s side) sample(values []float32, column int, depth float64) float32 {
	depth = max(0, min(float64(s.depth-1), depth))
	a, b := values[s.index(column, int(depth))], values[s.index(column, min(s.depth-1, int(depth)+1))]
	return a + float32(depth-math.Floor(depth))*(b-a)
}

// baselineOf returns the line through the tops at the two ends, between which a drop may lie.
func baselineOf(tops []float64) func(column int) float64 {
	end := len(tops) / 6
	left, right := quantile(slices.Clone(tops[:end]), 0.5), quantile(slices.Clone(tops[len(tops)-end:]), 0.5)
	slope := (right - left) / float64(len(tops)-end)
	return func(column int) float64 { return left + slope*(float64(column)-float64(end-1)/2) }
}
