package outline

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// closedAgainst bridges the bays of an outline that a wall closes. The bright centre
// of a spreading drop is such a bay, since the surface hides the rim beneath it.
func (p polygon) closedAgainst(isWall func(marks.Point) bool) polygon {
	const gap, shortest = 2, 5
	var touching []int
	for i, v := range p {
		if isWall(v.Add(p.normal(i).Scale(gap))) {
			touching = append(touching, i)
		}
	}
	dropped := make([]bool, len(p))
	for k, from := range touching {
		count := wrap(touching[(k+1)%len(touching)]-from, len(p))
		if count < shortest {
			continue
		}
		chord := p.vertex(from + count).Sub(p[from])
		out := marks.Point{X: chord.Y, Y: -chord.X}.Scale(gap / (chord.Length() + 1e-9))
		isBay := p.vertex(from+count/2).Sub(p[from]).Dot(out) < -gap
		for _, share := range []float64{0.25, 0.5, 0.75} {
			isBay = isBay && isWall(p[from].Add(chord.Scale(share)).Add(out))
		}
		for i := 1; isBay && i < count; i++ {
			dropped[wrap(from+i, len(p))] = true
		}
	}
	var closed polygon
	for i, v := range p {
		if !dropped[i] {
			closed = append(closed, v)
		}
	}
	if len(closed) < 3 || closed.area() < p.area() {
		return p
	}
	return closed
}

// withoutStalk cuts a pendant drop from its needle: an even, narrow stalk that comes in from a border.
func (p polygon) withoutStalk(within image.Rectangle) (body polygon, wasCut bool) {
	low, high := centreOf(within.Min), centreOf(within.Max)
	for _, b := range []struct {
		inwards marks.Point
		start   float64
	}{{marks.Point{Y: 1}, low.Y}, {marks.Point{Y: -1}, 1 - high.Y}, {marks.Point{X: 1}, low.X}, {marks.Point{X: -1}, 1 - high.X}} {
		if length, found := stalkLength(p.widths(b.inwards, b.start)); found {
			body = slices.DeleteFunc(slices.Clone(p), func(v marks.Point) bool { return v.Dot(b.inwards) < b.start+float64(length) })
			return body, true
		}
	}
	return p, false
}

// widths returns the extent across a direction at each whole step along it. It is nil unless the polygon reaches the start.
func (p polygon) widths(along marks.Point, start float64) []float64 {
	var lows, highs []float64
	for a, b := range p.sides() {
		from, to := a.Dot(along)-start, b.Dot(along)-start
		for step := max(0, int(math.Ceil(min(from, to)))); float64(step) < max(from, to); step++ {
			for step >= len(lows) {
				lows, highs = append(lows, math.Inf(1)), append(highs, math.Inf(-1))
			}
			across := a.Add(b.Sub(a).Scale((float64(step) - from) / (to - from))).Cross(along)
			lows[step], highs[step] = min(lows[step], across), max(highs[step], across)
		}
	}
	if len(lows) == 0 || lows[0] > highs[0] {
		return nil
	}
	for i := range highs {
		highs[i] -= lows[i]
	}
	return highs
}

func stalkLength(widths []float64) (length int, found bool) {
	const even, body, flare = 1.25, 1.8, 0.5
	if len(widths) == 0 {
		return 0, false
	}
	length = slices.IndexFunc(widths, func(w float64) bool { return w > even*widths[0]+1 })
	if float64(length) < max(4, widths[0]/2) || slices.Max(widths) < body*widths[0]+4 {
		return 0, false
	}
	// Liquid may thicken the stalk gently. The drop begins where the width first flares.
	for length+2 < len(widths) && widths[length+2]-widths[length] < 2*flare {
		length++
	}
	if length+2 >= len(widths) {
		return 0, false
	}
	for length > 2 && widths[length]-widths[length-2] >= 2*flare {
		length--
	}
	return length + 1, true
}

// split parts round objects that touch, at the necks between them. Anything else stays whole.
func (p polygon) split() []polygon {
	if parts := p.roundParts(4); parts != nil {
		return parts
	}
	return []polygon{p}
}

// roundParts returns nil unless so many cuts in succession leave only round parts.
func (p polygon) roundParts(cuts int) []polygon {
	const fewest, round, neck = 8, 0.8, 0.9
	if len(p) < fewest {
		return nil
	}
	if from, depth := p.deepestDent(); cuts > 0 && len(p) >= 2*fewest && depth > max(0.6, 0.04*diameterOf(p.area())) {
		to := p.across(from, fewest)
		from, to = min(from, to), max(from, to)
		a, b := p[from:to+1], slices.Concat(p[to:], p[:from+1])
		if p[from].Sub(p[to]).Length() < neck*diameterOf(min(a.area(), b.area())) {
			if first, second := a.roundParts(cuts-1), b.roundParts(cuts-1); first != nil && second != nil {
				return append(first, second...)
			}
		}
	}
	if length := p.perimeter(); 4*math.Pi*p.area() > round*length*length {
		return []polygon{p}
	}
	return nil
}

// deepestDent returns the vertex that is furthest within the hull.
func (p polygon) deepestDent() (vertex int, depth float64) {
	hull := p.hull()
	for i, v := range p {
		nearest := math.Inf(1)
		for a, b := range hull.sides() {
			side := b.Sub(a)
			cross := side.Cross(v.Sub(a))
			nearest = min(nearest, cross*cross/side.Dot(side))
			if nearest <= depth {
				break
			}
		}
		if nearest > depth {
			vertex, depth = i, nearest
		}
	}
	return vertex, math.Sqrt(depth)
}

// across returns the vertex, at least so many away, that is nearest to another for the way round between them.
func (p polygon) across(from, least int) (to int) {
	best := math.Inf(1)
	for k := least; k <= len(p)-least; k++ {
		if ratio := p.vertex(from+k).Sub(p[from]).Length() / math.Sqrt(float64(min(k, len(p)-k))); ratio < best {
			best, to = ratio, wrap(from+k, len(p))
		}
	}
	return to
}
