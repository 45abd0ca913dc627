package analyses

import (
	"context"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// Input returns in, for this mark.
func (m Mark) Input(in analysis.Input) analysis.Input {
	in.Measurement, in.Track, in.Sources, in.CFC = m.Measurement, m.Track, m.Sources, m.CFC
	return in
}

// A Report is all the numbers that the window shows for a mark.
type Report struct {
	Mark
	// Answer is nil if there is none, as for a track without a fit. Text is how the
	// window writes it.
	Answer  *gauge.Quantity
	Text    string
	Numbers []analysis.Number
	// Filtered says that the answer follows the mark's filter class. Fits and spectra do not.
	Filtered bool
	// Doubt warns of numbers that are not to be trusted, and Err says why there are none.
	Doubt string
	Err   error
	// Series is nil, or makes the table of what varies in time.
	Series func(context.Context) (*table.Table, error)
}

// Report computes a mark's value and its reported views.
func (m Mark) Report(ctx context.Context, in analysis.Input) Report {
	r, in := Report{Mark: m}, m.Input(in)
	if m.Kind.Value != nil {
		value, err := m.Kind.Value(in)
		if err != nil {
			return Report{Mark: m, Err: err}
		}
		r.Answer, r.Text = &value, in.Scale.Format(value)
	}
	reads := analysis.NoFrames
	for i, view := range m.Kind.Views {
		if !view.Reported {
			continue
		}
		result, err := view.Compute(ctx, in)
		reads = max(reads, view.Reads)
		// The other views are extras: a track may be too short for a spectrum.
		if answers := i == 0 && m.Kind.Value == nil; answers {
			r.Answer, r.Text, r.Err = result.Answer, result.Headline, err
			r.Filtered = m.CFC != cfc.None && view.Smoothed && !result.Fitted
		}
		if result.InTime && err != nil && r.Err == nil {
			r.Doubt = printable.Sentence(err)
		}
		if result.InTime && err == nil && r.Series == nil {
			r.Series = func(ctx context.Context) (*table.Table, error) { return result.Table(ctx, in) }
		}
		if result.Doubt != "" {
			r.Doubt = result.Doubt
		}
		r.Numbers = append(r.Numbers, result.Numbers...)
	}
	r.Doubt = withFilterDoubts(r.Doubt, reads, in)
	if r.Text == "" && r.Err == nil && m.Kind.Shape.IsTracked() {
		r.Text = Extent(m.Track)
	}
	return r
}

// Extent says how far a feature was followed.
func Extent(t marks.Track) string {
	if t.Apart != "" {
		return "positions missing"
	}
	text := units.Count(len(t.Fixes), "frame")
	var hidden int
	var ends bool
	for _, gap := range t.Gaps() {
		if gap.Bridged {
			hidden++
		}
		ends = ends || !gap.Bridged
	}
	switch {
	case len(t.Fixes) == 0:
		return "not found"
	case hidden > 0:
		text += ", " + units.Count(hidden, "gap")
	case ends:
		text += ", then lost"
	}
	return text
}

// Values lists the marks that are nothing but a value, such as distances.
func Values(all []Mark, in analysis.Input) *table.Table {
	out := table.New("name", "kind", "first_frame", "last_frame", "value", "uncertainty", "unit", "problem")
	for _, m := range all {
		if len(m.Kind.Views) > 0 {
			continue
		}
		points := m.Measurement.Points
		row := []table.Cell{table.Text(m.Name), table.Text(string(m.Kind.Name)), table.Whole(points[0].Frame), table.Whole(points[len(points)-1].Frame)}
		if q, err := m.Kind.Value(m.Input(in)); err != nil {
			out.Add(append(row, table.Cell{}, table.Cell{}, table.Cell{}, table.Text(err.Error()))...)
		} else {
			out.Add(append(row, table.Number(q.Value), table.Number(q.Uncertainty), table.Text(string(q.Unit)), table.Text(PointsDoubt(m.Measurement)))...)
		}
	}
	return out
}

// Series joins the series in time of all marks of a kind, which have the same columns.
func Series(ctx context.Context, all []Mark, in analysis.Input) (*table.Table, error) {
	var joined *table.Table
	for _, m := range all {
		r := m.Report(ctx, in)
		if r.Series == nil {
			return nil, r.Err
		}
		part, err := r.Series(ctx)
		if err != nil {
			return nil, err
		}
		if joined == nil {
			joined = part
		} else {
			joined.Append(part)
		}
	}
	return joined, ctx.Err()
}
