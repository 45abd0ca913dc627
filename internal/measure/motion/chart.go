package motion

import (
	"fmt"
	"math"
	"strings"

	"example.org/jlx/internal/measure/chart"
)

// Chart plots one derivative of a smoothed motion, with the positions as
// tracked behind their smooth line, and a fit unless it is nil. It also returns
// the units of the time axis in a second.
func (m *Motion) Chart(order Order, fit *Fit) (c chart.Chart, perSecond float64) {
	var reach, size float64
	for i, t := range m.Seconds {
		reach = max(reach, math.Abs(t))
		size = max(size, math.Abs(m.X.Measured[i]), math.Abs(m.Y.Measured[i]))
	}
	unit, factor := m.Scale.Unit().PerSecond(int(order)).Suited(size)
	c.Title = strings.TrimSpace(m.Name + " " + strings.ToLower(order.String()))
	c.YLabel = fmt.Sprintf("%v (%s)", order, unit)
	c.XLabel, perSecond = chart.TimeAxis(reach)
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
	return c, perSecond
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
