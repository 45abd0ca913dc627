package motion

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
)

// A graph is what one view shows of a course: a quantity, or its components.
type graph struct {
	*course
	title string
	scale gauge.Scale
	unit  gauge.Unit
	lines []line
	// fitName is empty for the usual one.
	fitName string
}

// A line is one treated quantity, less an origin.
type line struct {
	name   string
	values []float64
	origin float64
	// measured and fitted may be nil.
	measured []float64
	fitted   func(seconds float64) float64
	from, to float64
}

// line returns one derivative of an axis, with a trend unless it is nil.
func (a Axis) line(name string, order Order, f *trend) line {
	l := line{name: name, values: a.Smooth[order]}
	if order == Position {
		l.measured = a.Measured
	}
	if f != nil {
		l.fitted, l.from, l.to = func(t float64) float64 { return f.at(t)[order] }, f.mid-f.half, f.mid+f.half
	}
	return l
}

// extremes returns the places of the least and the greatest known value, or -1.
func extremes(values []float64) (least, greatest int) {
	if !slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) }) {
		return -1, -1
	}
	return floats.MinIdx(values), floats.MaxIdx(values)
}

// shown returns the unit that suits the graph, its factor, and the largest value in it.
func (g graph) shown() (unit gauge.Unit, factor, size float64) {
	for _, l := range g.lines {
		if least, greatest := extremes(l.values); least >= 0 {
			size = max(size, math.Abs(l.values[least]-l.origin), math.Abs(l.values[greatest]-l.origin))
		}
	}
	unit, factor = g.scale.Suited(g.unit, size)
	return unit, factor, size * factor
}

func (g graph) chart() chart.Chart {
	unit, factor, _ := g.shown()
	frames := g.info.All()
	if n := len(g.numbers); n > 0 {
		frames.First, _ = g.info.Index(g.numbers[0])
		frames.Last, _ = g.info.Index(g.numbers[n-1])
	}
	c := chart.OverFrames(g.title, fmt.Sprintf("%s (%s)", g.title, unit), g.info, frames)
	c.Unit, c.PerUnit = string(unit), factor
	c.IsShifted = strings.HasPrefix(g.title, displacement)
	if strings.HasPrefix(g.title, Position.String()) && len(g.numbers) > 0 {
		c.Shifted = g.shifted().chart
	}
	times := chart.Scaled(g.Seconds, c.Frames.PerSecond)
	var breaks []float64
	for i, broken := range g.broken {
		if broken {
			breaks = append(breaks, times[i])
		}
	}
	for i, l := range g.lines {
		shown := func(values []float64) []float64 {
			values = chart.Scaled(values, factor)
			floats.AddConst(-factor*l.origin, values)
			return values
		}
		if l.measured != nil {
			c.Series = append(c.Series, chart.Series{X: times, Y: shown(l.measured), Style: chart.Dots, Colour: chart.Colour(i)})
		}
		c.Series = append(c.Series, chart.Series{Name: l.name, X: times, Y: shown(l.values), Breaks: breaks, Colour: chart.Colour(i)})
		if l.fitted == nil {
			continue
		}
		seconds := floats.Span(make([]float64, 49), l.from, l.to)
		model := chart.Series{X: chart.Scaled(seconds, c.Frames.PerSecond), Style: chart.Model}
		for _, t := range seconds {
			model.Y = append(model.Y, factor*(l.fitted(t)-l.origin))
		}
		if i == len(g.lines)-1 {
			model.Name = cmp.Or(g.fitName, "fit")
		}
		c.Series = append(c.Series, model)
	}
	return c
}

// writer returns what writes a value of the graph, and the unit to follow it. The decimals
// suit the largest value, so that the text is steady in play.
func (g graph) writer() (number func(float64) string, symbol string) {
	unit, factor, size := g.shown()
	decimals, most := 0, cmp.Or(map[gauge.Unit]int{gauge.Degrees: 2, percent: 3}[unit], 6)
	if size > 0 {
		decimals = max(0, min(most, 3-int(math.Floor(math.Log10(size)))))
	}
	symbol = " " + string(unit)
	if unit == gauge.Degrees {
		symbol = string(unit)
	}
	return func(v float64) string {
		// Adding zero turns −0 into 0.
		return strconv.FormatFloat(math.Round(factor*v*math.Pow10(decimals))/math.Pow10(decimals)+0, 'f', decimals, 64)
	}, symbol
}

// reader returns what writes the graph's values in a frame.
func (g graph) reader() func(frame.Number) string {
	number, symbol := g.writer()
	return func(n frame.Number) string {
		i, found := slices.BinarySearch(g.numbers, n)
		var parts []string
		for _, l := range g.lines {
			if !found || math.IsNaN(l.values[i]) {
				return ""
			}
			parts = append(parts, strings.TrimSpace(l.name+" "+number(l.values[i]-l.origin)))
		}
		return strings.Join(parts, ", ") + symbol
	}
}

// treated names a filter wherever its values go.
func (g graph) treated(how Treatment) graph {
	if how.CFC != cfc.None {
		g.title, g.fitName = g.title+", "+how.CFC.String(), "fit, unfiltered"
	}
	return g
}

// Chart plots the positions of one or more motions that have had a treatment, as
// tracked behind their smooth lines.
func Chart(how Treatment, motions ...*Motion) chart.Chart {
	var charts []chart.Named
	for i, m := range motions {
		if len(m.Fixes) > 0 || len(charts) == 0 && i == len(motions)-1 {
			charts = append(charts, chart.Named{Name: cmp.Or(m.Name, fmt.Sprint("Track ", i+1)), Chart: m.graph(Position, nil).treated(how).chart()})
		}
	}
	return chart.Join(charts...)
}

func (m *Motion) graph(order Order, fit *Fit) graph {
	var x, y *trend
	if fit != nil {
		x, y = &fit.x, &fit.y
	}
	g := graph{course: &m.course, title: order.String(), scale: m.Scale, unit: m.Scale.Unit().PerSecond(int(order)), lines: []line{m.X.line("x", order, x), m.Y.line("y", order, y)}}
	if order == Position && m.hardlyMoves() {
		return g.shifted()
	}
	return g
}

const displacement = "Displacement"

// shifted counts positions from the first.
func (g graph) shifted() graph {
	g.title, g.lines = strings.Replace(g.title, Position.String(), displacement, 1), slices.Clone(g.lines)
	for i, l := range g.lines {
		g.lines[i].origin = l.measured[0]
	}
	return g
}

// hardlyMoves reports whether x and y would be two flat lines on one axis.
func (m *Motion) hardlyMoves() bool {
	x, y := m.X.Measured, m.Y.Measured
	return len(x) > 0 && max(floats.Max(x)-floats.Min(x), floats.Max(y)-floats.Min(y)) < math.Abs(x[0]-y[0])/10
}

func (m *Motion) speedGraph(fit *Fit) graph {
	l := line{values: m.each(m.speed)}
	if fit != nil {
		x, y := m.X.line("", Velocity, &fit.x), m.Y.line("", Velocity, &fit.y)
		l.fitted, l.from, l.to = func(t float64) float64 { return math.Hypot(m.Scale.LocatedAspect()*x.fitted(t), y.fitted(t)) }, x.from, x.to
	}
	return graph{course: &m.course, title: "Speed", scale: m.Scale, unit: m.Scale.Unit().PerSecond(1), lines: []line{l}}
}

func (c *curve) graph(title string, order Order, fit *trend) graph {
	return graph{course: &c.course, title: title, scale: c.scale, unit: c.unit.PerSecond(int(order)), lines: []line{c.line("", order, fit)}}
}
