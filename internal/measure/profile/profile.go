// Package profile reads the values along a line, in one frame or through time.
// They are those of the samples, never as displayed.
package profile

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// A Line is sampled at both ends, and at even steps of about a pixel between.
type Line struct{ From, To marks.Point }

// Check says what to do about a line that cannot be read from such a picture.
func (l Line) Check(layout frame.Layout) error {
	if l.Len() == 1 {
		return errors.New("the line has no length: put its ends a pixel or more apart")
	}
	return cmp.Or(luma.CheckInside(layout, l.From), luma.CheckInside(layout, l.To))
}

// Len returns the number of samples.
func (l Line) Len() int { return int(math.Round(l.To.Sub(l.From).Length())) + 1 }

// at returns the place of a sample.
func (l Line) at(i int) marks.Point {
	return l.From.Add(l.To.Sub(l.From).Scale(float64(i) / float64(l.Len()-1)))
}

// read appends the values along the line, a pixel's channels side by side. A
// mosaic gives its brightness.
func (l Line) read(values []float64, f *frame.Frame) []float64 {
	var plane luma.Plane
	for i := range l.Len() {
		p := l.at(i)
		x, y := max(0, min(float64(f.Width-1), p.X)), max(0, min(float64(f.Height-1), p.Y))
		left, top := int(x), int(y)
		right, bottom := min(left+1, f.Width-1), min(top+1, f.Height-1)
		for channel := range f.Channels() {
			at := func(x, y int) float64 { return float64(f.Sample(x, y, channel)) }
			corners := [4]float64{at(left, top), at(right, top), at(left, bottom), at(right, bottom)}
			if f.Pixel.IsBayer() {
				plane.Load(f, image.Rect(left, top, left+2, top+2))
				corners = [4]float64(plane.Values())
			}
			u, v := x-float64(left), y-float64(top)
			values = append(values, (corners[0]*(1-u)+corners[1]*u)*(1-v)+(corners[2]*(1-u)+corners[3]*u)*v)
		}
	}
	return values
}

// A Profile is the values along a line in one frame.
type Profile struct {
	Ruler
	// Channels holds the brightness, or else red, green and blue.
	Channels [][]float64
}

// Profile reads the line in a frame.
func (l Line) Profile(f *frame.Frame, ruler Ruler) (*Profile, error) {
	if err := l.Check(f.Layout); err != nil {
		return nil, err
	}
	p := &Profile{Ruler: ruler, Channels: make([][]float64, f.Channels())}
	for i, v := range l.read(nil, f) {
		p.Channels[i%len(p.Channels)] = append(p.Channels[i%len(p.Channels)], v)
	}
	return p, nil
}

// Chart plots the profile.
func (p *Profile) Chart() chart.Chart {
	unit, factor := p.Shown()
	c := chart.Chart{Title: "Line profile", XLabel: fmt.Sprintf("Distance (%s)", unit), YLabel: "Value"}
	for i, values := range p.Channels {
		s := chart.Series{X: chart.Scaled(p.Distances, factor), Y: values, Colour: chart.Colour(0)}
		if len(p.Channels) > 1 {
			s.Name, s.Colour = colours[i], chart.Colour([]int{4, 2, 0}[i])
		}
		c.Series = append(c.Series, s)
	}
	return c
}

var colours = []string{"red", "green", "blue"}

// Table lists the profile.
func (p *Profile) Table() *table.Table {
	names := []string{"value"}
	if len(p.Channels) > 1 {
		names = colours
	}
	out := table.New(append([]string{"distance_" + string(p.Scale.Unit())}, names...)...)
	for i, d := range p.Distances {
		row := []table.Cell{table.Number(d)}
		for _, values := range p.Channels {
			row = append(row, table.Number(values[i]))
		}
		out.Add(row...)
	}
	return out
}
