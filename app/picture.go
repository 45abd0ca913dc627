//go:build !nogui

package app

import (
	"cmp"
	"errors"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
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
	// covered is the part of the widget that raster lies on, and pixels are its.
	covered image.Rectangle
	pixels  image.RGBA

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
	v := &pictureView{w: w, scale: 1, covered: image.Rect(0, 0, 1, 1)}
	for i := range v.renderers {
		v.renderers[i].Background = color.RGBA(look.Panel)
	}
	v.raster = &canvas.Raster{Generator: v.generate, ScaleMode: canvas.ImageScalePixels}
	v.ExtendBaseWidget(v)
	w.opened.add(func(*document) {
		v.zoom, v.rendered = zoom{}, [2]rendering{}
		v.redraw()
	})
	w.compared.add(func(*document) { v.rendered[1] = rendering{} })
	return v
}

// redraw repaints the picture and its overlays. It follows every frame, edit
// and tool event without being asked.
func (v *pictureView) redraw() {
	v.scale = look.Scale()
	s := paint.Surface{Scale: v.scale}
	v.covered = image.Rect(0, 0, max(1, s.Pixel(v.Size().Width)), max(1, s.Pixel(v.Size().Height)))
	if d := v.w.doc; d != nil && d.shown.exists() {
		before := v.zoom.view
		v.placePanes(d, v.covered)
		v.carryCross(before)
		// Without a graphics card, each pixel of a raster costs more than decoding it did.
		if part := v.zoom.view.Bounds(v.zoom.size).Intersect(v.covered); !part.Empty() && d.comparison == nil && v.tools.current == nil && d.shown.err == nil {
			v.covered = part
		}
	}
	ui.Place(v.raster, float32(v.covered.Min.X)/v.scale, float32(v.covered.Min.Y)/v.scale, float32(v.covered.Dx())/v.scale, float32(v.covered.Dy())/v.scale)
	v.raster.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (v *pictureView) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(ui.Arrange(fyne.Size{}, func(fyne.Size) { v.viewChanged() }, v.raster))
}

func sizeOf(l frame.Layout) image.Point { return image.Pt(l.Width, l.Height) }

// generate runs while Fyne paints, so what it draws is really seen.
func (v *pictureView) generate(width, _ int) image.Image {
	if width != v.covered.Dx() {
		// The window has moved to a screen of another scale.
		v.w.post(v.redraw)
	}
	if v.clean.Rect != v.covered {
		paint.Reshape(&v.clean, v.covered)
		paint.Reshape(&v.pixels, v.covered)
		v.rendered = [2]rendering{}
	}
	if s, d := (paint.Surface{Pixels: &v.pixels, Scale: v.scale}), v.w.doc; d != nil && d.shown.exists() {
		v.draw(s, d)
	} else {
		s.Clear(look.Panel)
	}
	return &v.pixels
}

func (v *pictureView) draw(s paint.Surface, d *document) {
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
	if part := next.pane.Part.Intersect(v.covered); next != v.rendered[i] && !part.Empty() {
		v.renderers[i].DrawPart(&v.clean, part, p.frame(), next.pane.View, next.settings, next.quality)
	}
	v.rendered[i] = next
}

// partOf clips a surface. Unlike SubImage it uses the caller's memory.
func partOf(s paint.Surface, part image.Rectangle, into *image.RGBA) paint.Surface {
	part = part.Intersect(s.Pixels.Rect)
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
	s.Label(middle.AddXY(0, 14), cmp.Or(errors.Unwrap(p.err), p.err).Error(), centred)
}
