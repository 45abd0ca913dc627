//go:build !nogui

package app

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/imaging/render"
)

// A zoom is the picture's place on screen. Its zero value fits the picture, and
// goes on doing so as the window changes.
type zoom struct {
	view render.View
	// free says that the user has zoomed or panned.
	free bool
	// size is the picture's, and area the screen pixels that it has.
	size image.Point
	area image.Rectangle
}

// settle keeps the middle of the view where it is when the area changes.
func (z *zoom) settle(size image.Point, area image.Rectangle) {
	z.free = z.free && size == z.size
	if z.free {
		z.view = z.view.Pan(float64(area.Dx()/2-z.area.Dx()/2), float64(area.Dy()/2-z.area.Dy()/2))
	} else {
		z.view = render.Fit(size, area)
	}
	z.size, z.area = size, area
}

func (z *zoom) middle() (x, y float64) { return float64(z.area.Dx()) / 2, float64(z.area.Dy()) / 2 }

func (v *pictureView) setView(view render.View) {
	z := &v.zoom
	if z.area.Empty() {
		return
	}
	// A corner between screen pixels would blur a picture at actual size.
	view = view.Clamp(z.size, z.area)
	view.X, view.Y = math.Round(view.X), math.Round(view.Y)
	z.view, z.free = view, true
	v.viewChanged()
}

func (v *pictureView) viewChanged() {
	v.redraw()
	v.w.status.redraw()
	v.w.syncButtons()
}

func (v *pictureView) fit() {
	v.zoom.free = false
	v.viewChanged()
}

// anchor returns the screen pixel that zooming keeps still: the one under the
// pointer, or else the middle.
func (v *pictureView) anchor() (x, y float64) {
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

func (v *pictureView) pixel(at fyne.Position) (x, y float64) {
	return float64(at.X * v.scale), float64(at.Y * v.scale)
}

func (v *pictureView) zoomBy(factor float64) {
	x, y := v.anchor()
	v.setView(v.zoom.view.ZoomAt(x, y, factor))
}

func (v *pictureView) actualSize() {
	z := &v.zoom
	if z.size.X <= z.area.Dx() && z.size.Y <= z.area.Dy() {
		v.setView(render.Centred(z.size, z.area, 1))
		return
	}
	x, y := v.anchor()
	v.setView(z.view.ScaleAt(x, y, 1))
}

// zoomStep goes to the next power of two, where every pixel has the same size.
func (v *pictureView) zoomStep(direction float64) {
	scale := v.zoom.view.Scale
	v.zoomBy(math.Exp2(direction*(math.Floor(direction*math.Log2(scale)+0.05)+1)) / scale)
}

// wheelNotch is how far Fyne scrolls for one notch of a wheel.
const wheelNotch = 25

// wheelZoom returns the factor for a turn of the wheel, which Fyne accelerates.
func wheelZoom(e *fyne.ScrollEvent) float64 {
	return math.Exp2(max(-4, min(4, float64(e.Scrolled.DY)/wheelNotch)) / 3)
}

// Scrolled implements fyne.Scrollable.
func (v *pictureView) Scrolled(e *fyne.ScrollEvent) {
	v.tools.position, v.tools.hovering = e.Position, true
	v.zoomBy(wheelZoom(e))
}

// addZoomActions returns those that the status bar has buttons for.
func (v *pictureView) addZoomActions() (out, in, fit, actual *action) {
	w := v.w
	fit = w.addAction(action{label: "Fit to the window", group: viewZoom, keys: []string{"F"},
		checked: func() bool { return !v.zoom.free }, run: v.fit})
	actual = w.addAction(action{label: "Actual size", group: viewZoom, keys: []string{"1"},
		checked: func() bool { return v.zoom.free && v.zoom.view.Scale == 1 }, run: v.actualSize})
	in = w.addAction(action{label: "Zoom in", group: viewZoom, keys: []string{"+", "="}, icon: look.Add, run: func() { v.zoomStep(1) }})
	out = w.addAction(action{label: "Zoom out", group: viewZoom, keys: []string{"-"}, icon: look.Remove, run: func() { v.zoomStep(-1) }})
	return out, in, fit, actual
}
