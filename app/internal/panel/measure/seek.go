//go:build !nogui

package measure

import (
	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// listen makes the pointer choose frames, if the plot runs over them.
func (p *plot) listen(shown *chart.Plot) {
	p.view.OnClick, p.view.OnDrag, p.view.OnChoose, p.table.OnClick = nil, nil, nil, nil
	if shown == nil || shown.Frames == nil {
		return
	}
	axis := shown.Frames
	p.view.OnDrag = func(x float64) { p.ws.GoTo(axis.Index(x)) }
	p.view.OnClick = func(at plotview.Place) { p.goTo(axis, at) }
	p.table.OnClick = func(x float64) { p.goTo(axis, plotview.Place{X: x}) }
	if fit := p.first().Input.Fit(); fit != (marks.Fit{}) {
		p.view.SetChosen(axis.Of(fit.First), axis.Of(fit.Last))
		p.view.OnChoose = func(from, to float64) { p.fitOver(frame.Range{First: axis.Index(from), Last: axis.Index(to)}) }
	}
}

// goTo shows the frame at a place, or says that there is none.
func (p *plot) goTo(axis *chart.FrameAxis, at plotview.Place) {
	if axis.Has(at.X) {
		p.ws.GoTo(axis.Index(at.X))
		return
	}
	r := p.ws.Leader
	what, side := "That", " lies after the recording, which ends at "
	end, _ := r.Info().Time(r.Info().Frames - 1)
	if at.X < axis.Value(0) {
		side = " lies before the recording, which begins at "
		end, _ = r.Info().Time(0)
	}
	n := workspace.Notice{Severity: workspace.Caution}
	if align := p.aligner(axis, at); align != nil {
		what, n.Offer, n.Accept = "The peak at "+at.Text, alignLabel, align
	}
	n.Text = what + side + r.Clock().Format(end) + "."
	p.ws.Tell(n)
}

const alignLabel = "Move this peak to the frame shown"

// aligner returns what sets a sensor's offset by a peak, or nil if the place is none of a sensor's.
func (p *plot) aligner(axis *chart.FrameAxis, at plotview.Place) func() {
	if at.Peak == nil || at.Peak.Series.Signal == nil {
		return nil
	}
	r, trace := p.ws.Leader, at.Peak.Series.Signal.Trace
	return func() {
		// The channel may have been moved since the peak was clicked.
		for _, now := range r.PlottedSignals() {
			if now.Key == trace.Key && r.IsLeader() {
				r.AlignSignal(now.Key, at.X/axis.PerSecond+now.Times.Start-trace.Times.Start)
				return
			}
		}
	}
}
