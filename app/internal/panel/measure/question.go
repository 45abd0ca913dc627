//go:build !nogui

package measure

import (
	"cmp"
	"context"
	"image/color"
	"slices"
	"strings"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// A subject is one view of one result, with all that it depends on.
type subject struct {
	view   *analysis.View
	mark   analyses.Mark
	input  analysis.Input
	colour color.NRGBA
}

func (m *measurer) subjectOf(mark analyses.Mark, view *analysis.View) subject {
	s := subject{view, mark, mark.Input(m.ws.Leader.AnalysisInput()), m.colourOf(mark.Name)}
	s.input.Memo = m.memo
	if view.Reads == analysis.OneFrame {
		s.input.Index = m.ws.Leader.Shown.Index
	}
	return s
}

func (s subject) equal(other subject) bool {
	a, b := s.input, other.input
	return s.view == other.view && a.Measurement.Equal(b.Measurement) && a.Track.Equal(b.Track) && slices.EqualFunc(a.Sources, b.Sources, marks.Track.Equal) &&
		a.CFC == b.CFC && a.Stream == b.Stream && a.Scale.Equal(b.Scale) && a.Index == b.Index && (a.Range == b.Range || s.view.Reads != analysis.AllFrames)
}

// A question is all that a figure depends on: the chosen result, and those that share
// its plot. It is nil if there is nothing to plot.
type question []subject

// first has no view if there is nothing to plot.
func (q question) first() subject {
	if len(q) == 0 {
		return subject{}
	}
	return q[0]
}

func (q question) equal(other question) bool { return slices.EqualFunc(q, other, subject.equal) }

// A figure is a result with its plot, which is nil if it has none.
type figure struct {
	analysis.Result
	chart *chart.Chart
	// readings has the Reading of each result in the plot.
	readings map[string]func(frame.Number) string
}

func (s subject) answer(ctx context.Context, report progress.Func) (f figure, err error) {
	s.input.Progress = report
	f.Result, err = analyses.Compute(ctx, *s.view, s.input)
	if err != nil || f.Plot == nil {
		return f, err
	}
	c, err := f.Plot(ctx, s.input)
	f.chart = &c
	return f, err
}

// answer leaves out a companion that has no plot, and says why.
func (q question) answer(ctx context.Context, report progress.Func) (figure, error) {
	f, err := q[0].answer(ctx, report)
	if err != nil || f.chart == nil {
		return f, err
	}
	f.readings = map[string]func(frame.Number) string{q[0].mark.Name: f.Reading}
	charts := []chart.Named{{Name: q[0].mark.Name, Colour: q[0].colour, Chart: *f.chart}}
	for _, s := range q[1:] {
		if f.chart.Picture != nil {
			break
		}
		other, err := s.answer(ctx, report)
		switch {
		case ctx.Err() != nil:
			return f, ctx.Err()
		case err != nil:
			f.Doubt = cmp.Or(f.Doubt, s.mark.Name+" is left out. "+printable.Sentence(err))
		case other.chart != nil:
			f.readings[s.mark.Name] = other.Reading
			charts = append(charts, chart.Named{Name: s.mark.Name, Colour: s.colour, Chart: *other.chart})
		}
	}
	*f.chart = chart.Join(charts...)
	if len(charts) == 1 {
		f.chart.Title = q[0].mark.Name + ": " + f.chart.Title
		return f, nil
	}
	joined := *f.chart
	if joined.Frames != nil {
		// The window's own axis will take its times from a table that never waits.
		joined.Frames = new(*joined.Frames)
	}
	f.Table = analysis.Later(joined.Table)
	return f, nil
}

// companionMenu offers the results that can share the plot.
func (p *plot) companionMenu() (items []ui.MenuItem) {
	const mostListed = 14
	q := p.question()
	if q == nil {
		return nil
	}
	set := func(names []string) func() {
		return func() {
			p.companions = names
			p.update()
		}
	}
	// The chosen result is among them, so that its curve stays when another is chosen.
	all, plotted := []string{p.chosen}, []string{}
	for _, s := range q {
		plotted = append(plotted, s.mark.Name)
	}
	for _, mark := range analyses.In(p.marks()) {
		if mark.Name == p.chosen || p.companion(mark.Name, q[0].view).view == nil {
			continue
		}
		all = append(all, mark.Name)
		i := slices.Index(plotted, mark.Name)
		toggled := append(slices.Clip(plotted), mark.Name)
		if i >= 0 {
			toggled = slices.Concat(plotted[:i], plotted[i+1:])
		}
		if len(toggled) == 1 {
			toggled = nil
		}
		if len(items) < mostListed {
			items = append(items, ui.MenuItem{Label: ui.Shorten(mark.Name, 240), Checked: i >= 0, Run: set(toggled)})
		}
	}
	if len(items) == 0 {
		return []ui.MenuItem{{Label: "No other result has a plot of " + strings.ToLower(q[0].view.Name)}}
	}
	return append(items, ui.MenuItem{}, ui.MenuItem{Label: "All", Run: set(all)}, ui.MenuItem{Label: "None", Run: set(nil)})
}
