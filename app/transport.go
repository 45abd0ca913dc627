//go:build !nogui

package app

import (
	"strconv"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
)

const transportHeight = 42

// The transport is the row under the timeline: where the playhead is, the
// buttons that move it, and how fast it goes.
type transport struct {
	w        *window
	view     *fyne.Container
	readouts []*readout
	// playButton shows Pause while playing.
	playButton, speed *ui.BarButton
	// played and captured are the rates that speed and slowMotion describe.
	played     float64
	captured   frame.Rate
	slowMotion string
	// beforeShuttle is the rate to return to after J or L have raised it, or 0.
	beforeShuttle float64

	realTime, otherSpeed, pingPong, everyFrame *action
}

func newTransport(w *window) *transport {
	t := &transport{w: w}
	play, backwards, loop := t.addPlayActions()
	g := w.addGoActions()
	t.playButton = w.barButton(play, "")
	t.playButton.Kind, t.playButton.MinWidth = ui.Framed, 48
	t.speed = ui.NewBarButton("", "", t.showSpeeds)
	t.speed.Kind, t.speed.Drops, t.speed.MinWidth, t.speed.Tip = ui.Framed, true, 92, "Recorded frames played each second  (Up, Down)"

	number, clock := t.add(80, 17, readFrame), t.add(122, 17, readTime)
	number.tapped = func() { w.do(g.place) }
	clock.tapped = func() {
		if w.doc.isTimed() {
			w.do(g.place)
		} else {
			w.askCaptureRate()
		}
	}
	marked := t.add(190, look.TextSize, readRange)
	b := func(a *action) fyne.CanvasObject { return w.barButton(a, "") }
	gap := func() fyne.CanvasObject { return ui.Wide(look.Gap, ui.Row()) }
	buttons := ui.Bar(b(g.markIn), b(g.markOut), b(g.trigger), gap(), b(g.first), b(g.back), b(backwards), t.playButton, b(g.on), b(g.last), gap(), b(loop), b(t.pingPong))
	place := ui.Bar(number, clock)
	figures := ui.Bar(t.add(88, look.TextSize, t.readSlowMotion), t.add(76, look.TextSize, readAchieved), t.add(54, look.TextSize, readDropped))
	t.view = ui.Arrange(fyne.NewSize(0, transportHeight), func(size fyne.Size) {
		centre := func(o fyne.CanvasObject, x float32) {
			least := o.MinSize()
			ui.Place(o, float32(int(x)), (size.Height-least.Height)/2-2, least.Width, least.Height)
		}
		x := size.Width - look.Gap - figures.MinSize().Width
		centre(figures, x)
		x -= look.Margin + t.speed.MinSize().Width
		centre(t.speed, x)
		x = min((size.Width-buttons.MinSize().Width)/2, x-look.Gap-buttons.MinSize().Width)
		centre(buttons, x)
		centre(place, timelineMargin)
		centre(marked, timelineMargin+place.MinSize().Width)
		marked.Hidden = marked.Position().X+marked.Size().Width > x
	}, place, marked, buttons, t.speed, figures)

	w.opened.add(func(*document) { t.beforeShuttle = 0 })
	w.frameShown.add(t.update)
	w.edited.add(func(e edit) { t.update(e.doc) })
	return t
}

func (t *transport) add(width, textSize float32, read func(*document, *reading)) *readout {
	r := newReadout(width, textSize, read)
	t.readouts = append(t.readouts, r)
	return r
}

func (t *transport) update(d *document) {
	if !d.shown.exists() {
		return
	}
	if t.played != d.state.Rate || t.captured != d.info().Rate {
		t.played, t.captured = d.state.Rate, d.info().Rate
		t.slowMotion = render.SpeedText(t.captured, t.played)
		t.speed.SetText(units.Rate(frame.Rate(t.played)))
		t.view.Layout.Layout(nil, t.view.Size())
	}
	for _, r := range t.readouts {
		r.update(d)
	}
	if d.state.Playing {
		t.playButton.SetIcon(look.Pause)
	} else {
		t.playButton.SetIcon(look.Play)
	}
}

func readFrame(d *document, r *reading) {
	r.caption, r.text = "Frame", strconv.AppendInt(r.text, int64(d.shown.number()), 10)
	if d.shown.err != nil {
		r.caption, r.colour = "Damaged", look.Danger
	}
}

func readTime(d *document, r *reading) {
	t, timed := d.shown.info.Time(d.shown.index)
	switch {
	case !timed:
		r.caption, r.text, r.colour = "Time unknown", append(r.text, "Set the rate…"...), look.Accent
	case d.shown.info.Triggered:
		r.caption, r.text = "Time from trigger", d.clock.Append(r.text, t)
	default:
		r.caption, r.text = "Time", d.clock.Append(r.text, t)
	}
}

func readRange(d *document, r *reading) {
	if d.recipe.Frames.IsZero() {
		return
	}
	marked := d.marked()
	r.caption, r.colour = "In to out", look.Accent
	r.text = append(strconv.AppendInt(r.text, int64(d.info().Number(marked.First)), 10), " to "...)
	r.text = append(strconv.AppendInt(r.text, int64(d.info().Number(marked.Last)), 10), "  ("...)
	r.text = append(strconv.AppendInt(r.text, int64(marked.Len()), 10), ')')
}

func (t *transport) readSlowMotion(_ *document, r *reading) {
	r.caption, r.text = "Slow motion", append(r.text, t.slowMotion...)
	if t.slowMotion == "" {
		r.text, r.colour = append(r.text, "unknown"...), look.Faint
	}
}

func readAchieved(d *document, r *reading) {
	r.caption = "Achieved"
	if !d.state.Playing || d.state.Achieved <= 0 {
		r.text, r.colour = append(r.text, "–"...), look.Faint
		return
	}
	r.text = append(units.AppendRounded(r.text, d.state.Achieved), " fps"...)
	if d.state.Achieved < 0.9*d.state.Rate {
		r.colour = look.Warning
	}
}

func readDropped(d *document, r *reading) {
	r.caption, r.text = "Dropped", strconv.AppendInt(r.text, int64(d.state.Dropped), 10)
	switch {
	case d.state.EveryFrame:
		r.caption, r.text, r.colour = "Frames", append(r.text[:0], "every"...), look.Accent
	case d.state.Dropped > 0:
		r.colour = look.Warning
	}
}
