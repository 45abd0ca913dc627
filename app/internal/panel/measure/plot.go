//go:build !nogui

package measure

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// followInterval limits how often a view of the frame on screen is redrawn while playing.
const followInterval = 120 * time.Millisecond

// A question is all that a figure depends on.
type question struct {
	// view is nil if there is nothing to plot.
	view  *analysis.View
	mark  analyses.Mark
	input analysis.Input
}

func (q question) equal(other question) bool {
	a, b := q.input, other.input
	return q.view == other.view && a.Measurement.Equal(b.Measurement) && a.Track.Equal(b.Track) && a.Stream == b.Stream &&
		a.Scale.Equal(b.Scale) && a.Index == b.Index && (a.Range == b.Range || q.view.Reads != analysis.AllFrames)
}

// A figure is a result with its plot, which is nil if it has none.
type figure struct {
	analysis.Result
	chart *chart.Chart
}

func (q question) answer(ctx context.Context, report progress.Func) (f figure, err error) {
	q.input.Progress = report
	f.Result, err = q.view.Compute(ctx, q.input)
	if err != nil || f.Plot == nil {
		return f, err
	}
	c, err := f.Plot(ctx, q.input)
	c.Title = q.mark.Name + ": " + c.Title
	f.chart = &c
	return f, err
}

// The plot keeps the dock's figure in step with the chosen result.
type plot struct {
	*measurer
	view     *plotview.View
	controls *controls
	// page is nil while the dock shows something else.
	page *dock.Page
	// views has the position of the one last chosen for each kind.
	views map[*analysis.Kind]int
	// smoothing is the slider's while it is being dragged, and else 0.
	smoothing int

	asked  question
	figure figure
	cancel func()
	// serial tells the answer to the latest question from those before.
	serial    int
	following bool
}

func newPlot(m *measurer) *plot {
	p := &plot{measurer: m, view: plotview.New(), views: map[*analysis.Kind]int{}, cancel: func() {}}
	p.controls = newControls(p)
	m.ws.Shown.Add(p.followPlayhead)
	return p
}

// question returns what the dock should show.
func (p *plot) question() question {
	mark := p.chosenMark()
	if mark.Kind == nil || len(mark.Kind.Views) == 0 {
		return question{}
	}
	q := question{view: &mark.Kind.Views[p.views[mark.Kind]], mark: mark, input: mark.Input(p.ws.Leader.AnalysisInput())}
	q.input.Track.Smoothing = cmp.Or(p.smoothing, mark.Track.Smoothing)
	if q.view.Reads == analysis.OneFrame {
		q.input.Index = p.ws.Leader.Shown.Index
	}
	return q
}

func (p *plot) suits() bool { return p.question().view != nil }

func (p *plot) open() {
	if p.page != nil && p.page.Title == p.title() {
		return
	}
	page := p.controls.page(p.title())
	page.OnClosed = func() {
		p.cancel()
		p.page, p.asked, p.figure = nil, question{}, figure{}
		p.serial++
	}
	p.Dock.Open(page)
	p.page = page
}

func (p *plot) title() string { return ui.Shorten(p.chosen, 160) }

// update works out the figure again, if anything that it depends on has changed.
func (p *plot) update() {
	if p.page == nil {
		return
	}
	q := p.question()
	if q.view == nil {
		p.Dock.Open(nil)
		return
	}
	p.open()
	if q.equal(p.asked) {
		return
	}
	p.cancel()
	if q.view != p.asked.view || q.view.Reads == analysis.AllFrames {
		p.show(figure{}, "Working…")
	}
	p.asked = q
	p.serial++
	p.controls.show(q)
	p.ask(q, p.serial)
}

func (p *plot) ask(q question, serial int) {
	var f figure
	run := func(ctx context.Context, _ *workspace.Streams, report progress.Func) (err error) {
		f, err = q.answer(ctx, report)
		return err
	}
	done := func(err error) {
		if serial == p.serial {
			p.showAnswer(f, err)
		}
	}
	if q.view.Reads == analysis.AllFrames {
		p.cancel = p.ws.StartJob(workspace.Job{Title: q.view.Name, Run: run, Done: done}).Cancel
		return
	}
	p.cancel = p.ws.Background(func(ctx context.Context, s *workspace.Streams) func() {
		err := run(ctx, s, nil)
		return func() { done(err) }
	})
}

func (p *plot) showAnswer(f figure, err error) {
	switch {
	case errors.Is(err, context.Canceled):
		p.show(figure{Result: analysis.Result{Details: "Mark a shorter range, or choose this result again."}}, "Cancelled")
		p.asked = question{}
	case errors.Is(err, gauge.ErrUnknownRate):
		p.show(figure{Result: analysis.Result{Doubt: needsRate(err)}}, "No times to plot")
		p.complain(err)
	case err != nil:
		p.show(figure{Result: analysis.Result{Doubt: printable.Sentence(err)}}, "Nothing to plot")
	default:
		p.show(f, "")
	}
}

func (p *plot) show(f figure, message string) {
	p.figure, p.view.OnSeek, p.view.OnChoose = f, nil, nil
	p.view.SetChart(f.chart, message)
	p.controls.describe(f)
	p.Actions.Sync()
	if f.chart == nil || f.chart.Frames == nil {
		return
	}
	r, axis := p.ws.Leader, f.chart.Frames
	// From here on the axis is read on the main goroutine, which must not wait for the drive.
	axis.Info = r.Info()
	p.view.OnSeek = func(x float64) { p.ws.GoTo(axis.Index(x)) }
	if fit := p.asked.mark.Track.Fit; fit != (marks.Fit{}) {
		p.view.SetChosen(axis.Of(fit.First), axis.Of(fit.Last))
		p.view.OnChoose = func(from, to float64) { p.fitOver(frame.Range{First: axis.Index(from), Last: axis.Index(to)}) }
	}
	p.followPlayhead(r)
}

func (p *plot) followPlayhead(r *workspace.Recording) {
	if c := p.figure.chart; c != nil && c.Frames != nil {
		p.view.SetPlayhead(c.Frames.Value(r.Shown.Index))
	}
	if p.asked.view != nil && p.asked.view.Reads == analysis.OneFrame && p.asked.input.Index != r.Shown.Index && !p.following {
		p.following = true
		p.ws.After(followInterval, func() {
			p.following = false
			p.update()
		})
	}
}

// toggleFit also turns to a view that shows the fit.
func (p *plot) toggleFit(of marks.Fitted) {
	if kind := p.chosenMark().Kind; !kind.Views[p.views[kind]].Smoothed {
		p.views[kind] = max(0, slices.IndexFunc(kind.Views, func(v analysis.View) bool { return v.Smoothed }))
	}
	p.open()
	p.ws.Leader.EditTrack("Fit", p.chosen, func(t *marks.Track) { t.ToggleFit(of) })
}

func (p *plot) fitOver(frames frame.Range) {
	r := p.ws.Leader
	r.EditTrack("Fit", p.chosen, func(t *marks.Track) {
		t.Fit.First, t.Fit.Last = r.Info().Number(frames.First), r.Info().Number(frames.Last)
	})
}

func (p *plot) fitted() marks.Fitted {
	if t := p.marks().Track(p.chosen); t != nil {
		return t.Fit.Of
	}
	return ""
}
