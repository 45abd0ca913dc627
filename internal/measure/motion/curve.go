package motion

import (
	"fmt"
	"math"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A curve is one quantity that follows from tracks, such as the distance between two.
type curve struct {
	course
	Axis
	scale gauge.Scale
	unit  gauge.Unit
	// values measures some frames by any scale, which shows the calibration's share.
	values func(scale gauge.Scale, first, end int) []float64
}

// traceTogether is trace for tracks that must have frames in common.
func traceTogether(info *frame.Info, scale gauge.Scale, tracks []marks.Track) (course, [][]marks.Fix, error) {
	c, fixes, err := trace(info, scale, tracks...)
	if err == nil && len(c.numbers) == 0 {
		var names []string
		for _, t := range tracks {
			names = append(names, t.Name)
		}
		err = fmt.Errorf("%s have no frame in common: track them over the same frames", strings.Join(names, " and "))
	}
	return c, fixes, err
}

// A figure gives a number for the places of some tracks in one frame, seen square-on.
type figure func(scale gauge.Scale, p []marks.Point) float64

func separation(_ gauge.Scale, p []marks.Point) float64 { return p[1].Sub(p[0]).Length() }

// direction is that from the first place to the second, clockwise from the x axis.
func direction(scale gauge.Scale, p []marks.Point) float64 {
	x := marks.Point{X: 1}
	if scale.Axes != nil {
		_, x = scale.XAxis()
	}
	return angleBetween(x, p[1].Sub(p[0]))
}

// corner is the angle at the second place.
func corner(_ gauge.Scale, p []marks.Point) float64 {
	return angleBetween(p[0].Sub(p[1]), p[2].Sub(p[1]))
}

func angleBetween(a, b marks.Point) float64 {
	if a.Length() == 0 || b.Length() == 0 {
		return math.NaN()
	}
	return degrees(a.Cross(b), a.Dot(b))
}

// newCurve measures a figure in every frame that the tracks have in common.
func newCurve(info *frame.Info, scale gauge.Scale, tracks []marks.Track, of figure, unit gauge.Unit) (*curve, error) {
	common, fixes, err := traceTogether(info, scale, tracks)
	if err != nil {
		return nil, err
	}
	c := &curve{course: common, scale: scale, unit: unit}
	c.values = func(scale gauge.Scale, first, end int) []float64 {
		values, places := make([]float64, end-first), make([]marks.Point, len(fixes))
		for i := range values {
			for k := range places {
				places[k] = scale.Flat(fixes[k][first+i].Point)
			}
			values[i] = of(scale, places)
		}
		return values
	}
	c.Measured = c.values(scale, 0, len(c.numbers))
	if unit == gauge.Degrees {
		c.unwrap(len(tracks) == 3)
	}
	return c, nil
}

// unwrap adds whole turns, so that an angle runs on smoothly. Across a break it goes by
// the rate of the last few frames. An inner angle is counted so that it begins positive.
func (c *curve) unwrap(inner bool) {
	const recent = 8
	sign, rate, last, start := 1.0, 0.0, -1, 0
	for i, v := range c.Measured {
		if math.IsNaN(v) {
			continue
		}
		if last < 0 && inner && v < 0 {
			sign = -1
		}
		expected := sign * v
		switch {
		case last >= 0 && !c.broken[i]:
			expected = c.Measured[last]
		case last >= 0:
			expected, start = c.Measured[last]+rate*(c.Seconds[i]-c.Seconds[last]), i
		}
		c.Measured[i], last = expected+math.Remainder(sign*v-expected, 360), i
		if from := max(start, i-recent); c.Seconds[i] > c.Seconds[from] && !math.IsNaN(c.Measured[from]) {
			rate = (c.Measured[i] - c.Measured[from]) / (c.Seconds[i] - c.Seconds[from])
		}
	}
	wrapped := c.values
	c.values = func(scale gauge.Scale, first, end int) []float64 {
		values := wrapped(scale, first, end)
		for k, v := range values {
			values[k] = c.Measured[first+k] + math.Remainder(sign*v-c.Measured[first+k], 360)
		}
		return values
	}
}

// floor is the least error that a value is taken to have.
func (c *curve) floor() float64 {
	if c.unit == gauge.Degrees {
		return slowDegrees
	}
	return slowPixels * c.scale.Pixel()
}

// known returns the times and values of those frames from first on that have a value.
func (c *course) known(first int, values []float64) (t, v []float64) {
	for k, value := range values {
		if !math.IsNaN(value) {
			t, v = append(t, c.Seconds[first+k]), append(v, value)
		}
	}
	return t, v
}
