//go:build !nogui

package app

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

const fullScreenKey = "F11"

// controlsStay is how long after the pointer's last move the controls of full screen go.
const controlsStay = 2500 * time.Millisecond

// fullScreen shows the picture alone. It lies over the picture, and hears the pointer's moves
// before it, but takes no clicks.
type fullScreen struct {
	widget.BaseWidget
	w *window
	// leave is the way out, and ground lies under the other controls.
	leave  *ui.BarButton
	ground *ground
	// awake says that the controls and the pointer show, and onControls that it rests on them.
	awake, onControls bool
	timer             *time.Timer
	pointer           fyne.Position
	// showPointer is the real driver's. Fyne itself changes the pointer only when it moves.
	showPointer func(bool)
}

func newFullScreen(w *window) *fullScreen {
	f := &fullScreen{w: w, ground: newGround(), showPointer: func(bool) {}}
	f.leave = ui.NewBarButton("", look.LeaveFullScreen, func() { w.setFullScreen(false) })
	f.leave.Kind, f.leave.Tip = ui.Framed, "Leave full screen  (Escape)"
	f.ExtendBaseWidget(f)
	return f
}

func (w *window) setFullScreen(on bool) {
	w.host.SetFullScreen(on)
	w.layout.screen.onControls = false
	w.layout.screen.wake()
	w.canvas.Content().Refresh()
	w.arrange()
}

// isPictureAlone is false in a full screen that has no picture, which keeps its menus.
func (w *window) isPictureAlone() bool { return w.host.FullScreen() && w.layout.viewer.Visible() }

// wake shows the controls for a while.
func (f *fullScreen) wake() {
	if f.timer != nil {
		f.timer.Stop()
	}
	f.timer = nil
	if f.w.isPictureAlone() {
		f.timer = f.w.ws.After(controlsStay, f.rest)
	}
	f.setAwake(true)
}

// rest hides the controls, unless they are in use.
func (f *fullScreen) rest() {
	w := f.w
	if !w.isPictureAlone() || f.onControls || w.timeline.IsScrubbing() || w.canvas.Overlays().Top() != nil {
		f.wake()
		return
	}
	f.setAwake(false)
}

func (f *fullScreen) setAwake(awake bool) {
	if f.awake != awake {
		f.awake = awake
		f.showPointer(awake || f.w.picture.Tool() != nil)
		f.w.arrange()
	}
}

// MouseIn implements desktop.Hoverable.
func (f *fullScreen) MouseIn(e *desktop.MouseEvent) { f.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (f *fullScreen) MouseMoved(e *desktop.MouseEvent) {
	if e.Position != f.pointer {
		f.pointer, f.onControls = e.Position, e.Position.Y >= f.ground.Position().Y
		f.wake()
	}
	f.w.picture.MouseMoved(e)
}

// MouseOut implements desktop.Hoverable.
func (f *fullScreen) MouseOut() {
	f.onControls = f.w.canvas.Overlays().Top() == nil
	f.w.picture.MouseOut()
}

// CreateRenderer implements fyne.Widget.
func (f *fullScreen) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(&fyne.Container{})
}

// A ground keeps the clicks between controls from the picture under them.
type ground struct{ widget.BaseWidget }

func newGround() *ground {
	g := &ground{}
	g.ExtendBaseWidget(g)
	return g
}

// Tapped implements fyne.Tappable.
func (*ground) Tapped(*fyne.PointEvent) {}

// Cursor implements desktop.Cursorable.
func (*ground) Cursor() desktop.Cursor { return desktop.DefaultCursor }

// CreateRenderer implements fyne.Widget.
func (g *ground) CreateRenderer() fyne.WidgetRenderer {
	return ui.LaidOut(g, widget.NewSimpleRenderer(canvas.NewRectangle(look.Panel)))
}
