//go:build !nogui

package app

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
)

// A tool is something that the pointer does on the picture, other than move it.
// It works by keyboard too: Alt and an arrow move a cross, and Enter clicks, or
// for a tool that holds on, presses and then releases.
type tool struct {
	// label, group, keys and icon make its action and its button.
	label string
	group group
	keys  []string
	icon  look.Icon
	// hint says what to do next, over the picture.
	hint func() string

	// All of these may be nil. The picture is redrawn after each.
	press, drag, release, hover func(pointer)
	// holds may be nil. It says whether the last press began a drag.
	holds func() bool
	// draw is the tool's overlay while it is in use.
	draw func(overlay)
	// begin and end are called as it is taken up and put down: by Escape, by
	// another tool, or because the document closes.
	begin, end func()

	action *action
}

// A pointer is a place on the picture.
type pointer struct {
	// at is in the picture as shown, and recorded in the unfiltered recording.
	at, recorded marks.Point
	inside       bool
	// reach is how near a handle the pointer must be to take it, in pixels of
	// the picture as shown.
	reach float64
	shift bool
}

// toolState is what the pictureView knows of tools and the pointer.
type toolState struct {
	all     []*tool
	current *tool
	// position is the pointer's, or that of the keyboard's cross if keyed.
	position        fyne.Position
	hovering, keyed bool
	gesture         gesture
	clicks          doubleClick
	// aimed says that the pointer or the cross has met the current tool.
	aimed bool
}

// addTool adds a tool to the rail beside the picture and to a menu.
func (w *window) addTool(spec tool) *tool {
	t, state := &spec, &w.picture.tools
	t.action = w.addAction(action{label: t.label, group: t.group, keys: t.keys, icon: t.icon,
		checked: func() bool { return state.current == t },
		run: func() {
			if state.current == t {
				w.useTool(nil)
			} else {
				w.useTool(t)
			}
		}})
	state.all = append(state.all, t)
	return t
}

// useTool takes up a tool, or for nil goes back to moving the picture.
func (w *window) useTool(t *tool) {
	state := &w.picture.tools
	old := state.current
	if old == t {
		return
	}
	state.current, state.gesture, state.aimed = nil, noGesture, false
	if state.keyed {
		state.keyed, state.hovering = false, false
	}
	if old != nil && old.end != nil {
		old.end()
	}
	state.current = t
	if t != nil {
		w.canvas.Unfocus()
		w.doc.player.Pause()
		if t.begin != nil {
			t.begin()
		}
	}
	w.picture.viewChanged()
}

// buildRail comes after all tools have been added.
func (v *pictureView) buildRail() fyne.CanvasObject {
	w := v.w
	move := w.addAction(action{label: "Put the tool down", group: viewScreen, keys: []string{"Escape"}, unlisted: true, always: true, run: w.escape})
	pan := &action{label: "Move the picture", keys: move.keys, icon: look.Pan,
		checked: func() bool { return v.tools.current == nil }, run: func() { w.useTool(nil) }}
	rail := container.New(layout.NewCustomPaddedVBoxLayout(2), w.barButton(pan, ""))
	for _, t := range v.tools.all {
		if t.icon != "" {
			rail.Add(w.barButton(t.action, ""))
		}
	}
	w.closing.add(func(*document) { w.useTool(nil) })
	return ui.Inset(4, 4, rail)
}

func (v *pictureView) addKeyboardPointer() {
	const farStep = 24
	for _, arrow := range []struct {
		key    string
		dx, dy float32
	}{{"Left", -1, 0}, {"Right", 1, 0}, {"Up", 0, -1}, {"Down", 0, 1}} {
		v.w.keyboard.bind("Alt+"+arrow.key, &action{run: func() { v.nudge(arrow.dx, arrow.dy, 0) }})
		v.w.keyboard.bind("Alt+Shift+"+arrow.key, &action{run: func() { v.nudge(arrow.dx, arrow.dy, farStep) }})
	}
	v.w.addAction(action{label: "Click with the tool", group: viewScreen, keys: []string{"Enter"}, unlisted: true,
		enabled: func() bool { return v.tools.current != nil }, run: v.clickByKey})
}

// nudge moves the cross by so many of Fyne's units, or by one pixel of the
// picture for 0. Without a tool it moves the picture.
func (v *pictureView) nudge(dx, dy, units float32) {
	state, view := &v.tools, v.zoom.view
	if state.current == nil {
		step := float64((40 + 5*units) * v.scale)
		v.setView(view.Pan(-float64(dx)*step, -float64(dy)*step))
		return
	}
	v.takeCross()
	pixels := max(1, math.Round(float64(units*v.scale)/view.Scale))
	at := v.pointerAt(state.position).at
	x, y := view.ToScreen(
		max(0, min(math.Round(at.X)+float64(dx)*pixels, float64(v.zoom.size.X-1))),
		max(0, min(math.Round(at.Y)+float64(dy)*pixels, float64(v.zoom.size.Y-1))))
	// The picture follows a cross that would leave the screen.
	keptX, keptY := max(0, min(x, float64(v.zoom.area.Dx()-1))), max(0, min(y, float64(v.zoom.area.Dy()-1)))
	if panX, panY := math.Round(keptX-x), math.Round(keptY-y); panX != 0 || panY != 0 {
		v.setView(view.Pan(panX, panY))
		x, y = x+panX, y+panY
	}
	v.moveTo(fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale))
}

// takeCross starts the keyboard's cross at the pointer, or else on the middle pixel.
func (v *pictureView) takeCross() {
	if state := &v.tools; !state.hovering {
		x, y := v.zoom.view.ToPicture(v.zoom.middle())
		x, y = v.zoom.view.ToScreen(math.Round(x), math.Round(y))
		state.position = fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale)
	}
	v.tools.hovering, v.tools.keyed = true, true
}

// carryCross keeps the keyboard's cross on its pixel when the picture is refitted.
func (v *pictureView) carryCross(before render.View) {
	if v.tools.keyed && before != v.zoom.view {
		x, y := v.zoom.view.ToScreen(before.ToPicture(v.pixel(v.tools.position)))
		v.tools.position = fyne.NewPos(float32(x)/v.scale, float32(y)/v.scale)
	}
}

func (v *pictureView) clickByKey() {
	v.takeCross()
	t := v.tools.current
	if v.tools.gesture != usingTool {
		v.tools.gesture = usingTool
		v.tell(t.press)
		if t.holds != nil && t.holds() {
			return
		}
	}
	v.endGesture()
}

// tell hands the pointer to one of the current tool's functions.
func (v *pictureView) tell(event func(pointer)) {
	if event != nil && v.w.doc.shown.exists() {
		event(v.pointerAt(v.tools.position))
		v.viewChanged()
	}
}

func (v *pictureView) pointerAt(position fyne.Position) pointer {
	const reach = 8
	var p pointer
	view, size := v.zoom.view, v.zoom.size
	p.at.X, p.at.Y = view.ToPicture(v.pixel(position))
	if v.tools.keyed {
		// The cross is on a pixel's centre, but for the rounding of its position.
		p.at.X, p.at.Y = math.Round(p.at.X*16)/16, math.Round(p.at.Y*16)/16
	}
	p.recorded = v.w.doc.streams.toRecorded(p.at)
	p.inside = p.at.X >= -0.5 && p.at.Y >= -0.5 && p.at.X < float64(size.X)-0.5 && p.at.Y < float64(size.Y)-0.5
	p.reach, p.shift = float64(reach*v.scale)/view.Scale, !v.tools.keyed && heldModifiers()&fyne.KeyModifierShift != 0
	return p
}

func (v *pictureView) drawTool(o overlay) {
	t := v.tools.current
	if t == nil {
		return
	}
	if t.draw != nil {
		t.draw(o)
	}
	if v.tools.keyed {
		o.cross(v.pointerAt(v.tools.position).at, look.Text)
	}
	if t.hint != nil {
		// The hint keeps out of the pointer's way.
		if v.tools.hovering && v.tools.position.Y < o.Size().Height/4 {
			o.Label(fyne.NewPos(look.Margin, o.Size().Height-22), t.hint(), paint.Style{})
		} else {
			o.Label(fyne.NewPos(o.Size().Width/2, 22), t.hint(), centred)
		}
	}
	v.tools.aimed = v.tools.aimed || v.tools.hovering
	if !v.tools.aimed {
		o.Label(fyne.NewPos(o.Size().Width/2, 46), keyText("By keyboard: Alt+arrows move a cross, further with Shift, and Enter clicks."), centred)
	}
}
