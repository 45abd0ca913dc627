//go:build !nogui

package picture

import (
	"image/color"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// An Overlay draws on the picture. Its own methods take points of the picture as
// shown, after filters; those of Surface take screen positions, from At.
type Overlay struct {
	paint.Surface
	View      render.View
	Recording *workspace.Recording
}

// AddOverlay has draw called at every repaint of the picture, so draw must be
// quick and should not allocate. If it writes to Pixels itself, it calls Touch first.
func (v *View) AddOverlay(draw func(Overlay)) {
	v.overlays = append(v.overlays, draw)
}

// Halo keeps marks visible on a bright picture.
var Halo = look.Shade

// At returns where a point of the picture is on screen.
func (o Overlay) At(p marks.Point) fyne.Position {
	x, y := o.View.ToScreen(p.X, p.Y)
	return fyne.NewPos(float32(x)/o.Scale, float32(y)/o.Scale)
}

// FromRecorded returns where a point of the unfiltered recording is in the picture.
func (o Overlay) FromRecorded(p marks.Point) marks.Point {
	return o.Recording.Streams().FromRecorded(p)
}

// Segment draws a line between two points, with a halo.
func (o Overlay) Segment(from, to marks.Point, c color.NRGBA) {
	o.Line(o.At(from), o.At(to), 3.5, Halo)
	o.Line(o.At(from), o.At(to), 1.5, c)
}

// Box draws the rectangle with two opposite corners.
func (o Overlay) Box(a, b marks.Point, c color.NRGBA) {
	corners := [5]marks.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}, a}
	for i := range 4 {
		o.Segment(corners[i], corners[i+1], c)
	}
}

// Cross marks a point, and leaves the point itself in view.
func (o Overlay) Cross(p marks.Point, c color.NRGBA) {
	centre := o.At(p)
	for _, arm := range [4]fyne.Delta{{DX: 1}, {DX: -1}, {DY: 1}, {DY: -1}} {
		from, to := centre.AddXY(4*arm.DX, 4*arm.DY), centre.AddXY(11*arm.DX, 11*arm.DY)
		o.Line(from, to, 3.5, Halo)
		o.Line(from, to, 1.5, c)
	}
}

// Caption writes text beside a point, if the point is in view.
func (o Overlay) Caption(p marks.Point, text string, c color.NRGBA) {
	if at := o.At(p); ui.Within(at, o.Size()) {
		o.Label(at.AddXY(10, -16), text, paint.Style{Colour: c})
	}
}

// Units returns a length on screen in pixels of the picture.
func (o Overlay) Units(length float64) float64 { return length * float64(o.Scale) / o.View.Scale }
