//go:build !nogui

package picture

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

// A gesture is what a held button is doing to the picture.
type gesture int

const (
	noGesture gesture = iota
	panning
	usingTool
	wiping
	// choosing is a press on another camera. It becomes panning if the pointer moves.
	choosing
)

// A grip is where a gesture began.
type grip struct {
	camera *workspace.Camera
	at     fyne.Position
}

// isNear allows for a hand that slips during a click.
func isNear(a, b fyne.Position) bool {
	const slack = 4
	apart := a.Subtract(b)
	return max(apart.X, -apart.X, apart.Y, -apart.Y) < slack
}

// A doubleClick spots the second of two clicks. Fyne's own would delay the first.
type doubleClick struct {
	when  time.Time
	where fyne.Position
}

func (d *doubleClick) completedBy(e *desktop.MouseEvent) bool {
	double := time.Since(d.when) < ui.DoubleClickInterval && isNear(e.Position, d.where)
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
	case v.isOverAnotherCamera() || v.isOnEnlarger():
		return desktop.PointerCursor
	case v.tools.current != nil:
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (v *View) isOverAnotherCamera() bool {
	c := v.CameraUnderPointer()
	return c != nil && c != v.ws.Leader.Camera() && v.tools.gesture != usingTool
}

// MouseDown implements desktop.Mouseable.
func (v *View) MouseDown(e *desktop.MouseEvent) {
	state := &v.tools
	if v.ws.Leader == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	state.position, state.hovering, state.keyed = v.screen.align(e.Position), true, false
	v.grip = grip{v.CameraUnderPointer(), state.position}
	switch {
	case v.grip.camera == nil:
	case e.Button != desktop.MouseButtonPrimary:
		state.gesture = panning
	case v.isOnEnlarger():
		v.Activate(v.grip.camera)
		v.ws.Enlarge(!v.ws.Arrangement.Enlarged)
	case v.onWipe(state.position):
		state.gesture = wiping
	case v.grip.camera != v.ws.Leader.Camera():
		state.gesture = choosing
	case state.current != nil:
		if _, y := v.pixel(state.position); y >= float64(v.zoom.area.Min.Y) {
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
	switch {
	case ended == usingTool:
		v.tell(v.tools.current.Release)
	case ended != choosing || v.paneOf(v.grip.camera) == nil:
	case v.grip.camera.Recording == nil:
		v.OnMissing(v.grip.camera)
	default:
		v.Activate(v.grip.camera)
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
	if state.gesture == choosing && !isNear(position, v.grip.at) {
		state.gesture, moved = panning, position.Subtract(v.grip.at)
	}
	switch {
	case state.gesture == panning:
		if p := v.paneOf(v.grip.camera); p != nil {
			v.steer(p.Camera, p.View.Pan(v.pixel(moved)))
		}
	case state.gesture == wiping:
		v.wipeTo(position)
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
