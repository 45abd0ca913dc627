package motion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// The names of the views that several kinds have. Views of one name can share a plot.
const (
	speedName = "Speed"
	angleName = "Angle"
	spinName  = "Angular rate"
)

const fitHint = "Drag on the plot to choose the range."

// Views are those of a track, or of one track relative to another. Their answer is the
// fit. They share their numbers and their table, so only the first is reported.
var Views = []analysis.View{
	view(Position.String(), true, components(Position)),
	view(Velocity.String(), false, components(Velocity)),
	view(speedName, false, resultant),
	view(Acceleration.String(), false, components(Acceleration)),
	view(angleName, false, ownAngle(angleName, Position)),
	view(spinName, false, ownAngle(spinName, Velocity)),
}

func view(name string, reported bool, compute func(analysis.Input) (analysis.Result, error)) analysis.View {
	return analysis.View{Name: name, Smoothed: true, Reported: reported,
		Compute: func(_ context.Context, in analysis.Input) (analysis.Result, error) { return compute(in) }}
}

func treatmentOf(in analysis.Input) Treatment { return Treatment{Frames: in.Smoothing(), CFC: in.CFC} }

// newResult begins a result with what every curve has to say of its frames.
func (c *course) newResult(how Treatment) analysis.Result {
	return analysis.Result{InTime: true, Doubt: cmp.Or(c.offPlane(), c.pauses(), c.stretches(how))}
}

// show completes a result with a graph.
func (g graph) show(r *analysis.Result, how Treatment) {
	r.Plot, r.Reading = analysis.Later(g.treated(how).chart), g.reader()
	if r.Fitted && how.CFC != cfc.None {
		r.Details = strings.Replace(r.Details, fitHint, "The fit is not filtered to "+how.CFC.String()+". "+fitHint, 1)
	}
}

// A study is a treated motion, with its fit or nil, and the result that its views share.
type study struct {
	*Motion
	how    Treatment
	fit    *Fit
	result analysis.Result
}

func newStudy(in analysis.Input) (s study, err error) {
	s.result.InTime = true
	if len(in.Sources) > 0 {
		s.Motion, err = relative(in.Info, in.Measurement.Name, in.Scale, in.Sources)
	} else {
		s.Motion, err = Of(in.Info, in.Track, in.Scale)
	}
	if err := cmp.Or(err, in.CheckRate()); err != nil {
		return s, err
	}
	s.how = treatmentOf(in)
	if s.Motion, err = s.Treated(s.how); err != nil {
		return s, err
	}
	s.result = s.newResult(s.how)
	r := &s.result
	r.Table = analysis.Later(func() *table.Table { return Table(s.Motion) })
	if in.Fit() == (marks.Fit{}) {
		r.Details = "Fit a constant speed or acceleration to the track, with its uncertainty."
	} else if fit, err := s.Fit(in.Fit()); err != nil {
		r.Doubt = printable.Sentence(err)
	} else {
		s.fit = &fit
		s.describeFit(in.Fit())
	}
	if peak, _, known := s.peakSpeed(); known {
		r.Numbers = append(r.Numbers, analysis.Number{Name: "peak speed", Quantity: peak})
		// A motion between tracks has no extent of its own to be listed by.
		if s.fit == nil && s.reference != nil {
			r.Answer, r.Headline = &peak, "Peak "+s.Scale.Format(peak)
		}
	}
	if turn, known := s.rotation().change(); known {
		r.Numbers = append(r.Numbers, analysis.Number{Name: "turn", Quantity: turn})
	}
	return s, nil
}

func (s *study) describeFit(asked marks.Fit) {
	f, r, text := s.fit, &s.result, s.Scale.Format
	of := "fitted " + strings.ToLower(f.Order.String())
	r.Answer, r.Headline, r.Fitted = &f.Size, text(f.Size), true
	r.Numbers = []analysis.Number{
		{Name: of, Quantity: f.Size}, {Name: of + " x", Quantity: f.X}, {Name: of + " y", Quantity: f.Y},
		{Name: "scatter", Quantity: gauge.Quantity{Value: f.Scatter, Unit: gauge.Pixels}},
	}
	if spin, err := s.rotation().fit(asked); err == nil {
		r.Numbers = append(r.Numbers, spin.number())
		if f.Order == Velocity && !spin.poor && math.Abs(spin.Value) > 3*spin.Uncertainty {
			r.Details += "spin: " + text(spin.Quantity) + "\n"
		}
	}
	r.Details += fmt.Sprintf("x: %s\ny: %s\n%d frames, scatter %s px\n", text(f.X), text(f.Y), f.Frames, units.Significant(f.Scatter, 2))
	if f.Calibration > 0 {
		r.Numbers = append(r.Numbers, analysis.Number{Name: "calibration uncertainty", Quantity: gauge.Quantity{Value: f.Calibration, Unit: f.Size.Unit}})
		r.Details += "The ± includes the calibration.\n"
	}
	r.Details += fitHint
	if f.Poor {
		r.Doubt = "The track does not follow this fit."
	}
}

// peakSpeed returns the greatest speed, and its place.
func (m *Motion) peakSpeed() (peak gauge.Quantity, place int, known bool) {
	speeds := m.each(m.speed)
	_, place = extremes(speeds)
	if place < 0 {
		return peak, place, false
	}
	return gauge.Quantity{Value: speeds[place], Unit: m.Scale.Unit().PerSecond(1)}, place, true
}

func components(order Order) func(analysis.Input) (analysis.Result, error) {
	return func(in analysis.Input) (analysis.Result, error) {
		s, err := newStudy(in)
		if err == nil {
			s.graph(order, s.fit).show(&s.result, s.how)
		}
		// The picture shows where a track is, better than two numbers would.
		if err == nil && order == Position && s.reference == nil {
			s.result.Reading = nil
		}
		return s.result, err
	}
}

func resultant(in analysis.Input) (analysis.Result, error) {
	s, err := newStudy(in)
	if err != nil {
		return analysis.Result{}, err
	}
	if peak, i, known := s.peakSpeed(); known && s.fit == nil {
		s.result.Headline = "Peak " + s.Scale.Format(peak)
		s.result.Details = fmt.Sprintf("The peak is in frame %d. For a steady speed with its uncertainty, fit it.", s.numbers[i])
	}
	s.speedGraph(s.fit).show(&s.result, s.how)
	return s.result, nil
}

func ownAngle(title string, order Order) func(analysis.Input) (analysis.Result, error) {
	return func(in analysis.Input) (analysis.Result, error) {
		s, err := newStudy(in)
		if err != nil {
			return analysis.Result{}, err
		}
		c := s.rotation()
		turn, known := c.change()
		if !known {
			return analysis.Result{}, errors.New("no turn was measured, as none can be of a round spot or by clicking: track a part with corners, or take the angle between two tracks")
		}
		r := s.newResult(s.how)
		r.Table, r.Headline, r.Details = s.result.Table, "Turns by "+s.Scale.Format(turn), "Clockwise on the screen. For the spin with its uncertainty, fit the speed."
		c.graph(title, order, c.describeFit(&r, in.Fit())).show(&r, s.how)
		return r, nil
	}
}
