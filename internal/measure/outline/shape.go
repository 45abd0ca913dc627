// Package outline finds objects in frames by their outlines, to a fraction of a
// pixel, and follows their places and sizes through time.
package outline

import (
	"image"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// A Shape is one object in one frame, in the units of the scale.
type Shape struct {
	// Object numbers it from 1, the same in every frame.
	Object int
	// Centre is the centroid, along the scale's axes. Width and Height are its extents along them.
	Centre              marks.Point
	Area, Width, Height float64
	// Degrees is the direction of its long axis, clockwise on the screen, from −90 to 90.
	Degrees float64
	// AtBorder says that part of it may lie outside what was searched.
	AtBorder bool

	// vague says that its edge does not show all round. Only All sets it.
	vague   bool
	drawing drawing
}

// Diameter is that of a circle of the same area.
func (s Shape) Diameter() float64 { return diameterOf(s.Area) }

// isRound also asks the diameter, since a rod that lies aslant is as wide as it is high.
func (s Shape) isRound() bool {
	const most = 1.25
	return !(max(s.Width, s.Height, s.Diameter()) > most*min(s.Width, s.Height, s.Diameter()))
}

// A Visit hears of the shapes in the frame of an index, and may keep them.
type Visit func(index int, shapes []Shape) error

func shapeOf(in analysis.Input, object int, outline polygon, atBorder bool) Shape {
	back := in.ToFiltered.Inverse()
	recorded := outline.mapped(func(p marks.Point) marks.Point {
		return back.Point(p)
	})
	flat := recorded.mapped(in.Scale.Flat)
	s := Shape{Object: object, Area: flat.area(), AtBorder: atBorder, drawing: drawingOf(outline)}
	s.Centre = in.Scale.Locate(in.Scale.Recorded(flat.centroid()))
	if in.Scale.Axes != nil {
		_, x := in.Scale.XAxis()
		flat = turned(flat, x)
	} else if in.Scale.IsUniform() {
		// Width is then across the picture as it is shown, however that is rotated or flipped.
		pixel := math.Sqrt(s.Area / (outline.area() * in.Info.Aspect()))
		flat = outline.mapped(func(p marks.Point) marks.Point { return p.Stretch(in.Info.Aspect()).Scale(pixel) })
	}
	low, high := flat.extent()
	s.Width, s.Height, s.Degrees = high.X-low.X, high.Y-low.Y, flat.orientation()
	return s
}

// turned returns a polygon in axes whose x is along a direction.
func turned(p polygon, x marks.Point) polygon {
	return p.mapped(func(v marks.Point) marks.Point { return marks.Point{X: v.Dot(x), Y: x.Cross(v)} })
}

// NewTable returns one for shapes, with no rows.
func NewTable() *table.Table {
	return table.New("frame", "time_s", "object", "x", "y", "area", "diameter", "width", "height", "angle_deg", "at_border")
}

// AddRows lists the shapes of one frame.
func AddRows(to *table.Table, info *frame.Info, index int, shapes []Shape) {
	when := table.FrameCells(info, index)
	for _, s := range shapes {
		atBorder := 0
		if s.AtBorder {
			atBorder = 1
		}
		to.Add(when[0], when[1], table.Whole(s.Object), table.Number(s.Centre.X), table.Number(s.Centre.Y), table.Number(s.Area),
			table.Number(s.Diameter()), table.Number(s.Width), table.Number(s.Height), table.Number(s.Degrees), table.Whole(atBorder))
	}
}

// A drawing is an outline in few bytes, good to a quarter of a pixel: a first vertex, and
// the steps to each of the others, in eighths.
type drawing struct {
	x, y  int32
	steps [][2]int8
}

const eighths = 8

func drawingOf(outline polygon) drawing {
	const longest, straight = 8, 0.12
	last := outline[0].Scale(eighths).Nearest()
	d := drawing{x: int32(last.X), y: int32(last.Y)}
	var steps [][2]int8
	for from, to := 0, 1; to < len(outline); to++ {
		if to+1 < len(outline) && to-from < longest {
			chord := outline[to+1].Sub(outline[from])
			if math.Abs(chord.Cross(outline[(from+to+1)/2].Sub(outline[from]))) < straight*chord.Length() {
				continue
			}
		}
		for next := outline[to].Scale(eighths).Nearest(); next != last; {
			step := image.Pt(max(-127, min(127, next.X-last.X)), max(-127, min(127, next.Y-last.Y)))
			steps, last = append(steps, [2]int8{int8(step.X), int8(step.Y)}), last.Add(step)
		}
		from = to
	}
	d.steps = append(make([][2]int8, 0, len(steps)), steps...)
	return d
}

// Points returns the outline among the stream's pixels, for drawing. The first is at its top.
func (s Shape) Points() []marks.Point {
	p := image.Pt(int(s.drawing.x), int(s.drawing.y))
	points := append(make([]marks.Point, 0, len(s.drawing.steps)+1), centreOf(p).Scale(1.0/eighths))
	for _, step := range s.drawing.steps {
		p = p.Add(image.Pt(int(step[0]), int(step[1])))
		points = append(points, centreOf(p).Scale(1.0/eighths))
	}
	return points
}
