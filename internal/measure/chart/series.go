package chart

import (
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/jlx/internal/base/printable"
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
}

// colours show on both white and black, and most colour-blind people can tell them apart.
var colours = [...]color.NRGBA{{66, 160, 232, 255}, {235, 150, 20, 255}, {20, 175, 130, 255}, {214, 115, 175, 255}, {226, 85, 50, 255}, {150, 130, 240, 255}}

// Colour returns the i-th of the colours for series.
func Colour(i int) color.NRGBA { return colours[i%len(colours)] }

func (s Series) addTo(p *plot.Plot, theme Theme, columns int) {
	points := s.points(columns)
	if len(points) == 0 {
		return
	}
	line := &brokenLine{plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: s.Colour, Width: 1.3}}, s.allBreaks()}
	var drawn interface {
		plot.Plotter
		plot.Thumbnailer
	} = line
	switch s.Style {
	case Dots:
		s.Colour.A = 110
		drawn = &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: s.Colour, Radius: 2, Shape: draw.CircleGlyph{}}}
	case Model:
		line.Color, line.Dashes = theme.Ink, []vg.Length{5, 4}
	}
	p.Add(drawn)
	if s.Name != "" {
		p.Legend.Add(printable.Line(s.Name), drawn)
	}
}

func (s Series) allBreaks() []float64 {
	breaks := slices.Clone(s.Breaks)
	for i := 1; i < len(s.X); i++ {
		if math.IsNaN(s.Y[i-1]) && !math.IsNaN(s.Y[i]) {
			breaks = append(breaks, s.X[i])
		}
	}
	slices.Sort(breaks)
	return breaks
}

type brokenLine struct {
	plotter.Line
	breaks []float64
}

func (l *brokenLine) Plot(c draw.Canvas, p *plot.Plot) {
	part, rest := l.Line, l.XYs
	for _, x := range append(slices.Clip(l.breaks), math.Inf(1)) {
		n := sort.Search(len(rest), func(i int) bool { return rest[i].X >= x })
		part.XYs, rest = rest[:n], rest[n:]
		switch {
		case n > 1:
			part.Plot(c, p)
		case n == 1:
			(&plotter.Scatter{XYs: part.XYs, GlyphStyle: draw.GlyphStyle{Color: l.Color, Radius: 1.5, Shape: draw.CircleGlyph{}}}).Plot(c, p)
		}
	}
}

// points keeps the lowest and highest of each column's points, so that a long
// series is quick to draw and loses no peak.
func (s Series) points(columns int) (points plotter.XYs) {
	run := len(s.X)/max(1, columns) + 1
	for start := 0; start < len(s.X); start += run {
		low, high := -1, -1
		for i := start; i < min(len(s.X), start+run); i++ {
			if sum := s.X[i] + s.Y[i]; math.IsNaN(sum) || math.IsInf(sum, 0) {
				continue
			}
			if low < 0 || s.Y[i] < s.Y[low] {
				low = i
			}
			if high < 0 || s.Y[i] > s.Y[high] {
				high = i
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			if i >= 0 {
				points = append(points, plotter.XY{X: s.X[i], Y: s.Y[i]})
			}
		}
	}
	return points
}

// Scaled returns values in another unit.
func Scaled(values []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}
