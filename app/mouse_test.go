//go:build !nogui

package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/reach"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace/marks"
)

// A mouse works the rig as a person would.
type mouse struct {
	control.Mouse
	r *rig
}

// useMouse gives the window the size at which all must work with the mouse alone.
func (r *rig) useMouse() mouse {
	r.host.Resize(fyne.NewSize(float32(control.Window.X), float32(control.Window.Y)))
	r.turn()
	return mouse{control.Mouse{Driver: &mouseDriver{r: r}, T: r.t}, r}
}

// on returns the window's place for a position in a widget, which must be in view and take the click.
func (m mouse) on(o fyne.CanvasObject, at fyne.Position) control.Point {
	m.T.Helper()
	scene := m.r.scene()
	i := slices.IndexFunc(scene, func(p *reach.Placed) bool { return p.Object == o })
	if i < 0 {
		m.T.Fatalf("the %T is hidden", o)
	}
	at = at.Add(scene[i].At)
	if obstacle := scene.Obstacle(scene[i], at); obstacle != "" {
		m.T.Fatalf("%v of the %T is %s", at, o, obstacle)
	}
	return control.Point(at)
}

// onPicture returns the window's place for a point of the picture as shown.
func (m mouse) onPicture(p marks.Point) control.Point {
	m.T.Helper()
	x, y := m.r.picture.Zoom().ToScreen(p.X, p.Y)
	return m.on(m.r.picture, fyne.NewPos(float32(x), float32(y)))
}

// onTimeline returns the window's place for a frame's index.
func (m mouse) onTimeline(index int) control.Point {
	m.T.Helper()
	return m.on(m.r.timeline, fyne.NewPos(m.r.timeline.Span().X(index), onTrack))
}

// scene first lays out what has changed its least size, as the real driver does before it paints.
func (r *rig) scene() reach.Scene {
	var layOut func(fyne.CanvasObject)
	layOut = func(o fyne.CanvasObject) {
		if !o.Visible() || o == r.picture {
			return
		}
		switch o := o.(type) {
		case *fyne.Container:
			if o.Layout != nil {
				o.Layout.Layout(o.Objects, o.Size())
			}
		case fyne.Widget:
			test.WidgetRenderer(o).Layout(o.Size())
		}
		for _, child := range reach.Children(o) {
			layOut(child)
		}
	}
	layOut(reach.Root(r.canvas))
	return reach.Look(r.canvas)
}

// A mouseDriver delivers events as Fyne's real driver does.
type mouseDriver struct {
	r    *rig
	at   fyne.Position
	held desktop.MouseButton
	over desktop.Hoverable
	// pressed and dragged may be nil.
	pressed, dragged *reach.Placed
}

func (d *mouseDriver) Controls() control.List { return d.r.scene().Controls() }

func (d *mouseDriver) top(takes func(fyne.CanvasObject) bool) *reach.Placed {
	return reach.Look(d.r.canvas).Top(d.at, takes)
}

func (d *mouseDriver) event(p *reach.Placed, b desktop.MouseButton) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{AbsolutePosition: d.at, Position: d.at.Subtract(p.At)}, Button: b, Modifier: d.r.driver.modifiers}
}

func (d *mouseDriver) Move(to control.Point) {
	defer d.r.turn()
	if d.held == desktop.MouseButtonPrimary && d.dragged == nil {
		d.dragged = d.top(reach.Is[fyne.Draggable])
	}
	moved := fyne.NewDelta(to.X-d.at.X, to.Y-d.at.Y)
	d.at = fyne.Position(to)
	if d.dragged != nil {
		d.dragged.Object.(fyne.Draggable).Dragged(&fyne.DragEvent{PointEvent: d.event(d.dragged, 0).PointEvent, Dragged: moved})
		return
	}
	p := d.top(reach.Is[desktop.Hoverable])
	if p != nil && p.Object.(desktop.Hoverable) == d.over {
		d.over.MouseMoved(d.event(p, d.held))
		return
	}
	if d.over != nil {
		d.over.MouseOut()
		d.over = nil
	}
	if p != nil {
		d.over = p.Object.(desktop.Hoverable)
		d.over.MouseIn(d.event(p, d.held))
	}
}

var fyneButtons = map[control.Button]desktop.MouseButton{control.Left: desktop.MouseButtonPrimary, control.Right: desktop.MouseButtonSecondary}

func (d *mouseDriver) Press(b control.Button) {
	defer d.r.turn()
	d.held, d.pressed = fyneButtons[b], d.top(reach.TakesClicks)
	if d.pressed != nil {
		if o, takes := d.pressed.Object.(desktop.Mouseable); takes {
			o.MouseDown(d.event(d.pressed, d.held))
		}
	}
	if focused, is := d.r.canvas.Focused().(fyne.CanvasObject); is && d.top(func(o fyne.CanvasObject) bool { return o == focused }) == nil {
		d.r.canvas.Unfocus()
	}
}

func (d *mouseDriver) Release(control.Button) {
	defer d.r.turn()
	p, button, dragged := d.top(reach.TakesClicks), d.held, d.dragged
	d.held, d.dragged = 0, nil
	if dragged != nil {
		p = dragged
	}
	if p == nil {
		return
	}
	e := d.event(p, button)
	if o, takes := p.Object.(desktop.Mouseable); takes {
		o.MouseUp(e)
	}
	if dragged != nil {
		dragged.Object.(fyne.Draggable).DragEnd()
		return
	}
	if d.pressed == nil || d.pressed.Object != p.Object {
		return
	}
	if o, takes := p.Object.(fyne.Tappable); takes && button == desktop.MouseButtonPrimary {
		o.Tapped(&e.PointEvent)
	}
	if o, takes := p.Object.(fyne.SecondaryTappable); takes && button == desktop.MouseButtonSecondary {
		o.TappedSecondary(&e.PointEvent)
	}
}

func (d *mouseDriver) Wheel(notches int) {
	if p := d.top(reach.Is[fyne.Scrollable]); p != nil {
		p.Object.(fyne.Scrollable).Scrolled(&fyne.ScrollEvent{PointEvent: d.event(p, 0).PointEvent, Scrolled: fyne.NewDelta(0, float32(notches*ui.WheelNotch))})
	}
	d.r.turn()
}

func (d *mouseDriver) Replace(text string) {
	d.r.t.Helper()
	// A dialog that a click on the picture opens comes a moment later.
	var entry *ui.Entry
	d.r.wait("an entry to take "+text, func() bool {
		entry, _ = d.r.canvas.Focused().(*ui.Entry)
		return entry != nil
	})
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	d.r.typeText(text)
	d.r.turn()
}
