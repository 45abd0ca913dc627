//go:build !nogui

package picture

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// An Overlay draws on the picture. Its own methods take points of the picture as
// shown, after filters; those of Surface take screen positions, from At.
type Overlay struct {
	paint.Surface
	View      render.View
	Recording *workspace.Recording
	// Marks draws as exports do, and places all labels.
	Marks *scene.Painter
	// Cover is Touch, and keeps labels off those pixels.
	Cover func(image.Rectangle)
}

// marking is what the view keeps for drawing marks.
type marking struct {
	// The leader has a painter to itself, which remembers where its texts are.
	leader, others scene.Painter
	underlays      []func(Overlay)
	drafters       []func(scene.Draft) scene.Draft
	// current is the overlay being drawn, and cover is its Cover, made once.
	current Overlay
	cover   func(image.Rectangle)
}

// AddOverlay has draw called at every repaint of the picture, so draw must be
// quick and should not allocate. If it writes to Pixels itself, it calls Touch or Cover first.
func (v *View) AddOverlay(draw func(Overlay)) { v.overlays = append(v.overlays, draw) }

// AddUnderlay is AddOverlay for what lies under the marks.
func (v *View) AddUnderlay(draw func(Overlay)) {
	v.marking.underlays = append(v.marking.underlays, draw)
}

// AddDrafter lets a tool say, at every repaint, which of the leader's marks it is changing.
func (v *View) AddDrafter(add func(scene.Draft) scene.Draft) {
	v.marking.drafters = append(v.marking.drafters, add)
}

// Marks returns the painter of the leader's marks, as the last repaint left it.
func (v *View) Marks() *scene.Painter { return &v.marking.leader }

// beginOverlay draws a recording's marks in its pane, to which s is clipped. Their labels wait for finish.
func (v *View) beginOverlay(s paint.Surface, view render.View, r *workspace.Recording) Overlay {
	m := &v.marking
	if m.cover == nil {
		m.cover = func(pixels image.Rectangle) {
			m.current.Touch(pixels.Intersect(m.current.Pixels.Rect))
			m.current.Marks.Reserve(pixels)
		}
	}
	o := Overlay{Surface: s, View: view, Recording: r, Marks: &m.others, Cover: m.cover}
	if r.IsLeader() {
		o.Marks = &m.leader
	}
	m.current = o
	shown := PictureOf(r, view)
	shown.Aiming = v.tools.current != nil
	o.Marks.Begin(s.Pixels, s.Touch, shown)
	if len(v.panes) > 1 && shown.Aiming {
		v.reserveHints(o.Marks)
	}
	var draft scene.Draft
	if r.IsLeader() {
		for _, draw := range m.underlays {
			draw(o)
		}
		for _, add := range m.drafters {
			draft = add(draft)
		}
	}
	// The picture from before a crop stays until the next is decoded, and the marks would lie beside their features.
	isOutdated := r.Shown.Exists() && SizeOf(r.Shown.Info.Layout) != SizeOf(r.Info().Layout)
	if v.ws.ShowsMarks() && !isOutdated {
		o.Marks.Draw(r.Scene(), draft)
	}
	return o
}

// reserveHints keeps a pane's labels off the hints that are written across all panes.
func (v *View) reserveHints(p *scene.Painter) {
	whole := paint.Surface{Pixels: &image.RGBA{Rect: v.covered}, Scale: v.scale}
	v.drawHints(whole.Size(), headerHeight, func(at fyne.Position, text string, style paint.Style) { p.Reserve(whole.Plate(at, text, style)) })
}

func (o Overlay) finish() { o.Marks.Finish() }

// PictureOf returns a recording's frame on screen, in a view.
func PictureOf(r *workspace.Recording, view render.View) scene.Picture {
	return scene.Picture{View: view, Size: SizeOf(r.Shown.Info.Layout), ToFiltered: r.Streams().Chain.Map, Index: r.Shown.Index, Number: r.Shown.Number()}
}

// At returns where a point of the picture is on screen.
func (o Overlay) At(p marks.Point) fyne.Position {
	x, y := o.View.ToScreen(p.X, p.Y)
	return fyne.NewPos(float32(x)/o.Scale, float32(y)/o.Scale)
}

// FromRecorded returns where a point of the unfiltered recording is in the picture.
func (o Overlay) FromRecorded(p marks.Point) marks.Point {
	return o.Recording.Streams().FromRecorded(p)
}

// Box draws the rectangle with two opposite corners.
func (o Overlay) Box(from, to marks.Point, c color.NRGBA) {
	a, b := ink.Position(o.At(from)), ink.Position(o.At(to))
	o.Ink().Haloed([]ink.Position{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}, a}, 1.5, c)
}

// Cross marks a point, and leaves the point itself in view.
func (o Overlay) Cross(p marks.Point, c color.NRGBA) { o.Ink().Cross(ink.Position(o.At(p)), c) }

// Caption writes text beside a point, if the point is in view, and clear of other labels.
func (o Overlay) Caption(p marks.Point, text string, c color.NRGBA) { o.Marks.Caption(p, text, c) }

// Label is that of a Surface, but keeps clear of the labels before it, and later ones keep clear of it.
func (o Overlay) Label(at fyne.Position, text string, style paint.Style) {
	o.LabelOn(o.Marks.Claim(o.Plate(at, text, style)), text, style)
}
