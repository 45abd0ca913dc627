// Package geometry turns points placed by hand into lengths, angles and speeds,
// each with its uncertainty.
package geometry

import (
	"cmp"
	"errors"
	"math"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
)

// Distance is that between the first two points.
func Distance(in analysis.Input) (gauge.Quantity, error) {
	m, scale := in.Measurement, in.Scale
	length := scale.Length(m.Points[0].Sub(m.Points[1].Point))
	placing := math.Sqrt2 * scale.Precision(m.Precision) * scale.Pixel()
	return gauge.Quantity{Value: length, Uncertainty: math.Hypot(placing, length*scale.Relative), Unit: scale.Unit()}, nil
}

// Angle is that at the second of three points.
func Angle(in analysis.Input) (gauge.Quantity, error) {
	m, aspect := in.Measurement, in.Scale.Aspect()
	a, b := m.Points[0].Sub(m.Points[1].Point).Stretch(aspect), m.Points[2].Sub(m.Points[1].Point).Stretch(aspect)
	la, lb := a.Length(), b.Length()
	if la == 0 || lb == 0 {
		return gauge.Quantity{}, errors.New("an arm of the angle has no length: place its three points apart")
	}
	radians := math.Abs(math.Atan2(a.X*b.Y-a.Y*b.X, a.X*b.X+a.Y*b.Y))
	// Each end turns its own arm, and the corner turns both.
	spread := in.Scale.Precision(m.Precision) * math.Sqrt(2/(la*la)+2/(lb*lb)-2*math.Cos(radians)/(la*lb))
	return gauge.Quantity{Value: radians * 180 / math.Pi, Uncertainty: spread * 180 / math.Pi, Unit: gauge.Degrees}, nil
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
