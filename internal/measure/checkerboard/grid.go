package checkerboard

import (
	"image"
	"maps"
	"math"

	"example.org/jlx/internal/workspace/marks"
)

var (
	right, down = image.Pt(1, 0), image.Pt(0, 1)
	neighbours  = [...]image.Point{right, down, right.Mul(-1), down.Mul(-1)}
)

// A grower joins saddles into a grid, outwards from one square.
type grower struct {
	picture *raster
	saddles []saddle
	// taken marks the saddles of this grid.
	taken map[*saddle]bool
	grid  Grid
	// light says that the square between cells 0,0 and 1,1 is.
	light bool
}

// largestGrid tries the strongest saddles in turn as a first corner.
func largestGrid(picture *raster, saddles []saddle) (best Grid) {
	const mostTries = 200
	tried, tries := map[*saddle]bool{}, 0
	for i := 0; i < len(saddles) && tries < mostTries; i++ {
		if tried[&saddles[i]] {
			continue
		}
		tries++
		g := grower{picture: picture, saddles: saddles}
		if !g.seed(&saddles[i]) {
			continue
		}
		g.grow()
		g.grid.prune()
		if len(g.grid) >= MinSide*MinSide {
			maps.Copy(tried, g.taken)
		}
		if len(g.grid) > len(best) {
			best = g.grid
		}
	}
	return best
}

// seed begins the grid with a square that has s as a corner.
func (g *grower) seed(s *saddle) bool {
	a, b := g.along(s, s.edges[0]), g.along(s, s.edges[1])
	if a == nil || b == nil || a == b {
		return false
	}
	g.grid, g.taken = Grid{{}: s.Point, right: a.Point, down: b.Point}, map[*saddle]bool{s: true, a: true, b: true}
	g.light = s.polarity(a.Sub(s.Point), b.Sub(s.Point)) > 0
	return g.extend(right.Add(down))
}

// along returns the nearest saddle that an edge leads to from s, or nil.
func (g *grower) along(s *saddle, edge marks.Point) (nearest *saddle) {
	const widest = 0.35
	reach := math.Inf(1)
	for i := range g.saddles {
		other := &g.saddles[i]
		step := other.Sub(s.Point)
		ahead := step.Dot(edge)
		if ahead > ringRadius && ahead < reach && math.Abs(step.Cross(edge)) < widest*ahead &&
			s.polarity(s.edges[0], s.edges[1])*other.polarity(s.edges[0], s.edges[1]) < 0 && g.isEdge(s.Point, other) {
			nearest, reach = other, ahead
		}
	}
	return nearest
}

// isEdge reports whether one side of the way to a saddle is lighter than the other throughout.
func (g *grower) isEdge(from marks.Point, to *saddle) bool {
	const leastContrast = 0.25
	step := to.Sub(from)
	side := marks.Point{X: -step.Y, Y: step.X}.Scale(max(2/step.Length(), 0.1))
	least, most := math.Inf(1), math.Inf(-1)
	for _, part := range []float64{0.3, 0.5, 0.7} {
		p := from.Add(step.Scale(part))
		difference := g.picture.at(p.Add(side)) - g.picture.at(p.Sub(side))
		least, most = min(least, difference), max(most, difference)
	}
	return max(least, -most) > leastContrast*to.contrast
}

func (g *grower) grow() {
	for queue := g.grid.Cells(); len(queue) > 0; queue = queue[1:] {
		for _, d := range neighbours {
			cell := queue[0].Add(d)
			if _, has := g.grid[cell]; !has && g.extend(cell) {
				queue = append(queue, cell)
			}
		}
	}
}

// extend gives a cell the saddle that lies where its neighbours point, if there is one.
func (g *grower) extend(cell image.Point) bool {
	// reach is in squares.
	const reach = 0.35
	expected, known := g.grid.predict(cell)
	if !known {
		return false
	}
	a, b := g.grid.stepNear(cell, right), g.grid.stepNear(cell, down)
	var nearest *saddle
	least, area := reach*reach, a.Cross(b)
	for i := range g.saddles {
		miss := g.saddles[i].Sub(expected)
		u, v := miss.Cross(b)/area, a.Cross(miss)/area
		if u*u+v*v < least {
			nearest, least = &g.saddles[i], u*u+v*v
		}
	}
	if nearest == nil || g.taken[nearest] || (nearest.polarity(a, b) > 0) != (g.light == ((cell.X+cell.Y)%2 == 0)) {
		return false
	}
	for _, d := range neighbours {
		if p, has := g.grid[cell.Add(d)]; has && !g.isEdge(p, nearest) {
			return false
		}
	}
	g.grid[cell], g.taken[nearest] = nearest.Point, true
	return true
}

// predict continues each row and column that leads to a cell, and completes each square.
func (g Grid) predict(cell image.Point) (mean marks.Point, known bool) {
	var sum marks.Point
	var count float64
	for i, d := range neighbours {
		near, hasNear := g[cell.Add(d)]
		if !hasNear {
			continue
		}
		if far, has := g[cell.Add(d.Mul(2))]; has {
			step := near.Sub(far)
			if furthest, has := g[cell.Add(d.Mul(3))]; has {
				step = step.Scale(step.Length() / far.Sub(furthest).Length())
			}
			sum, count = sum.Add(near.Add(step)), count+1
		}
		turned := neighbours[(i+1)%len(neighbours)]
		beside, hasBeside := g[cell.Add(turned)]
		if opposite, has := g[cell.Add(d).Add(turned)]; has && hasBeside {
			sum, count = sum.Add(near.Add(beside).Sub(opposite)), count+1
		}
	}
	return sum.Scale(1 / count), count > 0
}

// stepNear returns the mean of the steps by d that lie nearest to a cell, or zero if none is near.
func (g Grid) stepNear(cell, d image.Point) marks.Point {
	const furthest = 3
	for reach := 1; reach <= furthest; reach++ {
		var sum marks.Point
		var count float64
		for y := -reach; y <= reach-d.Y; y++ {
			for x := -reach; x <= reach-d.X; x++ {
				from, hasFrom := g[cell.Add(image.Pt(x, y))]
				if to, has := g[cell.Add(image.Pt(x, y)).Add(d)]; has && hasFrom {
					sum, count = sum.Add(to.Sub(from)), count+1
				}
			}
		}
		if count > 0 {
			return sum.Scale(1 / count)
		}
	}
	return marks.Point{}
}

// prune removes the corners that belong to no whole square. A board's rim gives such strays.
func (g Grid) prune() {
	inSquare := map[image.Point]bool{}
	for cell := range g {
		square, whole := [...]image.Point{cell, cell.Add(right), cell.Add(down), cell.Add(right).Add(down)}, true
		for _, corner := range square {
			_, has := g[corner]
			whole = whole && has
		}
		for _, corner := range square {
			inSquare[corner] = inSquare[corner] || whole
		}
	}
	maps.DeleteFunc(g, func(cell image.Point, _ marks.Point) bool { return !inSquare[cell] })
}
