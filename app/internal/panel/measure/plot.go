//go:build !nogui

package measure

import (
	"context"
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// followInterval limits how often a view of the frame on screen is redrawn while playing.
const followInterval = 120 * time.Millisecond

// The plot keeps the dock's figure in step with the chosen result.
type plot struct {
	*measurer
	view     *plotview.View
	table    *plotview.Table
	controls *controls
	// page is nil while the dock shows something else.
	page *dock.Page
	// views has the position of the one last chosen for each kind.
	views map[*analysis.Kind]int
	// smoothing is the slider's while it is being dragged, and else 0.
	smoothing int

	// companions name the results that share the plot whenever they have its view.
	companions []string
	// waiting is the empty page that keeps the dock's room for a tool's first result.
	waiting *dock.Page
	// zoomedAxis is the label of the last x axis.
	zoomedAxis string
	magnified  magnified

	asked  question
	figure figure
	cancel func()
	// serial tells the answer to the latest question from those before.
	serial    int
	following bool
}

func newPlot(m *measurer) *plot {
	p := &plot{measurer: m, view: plotview.New(), table: plotview.NewTable(), views: map[*analysis.Kind]int{}, cancel: func() {}}
	p.controls = newControls(p)
	m.ws.Restreamed.Add(p.playMagnified)
	m.ws.Shown.Add(p.followPlayhead)
	m.ws.Opened.Add(func(*workspace.Recording) { p.companions, p.zoomedAxis = nil, "" })
	return p
}

// question returns what the dock should show.
func (p *plot) question() question {
	mark := p.chosenMark()
	if mark.Kind == nil || len(mark.Kind.Views) == 0 {
		return nil
	}
	q := question{p.subjectOf(mark, &mark.Kind.Views[p.views[mark.Kind]])}
	if p.smoothing != 0 {
		q[0].input.Track.Smoothing = p.smoothing
	}
	for _, name := range p.companions {
		if s := p.companion(name, q[0].view); s.view != nil && name != mark.Name {
			q = append(q, s)
		}
	}
	return q
}

// companion has no view if a result cannot share the plot of one.
func (p *plot) companion(name string, like *analysis.View) subject {
	mark := analyses.Find(p.marks(), name)
	if mark.Kind == nil {
		return subject{}
	}
	i := slices.IndexFunc(mark.Kind.Views, func(v analysis.View) bool { return v.Name == like.Name && v.Reads == like.Reads })
	if i < 0 {
		return subject{}
	}
	return p.subjectOf(mark, &mark.Kind.Views[i])
}

// makeRoom opens the dock as a tool that plots is taken up, so that the picture has
// its final size before the first click. Under the pointer, the picture stays as it is.
func (p *plot) makeRoom() {
	kind := p.kindInUse()
	plots := kind != nil && len(kind.Views) > 0
	switch isWaiting := p.waiting != nil && p.Dock.Page == p.waiting; {
	case plots && (isWaiting || p.Dock.Page == nil && !p.Picture.IsHovering()):
		p.waiting = &dock.Page{Title: p.starters[kind].Label, Content: container.NewCenter(ui.NewText("Click on the picture. The plot appears here.", look.Muted))}
		p.Dock.Open(p.waiting)
	case isWaiting:
		p.Dock.Open(nil)
	}
}

func (p *plot) suits() bool { return p.question() != nil }

func (p *plot) open() {
	if p.page != nil && p.page.Title == p.title() {
		return
	}
	page := p.controls.page(p.title())
	page.OnClosed = func() {
		p.cancel()
		p.page, p.asked, p.figure = nil, nil, figure{}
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
	if q == nil {
		p.Dock.Open(nil)
		return
	}
	p.open()
	if q.equal(p.asked) {
		return
	}
	p.cancel()
	first := q.first()
	if first.view != p.asked.first().view || first.view.Reads == analysis.AllFrames {
		p.show(figure{}, "Working…")
	}
	p.asked = q
	p.serial++
	p.controls.show(first)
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
	if view := q.first().view; view.Reads == analysis.AllFrames {
		p.cancel = p.ws.StartJob(workspace.Job{Title: view.Name, Run: run, Done: done}).Cancel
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
		p.asked = nil
	case errors.Is(err, gauge.ErrUnknownRate):
		p.show(figure{Result: analysis.Result{Doubt: needsRate(err)}}, "No times to plot")
		p.complain(err)
	case err != nil:
		p.show(figure{Result: analysis.Result{Doubt: printable.Sentence(err)}}, "Nothing to plot")
	default:
		p.show(f, "")
		p.live.keep(p.asked.first(), f.Result)
	}
}

func (p *plot) show(f figure, message string) {
	p.figure, p.view.OnSeek, p.view.OnChoose, p.table.OnSeek = f, nil, nil, nil
	// A zoom holds from one view to the next, as long as they have the same x axis.
	if f.chart != nil && f.chart.XLabel != p.zoomedAxis {
		p.zoomedAxis = f.chart.XLabel
		p.view.ShowAll()
	}
	p.view.SetChart(f.chart, message)
	p.table.SetChart(f.chart, message)
	p.flagVibrations()
	p.controls.describe(f)
	p.Picture.Changed()
	if f.chart == nil || f.chart.Frames == nil {
		return
	}
	r, axis := p.ws.Leader, f.chart.Frames
	// From here on the axis is read on the main goroutine, which must not wait for the drive.
	axis.Info = r.Info()
	p.view.OnSeek = func(x float64) { p.ws.GoTo(axis.Index(x)) }
	p.table.OnSeek = p.view.OnSeek
	if fit := p.asked.first().input.Fit(); fit != (marks.Fit{}) {
		p.view.SetChosen(axis.Of(fit.First), axis.Of(fit.Last))
		p.view.OnChoose = func(from, to float64) { p.fitOver(frame.Range{First: axis.Index(from), Last: axis.Index(to)}) }
	}
	p.followPlayhead(r)
}

func (p *plot) followPlayhead(r *workspace.Recording) {
	if c := p.figure.chart; c != nil && c.Frames != nil {
		p.view.SetPlayhead(c.Frames.Value(r.Shown.Index))
		p.table.SetPlayhead(c.Frames.Value(r.Shown.Index))
	}
	if s := p.asked.first(); s.view != nil && s.view.Reads == analysis.OneFrame && s.input.Index != r.Shown.Index && !p.following {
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
	p.ws.Leader.ToggleFit(p.chosen, of)
}

func (p *plot) fitOver(frames frame.Range) {
	r := p.ws.Leader
	r.SetFit(p.chosen, marks.Fit{Of: p.fitted(), First: r.Info().Number(frames.First), Last: r.Info().Number(frames.Last)})
}

func (p *plot) fitted() marks.Fitted {
	if t := p.marks().Track(p.chosen); t != nil {
		return t.Fit.Of
	}
	if m := p.marks().Measurement(p.chosen); m != nil {
		return m.Fit.Of
	}
	return ""
}
