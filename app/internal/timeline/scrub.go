//go:build !nogui

package timeline

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
)

// A grip is what a drag along the timeline moves.
type grip int

const (
	nothing grip = iota
	playhead
	// rangeEnd moves one end of the marked range, while scrub.anchor is the other.
	rangeEnd
	stretchInView
)

// scrub is what the timeline knows of the pointer.
type scrub struct {
	grip     grip
	anchor   int
	target   int
	hovering bool
	hovered  int
	at       fyne.Position
}

// handleAt returns the far end of the range, if a position is on one of its handles.
func (t *Timeline) handleAt(at fyne.Position) (anchor int, found bool) {
	const reach = 5
	leader, s := t.ws.Leader, t.Span()
	if leader == nil || leader.Recipe().Frames.IsZero() || at.Y < trackTop {
		return 0, false
	}
	r := leader.Marked()
	switch in, out := s.Edge(r.First)-at.X, at.X-s.Edge(r.Last+1); {
	case in > -2 && in <= reach:
		return r.Last, true
	case out > -2 && out <= reach:
		return r.First, true
	}
	return 0, false
}

// Cursor implements desktop.Cursorable.
func (t *Timeline) Cursor() desktop.Cursor {
	if _, found := t.handleAt(t.scrub.at); found || t.scrub.grip == rangeEnd {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

// MouseDown implements desktop.Mouseable.
func (t *Timeline) MouseDown(e *desktop.MouseEvent) {
	leader := t.ws.Leader
	if leader == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	t.MouseOut()
	index := t.Span().Index(e.Position.X)
	switch anchor, onHandle := t.handleAt(e.Position); {
	case e.Button != desktop.MouseButtonPrimary || t.isZoomed() && e.Position.Y > trackBottom:
		t.scrub.grip = stretchInView
	case onHandle:
		t.scrub.grip, t.scrub.anchor = rangeEnd, anchor
		// A mere click goes to that end.
		index = leader.Marked().First + leader.Marked().Last - anchor
		t.dragTo(index)
	case e.Modifier&fyne.KeyModifierShift != 0:
		t.scrub.grip, t.scrub.anchor = rangeEnd, index
	default:
		t.scrub.grip = playhead
		t.dragTo(index)
	}
	t.scrub.at, t.scrub.target = e.Position, index
}

func (t *Timeline) dragTo(index int) {
	t.scrub.target = index
	t.ws.Player.Pause()
	t.ws.Player.Drag(index)
}

// Dragged implements fyne.Draggable.
func (t *Timeline) Dragged(e *fyne.DragEvent) {
	leader, s := t.ws.Leader, t.Span()
	if leader == nil {
		return
	}
	switch index := s.Index(e.Position.X); t.scrub.grip {
	case playhead:
		t.dragTo(index)
	case rangeEnd:
		leader.Mark(frame.Range{First: min(index, t.scrub.anchor), Last: max(index, t.scrub.anchor)})
		t.dragTo(index)
	case stretchInView:
		frames := s.place(s.Left) - s.place(s.Left+e.Dragged.DX)
		if t.scrub.at.Y > trackBottom {
			// The bar under the track stands for the whole recording.
			frames *= -float64(leader.Info().Frames) / (t.to - t.from)
		}
		t.ShowFrames(t.from+frames, t.to+frames)
	}
}

// MouseUp implements desktop.Mouseable.
func (t *Timeline) MouseUp(*desktop.MouseEvent) { t.DragEnd() }

// DragEnd implements fyne.Draggable.
func (t *Timeline) DragEnd() {
	if leader := t.ws.Leader; leader != nil && t.scrub.grip == playhead {
		t.ws.Player.Seek(t.scrub.target)
	}
	t.scrub.grip = nothing
}

// Scrolled zooms at the pointer, or moves along if the wheel turns sideways or
// with Shift.
func (t *Timeline) Scrolled(e *fyne.ScrollEvent) {
	if t.ws.Leader == nil {
		return
	}
	if along := e.Scrolled.DX + e.Scrolled.DY; e.Scrolled.DY == 0 || action.HeldModifiers()&fyne.KeyModifierShift != 0 {
		frames := -float64(along) / ui.WheelNotch * (t.to - t.from) / 10
		t.ShowFrames(t.from+frames, t.to+frames)
	} else if factor := ui.WheelZoom(e) * ui.WheelZoom(e); factor < 1 || t.to-t.from > fewestInView {
		at := t.Span().place(e.Position.X)
		t.ShowFrames(at-(at-t.from)/factor, at+(t.to-at)/factor)
	}
	t.hover(e.Position)
}

// MouseIn implements desktop.Hoverable.
func (t *Timeline) MouseIn(e *desktop.MouseEvent) { t.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (t *Timeline) MouseMoved(e *desktop.MouseEvent) {
	if t.ws.Leader != nil && e.Button == 0 {
		t.hover(e.Position)
	}
}

func (t *Timeline) hover(at fyne.Position) {
	t.scrub.at, t.scrub.hovering, t.scrub.hovered = at, true, t.Span().Index(at.X)
	t.raster.Refresh()
	t.ShowCard()
}

// MouseOut implements desktop.Hoverable.
func (t *Timeline) MouseOut() {
	t.scrub.hovering = false
	t.raster.Refresh()
	t.ShowCard()
}

// AddActions enters those of the timeline in the table.
func (t *Timeline) AddActions() {
	t.Zoom = t.actions.Add(action.Action{Label: "Zoom the timeline", Group: action.ViewTimeline, Keys: []string{"Z"},
		Checked: t.isZoomed, Run: t.toggleZoom})
	t.Numbers = t.actions.Add(action.Action{Label: "Frame numbers on the timeline", Group: action.ViewTimeline,
		Enabled: func() bool { return t.ws.Leader.IsTimed() },
		Checked: func() bool { return t.byNumber || !t.ws.Leader.IsTimed() },
		Run: func() {
			t.byNumber = !t.byNumber
			t.Redraw()
		}})
}

// toggleZoom shows the marked range, or else the playhead's neighbours, or all again.
func (t *Timeline) toggleZoom() {
	leader := t.ws.Leader
	frames := float64(leader.Info().Frames)
	switch r := leader.Marked(); {
	case t.isZoomed():
		t.ShowFrames(0, frames)
	case !leader.Recipe().Frames.IsZero():
		margin := float64(r.Last+1-r.First) / 10
		t.ShowFrames(float64(r.First)-margin, float64(r.Last+1)+margin)
	default:
		half := min(frames/10, 100)
		t.ShowFrames(float64(leader.Shown.Index)-half, float64(leader.Shown.Index)+half)
	}
}

// IsScrubbing reports whether the playhead is being dragged.
func (t *Timeline) IsScrubbing() bool { return t.scrub.grip == playhead }
