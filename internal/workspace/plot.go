package workspace

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/figure"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/scene"
)

// Plot returns what is chosen for the plot. Its curves all exist, and name their views.
func (r *Recording) Plot() plotted.Choice {
	choice := r.Recipe().Plot
	chosen := choice.Curves
	choice.Curves = nil
	for _, stored := range chosen {
		if c, exists := analyses.CurveOf(r.Marks(), stored); exists {
			stored.View = c.View.Name
			choice.Curves = append(choice.Curves, stored)
		}
	}
	return choice
}

// SetPlot changes what is plotted. That is saved, but is no step to undo.
func (r *Recording) SetPlot(choice plotted.Choice) {
	if len(choice.Curves) == 0 && len(r.PlottedSignals()) == 0 {
		choice = plotted.Choice{}
	}
	if !choice.Equal(r.Recipe().Plot) {
		r.alter(func(h *recipe.History) { h.SetPlot(choice) })
	}
}

// ShowPlot opens a plot that was closed.
func (r *Recording) ShowPlot() {
	choice := r.Plot()
	choice.Closed = false
	r.SetPlot(choice)
}

// PlotSignals opens the plot, and takes out any curves that the channels cannot share an axis with.
func (r *Recording) PlotSignals() {
	choice := r.Plot()
	if first := r.PlottedCurves().First(); first.View != nil && first.View.Timeless {
		choice = plotted.Choice{}
	}
	choice.Closed = false
	r.SetPlot(choice)
}

// ZoomPlot sets the stretch that is shown.
func (r *Recording) ZoomPlot(zoom plotted.Zoom) {
	choice := r.Plot()
	choice.Zoom = zoom
	r.SetPlot(choice)
}

// PlotResult puts a result first in the plot, if it has views. It keeps the view that it has
// there; else it takes the one named, if it has that, or its usual one.
func (r *Recording) PlotResult(name, view string) {
	choice := r.Plot()
	if i := slices.IndexFunc(choice.Curves, func(c plotted.Curve) bool { return c.Result == name }); i >= 0 {
		view = choice.Curves[i].View
	}
	for _, view := range []string{view, ""} {
		if c, exists := analyses.CurveOf(r.Marks(), plotted.Curve{Result: name, View: view}); exists {
			r.SetPlot(choice.Led(c.Choice()))
			return
		}
	}
}

// PlotView turns the first curve to another view, and with it those that share its lane.
func (r *Recording) PlotView(view string) {
	choice := r.Plot()
	old := choice.Curves
	choice.Curves, choice.Closed = nil, false
	for _, c := range old {
		if _, can := analyses.CurveOf(r.Marks(), plotted.Curve{Result: c.Result, View: view}); can && c.View == old[0].View {
			c.View = view
		}
		if choice.Index(c) < 0 {
			choice.Curves = append(choice.Curves, c)
		}
	}
	r.SetPlot(choice)
}

// SubjectOf returns a curve with what it is measured in now. See [Recording.AnalysisInput].
func (r *Recording) SubjectOf(c analyses.Curve) figure.Subject {
	s := figure.Subject{Curve: c, Input: c.Mark.Input(r.AnalysisInput()), Colour: r.ColourOf(c.Mark.Name)}
	s.Input.Memo, s.Input.Range = r.Memo(), r.measuredRange()
	if c.View.Reads == analysis.OneFrame {
		s.Input.Index = r.Shown.Index
	}
	return s
}

// ColourOf returns the one that a result has on the picture.
func (r *Recording) ColourOf(name string) color.NRGBA {
	if i := slices.IndexFunc(r.Marks().Tracks, func(t marks.Track) bool { return t.Name == name }); i >= 0 {
		return scene.TrackColour(i)
	}
	return scene.MeasurementColour
}

// PlottedCurves returns the measured curves of the plot, whether or not it is closed.
func (r *Recording) PlottedCurves() figure.Question { return r.questionOf(r.Recipe().Plot) }

func (r *Recording) questionOf(choice plotted.Choice) (q figure.Question) {
	for _, c := range analyses.Plotted(r.Marks(), choice) {
		q = append(q, r.SubjectOf(c))
	}
	return q
}

// PlottedSignals returns the channels of the plot. The leader's has those of all cameras, and so has
// that of a loaded arrangement.
func (r *Recording) PlottedSignals() []sensor.Trace {
	// One that is only loaded may be on another goroutine, which must not look at the leader.
	if !r.isClosed() && r.IsLeader() {
		return r.w.Signals()
	}
	if r.camera != nil && !r.viewing {
		return signalsOf(append([]*Recording{r}, without(r.camera.in.Recordings(), r)...), r)
	}
	return r.Signals()
}

// HasPlot reports whether an export has anything to plot.
func (r *Recording) HasPlot() bool {
	exists := func(c plotted.Curve) bool {
		_, exists := analyses.CurveOf(r.Marks(), c)
		return exists
	}
	return slices.ContainsFunc(r.exportedChoice().Curves, exists) || r.IsTimed() && len(r.PlottedSignals()) > 0
}

// exportedChoice gives a command the first few tracks, if the recipe chooses nothing and
// there are no channels. Recipes before version 4 could not choose.
func (r *Recording) exportedChoice() plotted.Choice {
	const most = 6
	choice, tracks := r.Recipe().Plot, r.Marks().Tracks
	if r.viewing || len(choice.Curves) > 0 || len(r.PlottedSignals()) > 0 {
		return choice
	}
	for _, t := range tracks[:min(most, len(tracks))] {
		choice = choice.With(plotted.Curve{Result: t.Name})
	}
	return choice
}

// ExportPlot puts the plot under exported and copied pictures, or leaves it out.
func (r *Recording) ExportPlot(on bool) {
	r.Edit("Overlays", func(next *recipe.Recipe) { next.Overlays.Plot = on })
}

// exportPlot returns the plot as exports take it, or nil if there is nothing to plot.
func (r *Recording) exportPlot() *export.Plot {
	if !r.HasPlot() {
		return nil
	}
	choice, marked := r.exportedChoice(), r.measuredRange()
	q, traces, memo, info := r.questionOf(choice), r.PlottedSignals(), r.Memo(), r.streams.Filtered.Info()
	// A position or a velocity is two lines.
	p := &export.Plot{Lanes: q.Lanes(), Lines: 2 * len(q), OfOneFrame: len(q) > 0 && q[0].View.Reads == analysis.OneFrame}
	if len(q) == 0 || !q[0].View.Timeless {
		p.Lanes, p.Lines = p.Lanes+chart.LanesOf(traces), p.Lines+len(traces)
	}
	for _, s := range q {
		p.Names += s.Mark.Name
	}
	for _, t := range traces {
		p.Names += t.Label + t.Unit
	}
	p.Compute = func(ctx context.Context, index int, report progress.Func) (chart.Plot, error) {
		asked := slices.Clone(q)
		for i := range asked {
			asked[i].Input.Index = index
		}
		f := asked.Answer(ctx, report)
		if f.Err != nil {
			f.Err = fmt.Errorf("%s cannot be plotted: %w", q.First().Mark.Name, f.Err)
		}
		return f.Complete(memo.Summaries.Signals(traces), info, marked, choice.Zoom), cmp.Or(ctx.Err(), f.Err, f.Omitted)
	}
	return p
}
