//go:build !nogui

package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/frame"
)

// A timelineGrip is what a drag along the timeline moves.
type timelineGrip int

const (
	nothing timelineGrip = iota
	playhead
	// rangeEnd moves one end of the marked range, while scrub.anchor is the other.
	rangeEnd
	stretchInView
)

// scrub is what the timeline knows of the pointer.
type scrub struct {
	grip     timelineGrip
	anchor   int
	target   int
	hovering bool
	hovered  int
	at       fyne.Position
}

// handleAt returns the far end of the range, if a position is on one of its handles.
func (t *timeline) handleAt(at fyne.Position) (anchor int, found bool) {
	const reach = 5
	d, s := t.w.doc, t.span()
	if d == nil || d.recipe.Frames.IsZero() || at.Y < trackTop {
		return 0, false
	}
	r := d.marked()
	switch in, out := s.edge(r.First)-at.X, at.X-s.edge(r.Last+1); {
	case in > -2 && in <= reach:
		return r.Last, true
	case out > -2 && out <= reach:
		return r.First, true
	}
	return 0, false
}

// Cursor implements desktop.Cursorable.
func (t *timeline) Cursor() desktop.Cursor {
	if _, found := t.handleAt(t.scrub.at); found || t.scrub.grip == rangeEnd {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

// MouseDown implements desktop.Mouseable.
func (t *timeline) MouseDown(e *desktop.MouseEvent) {
	d := t.w.doc
	if d == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	t.MouseOut()
	index := t.span().index(e.Position.X)
	switch anchor, onHandle := t.handleAt(e.Position); {
	case e.Button != desktop.MouseButtonPrimary || t.isZoomed() && e.Position.Y > trackBottom:
		t.scrub.grip = stretchInView
	case onHandle:
		t.scrub.grip, t.scrub.anchor = rangeEnd, anchor
		// A mere click goes to that end.
		index = d.marked().First + d.marked().Last - anchor
		t.dragTo(index)
	case e.Modifier&fyne.KeyModifierShift != 0:
		t.scrub.grip, t.scrub.anchor = rangeEnd, index
	default:
		t.scrub.grip = playhead
		t.dragTo(index)
	}
	t.scrub.at, t.scrub.target = e.Position, index
}

func (t *timeline) dragTo(index int) {
	t.scrub.target = index
	t.w.doc.player.Pause()
	t.w.doc.player.Drag(index)
}

// Dragged implements fyne.Draggable.
func (t *timeline) Dragged(e *fyne.DragEvent) {
	d, s := t.w.doc, t.span()
	if d == nil {
		return
	}
	switch index := s.index(e.Position.X); t.scrub.grip {
	case playhead:
		t.dragTo(index)
	case rangeEnd:
		d.mark(frame.Range{First: min(index, t.scrub.anchor), Last: max(index, t.scrub.anchor)})
		t.dragTo(index)
	case stretchInView:
		frames := s.place(s.left) - s.place(s.left+e.Dragged.DX)
		if t.scrub.at.Y > trackBottom {
			// The bar under the track stands for the whole recording.
			frames *= -float64(d.info().Frames) / (t.to - t.from)
		}
		t.show(t.from+frames, t.to+frames)
	}
}

// MouseUp implements desktop.Mouseable.
func (t *timeline) MouseUp(*desktop.MouseEvent) { t.DragEnd() }

// DragEnd implements fyne.Draggable.
func (t *timeline) DragEnd() {
	if d := t.w.doc; d != nil && t.scrub.grip == playhead {
		d.player.Seek(t.scrub.target)
	}
	t.scrub.grip = nothing
}

// Scrolled zooms at the pointer, or moves along if the wheel turns sideways or
// with Shift.
func (t *timeline) Scrolled(e *fyne.ScrollEvent) {
	if t.w.doc == nil {
		return
	}
	if along := e.Scrolled.DX + e.Scrolled.DY; e.Scrolled.DY == 0 || heldModifiers()&fyne.KeyModifierShift != 0 {
		frames := -float64(along) / wheelNotch * (t.to - t.from) / 10
		t.show(t.from+frames, t.to+frames)
	} else if factor := wheelZoom(e) * wheelZoom(e); factor < 1 || t.to-t.from > fewestInView {
		at := t.span().place(e.Position.X)
		t.show(at-(at-t.from)/factor, at+(t.to-at)/factor)
	}
	t.hover(e.Position)
}

// MouseIn implements desktop.Hoverable.
func (t *timeline) MouseIn(e *desktop.MouseEvent) { t.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (t *timeline) MouseMoved(e *desktop.MouseEvent) {
	if t.w.doc != nil && e.Button == 0 {
		t.hover(e.Position)
	}
}

func (t *timeline) hover(at fyne.Position) {
	t.scrub.at, t.scrub.hovering, t.scrub.hovered = at, true, t.span().index(at.X)
	t.raster.Refresh()
	t.showCard()
}

// MouseOut implements desktop.Hoverable.
func (t *timeline) MouseOut() {
	t.scrub.hovering = false
	t.raster.Refresh()
	t.showCard()
}

func (t *timeline) addActions() {
	t.w.addAction(action{label: "Zoom the timeline", group: viewTimeline, keys: []string{"Z"},
		checked: t.isZoomed, run: t.toggleZoom})
	t.w.addAction(action{label: "Frame numbers on the timeline", group: viewTimeline,
		enabled: func() bool { return t.w.doc.isTimed() },
		checked: func() bool { return t.byNumber || !t.w.doc.isTimed() },
		run: func() {
			t.byNumber = !t.byNumber
			t.redraw()
		}})
}

// toggleZoom shows the marked range, or else the playhead's neighbours, or all again.
func (t *timeline) toggleZoom() {
	d := t.w.doc
	frames := float64(d.info().Frames)
	switch r := d.marked(); {
	case t.isZoomed():
		t.show(0, frames)
	case !d.recipe.Frames.IsZero():
		margin := float64(r.Last+1-r.First) / 10
		t.show(float64(r.First)-margin, float64(r.Last+1)+margin)
	default:
		half := min(frames/10, 100)
		t.show(float64(d.shown.index)-half, float64(d.shown.index)+half)
	}
}
