//go:build !nogui

// Package transport is the row under the timeline, and the actions that play and step.
package transport

import (
	"strconv"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/rate"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Height is that of the row.
const Height = 42

// The Transport is the row under the timeline: where the playhead is, the
// buttons that move it, and how fast it goes.
type Transport struct {
	View *fyne.Container
	// Backwards plays backwards, or pauses that.
	Backwards *action.Action

	ws       *workspace.Workspace
	actions  *action.Table
	dialogs  *dialog.Stack
	readouts []*readout
	// playButton shows Pause while playing.
	playButton, speed *ui.BarButton
	// played and captured are the rates that speed and slowMotion describe.
	played     frame.Rate
	captured   frame.Rate
	slowMotion string
	// beforeShuttle is the rate to return to after J or L have raised it, or 0.
	beforeShuttle frame.Rate

	realTime, otherSpeed, pingPong, everyFrame *action.Action
}

// New returns that of the workspace's player, and enters its actions in the table.
func New(ws *workspace.Workspace, actions *action.Table, dialogs *dialog.Stack) *Transport {
	t := &Transport{ws: ws, actions: actions, dialogs: dialogs}
	play, backwards, loop := t.addPlayActions()
	t.Backwards = backwards
	g := t.addGoActions()
	t.playButton = actions.BarButton(play, "")
	t.playButton.Kind, t.playButton.MinWidth = ui.Framed, 48
	t.speed = ui.NewBarButton("", "", t.showSpeeds)
	t.speed.Kind, t.speed.Drops, t.speed.MinWidth, t.speed.Tip = ui.Framed, true, 92, "Recorded frames played each second  (Up, Down)"

	number, clock := t.add(80, 17, readFrame), t.add(122, 17, readTime)
	number.tapped = func() { actions.Do(g.place) }
	clock.tapped = func() {
		if ws.Leader.IsTimed() {
			actions.Do(g.place)
		} else {
			rate.AskCapture(ws, dialogs)
		}
	}
	marked := t.add(190, look.TextSize, readRange)
	b := func(a *action.Action) fyne.CanvasObject { return actions.BarButton(a, "") }
	gap := func() fyne.CanvasObject { return ui.Wide(look.Gap, ui.Row()) }
	buttons := ui.Bar(b(g.markIn), b(g.markOut), b(g.trigger), gap(), b(g.first), b(g.back), b(backwards), t.playButton, b(g.on), b(g.last), gap(), b(loop), b(t.pingPong))
	place := ui.Bar(number, clock)
	figures := ui.Bar(t.add(88, look.TextSize, t.readSlowMotion), t.add(76, look.TextSize, t.readAchieved), t.add(54, look.TextSize, t.readDropped))
	t.View = ui.Arrange(fyne.NewSize(0, Height), func(size fyne.Size) {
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
		centre(place, look.Indent)
		centre(marked, look.Indent+place.MinSize().Width)
		marked.Hidden = marked.Position().X+marked.Size().Width > x
	}, place, marked, buttons, t.speed, figures)

	ws.Opened.Add(func(*workspace.Recording) { t.beforeShuttle = 0 })
	ws.Shown.Add(t.update)
	ws.Edited.Add(func(recipe.Recipe) { t.update(ws.Leader) })
	return t
}

func (t *Transport) add(width, textSize float32, read func(*workspace.Recording, *reading)) *readout {
	r := newReadout(width, textSize, read)
	t.readouts = append(t.readouts, r)
	return r
}

func (t *Transport) update(leader *workspace.Recording) {
	if !leader.Shown.Exists() {
		return
	}
	if t.played != t.ws.State.Rate || t.captured != leader.Info().Rate {
		t.played, t.captured = t.ws.State.Rate, leader.Info().Rate
		t.slowMotion = render.SpeedText(t.captured, float64(t.played))
		t.speed.SetText(units.Rate(t.played))
		t.View.Layout.Layout(nil, t.View.Size())
	}
	for _, r := range t.readouts {
		r.update(leader)
	}
	if t.ws.State.Playing {
		t.playButton.SetIcon(look.Pause)
	} else {
		t.playButton.SetIcon(look.Play)
	}
}

func readFrame(leader *workspace.Recording, r *reading) {
	r.caption, r.text = "Frame", strconv.AppendInt(r.text, int64(leader.Shown.Number()), 10)
	if leader.Shown.Err != nil {
		r.caption, r.colour = "Damaged", look.Danger
	}
}

func readTime(leader *workspace.Recording, r *reading) {
	t, timed := leader.Shown.Info.Time(leader.Shown.Index)
	switch {
	case !timed && leader.IsTimed():
		r.caption, r.text, r.colour = "Time", append(r.text, "cannot be read"...), look.Danger
	case !timed:
		r.caption, r.text, r.colour = "Time unknown", append(r.text, "Set the rate…"...), look.Accent
	case leader.Shown.Info.Bursts.Length > 0:
		r.caption = "Burst " + strconv.Itoa(leader.Shown.Info.Bursts.Of(leader.Shown.Number())+1) + ", pauses cut out"
		r.text = leader.Clock().Append(r.text, t)
	case leader.Shown.Info.PlaybackRate:
		r.caption, r.text = "Time as played", leader.Clock().Append(r.text, t)
	case leader.Streams().Zero != nil:
		r.caption, r.text = "Time from "+leader.TimeZero(), leader.Clock().Append(r.text, t)
	case leader.Shown.Info.Triggered:
		r.caption, r.text = "Time from trigger", leader.Clock().Append(r.text, t)
	default:
		r.caption, r.text = "Time", leader.Clock().Append(r.text, t)
	}
}

func readRange(leader *workspace.Recording, r *reading) {
	if leader.Recipe().Frames.IsZero() {
		return
	}
	marked := leader.Marked()
	r.caption, r.colour = "In to out", look.Accent
	r.text = append(strconv.AppendInt(r.text, int64(leader.Info().Number(marked.First)), 10), " to "...)
	r.text = append(strconv.AppendInt(r.text, int64(leader.Info().Number(marked.Last)), 10), "  ("...)
	r.text = append(strconv.AppendInt(r.text, int64(marked.Len()), 10), ')')
}

func (t *Transport) readSlowMotion(leader *workspace.Recording, r *reading) {
	r.caption, r.text = "Slow motion", append(r.text, t.slowMotion...)
	if t.slowMotion == "" || leader.Info().PlaybackRate {
		r.text, r.colour = append(r.text[:0], "unknown"...), look.Faint
	}
}

func (t *Transport) readAchieved(_ *workspace.Recording, r *reading) {
	r.caption = "Achieved"
	if !t.ws.State.Playing || t.ws.State.Achieved <= 0 {
		r.text, r.colour = append(r.text, "–"...), look.Faint
		return
	}
	r.text = append(units.AppendRounded(r.text, float64(t.ws.State.Achieved)), " fps"...)
	if t.ws.State.Achieved < 0.9*t.ws.State.Rate {
		r.colour = look.Warning
	}
}

func (t *Transport) readDropped(_ *workspace.Recording, r *reading) {
	r.caption, r.text = "Dropped", strconv.AppendInt(r.text, int64(t.ws.State.Dropped), 10)
	switch {
	case t.ws.State.EveryFrame:
		r.caption, r.text, r.colour = "Frames", append(r.text[:0], "every"...), look.Accent
	case t.ws.State.Dropped > 0:
		r.colour = look.Warning
	}
}

// Readings returns each caption with its figure, as they are on screen.
func (t *Transport) Readings() (all []string) {
	for _, r := range t.readouts {
		all = append(all, r.now.caption+" "+string(r.now.text))
	}
	return all
}
