//go:build !nogui

package measure

import (
	"context"
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/figure"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// followInterval limits how often a view of the frame on screen is redrawn while playing.
const followInterval = 120 * time.Millisecond

// The plot keeps the dock in step with the curves that the recipe has chosen, and with the
// sensor channels. The two are worked out apart, so that moving a channel computes no curve.
type plot struct {
	*measurer
	view     *plotview.View
	table    *plotview.Table
	controls *controls
	answer   *answer
	// page is nil while the dock shows something else.
	page *dock.Page
	// waiting is the empty page that keeps the dock's room for a tool's first result, and waitNote its text.
	waiting  *dock.Page
	waitNote *canvas.Text
	// views names the one last chosen for each kind.
	views map[*analysis.Kind]string
	// smoothing is the slider's while it is being dragged, and else 0.
	smoothing int
	magnified magnified

	asked  figure.Question
	figure figure.Figure
	// message stands in for a plot that has nothing in it.
	message string
	cancel  func()
	// serial tells the answer to the latest question from those before.
	serial    int
	following bool

	// signals are made of traces in the background, and lag behind them.
	traces        []sensor.Trace
	signals       []*chart.Signal
	cancelSignals func()

	// zoom is the recipe's, as it was last seen. zoomed says that the view's has changed since.
	zoom     plotted.Zoom
	zoomed   bool
	saveZoom *workspace.Update
	// marked is the range that the plot was last drawn for.
	marked frame.Range
}

func newPlot(m *measurer) *plot {
	p := &plot{measurer: m, view: plotview.New(), table: plotview.NewTable(), views: map[*analysis.Kind]string{}, cancel: func() {}, cancelSignals: func() {}}
	p.waitNote = ui.NewText("", look.Muted)
	p.answer = newAnswer(p)
	p.controls = newControls(p)
	p.saveZoom = m.ws.NewUpdate(p.keepZoom)
	p.view.OnZoom = func() {
		p.zoomed = true
		p.saveZoom.Request()
		p.Actions.Sync()
	}
	m.Dock.CanReopen = func() bool { return m.ws.Leader.HasPlot() }
	m.Dock.Reopen = func() { m.ws.Leader.ShowPlot() }
	m.ws.Restreamed.Add(p.playMagnified)
	m.ws.Shown.Add(p.followPlayhead)
	m.ws.TimesRead.Add(func(*workspace.Recording) {
		if p.page != nil && timedRange(m.ws.Leader) != p.marked {
			p.draw()
		}
		p.followPlayhead(m.ws.Leader)
	})
	m.ws.SignalsChanged.Add(func(*workspace.Recording) { p.update() })
	// Whoever works on a channel wants to see it. No edit may be made within another's hook.
	reopen := m.ws.NewUpdate(func() {
		if m.ws.Leader != nil {
			m.ws.Leader.ShowPlot()
		}
	})
	m.ws.Edited.Add(func(before recipe.Recipe) {
		if now := m.ws.Leader.Recipe(); now.Plot.Closed && !now.Sensors.Equal(before.Sensors) {
			reopen.Request()
		}
	})
	m.ws.SignalAttached.Add(func(*workspace.Recording) {
		m.ws.Leader.PlotSignals()
		if m.ws.Leader.Info().PlaybackRate {
			m.offerRate("The channels are in step only if the video's rate is the camera's, and not just its playback speed.")
		}
	})
	return p
}

// first is the curve that the controls are for. It has no view if there is none.
func (p *plot) first() figure.Subject { return p.asked.First() }

// makeRoom opens the dock as a tool that plots is taken up, so that the picture has
// its final size before the first click.
func (p *plot) makeRoom() {
	kind := p.kindInUse()
	switch isWaiting := p.waiting != nil && p.Dock.Page == p.waiting; {
	case kind != nil && len(kind.Views) > 0 && (isWaiting || p.Dock.Page == nil):
		p.waiting = &dock.Page{Title: p.starters[kind].Label, Content: container.NewCenter(p.waitNote)}
		p.explainWait()
		p.Dock.Open(p.waiting)
	case isWaiting:
		p.Dock.Open(nil)
	}
}

func (p *plot) explainWait() {
	text := "Click on the picture. The plot appears here."
	if len(p.tracker.begun) > 0 {
		text = "Following the feature through the frames…"
	}
	ui.SetText(p.waitNote, text)
	if p.waiting != nil {
		p.waiting.Content.Refresh()
	}
}

func (p *plot) open(title string) {
	if p.page != nil && p.page.Title == title {
		return
	}
	page := p.controls.page(title)
	page.OnDismissed = func() {
		choice := p.ws.Leader.Plot()
		choice.Closed = true
		p.ws.Leader.SetPlot(choice)
	}
	page.OnClosed = func() {
		if p.page == page {
			p.forget()
		}
	}
	p.page = page
	p.Dock.Open(page)
}

func (p *plot) forget() {
	p.cancel()
	p.cancelSignals()
	p.page, p.asked, p.figure, p.traces, p.signals, p.zoomed = nil, nil, figure.Figure{}, nil, nil, false
	p.serial++
	p.view.SetPlot(nil, "")
	p.table.SetPlot(nil, "")
	p.answer.show()
}

// update opens or closes the dock, and works out again whatever has changed.
func (p *plot) update() {
	r := p.ws.Leader
	if r == nil {
		return
	}
	q, traces, choice := r.PlottedCurves(), r.PlottedSignals(), r.Recipe().Plot
	switch {
	case choice.Closed || len(q)+len(traces) == 0:
		if p.page != nil {
			p.Dock.Open(nil)
		}
		return
	case len(q) == 0:
		p.open("Sensors")
	default:
		p.open(ui.Shorten(q[0].Mark.Name, 160))
		if p.smoothing != 0 {
			q[0].Input.Track.Smoothing = p.smoothing
		}
	}
	if !slices.EqualFunc(traces, p.traces, chart.SameTrace) {
		p.summarize(traces)
	}
	if !q.Equal(p.asked) {
		p.ask(q)
	}
	if choice.Zoom != p.zoom || timedRange(r) != p.marked {
		p.zoomed = p.zoomed && choice.Zoom == p.zoom
		p.draw()
	}
	p.controls.show()
}

func (p *plot) summarize(traces []sensor.Trace) {
	p.cancelSignals()
	p.traces = traces
	if p.view.Plot() == nil {
		p.view.SetPlot(nil, working)
	}
	memo := p.ws.Leader.Memo()
	p.cancelSignals = p.ws.Background(func(context.Context, *workspace.Streams) func() {
		signals := memo.Summaries.Signals(traces)
		return func() {
			p.signals = signals
			p.draw()
		}
	})
}

const working = "Working…"

func (p *plot) ask(q figure.Question) {
	p.cancel()
	p.serial++
	before, serial := p.first(), p.serial
	p.asked = q
	if len(q) == 0 {
		p.show(figure.Figure{}, working)
		return
	}
	if q[0].View != before.View || q.Reads() == analysis.AllFrames {
		p.show(figure.Figure{}, working)
	}
	f := figure.Figure{Err: context.Canceled}
	done := func(error) {
		if serial == p.serial {
			p.showAnswer(f)
		}
	}
	if q.Reads() == analysis.AllFrames {
		p.cancel = p.ws.StartJob(workspace.Job{Title: q[0].View.Name, Done: done,
			Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
				f = q.Answer(ctx, report)
				return f.Err
			}}).Cancel
		return
	}
	p.cancel = p.ws.Background(func(ctx context.Context, _ *workspace.Streams) func() {
		f = q.Answer(ctx, nil)
		return func() { done(nil) }
	})
}

func (p *plot) showAnswer(f figure.Figure) {
	switch {
	case errors.Is(f.Err, context.Canceled):
		p.show(f, "Cancelled")
	case errors.Is(f.Err, gauge.ErrUnknownRate):
		p.show(f, "No times to plot")
		p.complain(f.Err)
	default:
		p.show(f, "Nothing to plot")
		if f.Err == nil {
			p.live.keep(p.first(), f.Result)
		}
	}
}

// retry asks again what was cancelled.
func (p *plot) retry() {
	if errors.Is(p.figure.Err, context.Canceled) {
		p.asked = nil
	}
}

func (p *plot) show(f figure.Figure, message string) {
	p.figure, p.message = f, message
	p.draw()
	p.Picture.Changed()
}

// draw hands the views the curves and the signals as far as they are ready.
func (p *plot) draw() {
	r := p.ws.Leader
	p.zoom, p.marked = r.Recipe().Plot.Zoom, timedRange(r)
	zoom := p.zoom
	if p.zoomed && p.view.Plot() != nil {
		zoom = figure.ZoomOf(*p.view.Plot())
	}
	// The axis is read on the main goroutine, which must not wait for the drive.
	shown := new(p.figure.Complete(p.signals, r.Info(), p.marked, zoom))
	message := p.message
	if len(p.asked) == 0 && shown.Note != "" {
		message = shown.Note
	}
	if len(shown.Lanes) == 0 {
		shown = nil
	} else {
		p.Dock.FitLanes(len(shown.Lanes))
	}
	p.view.SetPlot(shown, message)
	p.table.SetPlot(shown, message)
	p.listen(shown)
	p.flagVibrations()
	p.answer.show()
	p.controls.show()
	p.followPlayhead(r)
}

// timedRange is the marked one, or all frames until the times of its ends have been read.
func timedRange(r *workspace.Recording) frame.Range {
	marked := r.Marked()
	_, knowsFirst := r.Info().Time(marked.First)
	_, knowsLast := r.Info().Time(marked.Last)
	if knowsFirst && knowsLast {
		return marked
	}
	return r.Info().All()
}

// keepZoom waits for a pause, since play turns the pages of a zoomed plot.
func (p *plot) keepZoom() {
	if shown := p.view.Plot(); p.zoomed && shown != nil && !p.ws.State.Playing {
		p.zoom, p.zoomed = figure.ZoomOf(*shown), false
		p.ws.Leader.ZoomPlot(p.zoom)
	}
}

func (p *plot) followPlayhead(r *workspace.Recording) {
	if shown := p.view.Plot(); shown != nil && shown.Frames != nil && r.Shown.Exists() {
		p.view.SetPlayhead(shown.Frames.Value(r.Shown.Index))
		p.table.SetPlayhead(shown.Frames.Value(r.Shown.Index))
	}
	if p.zoomed && !p.ws.State.Playing {
		p.saveZoom.Request()
	}
	if s := p.first(); s.View != nil && s.View.Reads == analysis.OneFrame && s.Input.Index != r.Shown.Index && !p.following {
		p.following = true
		p.ws.After(followInterval, func() {
			p.following = false
			p.update()
		})
	}
}

func (p *plot) chooseView(name string) {
	p.views[p.first().Mark.Kind] = name
	p.ws.Leader.PlotView(name)
}

// toggleFit also turns to a view that shows the fit.
func (p *plot) toggleFit(of marks.Fitted) {
	s := p.first()
	if i := slices.IndexFunc(s.Mark.Kind.Views, func(v analysis.View) bool { return v.Smoothed }); !s.View.Smoothed && i >= 0 {
		p.chooseView(s.Mark.Kind.Views[i].Name)
	}
	p.ws.Leader.ToggleFit(s.Mark.Name, of)
}

func (p *plot) fitOver(frames frame.Range) {
	r := p.ws.Leader
	r.SetFit(p.first().Mark.Name, marks.Fit{Of: p.fitted(), First: r.Info().Number(frames.First), Last: r.Info().Number(frames.Last)})
}

func (p *plot) fitted() marks.Fitted { return p.first().Input.Fit().Of }
