// Package geometry turns points placed by hand into lengths, angles and speeds,
// each with its uncertainty.
package geometry

import (
	"cmp"
	"errors"
	"math"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// Distance is that between the first two points.
func Distance(in analysis.Input) (gauge.Quantity, error) {
	return in.Scale.Measure(in.Measurement, in.Scale.Unit(), func(s gauge.Scale, p []marks.Point) float64 { return s.Distance(p[0], p[1]) })
}

// Angle is that at the second of three points.
func Angle(in analysis.Input) (gauge.Quantity, error) {
	if p := in.Measurement.Points; p[0].Point == p[1].Point || p[2].Point == p[1].Point {
		return gauge.Quantity{}, errors.New("an arm of the angle has no length: place its three points apart")
	}
	return in.Scale.Measure(in.Measurement, gauge.Degrees, func(s gauge.Scale, p []marks.Point) float64 {
		corner := s.Flat(p[1])
		a, b := s.Flat(p[0]).Sub(corner), s.Flat(p[2]).Sub(corner)
		return math.Abs(math.Atan2(a.Cross(b), a.Dot(b))) * 180 / math.Pi
	})
}

// Speed is that between two points in different frames.
func Speed(in analysis.Input) (gauge.Quantity, error) {
	from, to := in.Measurement.Points[0].Frame, in.Measurement.Points[1].Frame
	if err := cmp.Or(gauge.CheckUnbroken(in.Info, from, to), in.CheckRate()); err != nil {
		return gauge.Quantity{}, err
	}
	start, err := gauge.Seconds(in.Info, from)
	if err != nil {
		return gauge.Quantity{}, err
	}
	end, err := gauge.Seconds(in.Info, to)
	if err != nil {
		return gauge.Quantity{}, err
	}
	if start == end {
		return gauge.Quantity{}, errors.New("both points are at the same time: step to another frame for the second")
	}
	d, err := Distance(in)
	elapsed := math.Abs(end - start)
	return gauge.Quantity{Value: d.Value / elapsed, Uncertainty: d.Uncertainty / elapsed, Unit: d.Unit.PerSecond(1)}, err
}
