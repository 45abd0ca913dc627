package outline

import (
	"context"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// Views are the size and the area of the object at a point. The answer is its diameter in the point's frame.
var Views = []analysis.View{
	{Name: "Size", Reads: analysis.AllFrames, Reported: true, Compute: viewOfOne((*history).sizeChart)},
	{Name: "Area", Reads: analysis.AllFrames, Compute: viewOfOne((*history).areaChart)},
}

// A history is the shapes in a range of frames, by index.
type history struct {
	info   *frame.Info
	scale  gauge.Scale
	frames frame.Range
	shapes map[int][]Shape
}

func newHistory(in analysis.Input) *history {
	return &history{info: in.Info, scale: in.Scale, frames: in.Range, shapes: map[int][]Shape{}}
}

func (h *history) add(index int, shapes []Shape) error {
	h.shapes[index] = shapes
	return nil
}

func (h *history) table() *table.Table {
	out := NewTable()
	for _, index := range slices.Sorted(maps.Keys(h.shapes)) {
		AddRows(out, h.info, index, h.shapes[index])
	}
	return out
}

func (h *history) length(v float64) gauge.Quantity {
	return gauge.Quantity{Value: v, Unit: h.scale.Unit()}
}

// A life is the history of one object.
type life struct {
	*history
	course Course
	seed   int
}

// Follow returns the table of one object, in order of time.
func Follow(ctx context.Context, in analysis.Input, seed Seed) (*table.Table, Course, error) {
	l, err := lifeOf(ctx, in, seed)
	return l.table(), l.course, err
}

func lifeOf(ctx context.Context, in analysis.Input, seed Seed) (l life, err error) {
	l = life{history: newHistory(in), seed: seed.Index}
	l.course, err = one(ctx, in, seed)
	l.shapes, l.frames.First, l.frames.Last = l.course.shapes, l.course.First, l.course.Last
	return l, err
}

func viewOfOne(plot func(*history) chart.Chart) func(context.Context, analysis.Input) (analysis.Result, error) {
	return func(ctx context.Context, in analysis.Input) (analysis.Result, error) {
		number := in.Measurement.Points[0].Frame
		index, exact := in.Info.Index(number)
		if !exact {
			return analysis.Result{}, fmt.Errorf("the object was chosen in frame %d, which is not among the frames: choose it again", number)
		}
		l, err := analysis.Recall(in, func() (life, error) { return lifeOf(ctx, in, Seed{Index: index, At: in.Point(0)}) })
		if err != nil {
			return analysis.Result{}, err
		}
		if l.course.Seen == 0 {
			return analysis.Result{}, fmt.Errorf("the object was chosen in frame %d, and is lost on the way to the range: widen the range, or choose it again", number)
		}
		r := analysis.Result{InTime: true, Table: analysis.Later(l.table), Plot: analysis.Later(func() chart.Chart { return plot(l.history) }), Outlines: l.outline}
		l.describe(&r, in)
		return r, nil
	}
}

func (l life) describe(r *analysis.Result, in analysis.Input) {
	// edge is how well an outline's diameter is known, in pixels.
	edge := 0.1
	if l.course.Fitted {
		edge = 1
	}
	first, widest, atBorder := l.course.chosen, l.course.First, 0
	for _, index := range slices.Sorted(maps.Keys(l.shapes)) {
		s := l.shapes[index][0]
		if s.Width > l.shapes[widest][0].Width {
			widest = index
		}
		if s.AtBorder {
			atBorder++
		}
	}
	at := in.Measurement.Points[0].Point
	pixel := func(s gauge.Scale) float64 { return math.Sqrt(s.Area(at)) }
	diameter, width := l.length(first.Diameter()), l.length(l.shapes[widest][0].Width)
	diameter.Uncertainty = math.Hypot(edge*pixel(l.scale)/in.ToFiltered.Scale(), diameter.Value*l.scale.Spread(pixel)/pixel(l.scale))
	r.Answer, r.Headline = &diameter, "Ø "+l.scale.Format(diameter)
	r.Numbers = []analysis.Number{
		{Name: "diameter", Quantity: diameter}, {Name: "width", Quantity: l.length(first.Width)}, {Name: "height", Quantity: l.length(first.Height)},
		{Name: "area", Quantity: gauge.Quantity{Value: first.Area, Unit: l.scale.Unit().Squared()}}, {Name: "greatest width", Quantity: width},
	}
	r.Details = "That of a circle of the same area"
	if !first.isRound() {
		r.Headline, r.Details = l.label(first), "Width × height. Ø "+l.scale.Format(diameter)+" is that of a circle of the same area"
	}
	r.Details += fmt.Sprintf(", in frame %d.\nWidest in frame %d: %s.\nOutlined in %s, from %d to %d.",
		l.info.Number(l.seed), l.info.Number(widest), l.scale.Format(width), units.Count(l.course.Seen, "frame"), l.info.Number(l.course.First), l.info.Number(l.course.Last))
	if l.course.Fitted {
		r.Details += "\nThe outline is an oval, fitted to the rim."
	}
	if l.course.Mirror != nil {
		r.Details += "\nIts reflection in the surface is left out."
	}
	if atBorder > 0 {
		r.Details += fmt.Sprintf("\nThe border cuts it in %s.", units.Count(atBorder, "frame"))
	}
	if first.AtBorder {
		r.Doubt = "It reaches the border in this frame, so it may be larger."
	}
	if l.course.Enclosed {
		r.Doubt = strings.TrimSpace(r.Doubt + " A far larger object encloses this one. If you meant that, choose a plain part of it.")
	}
}

// label leads with the width and the height of a shape that its diameter does not describe.
func (l life) label(s Shape) string {
	if s.isRound() {
		return "Ø " + l.scale.Format(l.length(s.Diameter()))
	}
	unit, factor := l.scale.Suited(l.scale.Unit(), s.Diameter())
	short := func(v float64) string { return units.Significant(v*factor, 3) }
	return fmt.Sprintf("%s × %s %s, Ø %s", short(s.Width), short(s.Height), unit, short(s.Diameter()))
}

func (l life) outline(index int) (outlines []analysis.Outline) {
	shapes := l.shapes[index]
	if index == l.seed {
		shapes = []Shape{l.course.chosen}
	}
	for _, s := range shapes {
		outlines = append(outlines, analysis.Outline{Points: s.Points(), Closed: true, Colour: chart.Colour(1), Label: l.label(s)})
	}
	return outlines
}

// A curve is one value of a frame's shapes, which is NaN where there is none.
type curve struct {
	name  string
	value func([]Shape) float64
}

func ofOne(value func(Shape) float64) func([]Shape) float64 {
	return func(shapes []Shape) float64 {
		if len(shapes) == 0 {
			return math.NaN()
		}
		return value(shapes[0])
	}
}

func (h *history) sizeChart() chart.Chart {
	return h.chart("Size", h.scale.Unit(), curve{"diameter", ofOne(Shape.Diameter)},
		curve{"width", ofOne(func(s Shape) float64 { return s.Width })}, curve{"height", ofOne(func(s Shape) float64 { return s.Height })})
}

func (h *history) areaChart() chart.Chart {
	return h.chart("Area", h.scale.Unit().Squared(), curve{"", ofOne(func(s Shape) float64 { return s.Area })})
}

// chart plots curves against time. Their unit is empty if they are counts.
func (h *history) chart(title string, unit gauge.Unit, curves ...curve) chart.Chart {
	c := chart.OverFrames(title, title, h.info, h.frames)
	indices := slices.Sorted(maps.Keys(h.shapes))
	shown, factor := h.scale.Suited(unit, curves[0].value(h.shapes[indices[0]]))
	if unit != "" {
		c.YLabel, c.Unit, c.PerUnit = fmt.Sprintf("%s (%s)", title, shown), string(shown), factor
	}
	for k, curve := range curves {
		s := chart.Series{Name: curve.name, Colour: chart.Colour([]int{1, 0, 2}[k])}
		for i, index := range indices {
			s.X, s.Y = append(s.X, c.Frames.Value(index)), append(s.Y, factor*curve.value(h.shapes[index]))
			if i > 0 && index-indices[i-1] > max(1, h.frames.Step) {
				s.Breaks = append(s.Breaks, s.X[i])
			}
		}
		c.Series = append(c.Series, s)
	}
	return c
}

// boxOf returns the pixels from one corner of a measurement to the other.
func boxOf(in analysis.Input) image.Rectangle {
	return marks.Box(in.Point(0), in.Point(1))
}
