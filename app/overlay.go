//go:build !nogui

package app

import (
	"image/color"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
)

// An overlay draws on the picture. Its own methods take points of the picture as
// shown, after filters; those of Surface take screen positions, from at.
type overlay struct {
	paint.Surface
	view render.View
	doc  *document
}

// addOverlay has draw called at every repaint of the picture, so draw must be
// quick and should not allocate.
func (w *window) addOverlay(draw func(overlay)) {
	w.picture.overlays = append(w.picture.overlays, draw)
}

// halo keeps marks visible on a bright picture.
var halo = look.Shade

var centred = paint.Style{Align: fyne.TextAlignCenter}

// at returns where a point of the picture is on screen.
func (o overlay) at(p marks.Point) fyne.Position {
	x, y := o.view.ToScreen(p.X, p.Y)
	return fyne.NewPos(float32(x)/o.Scale, float32(y)/o.Scale)
}

// fromRecorded returns where a point of the unfiltered recording is in the picture.
func (o overlay) fromRecorded(p marks.Point) marks.Point { return o.doc.streams.fromRecorded(p) }

func (o overlay) line(from, to marks.Point, c color.NRGBA) {
	o.Line(o.at(from), o.at(to), 3.5, halo)
	o.Line(o.at(from), o.at(to), 1.5, c)
}

// box draws the rectangle with two opposite corners.
func (o overlay) box(a, b marks.Point, c color.NRGBA) {
	corners := [5]marks.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}, a}
	for i := range 4 {
		o.line(corners[i], corners[i+1], c)
	}
}

// cross marks a point, and leaves the point itself in view.
func (o overlay) cross(p marks.Point, c color.NRGBA) {
	centre := o.at(p)
	for _, arm := range [4]fyne.Delta{{DX: 1}, {DX: -1}, {DY: 1}, {DY: -1}} {
		from, to := centre.AddXY(4*arm.DX, 4*arm.DY), centre.AddXY(11*arm.DX, 11*arm.DY)
		o.Line(from, to, 3.5, halo)
		o.Line(from, to, 1.5, c)
	}
}

// label writes text beside a point, if the point is in view.
func (o overlay) label(p marks.Point, text string, c color.NRGBA) {
	if at := o.at(p); ui.Within(at, o.Size()) {
		o.Label(at.AddXY(10, -16), text, paint.Style{Colour: c})
	}
}
