package chart

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/table"
)

// A Span is a stretch of the x axis. Its zero value is none.
type Span struct{ From, To float64 }

// Extent returns the stretch of the x axis that has something on it.
func (c Chart) Extent() Span {
	extent := Span{math.Inf(1), math.Inf(-1)}
	if b := c.Picture; b != nil {
		extent = Span{b.Left, b.Right}
	}
	for _, s := range c.Series {
		if len(s.X) > 0 {
			extent = Span{min(extent.From, s.X[0]), max(extent.To, s.X[len(s.X)-1])}
		}
	}
	if !(extent.From < extent.To) {
		return Span{}
	}
	return extent
}

// within keeps the points in a span, and the next on each side, to which a line runs.
func (s Series) within(span Span) Series {
	first, end := sort.SearchFloat64s(s.X, span.From), sort.SearchFloat64s(s.X, math.Nextafter(span.To, math.Inf(1)))
	first, end = max(0, first-1), min(len(s.X), end+1)
	s.X, s.Y = s.X[first:end], s.Y[first:end]
	return s
}

// same allows for the rounding of a value that was carried from another axis.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }

// At returns the value at x, or NaN if the series has no point there.
func (s Series) At(x float64) float64 {
	if i, found := find(s.X, x); found {
		return s.Y[i]
	}
	return math.NaN()
}

// find returns the place of x among rising values, or where it would be.
func find(values []float64, x float64) (place int, found bool) {
	i := sort.SearchFloat64s(values, x)
	if i > 0 && same(values[i-1], x) {
		return i - 1, true
	}
	return i, i < len(values) && same(values[i], x)
}

// Reading returns the values of the first few lines that have a point at x, as in
// "x 1.5   y 20".
func (c Chart) Reading(x float64) string {
	const most = 4
	var parts []string
	for _, s := range c.Series {
		if y := s.At(x); s.Style == Line && !math.IsNaN(y) && len(parts) < most {
			// A name that ends in a number would run into the value.
			name := s.Name
			if strings.TrimRight(name, "0123456789") != name {
				name += ":"
			}
			parts = append(parts, strings.TrimSpace(name+" "+units.Significant(y, 4)))
		}
	}
	return strings.Join(parts, "   ")
}

// Values are a chart's lines as columns, in the units of its axes.
type Values struct {
	// X has every value at which a line has a point, in rising order.
	X     []float64
	Lines []Series
	// Headings has one for each line.
	Headings []string
}

// Values returns those of the chart.
func (c Chart) Values() (v Values) {
	for _, s := range c.Series {
		if s.Style != Line {
			continue
		}
		heading := cmp.Or(s.Name, c.YLabel)
		if s.Name != "" && c.Unit != "" {
			heading += " (" + c.Unit + ")"
		}
		v.X, v.Lines, v.Headings = append(v.X, s.X...), append(v.Lines, s), append(v.Headings, heading)
	}
	slices.Sort(v.X)
	v.X = slices.CompactFunc(v.X, same)
	return v
}

// Row returns the place of x, or where it would be.
func (v Values) Row(x float64) (row int, found bool) { return find(v.X, x) }

// Table lists the chart's lines side by side, as they are plotted.
func (c Chart) Table() *table.Table {
	v, columns := c.Values(), []string{c.XLabel}
	if c.Frames != nil {
		columns = []string{"frame", "time_s"}
	}
	out := table.New(append(columns, v.Headings...)...)
	for _, x := range v.X {
		cells := []table.Cell{table.Number(x)}
		if c.Frames != nil {
			cells = table.FrameCells(c.Frames.Info, c.Frames.Index(x))
		}
		for _, s := range v.Lines {
			cells = append(cells, table.Number(s.At(x)))
		}
		out.Add(cells...)
	}
	return out
}
