//go:build !nogui

package picture

import (
	"image/color"
	"slices"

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

	// captions is nil, or has the places of those that are on this picture so far.
	captions *[]plate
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

// Caption writes text beside a point, if the point is in view. It moves up or down by
// a few lines to keep clear of the captions before it.
func (o Overlay) Caption(p marks.Point, text string, c color.NRGBA) {
	if at := o.At(p); ui.Within(at, o.Size()) {
		o.caption(at.AddXY(10, -16), text, c)
	}
}

// CaptionBelow is Caption, with the text centred under the point.
func (o Overlay) CaptionBelow(p marks.Point, text string, c color.NRGBA) {
	if at := o.At(p); ui.Within(at, o.Size()) {
		o.caption(at.AddXY(-o.TextWidth(text, paint.Style{})/2-platePad, plateHeight), text, c)
	}
}

// A plate is the ground of a caption, from the middle of its left edge.
type plate struct {
	fyne.Position
	width float32
}

const plateHeight, platePad = look.TextSize + 9, 6

func (p plate) covers(other plate) bool {
	return other.X < p.X+p.width && p.X < other.X+other.width && other.Y < p.Y+plateHeight && p.Y < other.Y+plateHeight
}

func (o Overlay) caption(at fyne.Position, text string, c color.NRGBA) {
	// Among more than this, there is no clear place to be found.
	const most = 64
	style := paint.Style{Colour: c}
	if o.captions != nil && len(*o.captions) < most {
		here := plate{at, o.TextWidth(text, style) + 2*platePad}
		for _, lines := range [...]float32{0, 1, -1, 2, -2, 3} {
			here.Y = at.Y + lines*plateHeight
			if !slices.ContainsFunc(*o.captions, here.covers) {
				at = here.Position
				break
			}
		}
		*o.captions = append(*o.captions, plate{at, here.width})
	}
	o.Label(at, text, style)
}

// Units returns a length on screen in pixels of the picture.
func (o Overlay) Units(length float64) float64 { return length * float64(o.Scale) / o.View.Scale }
