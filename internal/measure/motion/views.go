package motion

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// View returns that of one derivative of a track. Its answer is the track's fit.
// The three share their numbers and their table, so only the position is reported.
func View(order Order) analysis.View {
	return analysis.View{Name: order.String(), Smoothed: true, Reported: order == Position,
		Compute: func(_ context.Context, in analysis.Input) (analysis.Result, error) { return compute(in, order) }}
}

func compute(in analysis.Input, order Order) (analysis.Result, error) {
	m, err := Of(in.Info, in.Track, in.Scale)
	if err := cmp.Or(err, in.CheckRate()); err != nil {
		return analysis.Result{}, err
	}
	r := analysis.Result{InTime: true}
	if m.CheckUnbroken() != nil {
		r.Doubt = "The pauses between bursts are unknown, and are left out of the time axis."
	}
	var fitted *Fit
	if in.Track.Fit == (marks.Fit{}) {
		r.Details = "Fit a constant speed or acceleration to the track, with its standard error."
	} else if fit, err := m.Fit(in.Track.Fit); err != nil {
		r.Doubt = printable.Sentence(err)
	} else {
		fitted = &fit
		fit.describe(&r, in.Scale)
	}
	r.Plot = analysis.Later(func() chart.Chart { return m.Smoothed(in.Track.Smoothing).Chart(order, fitted) })
	r.Table = analysis.Later(func() *table.Table { return Table(m.Smoothed(in.Track.Smoothing)) })
	return r, nil
}

func (f Fit) describe(r *analysis.Result, scale gauge.Scale) {
	of := strings.ToLower(f.Order.String())
	r.Answer, r.Headline = &f.Size, f.Size.String()
	r.Numbers = []analysis.Number{
		{Name: "fitted " + of, Quantity: f.Size}, {Name: "fitted " + of + " x", Quantity: f.X}, {Name: "fitted " + of + " y", Quantity: f.Y},
		{Name: "scatter", Quantity: gauge.Quantity{Value: f.Scatter, Unit: gauge.Pixels}},
	}
	r.Details = fmt.Sprintf("x: %v\ny: %v\n%d frames, scatter %s px", f.X, f.Y, f.Frames, units.Significant(f.Scatter, 2))
	if scale.Relative > 0 {
		r.Details += fmt.Sprintf("\nThe calibration adds ± %s%%.", units.Significant(100*scale.Relative, 2))
		r.Numbers = append(r.Numbers, analysis.Number{Name: "calibration uncertainty", Quantity: gauge.Quantity{Value: scale.Relative * f.Size.Value, Unit: f.Size.Unit}})
	}
	r.Details += "\nDrag on the plot to choose the range."
	if f.Poor {
		r.Doubt = "The track does not follow this fit."
	}
}
