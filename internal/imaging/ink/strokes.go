package ink

import (
	"image"
	"image/color"
	"math"

	"example.org/jlx/internal/imaging/lettering"
)

// Halo keeps a line visible on a bright picture, and Plate a text on any.
var (
	Halo  = color.NRGBA{A: 0x90}
	Plate = color.NRGBA{R: 0x0e, G: 0x0f, B: 0x11, A: 0xd0}
)

// Behind returns a halo or a plate for a colour: as it is, or white if the colour is dark.
func Behind(c, ground color.NRGBA) color.NRGBA {
	if 2*int(c.R)+5*int(c.G)+int(c.B) < 8*0x50 {
		ground.R, ground.G, ground.B = 0xff, 0xff, 0xff
	}
	return ground
}

// A segment is in pixels.
type segment struct{ x, y, dx, dy, inverseSquare float64 }

func (s Surface) segment(from, to Position) segment {
	scale := float64(s.Scale)
	g := segment{x: float64(from.X) * scale, y: float64(from.Y) * scale}
	g.dx, g.dy = float64(to.X)*scale-g.x, float64(to.Y)*scale-g.y
	g.inverseSquare = 1 / max(g.dx*g.dx+g.dy*g.dy, 1e-12)
	return g
}

// distance is to the middle of a pixel.
func (g *segment) distance(x, y int) float64 {
	px, py := float64(x)+0.5-g.x, float64(y)+0.5-g.y
	t := unit((px*g.dx + py*g.dy) * g.inverseSquare)
	return length(px-t*g.dx, py-t*g.dy)
}

// Line draws a smooth line with round ends.
func (s Surface) Line(from, to Position, width float32, c color.NRGBA) {
	s.stroke(s.segment(from, to), nil, width, c)
}

// Path is Line through several positions. It is no darker at the joints.
func (s Surface) Path(points []Position, width float32, c color.NRGBA) {
	var last segment
	var before *segment
	for i := 1; i < len(points); i++ {
		g := s.segment(points[i-1], points[i])
		s.stroke(g, before, width, c)
		last, before = g, &last
	}
}

// stroke adds only what the segment before, which may be nil, has left uncovered.
func (s Surface) stroke(g segment, before *segment, width float32, c color.NRGBA) {
	if !(g.inverseSquare > 0) {
		return
	}
	reach, bounds, opacity := float64(width)*float64(s.Scale)/2+0.5, s.Pixels.Rect, float64(c.A)/0xff
	top, bottom := span(min(g.y, g.y+g.dy)-reach, max(g.y, g.y+g.dy)+reach, bounds.Min.Y, bounds.Max.Y)
	for y := top; y < bottom; y++ {
		py := float64(y) + 0.5 - g.y
		// Only the part of the line within reach of this row can touch it.
		enter, leave := 0.0, 1.0
		if g.dy != 0 {
			enter, leave = unit((py-reach)/g.dy), unit((py+reach)/g.dy)
		}
		left, right := span(g.x+min(enter*g.dx, leave*g.dx)-reach, g.x+max(enter*g.dx, leave*g.dx)+reach, bounds.Min.X, bounds.Max.X)
		s.touch(image.Rect(left, y, right, y+1))
		for x := left; x < right; x++ {
			part := reach - g.distance(x, y)
			if part > 0 && before != nil {
				if done := reach - before.distance(x, y); done > 0 {
					part = (min(part, 1) - done) / max(1-done*opacity, 1e-9)
				}
			}
			s.cover(x, y, c, part)
		}
	}
}

// Haloed is Path, with a halo.
func (s Surface) Haloed(points []Position, width float32, c color.NRGBA) {
	s.Path(points, width+2, Behind(c, Halo))
	s.Path(points, width, c)
}

// Cross marks a position, and leaves the position itself in view.
func (s Surface) Cross(centre Position, c color.NRGBA) {
	for _, arm := range [4]Position{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
		s.Haloed([]Position{centre.AddXY(4*arm.X, 4*arm.Y), centre.AddXY(11*arm.X, 11*arm.Y)}, 1.5, c)
	}
}

// Disc fills a circle.
func (s Surface) Disc(centre Position, radius float32, c color.NRGBA) {
	s.Line(centre, centre, 2*radius, c)
}

// Ring draws the outline of a circle.
func (s Surface) Ring(centre Position, radius, width float32, c color.NRGBA) {
	cx, cy, bounds := float64(centre.X*s.Scale), float64(centre.Y*s.Scale), s.Pixels.Rect
	r, reach := float64(radius*s.Scale), float64(width*s.Scale)/2+0.5
	top, bottom := span(cy-r-reach, cy+r+reach, bounds.Min.Y, bounds.Max.Y)
	for y := top; y < bottom; y++ {
		dy := float64(y) + 0.5 - cy
		halfChord := func(radius float64) float64 { return math.Sqrt(max(0, radius*radius-dy*dy)) }
		outer, inner := halfChord(r+reach), halfChord(max(0, r-reach))
		done := bounds.Min.X
		for _, side := range [2][2]float64{{cx - outer, cx - inner}, {cx + inner, cx + outer}} {
			left, right := span(side[0], side[1], done, bounds.Max.X)
			s.touch(image.Rect(left, y, right, y+1))
			for x := left; x < right; x++ {
				s.cover(x, y, c, reach-math.Abs(length(float64(x)+0.5-cx, dy)-r))
				done = x + 1
			}
		}
	}
}

// Triangle fills one, and what lies within margin of it.
func (s Surface) Triangle(corners [3]Position, margin float32, c color.NRGBA) {
	var sides [3]segment
	for i := range sides {
		sides[i] = s.segment(corners[i], corners[(i+1)%3])
	}
	a, b, d, reach, bounds := sides[0], sides[1], sides[2], float64(margin*s.Scale)+0.5, s.Pixels.Rect
	top, bottom := span(min(a.y, b.y, d.y)-reach, max(a.y, b.y, d.y)+reach, bounds.Min.Y, bounds.Max.Y)
	left, right := span(min(a.x, b.x, d.x)-reach, max(a.x, b.x, d.x)+reach, bounds.Min.X, bounds.Max.X)
	s.touch(image.Rect(left, top, right, bottom))
	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			nearest, clockwise := math.Inf(1), 0
			for _, g := range sides {
				nearest = min(nearest, g.distance(x, y))
				if g.dx*(float64(y)+0.5-g.y) > g.dy*(float64(x)+0.5-g.x) {
					clockwise++
				}
			}
			if clockwise%3 == 0 {
				nearest = -nearest
			}
			s.cover(x, y, c, reach-nearest)
		}
	}
}

// HeadLength returns that of the head of an arrow of a width.
func HeadLength(width float32) float32 { return 4 + 6.5*width }

// Arrow draws a line with a filled head and a halo. The head's point is at to.
func (s Surface) Arrow(from, to Position, width float32, c color.NRGBA) {
	long := float32(length(float64(from.X-to.X), float64(from.Y-to.Y)))
	if !(long > 0) {
		return
	}
	head := min(HeadLength(width), long)
	backX, backY := (from.X-to.X)/long*head, (from.Y-to.Y)/long*head
	base := to.AddXY(backX, backY)
	corners := [3]Position{to, base.AddXY(-0.42*backY, 0.42*backX), base.AddXY(0.42*backY, -0.42*backX)}
	s.Line(from, base, width+2, Behind(c, Halo))
	s.Triangle(corners, 1, Behind(c, Halo))
	s.Line(from, base, width, c)
	s.Triangle(corners, 0, c)
}

// span returns the pixels from low to high that lie within first and end.
func span(low, high float64, first, end int) (from, to int) {
	if !(low < float64(end) && high > float64(first)) {
		return 0, 0
	}
	return int(math.Floor(max(low, float64(first)))), int(min(math.Ceil(high), float64(end)))
}

// unit compares, since min and max are slow on floats.
func unit(v float64) float64 {
	switch {
	case v < 0:
		return 0
	case v > 1:
		return 1
	}
	return v
}

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

func (s Surface) cover(x, y int, c color.NRGBA, part float64) {
	if part > 0 {
		lettering.Blend(s.Pixels.Pix[s.Pixels.PixOffset(x, y):], c, uint8(unit(part)*0xff))
	}
}
