package chart

import (
	"image/color"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Style says how a series is drawn.
type Style int

// The styles of a series.
const (
	// Line joins the points.
	Line Style = iota
	// Dots shows each point, faintly.
	Dots
	// Model is a dashed line in the colour of the text.
	Model
)

// A Series is points in rising order of x. A line is broken where y is NaN.
type Series struct {
	// Name is shown in the legend, unless it is empty.
	Name string
	X, Y []float64
	// Breaks are the rising values of x at which a line starts afresh.
	Breaks []float64
	Style  Style
	Colour color.NRGBA
	// Signal is nil unless the series is a sensor's. Its times then stand in for X.
	Signal *Signal
	// perSecond is the axis's units in one of the signal's seconds.
	perSecond float64
}

// colours show on both white and black, and most colour-blind people can tell them apart.
var colours = [...]color.NRGBA{{66, 160, 232, 255}, {235, 150, 20, 255}, {20, 175, 130, 255}, {214, 115, 175, 255}, {226, 85, 50, 255}, {150, 130, 240, 255}}

// Colour returns the i-th of the colours for series.
func Colour(i int) color.NRGBA { return colours[i%len(colours)] }

// XAt returns the x of a point.
func (s Series) XAt(i int) float64 {
	if s.Signal != nil {
		return s.Signal.Times.At(i) * s.perSecond
	}
	return s.X[i]
}

// Search returns the first point that is not before x, or the number of points.
func (s Series) Search(x float64) int { return s.searchWithin(0, len(s.Y), x) }

func (s Series) searchWithin(first, end int, x float64) int {
	if s.Signal == nil {
		return first + sort.SearchFloat64s(s.X[first:end], x)
	}
	times := s.Signal.Times
	return first + sort.Search(end-first, func(i int) bool { return times.At(first+i)*s.perSecond >= x })
}

// within returns the bounds of the points in a span, its ends included.
func (s Series) within(span Span) (first, end int) {
	first = s.Search(span.From)
	return first, s.searchWithin(first, len(s.Y), math.Nextafter(span.To, math.Inf(1)))
}

// extremes returns the lowest and the highest of the points from first up to end, or -1.
func (s Series) extremes(first, end int) (low, high int) {
	e := noExtremes
	if s.Signal != nil {
		e = s.Signal.summary.extremes(first, end)
	} else {
		e.scan(s.Y, first, end)
	}
	return e.low, e.high
}

// At returns the value at x, or NaN if there is none. A measured curve has one only at its
// points, and a sensor's between them too.
func (s Series) At(x float64) float64 {
	if s.Signal != nil && !math.IsNaN(x) {
		return s.Signal.ValueAt(x / s.perSecond)
	}
	if i, found := find(s.X, x); found {
		return s.Y[i]
	}
	return math.NaN()
}

// Find returns the point at x, or where it would be. Of a signal it is the nearest, as far as that reaches.
func (s Series) Find(x float64) (i int, found bool) {
	if s.Signal == nil {
		return find(s.X, x)
	}
	return s.Signal.Nearest(x / s.perSecond), Span{s.XAt(0), s.XAt(len(s.Y) - 1)}.Has(x)
}

// same allows for the rounding of a value that was carried from another axis.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }

// find returns the place of x among rising values, or where it would be.
func find(values []float64, x float64) (place int, found bool) {
	i := sort.SearchFloat64s(values, x)
	if i > 0 && same(values[i-1], x) {
		return i - 1, true
	}
	return i, i < len(values) && same(values[i], x)
}

// isPlottable leaves out gaps, and values so large that their difference would overflow.
func isPlottable(v float64) bool { return math.Abs(v) < math.MaxFloat64/8 }

// Scaled returns values in another unit.
func Scaled(values []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}
