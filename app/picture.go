//go:build !nogui

package app

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/frame"
	"example.org/jlx/internal/compare"
	"example.org/jlx/internal/render"
)

// The pictureView draws the frame on screen, or the two being compared, with
// the features' overlays.
type pictureView struct {
	widget.BaseWidget
	w      *window
	raster *canvas.Raster
	zoom   zoom
	tools  toolState
	// scale is the number of screen pixels in one of Fyne's units.
	scale float32
	panes [2]compare.Pane

	renderers [2]render.Renderer
	// clean is the last rendering, kept so that moving an overlay renders nothing.
	clean    image.RGBA
	rendered [2]rendering
	overlays []func(overlay)
	// clip is memory for partOf.
	clip image.RGBA
}

// A rendering is all that decides the pixels of a pane.
type rendering struct {
	// serial tells pictures apart, since pooled frames are reused.
	serial   uint64
	pane     compare.Pane
	settings render.Settings
	quality  render.Quality
}

func newPictureView(w *window) *pictureView {
	v := &pictureView{w: w, scale: 1}
	for i := range v.renderers {
		v.renderers[i].Background = color.RGBA(look.Backdrop)
	}
	v.raster = paint.NewRaster(v.draw)
	v.ExtendBaseWidget(v)
	w.opened.add(func(*document) { v.zoom, v.rendered = zoom{}, [2]rendering{} })
	w.compared.add(func(*document) { v.rendered[1] = rendering{} })
	return v
}

// redraw repaints the picture and its overlays. It follows every frame, edit
// and tool event without being asked.
func (v *pictureView) redraw() { v.raster.Refresh() }

// CreateRenderer implements fyne.Widget.
func (v *pictureView) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }

func sizeOf(l frame.Layout) image.Point { return image.Pt(l.Width, l.Height) }

// draw runs while Fyne paints, so what it draws is really seen.
func (v *pictureView) draw(s paint.Surface) {
	d := v.w.doc
	if d == nil || !d.shown.exists() {
		s.Clear(look.Backdrop)
		return
	}
	v.scale = s.Scale
	v.placePanes(d, s.Pixels.Rect)
	if v.clean.Rect != s.Pixels.Rect {
		paint.Reshape(&v.clean, s.Pixels.Rect.Dx(), s.Pixels.Rect.Dy())
		v.rendered = [2]rendering{}
	}
	v.render(0, &d.shown, d.recipe.Display.WithCamera(d.shown.info))
	if c := d.comparison; c != nil {
		v.render(1, &c.shown, c.recipe.Display.WithCamera(c.info()))
	}
	copy(s.Pixels.Pix, v.clean.Pix)

	o := overlay{Surface: partOf(s, v.panes[0].Part, &v.clip), view: v.panes[0].View, doc: d}
	markDamage(o.Surface, v.panes[0].View, &d.shown)
	for _, draw := range v.overlays {
		draw(o)
	}
	v.drawTool(o)
	if c := d.comparison; c != nil {
		v.drawComparison(s, d, c)
	}
	d.painted()
}

func (v *pictureView) placePanes(d *document, area image.Rectangle) {
	size := sizeOf(d.shown.info.Layout)
	if c := d.comparison; c != nil {
		v.zoom.settle(size, c.layout.Frame(area))
		v.panes = c.layout.Panes(area, v.zoom.view, size, sizeOf(c.info().Layout))
		return
	}
	v.zoom.settle(size, area)
	v.panes = [2]compare.Pane{{Part: area, View: v.zoom.view}}
}

func (v *pictureView) render(i int, p *picture, settings render.Settings) {
	next := rendering{serial: p.serial, pane: v.panes[i], settings: settings, quality: v.w.doc.quality()}
	if next != v.rendered[i] && !next.pane.Part.Empty() {
		v.renderers[i].DrawPart(&v.clean, next.pane.Part, p.frame(), next.pane.View, next.settings, next.quality)
	}
	v.rendered[i] = next
}

// partOf clips a surface. Unlike SubImage it uses the caller's memory.
func partOf(s paint.Surface, part image.Rectangle, into *image.RGBA) paint.Surface {
	*into = image.RGBA{Stride: s.Pixels.Stride, Rect: part}
	if !part.Empty() {
		into.Pix = s.Pixels.Pix[s.Pixels.PixOffset(part.Min.X, part.Min.Y):]
	}
	return paint.Surface{Pixels: into, Scale: s.Scale}
}

// markDamage crosses out the place of a frame that could not be read.
func markDamage(s paint.Surface, view render.View, p *picture) {
	area := view.Bounds(sizeOf(p.info.Layout)).Intersect(s.Pixels.Rect)
	if p.err == nil || area.Empty() {
		return
	}
	at := func(x, y int) fyne.Position { return fyne.NewPos(float32(x)/s.Scale, float32(y)/s.Scale) }
	s.FillPixels(area, look.Alpha(look.Danger, 0x20))
	s.Line(at(area.Min.X, area.Min.Y), at(area.Max.X, area.Max.Y), 2, look.Alpha(look.Danger, 0x70))
	s.Line(at(area.Min.X, area.Max.Y), at(area.Max.X, area.Min.Y), 2, look.Alpha(look.Danger, 0x70))
	middle := at((area.Min.X+area.Max.X)/2, (area.Min.Y+area.Max.Y)/2)
	s.Label(middle.SubtractXY(0, 14), "This frame cannot be read", paint.Style{Size: look.HeadingSize, Colour: look.Danger, Align: fyne.TextAlignCenter})
	s.Label(middle.AddXY(0, 14), p.err.Error(), paint.Style{Align: fyne.TextAlignCenter})
}
