//go:build !nogui

package app

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"time"

	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// profileInterval limits how often a profile is redrawn while playing.
const profileInterval = 120 * time.Millisecond

// The measurePlot keeps the dock's figure in step with the chosen result.
type measurePlot struct {
	*measurer
	view     *plotview.View
	controls *measureControls
	// page is nil while the dock shows something else.
	page                *dockPage
	trackView, lineView measureView
	// smoothing is the slider's while it is being dragged, and else 0.
	smoothing int

	asked  measureQuestion
	figure measureFigure
	cancel func()
	// serial tells the answer to the latest question from those before.
	serial    int
	following bool
}

func newMeasurePlot(m *measurer) *measurePlot {
	p := &measurePlot{measurer: m, view: plotview.New(), trackView: positionView, lineView: profileView, cancel: func() {}}
	p.controls = newMeasureControls(p)
	m.w.frameShown.add(p.followPlayhead)
	return p
}

// question returns what the dock should show, with no view if there is nothing.
func (p *measurePlot) question() measureQuestion {
	d := p.w.doc
	q := measureQuestion{scale: gauge.ScaleOf(p.marks()), info: d.info()}
	switch t, shape := p.marks().Track(p.chosen), p.marks().Measurement(p.chosen); {
	case t != nil:
		q.view, q.track = p.trackView, *t
		q.track.Smoothing = cmp.Or(p.smoothing, t.Smoothing)
	case shape != nil && shape.Kind == marks.Region:
		q.view, q.shape, q.frames = brightnessView, *shape, d.marked()
	case shape != nil && shape.Kind == marks.Line && p.lineView == kymographView:
		q.view, q.shape, q.frames = kymographView, *shape, d.marked()
	case shape != nil && shape.Kind == marks.Line:
		q.view, q.shape, q.index = profileView, *shape, d.shown.index
	}
	return q
}

func (p *measurePlot) suits() bool { return p.question().view != "" }

func (p *measurePlot) open() {
	if p.page != nil && p.page.title == p.title() {
		return
	}
	page := p.controls.page(p.title())
	page.onClosed = func() {
		p.cancel()
		p.page, p.asked, p.figure, p.serial = nil, measureQuestion{}, measureFigure{}, p.serial+1
	}
	p.w.showDock(page)
	p.page = page
}

func (p *measurePlot) title() string { return ui.Shorten(p.chosen, 160) }

// update works out the figure again, if anything that it depends on has changed.
func (p *measurePlot) update() {
	if p.page == nil {
		return
	}
	q := p.question()
	if q.view == "" {
		p.w.showDock(nil)
		return
	}
	p.open()
	if reflect.DeepEqual(q.withoutInfo(), p.asked.withoutInfo()) && q.info == p.asked.info {
		return
	}
	p.cancel()
	if q.view != p.asked.view || q.readsFrames() {
		p.show(measureFigure{}, "Working…")
	}
	p.asked, p.serial = q, p.serial+1
	p.controls.show(q)
	p.ask(q, p.serial)
}

func (q measureQuestion) withoutInfo() measureQuestion {
	q.info = nil
	return q
}

func (p *measurePlot) ask(q measureQuestion, serial int) {
	var figure measureFigure
	run := func(ctx context.Context, s *streams, report progress.Func) (err error) {
		figure, err = q.answer(ctx, s, report)
		return err
	}
	done := func(err error) {
		switch {
		case serial != p.serial:
		case errors.Is(err, context.Canceled):
			p.show(measureFigure{details: "Mark a shorter range, or choose this result again."}, "Cancelled")
			p.asked = measureQuestion{}
		case errors.Is(err, gauge.ErrUnknownRate):
			p.show(measureFigure{doubt: measureNeedsRate}, "No times to plot")
			p.complain(err)
		case err != nil:
			p.show(measureFigure{doubt: sentence(err)}, "Nothing to plot")
		default:
			p.show(figure, "")
		}
	}
	if q.readsFrames() {
		p.cancel = p.w.doc.startJob(job{title: string(q.view), run: run, done: done}).cancel
		return
	}
	p.cancel = p.w.doc.background(func(ctx context.Context, s *streams) func() {
		err := run(ctx, s, nil)
		return func() { done(err) }
	})
}

func (p *measurePlot) show(f measureFigure, message string) {
	p.figure, p.view.OnSeek, p.view.OnChoose = f, nil, nil
	p.view.SetChart(f.chart, message)
	p.controls.describe(f)
	p.w.syncButtons()
	if f.chart == nil || f.chart.Frames == nil {
		return
	}
	d, axis := p.w.doc, *f.chart.Frames
	p.view.OnSeek = func(x float64) { d.goTo(axis.Index(x)) }
	if fit := p.asked.track.Fit; fit != (marks.Fit{}) {
		p.view.SetChosen(axis.Of(fit.First), axis.Of(fit.Last))
		p.view.OnChoose = func(from, to float64) {
			p.changeTrack("Fit", func(t *marks.Track) {
				t.Fit.First, t.Fit.Last = d.info().Number(axis.Index(from)), d.info().Number(axis.Index(to))
			})
		}
	}
	p.followPlayhead(d)
}

func (p *measurePlot) followPlayhead(d *document) {
	if c := p.figure.chart; c != nil && c.Frames != nil {
		p.view.SetPlayhead(c.Frames.Value(d.shown.index))
	}
	if p.asked.view == profileView && p.asked.index != d.shown.index && !p.following {
		p.following = true
		p.w.after(profileInterval, func() {
			p.following = false
			p.update()
		})
	}
}

func (p *measurePlot) changeTrack(name string, change func(*marks.Track)) {
	if p.marks().Track(p.chosen) != nil {
		p.edit(name, func(s *marks.Set) { change(s.Track(p.chosen)) })
	}
}

// toggleFit fits over the range of the fit before, or else the whole track.
func (p *measurePlot) toggleFit(of marks.Fitted) {
	if p.trackView == spectrumView {
		p.trackView = positionView
	}
	p.open()
	p.changeTrack("Fit", func(t *marks.Track) {
		switch {
		case t.Fit.Of == of || len(t.Fixes) == 0:
			t.Fit = marks.Fit{}
		case t.Fit.Of == "":
			t.Fit = marks.Fit{Of: of, First: t.Fixes[0].Frame, Last: t.Fixes[len(t.Fixes)-1].Frame}
		default:
			t.Fit.Of = of
		}
	})
}

// fitMarked is the keyboard's way to choose the range of a fit.
func (p *measurePlot) fitMarked() {
	d := p.w.doc
	p.changeTrack("Fit", func(t *marks.Track) {
		t.Fit.First, t.Fit.Last = d.info().Number(d.marked().First), d.info().Number(d.marked().Last)
	})
}

func (p *measurePlot) fitted() marks.Fitted {
	if t := p.marks().Track(p.chosen); t != nil {
		return t.Fit.Of
	}
	return ""
}
