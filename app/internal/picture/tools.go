//go:build !nogui

package picture

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
)

// A Tool is something that the pointer does on the picture, other than move it.
// It works by keyboard too: Alt and an arrow move a cross, and Enter clicks, or
// for a tool that holds on, presses and then releases.
type Tool struct {
	// Label, Group, Keys and Icon make its action and its button.
	Label string
	Group action.Group
	Keys  []string
	Icon  look.Icon
	// Hint says what to do next, over the picture.
	Hint func() string

	// All of these may be nil. The picture is redrawn after each.
	Press, Drag, Release, Hover func(Pointer)
	// Holds may be nil. It says whether the last press began a drag.
	Holds func() bool
	// Draw is the tool's overlay while it is in use.
	Draw func(Overlay)
	// Begin and End are called as it is taken up and put down: by Escape, by
	// another tool, or because the leader changes.
	Begin, End func()

	// Action takes it up. AddTool makes it.
	Action *action.Action
}

// A Pointer is a place on the picture.
type Pointer struct {
	// At is in the picture as shown, and Recorded in the unfiltered recording.
	At, Recorded marks.Point
	Inside       bool
	// Reach is how near a handle the pointer must be to take it, in pixels of
	// the picture as shown.
	Reach float64
	Shift bool
}

// toolState is what the view knows of tools and the pointer.
type toolState struct {
	all     []*Tool
	current *Tool
	// position is the pointer's, or that of the keyboard's cross if keyed.
	position        fyne.Position
	hovering, keyed bool
	gesture         gesture
	clicks          doubleClick
	// aimed says that the pointer or the cross has met the current tool, and takenByKey that a key took it up.
	aimed, takenByKey bool
}

// AddTool adds a tool to the rail beside the picture and to a menu.
func (v *View) AddTool(spec Tool) *Tool {
	t, state := &spec, &v.tools
	t.Action = v.actions.Add(action.Action{Label: t.Label, Group: t.Group, Keys: t.Keys, Icon: t.Icon,
		Checked: func() bool { return state.current == t },
		Run: func() {
			if state.current == t {
				v.UseTool(nil)
			} else {
				v.UseTool(t)
			}
		}})
	state.all = append(state.all, t)
	return t
}

// UseTool takes up a tool, or for nil goes back to moving the picture.
func (v *View) UseTool(t *Tool) {
	state := &v.tools
	old := state.current
	if old == t {
		return
	}
	state.current, state.gesture, state.aimed, state.takenByKey = nil, noGesture, false, ui.IsKeying()
	if state.keyed {
		state.keyed, state.hovering = false, false
	}
	if old != nil && old.End != nil {
		old.End()
	}
	state.current = t
	if t != nil {
		look.Canvas().Unfocus()
		v.ws.Player.Pause()
		if t.Begin != nil {
			t.Begin()
		}
	}
	if v.OnTool != nil {
		v.OnTool()
	}
	v.Changed()
}

// BuildRail comes after all tools have been added. The key is the one that puts a tool down.
func (v *View) BuildRail(key string) fyne.CanvasObject {
	pan := &action.Action{Label: "Move the picture", Keys: []string{key}, Icon: look.Pan,
		Checked: func() bool { return v.tools.current == nil }, Run: func() { v.UseTool(nil) }}
	rail := container.New(railLayout{}, v.actions.BarButton(pan, ""))
	for _, t := range v.tools.all {
		if t.Icon != "" {
			rail.Add(v.actions.BarButton(t.Action, ""))
		}
	}
	return ui.Inset(4, 4, rail)
}

// A railLayout leaves out the buttons that a low window has no room for. The menus have them all.
type railLayout struct{}

func (railLayout) MinSize(buttons []fyne.CanvasObject) fyne.Size { return buttons[0].MinSize() }

func (railLayout) Layout(buttons []fyne.CanvasObject, size fyne.Size) {
	const gap = 2
	for i, button := range buttons {
		top := float32(i) * (ui.ControlHeight + gap)
		ui.Place(button, 0, top, size.Width, ui.ControlHeight)
		ui.SetVisible(button, top+ui.ControlHeight <= size.Height)
	}
}

// AddKeyboardPointer lets keys move the picture, or a cross in place of the pointer.
func (v *View) AddKeyboardPointer() {
	const farStep = 24
	for _, arrow := range []struct {
		key    string
		dx, dy float32
	}{{"Left", -1, 0}, {"Right", 1, 0}, {"Up", 0, -1}, {"Down", 0, 1}} {
		v.actions.Bind("Alt+"+arrow.key, &action.Action{Run: func() { v.moveByKey(arrow.dx, arrow.dy, 0) }})
		v.actions.Bind("Alt+Shift+"+arrow.key, &action.Action{Run: func() { v.moveByKey(arrow.dx, arrow.dy, farStep) }})
	}
	v.actions.Add(action.Action{Label: "Click with the tool", Group: action.ViewScreen, Keys: []string{"Enter"}, Unlisted: true,
		Enabled: func() bool { return v.tools.current != nil }, Run: v.clickByKey})
}

// moveByKey moves the cross by so many of Fyne's units, or by one pixel of the
// picture for 0. Without a tool it moves the picture.
func (v *View) moveByKey(dx, dy, units float32) {
	state, view := &v.tools, v.zoom.view
	if state.current == nil {
		step := float64((40 + 5*units) * v.scale)
		v.setView(view.Pan(-float64(dx)*step, -float64(dy)*step))
		return
	}
	v.takeCross()
	pixels := max(1, math.Round(float64(units*v.scale)/view.Scale))
	at := v.pointerAt(state.position).At
	x, y := view.ToScreen(
		max(0, min(math.Round(at.X)+float64(dx)*pixels, float64(v.zoom.size.X-1))),
		max(0, min(math.Round(at.Y)+float64(dy)*pixels, float64(v.zoom.size.Y-1))))
	// The picture follows a cross that would leave the screen.
	area := v.zoom.area
	keptX, keptY := max(float64(area.Min.X), min(x, float64(area.Max.X-1))), max(float64(area.Min.Y), min(y, float64(area.Max.Y-1)))
	if panX, panY := math.Round(keptX-x), math.Round(keptY-y); panX != 0 || panY != 0 {
		v.setView(view.Pan(panX, panY))
		x, y = x+panX, y+panY
	}
	v.moveTo(fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale))
}

// takeCross starts the keyboard's cross at the pointer, or else on the middle pixel.
func (v *View) takeCross() {
	if state := &v.tools; !state.hovering || v.isOverAnotherCamera() {
		x, y := v.zoom.view.ToPicture(v.zoom.middle())
		x, y = v.zoom.view.ToScreen(math.Round(x), math.Round(y))
		state.position = fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale)
	}
	v.tools.hovering, v.tools.keyed = true, true
}

// carryCross keeps the keyboard's cross on its pixel when the picture is refitted.
func (v *View) carryCross(before render.View) {
	if v.tools.keyed && before != v.zoom.view {
		x, y := v.zoom.view.ToScreen(before.ToPicture(v.pixel(v.tools.position)))
		v.tools.position = fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale)
	}
}

func (v *View) clickByKey() {
	v.takeCross()
	t := v.tools.current
	if v.tools.gesture != usingTool {
		v.tools.gesture = usingTool
		v.tell(t.Press)
		if t.Holds != nil && t.Holds() {
			return
		}
	}
	v.endGesture()
}

// tell hands the pointer to one of the current tool's functions.
func (v *View) tell(event func(Pointer)) {
	if event != nil && v.ws.Leader.Shown.Exists() {
		event(v.pointerAt(v.tools.position))
		v.Changed()
	}
}

func (v *View) pointerAt(position fyne.Position) Pointer {
	const reach = 8
	var p Pointer
	view, size := v.zoom.view, v.zoom.size
	p.At.X, p.At.Y = view.ToPicture(v.pixel(position))
	if v.tools.keyed {
		// The cross is on a pixel's centre, but for the rounding of its position.
		p.At.X, p.At.Y = math.Round(p.At.X*16)/16, math.Round(p.At.Y*16)/16
	}
	p.Recorded = v.ws.Leader.Streams().ToRecorded(p.At)
	p.Inside = p.At.X >= -0.5 && p.At.Y >= -0.5 && p.At.X < float64(size.X)-0.5 && p.At.Y < float64(size.Y)-0.5
	p.Reach, p.Shift = float64(reach*v.scale)/view.Scale, !v.tools.keyed && action.HeldModifiers()&fyne.KeyModifierShift != 0
	return p
}

func (v *View) drawTool(o Overlay) {
	t := v.tools.current
	if t == nil {
		return
	}
	if t.Draw != nil {
		t.Draw(o)
	}
	if v.tools.keyed {
		o.Cross(v.pointerAt(v.tools.position).At, look.Text)
	}
}

// drawHints writes below a top margin.
func (v *View) drawHints(size fyne.Size, top float32, label func(fyne.Position, string, paint.Style)) {
	t := v.tools.current
	if t == nil {
		return
	}
	if t.Hint != nil {
		// The hint keeps out of the pointer's way.
		if v.tools.hovering && v.tools.position.Y < size.Height/4 {
			label(fyne.NewPos(look.Margin, size.Height-22), t.Hint(), paint.Style{})
		} else {
			label(fyne.NewPos(size.Width/2, top+22), t.Hint(), paint.Centred)
		}
	}
	v.tools.aimed = v.tools.aimed || v.tools.hovering
	if v.tools.takenByKey && !v.tools.aimed {
		label(fyne.NewPos(size.Width/2, top+46), action.KeyText("By keyboard: Alt+arrows move a cross, further with Shift, and Enter clicks."), paint.Centred)
	}
}

// Tool returns the one in use, or nil.
func (v *View) Tool() *Tool { return v.tools.current }

// IsHovering reports whether the pointer, or the keyboard's cross, is on the view.
func (v *View) IsHovering() bool { return v.tools.hovering }

// isAiming reports whether the mouse is on the picture with a tool that has been drawn there.
func (v *View) isAiming() bool {
	return v.tools.current != nil && v.tools.hovering && !v.tools.keyed && v.tools.aimed
}

// Pointer returns where the pointer or the cross was last.
func (v *View) Pointer() Pointer { return v.pointerAt(v.tools.position) }

// PixelUnderPointer returns a pixel of the frame that is shown there.
func (v *View) PixelUnderPointer() (f *frame.Frame, p image.Point, found bool) {
	pane := v.paneAt(v.tools.position)
	if pane == nil || !v.tools.hovering || pane.shown() == nil || pane.shown().Frame == nil {
		return nil, p, false
	}
	x, y := v.pixel(v.tools.position)
	f, view := pane.shown().Frame, pane.View
	if v.tools.keyed {
		at := v.pointerAt(v.tools.position).At
		p = image.Pt(int(math.Round(at.X)), int(math.Round(at.Y)))
		return f, p, p.In(image.Rectangle{Max: SizeOf(f.Layout)})
	}
	// The pointer is on a screen pixel's corner, but for the rounding of its position.
	const inward = 1.0 / 64
	p, found = view.PixelAt(SizeOf(f.Layout), x+inward, y+inward)
	return f, p, found && y+inward >= float64(pane.Part.Min.Y)
}
