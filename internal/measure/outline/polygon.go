package outline

import (
	"cmp"
	"image"
	"iter"
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A polygon is a closed line, clockwise on the screen.
type polygon []marks.Point

// vertex counts round the polygon, either way.
func (p polygon) vertex(i int) marks.Point { return p[wrap(i, len(p))] }

func wrap(i, n int) int {
	if i >= 0 && i < n {
		return i
	}
	return (i%n + n) % n
}

// sides yields the two ends of each.
func (p polygon) sides() iter.Seq2[marks.Point, marks.Point] {
	return func(yield func(a, b marks.Point) bool) {
		for i, b := range p {
			if !yield(p.vertex(i-1), b) {
				return
			}
		}
	}
}

func (p polygon) area() (sum float64) {
	for a, b := range p.sides() {
		sum += a.Sub(p[0]).Cross(b.Sub(p[0]))
	}
	return math.Abs(sum) / 2
}

func (p polygon) perimeter() (sum float64) {
	for a, b := range p.sides() {
		sum += b.Sub(a).Length()
	}
	return sum
}

// diameterOf returns that of a circle.
func diameterOf(area float64) float64 { return 2 * math.Sqrt(area/math.Pi) }

func (p polygon) centroid() marks.Point {
	var sum marks.Point
	var weight float64
	for a, b := range p.sides() {
		a, b = a.Sub(p[0]), b.Sub(p[0])
		sum, weight = sum.Add(a.Add(b).Scale(a.Cross(b))), weight+a.Cross(b)
	}
	if weight == 0 {
		return p[0]
	}
	return p[0].Add(sum.Scale(1 / (3 * weight)))
}

// orientation returns the direction of the long axis of the ellipse with the same
// second moments, in degrees from −90 to 90.
func (p polygon) orientation() float64 {
	centre := p.centroid()
	var xx, yy, xy, area float64
	for a, b := range p.sides() {
		a, b = a.Sub(centre), b.Sub(centre)
		c := a.Cross(b)
		xx += c * (a.X*a.X + a.X*b.X + b.X*b.X)
		yy += c * (a.Y*a.Y + a.Y*b.Y + b.Y*b.Y)
		xy += c * (2*a.X*a.Y + a.X*b.Y + b.X*a.Y + 2*b.X*b.Y)
		area += c
	}
	return math.Atan2(xy*area, (xx-yy)*area) * 90 / math.Pi
}

// extent returns the least and the greatest of each coordinate.
func (p polygon) extent() (low, high marks.Point) {
	low, high = p[0], p[0]
	for _, v := range p {
		low, high = marks.Point{X: min(low.X, v.X), Y: min(low.Y, v.Y)}, marks.Point{X: max(high.X, v.X), Y: max(high.Y, v.Y)}
	}
	return low, high
}

// bounds returns the pixels that the polygon may touch.
func (p polygon) bounds() image.Rectangle {
	return marks.Box(p.extent())
}

func centreOf(p image.Point) marks.Point { return marks.Point{X: float64(p.X), Y: float64(p.Y)} }

func (p polygon) contains(q marks.Point) (inside bool) {
	for a, b := range p.sides() {
		if (a.Y > q.Y) != (b.Y > q.Y) && q.X < a.X+(q.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// distance is zero for a point inside, and otherwise that to the nearest vertex.
func (p polygon) distance(q marks.Point) float64 {
	if p.contains(q) {
		return 0
	}
	least := math.Inf(1)
	for _, v := range p {
		least = min(least, v.Sub(q).Length())
	}
	return least
}

func (p polygon) mapped(by func(marks.Point) marks.Point) polygon {
	out := make(polygon, len(p))
	for i, v := range p {
		out[i] = by(v)
	}
	return out
}

// normal points outwards. It is taken over several vertices, whose own steps are those of the pixels.
func (p polygon) normal(i int) marks.Point {
	along := p.vertex(i + 1).Sub(p.vertex(i - 1))
	if len(p) > 8 {
		along = along.Add(p.vertex(i + 2).Sub(p.vertex(i - 2)))
	}
	return marks.Point{X: along.Y, Y: -along.X}.Scale(1 / math.Sqrt(along.Dot(along)+1e-18))
}

// hull returns the convex one, by Andrew's monotone chain.
func (p polygon) hull() (hull polygon) {
	sorted := slices.Clone(p)
	slices.SortFunc(sorted, func(a, b marks.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 {
		start := len(hull)
		for _, v := range sorted {
			for n := len(hull); n >= start+2 && hull[n-1].Sub(hull[n-2]).Cross(v.Sub(hull[n-2])) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, v)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(sorted)
	}
	return hull
}

// solidity is the share of its hull that a polygon fills.
func (p polygon) solidity() float64 { return p.area() / p.hull().area() }
