// Package figure works out the plot of some measured curves and sensor channels, for the
// window and for exports alike.
package figure

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
)

// A Subject is a curve, with all that it depends on.
type Subject struct {
	analyses.Curve
	Input  analysis.Input
	Colour color.NRGBA
}

// Equal reports whether two have the same answer.
func (s Subject) Equal(other Subject) bool {
	a, b := s.Input, other.Input
	return s.View == other.View && s.Colour == other.Colour && a.SameMark(b) && a.Index == b.Index && (a.Range == b.Range || s.View.Reads != analysis.AllFrames)
}

// A Question is the measured curves of one plot.
type Question []Subject

// First is the one that the plot's controls are for. It has no view if there is none.
func (q Question) First() Subject {
	if len(q) == 0 {
		return Subject{}
	}
	return q[0]
}

// Equal reports whether two have the same answer.
func (q Question) Equal(other Question) bool { return slices.EqualFunc(q, other, Subject.Equal) }

// Reads returns the most that any curve reads.
func (q Question) Reads() (reads analysis.Reads) {
	for _, s := range q {
		reads = max(reads, s.View.Reads)
	}
	return reads
}

// Lanes returns how many quantities the curves are of.
func (q Question) Lanes() (lanes int) {
	for i, s := range q {
		if !slices.ContainsFunc(q[:i], func(other Subject) bool { return s.SharesLane(other.Curve) }) {
			lanes++
		}
	}
	return lanes
}

// A Figure is the answer to a question.
type Figure struct {
	// Result is that of the first curve, unless Err says why there is none.
	analysis.Result
	Err error
	// Omitted says why one of the other curves is left out, if any is.
	Omitted error
	// Plot has a lane for each quantity, and may have none. Curves counts the results' curves in it.
	Plot   chart.Plot
	Curves int
}

// A lane is the charts of one quantity.
type lane struct {
	first  Subject
	charts []chart.Named
}

// Answer leaves out the curves that fail. The caller looks for a cancellation.
func (q Question) Answer(ctx context.Context, report progress.Func) (f Figure) {
	var lanes []lane
	for i, s := range q {
		result, c, err := s.answer(ctx, report)
		if i == 0 {
			f.Result, f.Err = result, err
		} else if err != nil {
			f.Omitted = cmp.Or(f.Omitted, fmt.Errorf("%s cannot be plotted: %w", s.Mark.Name, err))
		}
		if ctx.Err() != nil {
			return Figure{Err: ctx.Err()}
		}
		if c == nil {
			continue
		}
		// Two pictures cannot lie on one another.
		k := slices.IndexFunc(lanes, func(l lane) bool { return s.SharesLane(l.first.Curve) && c.Picture == nil })
		if k < 0 && len(lanes) > 0 && (c.Frames == nil || lanes[0].charts[0].Frames == nil) {
			continue
		}
		if k < 0 {
			k, lanes = len(lanes), append(lanes, lane{first: s})
		}
		lanes[k].charts = append(lanes[k].charts, chart.Named{Name: s.Mark.Name, Colour: s.Colour, Chart: *c})
		f.Curves++
	}
	charts := make([]chart.Chart, len(lanes))
	for i, l := range lanes {
		charts[i] = chart.Join(l.charts...)
		if len(l.charts) == 1 {
			charts[i].Subject = l.first.Mark.Name
		}
	}
	f.Plot = chart.Stack(charts...)
	if f.Curves == 1 {
		f.Plot.Title = charts[0].Subject + ": " + f.Plot.Title
	}
	return f
}

// answer has no chart if the view has no plot.
func (s Subject) answer(ctx context.Context, report progress.Func) (analysis.Result, *chart.Chart, error) {
	s.Input.Progress = report
	r, err := analyses.Compute(ctx, *s.View, s.Input)
	if err != nil || r.Plot == nil {
		return r, nil, err
	}
	c, err := r.Plot(ctx, s.Input)
	if err != nil {
		return r, nil, err
	}
	return r, &c, nil
}

// Complete returns the figure's plot with signals, as far as its axis allows, and a zoom.
// Its axis takes the frames' times from info.
func (f Figure) Complete(signals []*chart.Signal, info *frame.Info, marked frame.Range, zoom plotted.Zoom) chart.Plot {
	p := f.Plot
	if p.Frames != nil {
		p.Frames = &chart.FrameAxis{Info: info, PerSecond: p.Frames.PerSecond}
	}
	switch _, timed := info.Time(0); {
	case len(signals) == 0:
	case !timed:
		p.Note = "Sensor channels need the capture rate"
	case len(p.Lanes) > 0 && !IsOverTime(p):
		p.Note = "Sensor channels show only over time"
	default:
		p = p.With(signals, info, marked)
		if info.PlaybackRate {
			p.Note = "The rate may be only the playback speed"
		}
		if info.Bursts.Of(info.Number(0)) != info.Bursts.Of(info.Number(info.Frames-1)) {
			p.Note = "Out of step after a pause between bursts"
		}
	}
	if IsOverTime(p) && zoom.Axis == "" {
		p.Zoom = chart.Span{From: zoom.From * p.Frames.PerSecond, To: zoom.To * p.Frames.PerSecond}
	} else if zoom.Axis == p.XLabel {
		p.Zoom = chart.Span{From: zoom.From, To: zoom.To}
	}
	return p
}

// IsOverTime reports whether a plot's x axis is a recording's clock.
func IsOverTime(p chart.Plot) bool { return p.Frames != nil && p.Frames.PerSecond != 0 }

// ZoomOf returns a plot's zoom as a recipe has it.
func ZoomOf(p chart.Plot) plotted.Zoom {
	switch {
	case p.Zoom == chart.Span{}:
		return plotted.Zoom{}
	case IsOverTime(p):
		return plotted.Zoom{From: p.Zoom.From / p.Frames.PerSecond, To: p.Zoom.To / p.Frames.PerSecond}
	}
	return plotted.Zoom{From: p.Zoom.From, To: p.Zoom.To, Axis: p.XLabel}
}
