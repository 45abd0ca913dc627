package motion

import (
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
)

// Chart plots one derivative of a smoothed motion, with the positions as
// tracked behind their smooth line, and a fit unless it is nil.
func (m *Motion) Chart(order Order, fit *Fit) chart.Chart {
	var size float64
	for i := range m.Seconds {
		size = max(size, math.Abs(m.X.Measured[i]), math.Abs(m.Y.Measured[i]))
	}
	unit, factor := m.Scale.Unit().PerSecond(int(order)).Suited(size)
	var frames frame.Range
	frames.First, _ = m.info.Index(m.Fixes[0].Frame)
	frames.Last, _ = m.info.Index(m.Fixes[len(m.Fixes)-1].Frame)
	c := chart.OverFrames(order.String(), fmt.Sprintf("%v (%s)", order, unit), m.info, frames)
	perSecond := c.Frames.PerSecond
	times := chart.Scaled(m.Seconds, perSecond)
	for i, axis := range []Axis{m.X, m.Y} {
		if order == Position {
			c.Series = append(c.Series, chart.Series{X: times, Y: chart.Scaled(axis.Measured, factor), Style: chart.Dots, Colour: chart.Colour(i)})
		}
		c.Series = append(c.Series, chart.Series{Name: "xy"[i : i+1], X: times, Y: chart.Scaled(axis.Smooth[order], factor), Colour: chart.Colour(i)})
	}
	if fit != nil {
		c.Series = append(c.Series, fit.series(order, perSecond, factor)...)
	}
	return c
}

func (f Fit) series(order Order, perSecond, factor float64) []chart.Series {
	const steps = 48
	both := []chart.Series{{Name: "fit", Style: chart.Model}, {Style: chart.Model}}
	for step := range steps + 1 {
		t := f.From + (f.To-f.From)*float64(step)/steps
		for i, p := range []polynomial{f.x, f.y} {
			both[i].X, both[i].Y = append(both[i].X, t*perSecond), append(both[i].Y, p.at(t)[order]*factor)
		}
	}
	return both
}
