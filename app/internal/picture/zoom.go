//go:build !nogui

package picture

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
)

// A zoom is the picture's place on screen. Its zero value fits the picture, and
// goes on doing so as the window changes.
type zoom struct {
	view render.View
	// free says that the user has zoomed or panned.
	free bool
	// held says that the picture has kept its place, though its area has changed.
	held bool
	// size is the picture's, and area the screen pixels that it has.
	size render.Shape
	area image.Rectangle
}

// settle keeps the middle of the view where it is when the area changes. While the user is
// aiming, a plot that opens or closes below leaves the picture where it is.
func (z *zoom) settle(size render.Shape, area image.Rectangle, aiming bool) {
	z.held = aiming && size == z.size && area.Dx() == z.area.Dx() && (z.held || area.Dy() != z.area.Dy())
	if z.held {
		z.area = area
		return
	}
	z.free = z.free && size == z.size
	if z.free {
		z.view = z.view.Pan(float64(area.Dx()/2-z.area.Dx()/2), float64(area.Dy()/2-z.area.Dy()/2))
	} else {
		z.view = render.Fit(size, area)
	}
	z.size, z.area = size, area
}

func (z *zoom) middle() (x, y float64) { return float64(z.area.Dx()) / 2, float64(z.area.Dy()) / 2 }

func (v *View) setView(view render.View) {
	z := &v.zoom
	if z.area.Empty() {
		return
	}
	// A corner between screen pixels would blur a picture at actual size.
	view = view.Clamp(z.size.Point, z.area)
	view.X, view.Y = math.Round(view.X), math.Round(view.Y)
	z.view, z.free = view, true
	v.Changed()
}

// Changed is Redraw, and brings the status bar and the buttons up to date too.
func (v *View) Changed() {
	v.Redraw()
	v.OnChanged()
	v.actions.Sync()
}

func (v *View) fit() {
	v.zoom.free, v.zoom.held = false, false
	v.Changed()
}

// anchor returns the screen pixel that zooming keeps still: the one under the
// Pointer, or else the middle.
func (v *View) anchor() (x, y float64) {
	if !v.tools.hovering {
		return v.zoom.middle()
	}
	x, y = v.pixel(v.tools.position)
	if width := float64(v.zoom.area.Max.X); x >= width {
		// Side by side, the same place in the first picture.
		x -= width
	}
	return x, y
}

func (v *View) pixel(at fyne.Position) (x, y float64) {
	return float64(at.X * v.scale), float64(at.Y * v.scale)
}

func (v *View) zoomBy(factor float64) {
	x, y := v.anchor()
	v.setView(v.zoom.view.ZoomAt(x, y, factor))
}

func (v *View) actualSize() {
	z := &v.zoom
	if z.size.Width() <= float64(z.area.Dx()) && z.size.Y <= z.area.Dy() {
		v.setView(render.Centred(z.size, z.area, 1))
		return
	}
	x, y := v.anchor()
	v.setView(z.view.ScaleAt(x, y, 1))
}

// zoomStep goes to the next power of two, where every pixel has the same size.
func (v *View) zoomStep(direction float64) {
	scale := v.zoom.view.Scale
	v.zoomBy(math.Exp2(direction*(math.Floor(direction*math.Log2(scale)+0.05)+1)) / scale)
}

// Scrolled implements fyne.Scrollable.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	v.tools.position, v.tools.hovering = v.screen.align(e.Position), true
	v.zoomBy(ui.WheelZoom(e))
}

// AddZoomActions returns those that the status bar has buttons for.
func (v *View) AddZoomActions() (out, in, fit, actual *action.Action) {
	fit = v.actions.Add(action.Action{Label: "Fit to the window", Group: action.ViewZoom, Keys: []string{"F"},
		Checked: func() bool { return !v.zoom.free }, Run: v.fit})
	actual = v.actions.Add(action.Action{Label: "Actual size", Group: action.ViewZoom, Keys: []string{"1"},
		Checked: func() bool { return v.zoom.free && v.zoom.view.Scale == 1 }, Run: v.actualSize})
	in = v.actions.Add(action.Action{Label: "Zoom in", Group: action.ViewZoom, Keys: []string{"+", "="}, Icon: look.Add, Run: func() { v.zoomStep(1) }})
	out = v.actions.Add(action.Action{Label: "Zoom out", Group: action.ViewZoom, Keys: []string{"-"}, Icon: look.Remove, Run: func() { v.zoomStep(-1) }})
	return out, in, fit, actual
}

// Zoom returns where the leader's picture is in the view.
func (v *View) Zoom() render.View { return v.zoom.view }
