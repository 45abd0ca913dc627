//go:build !nogui

package picture

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/compare"
)

// A gesture is what a held button is doing to the picture.
type gesture int

const (
	noGesture gesture = iota
	panning
	usingTool
	wiping
)

// A doubleClick spots the second of two clicks. Fyne's own would delay the first.
type doubleClick struct {
	when  time.Time
	where fyne.Position
}

func (d *doubleClick) completedBy(e *desktop.MouseEvent) bool {
	const slack = 4
	apart := e.Position.Subtract(d.where)
	double := time.Since(d.when) < ui.DoubleClickInterval && max(apart.X, -apart.X, apart.Y, -apart.Y) < slack
	*d = (doubleClick{})
	if !double {
		*d = doubleClick{time.Now(), e.Position}
	}
	return double
}

// Cursor implements desktop.Cursorable.
func (v *View) Cursor() desktop.Cursor {
	switch {
	case v.tools.gesture == wiping || v.onWipe(v.tools.position):
		return desktop.HResizeCursor
	case v.tools.current != nil:
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// MouseDown implements desktop.Mouseable.
func (v *View) MouseDown(e *desktop.MouseEvent) {
	state := &v.tools
	if v.ws.Leader == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	state.position, state.hovering, state.keyed = v.screen.align(e.Position), true, false
	switch {
	case e.Button != desktop.MouseButtonPrimary:
		state.gesture = panning
	case v.onWipe(state.position):
		state.gesture = wiping
	case state.current != nil:
		if x, _ := v.pixel(state.position); x < float64(v.panes[0].Part.Max.X) {
			state.gesture = usingTool
			v.tell(state.current.Press)
		}
	case !state.clicks.completedBy(e):
		state.gesture = panning
	case v.zoom.free:
		v.fit()
	default:
		v.actualSize()
	}
}

// MouseUp implements desktop.Mouseable.
func (v *View) MouseUp(*desktop.MouseEvent) { v.endGesture() }

// DragEnd implements fyne.Draggable.
func (v *View) DragEnd() { v.endGesture() }

func (v *View) endGesture() {
	ended := v.tools.gesture
	v.tools.gesture = noGesture
	if ended == usingTool {
		v.tell(v.tools.current.Release)
	}
}

// Dragged implements fyne.Draggable.
func (v *View) Dragged(e *fyne.DragEvent) { v.moveTo(v.screen.align(e.Position)) }

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(e *desktop.MouseEvent) {
	if e.Button == 0 && !v.tools.keyed {
		// The button came up elsewhere, as over a dialog that the tool opened.
		v.endGesture()
	}
	v.tools.keyed = false
	if e.Button == 0 {
		v.moveTo(v.screen.align(e.Position))
	}
}

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() {
	if !v.tools.keyed {
		v.tools.hovering = false
		if v.tools.current != nil {
			v.Redraw()
		}
		v.OnChanged()
	}
}

func (v *View) moveTo(position fyne.Position) {
	state, leader := &v.tools, v.ws.Leader
	if leader == nil {
		return
	}
	moved := position.Subtract(state.position)
	state.position, state.hovering = position, true
	switch {
	case state.gesture == panning:
		v.setView(v.zoom.view.Pan(v.pixel(moved)))
	case state.gesture == wiping && v.Second() != nil:
		v.SetLayout(compare.Layout{Wipe: true, Split: float64(position.X / v.Size().Width)})
	case state.gesture == usingTool:
		v.tell(state.current.Drag)
	case state.current != nil:
		v.tell(state.current.Hover)
	}
	if state.current != nil {
		v.Redraw()
	}
	v.OnChanged()
}
