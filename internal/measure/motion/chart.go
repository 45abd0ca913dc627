package motion

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/marks"
)

// Chart plots one derivative of a smoothed motion, with the positions as
// tracked behind their smooth line, and a fit unless it is nil.
func (m *Motion) Chart(order Order, fit *Fit) chart.Chart {
	name, origin := order.String(), marks.Point{}
	if order == Position && m.hardlyMoves() {
		name, origin = "Displacement", marks.Point{X: m.X.Measured[0], Y: m.Y.Measured[0]}
	}
	var size float64
	for i := range m.Seconds {
		size = max(size, math.Abs(m.X.Measured[i]-origin.X), math.Abs(m.Y.Measured[i]-origin.Y))
	}
	unit, factor := m.Scale.Unit().PerSecond(int(order)).Suited(size)
	var frames frame.Range
	frames.First, _ = m.info.Index(m.Fixes[0].Frame)
	frames.Last, _ = m.info.Index(m.Fixes[len(m.Fixes)-1].Frame)
	c := chart.OverFrames(name, fmt.Sprintf("%s (%s)", name, unit), m.info, frames)
	perSecond := c.Frames.PerSecond
	times := chart.Scaled(m.Seconds, perSecond)
	var breaks []float64
	for first := range m.bursts() {
		breaks = append(breaks, times[first])
	}
	for i, axis := range []Axis{m.X, m.Y} {
		shown := func(values []float64) []float64 {
			values = chart.Scaled(values, factor)
			floats.AddConst(-factor*[]float64{origin.X, origin.Y}[i], values)
			return values
		}
		if order == Position {
			c.Series = append(c.Series, chart.Series{X: times, Y: shown(axis.Measured), Style: chart.Dots, Colour: chart.Colour(i)})
		}
		c.Series = append(c.Series, chart.Series{Name: "xy"[i : i+1], X: times, Y: shown(axis.Smooth[order]), Breaks: breaks, Colour: chart.Colour(i)})
		if fit != nil {
			seconds, values := fit.course([]polynomial{fit.x, fit.y}[i], order)
			c.Series = append(c.Series, chart.Series{Name: []string{"", "fit"}[i], X: chart.Scaled(seconds, perSecond), Y: shown(values), Style: chart.Model})
		}
	}
	return c
}

// hardlyMoves reports whether x and y would be two flat lines on one axis.
func (m *Motion) hardlyMoves() bool {
	x, y := m.X.Measured, m.Y.Measured
	return max(floats.Max(x)-floats.Min(x), floats.Max(y)-floats.Min(y)) < math.Abs(x[0]-y[0])/10
}

// course samples a derivative of one of a fit's curves.
func (f Fit) course(p polynomial, order Order) (seconds, values []float64) {
	seconds = floats.Span(make([]float64, 49), f.From, f.To)
	for _, t := range seconds {
		values = append(values, p.at(t)[order])
	}
	return seconds, values
}
