//go:build !nogui

package picture

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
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
	// stored is that of an arrangement's file, until the picture has a place.
	stored compare.Zoom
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
		moved := middle(area).Sub(middle(z.area))
		z.view = z.view.Pan(float64(moved.X), float64(moved.Y))
	} else {
		z.view, z.free = z.stored.View(size, area), z.stored.Scale > 0
	}
	z.size, z.area, z.stored = size, area, compare.Zoom{}
}

func middle(area image.Rectangle) image.Point { return area.Min.Add(area.Size().Div(2)) }

func (z *zoom) middle() (x, y float64) {
	return float64(z.area.Min.X+z.area.Max.X) / 2, float64(z.area.Min.Y+z.area.Max.Y) / 2
}

// follow shows the same part of its picture as another camera does of its own, as much enlarged from their fit.
func (z *zoom) follow(guide *zoom, size render.Shape, area image.Rectangle) {
	var shared compare.Zoom
	if guide.free || guide.held {
		shared = compare.ZoomOf(guide.view, guide.size, guide.area)
		shared.Scale *= render.Fit(size, guide.area).Scale / render.Fit(guide.size, guide.area).Scale
	}
	*z = zoom{view: shared.View(size, area), free: guide.free, size: size, area: area}
}

// lieOn is follow for two pictures in one place.
func (z *zoom) lieOn(guide *zoom, view render.View, size render.Shape) {
	*z = zoom{view: view, free: guide.free, size: size, area: guide.area}
}

// HoldZoom returns a function that gives the zoom of now to whichever recording leads by then, if its picture has the same size.
func (v *View) HoldZoom() (restore func()) {
	held := *v.zoom
	return func() {
		*v.zoom, v.steered = held, v.ws.Leader.Camera()
		v.Changed()
	}
}

func (v *View) setView(view render.View) { v.steer(v.ws.Leader.Camera(), view) }

// steer moves a camera's picture, and those that share its zoom.
func (v *View) steer(c *workspace.Camera, view render.View) {
	z := v.zoomOf(c)
	if z.area.Empty() {
		return
	}
	// A corner between screen pixels would blur a picture at actual size.
	view = view.Clamp(z.size.Point, z.area)
	view.X, view.Y = math.Round(view.X), math.Round(view.Y)
	z.view, z.free, v.steered = view, true, c
	v.zoomed()
}

// zoomed follows a change that the user made, which the arrangement keeps.
func (v *View) zoomed() {
	v.Changed()
	for _, p := range v.panes {
		var kept compare.Zoom
		if p.zoom.free {
			kept = compare.ZoomOf(p.zoom.view, p.zoom.size, p.zoom.area)
		}
		if p.Camera.Recording != nil {
			v.ws.SetZoom(p.Camera, kept)
		}
	}
}

// Changed is Redraw, and brings the status bar and the buttons up to date too.
func (v *View) Changed() {
	v.Redraw()
	v.OnChanged()
	v.actions.Sync()
}

func (v *View) fit() {
	for _, z := range v.zooms {
		if z == v.zoom || v.sharesZoom() {
			z.free, z.held = false, false
		}
	}
	v.zoomed()
}

// anchor returns the screen pixel that zooming the leader keeps still: the one under
// the pointer, or else the middle.
func (v *View) anchor() (x, y float64) {
	p := v.paneAt(v.tools.position)
	if !v.tools.hovering || p == nil || p.zoom != v.zoom && !v.sharesZoom() {
		return v.zoom.middle()
	}
	// Over another camera, it is the same place in the leader's pane.
	x, y = v.pixel(v.tools.position)
	apart := v.zoom.area.Min.Sub(p.area.Min)
	return x + float64(apart.X), y + float64(apart.Y)
}

func (v *View) pixel(at fyne.Position) (x, y float64) {
	return float64(at.X * v.scale), float64(at.Y * v.scale)
}

func (v *View) zoomBy(factor float64) {
	x, y := v.anchor()
	v.setView(v.zoom.view.ZoomAt(x, y, factor))
}

func (v *View) actualSize() {
	z := v.zoom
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

// Scrolled implements fyne.Scrollable. It zooms the camera under the pointer, active or not.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	v.tools.position, v.tools.hovering = v.screen.align(e.Position), true
	if p := v.paneAt(v.tools.position); p != nil && p.Camera.Recording != nil {
		x, y := v.pixel(v.tools.position)
		v.steer(p.Camera, p.View.ZoomAt(x, y, ui.WheelZoom(e)))
	}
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
