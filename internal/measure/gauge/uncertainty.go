package gauge

import (
	"iter"
	"math"

	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/workspace/marks"
)

// nudge is the part of a standard uncertainty by which an input is changed, to find
// its effect. A small part keeps that effect linear.
const nudge = 1.0 / 64

// Spread returns the calibration's share of the standard uncertainty of any result:
// that of the clicks on its line or plane, and of its lens model. It computes the
// result once for each of those inputs, up to 18 times in all.
func (s Scale) Spread(result func(Scale) float64) float64 {
	value, squares := result(s), 0.0
	for varied := range s.variations() {
		change := (result(varied.solved()) - value) / nudge
		squares += change * change
	}
	return math.Sqrt(squares)
}

// variations yields s with each independent input nudged in turn.
func (s Scale) variations() iter.Seq[Scale] {
	return func(yield func(Scale) bool) {
		varied := s
		var clicks []*marks.Point
		var precision marks.Precision
		if c := &varied.plane.Corners; !s.plane.IsZero() {
			clicks, precision = []*marks.Point{&c[0], &c[1], &c[2], &c[3]}, s.plane.Precision
		} else if !s.line.IsZero() {
			clicks, precision = []*marks.Point{&varied.line.From, &varied.line.To}, s.line.Precision
		}
		for _, click := range clicks {
			for _, step := range s.nudges(precision) {
				varied = s
				*click = click.Add(step)
				if !yield(varied) {
					return
				}
			}
		}
		if s.lens == nil {
			return
		}
		for _, change := range s.lens.Errors {
			varied = s
			varied.lens = &lens.Model{Fisheye: s.lens.Fisheye, Parameters: s.lens.Plus(nudge, change)}
			if !yield(varied) {
				return
			}
		}
	}
}

// nudges returns the steps by which a click is varied. It is equally good in every direction on the screen.
func (s Scale) nudges(p marks.Precision) [2]marks.Point {
	size := nudge * s.Precision(p)
	return [2]marks.Point{{X: size / s.Aspect()}, {Y: size}}
}

// Measure returns a result of points that were placed by hand, with its whole
// uncertainty: that of their placing, and the calibration's.
func (s Scale) Measure(m marks.Measurement, unit Unit, result func(Scale, []marks.Point) float64) (Quantity, error) {
	points := make([]marks.Point, len(m.Points))
	for i, spot := range m.Points {
		points[i] = spot.Point
	}
	q := Quantity{Value: result(s, points), Unit: unit}
	q.Uncertainty = s.Spread(func(varied Scale) float64 { return result(varied, points) })
	for i, placed := range points {
		for _, step := range s.nudges(m.Precision) {
			points[i] = placed.Add(step)
			q.Uncertainty = math.Hypot(q.Uncertainty, (result(s, points)-q.Value)/nudge)
		}
		points[i] = placed
	}
	if math.IsNaN(q.Value + q.Uncertainty) {
		return Quantity{}, ErrOffPlane
	}
	return q, nil
}
