//go:build !nogui

package picture

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
)

// A screen is what Fyne paints for a view: the pictures' texels, which the
// graphics card enlarges, and over them the tiles that have overlays.
type screen struct {
	view fyne.CanvasObject
	// hook is a clear pixel. Fyne asks for it just before it paints quads, which
	// can then still be changed.
	hook  *canvas.Raster
	quads fyne.Container
	panes [compare.MaxCameras]screenPane
	tiles *tiles
	// touch is that of tiles, made once.
	touch func(image.Rectangle)

	scale   float32
	covered image.Rectangle
	corner  corner
	layout  compare.Layout
	// under is memory for the second of two pictures that are combined.
	under image.RGBA
}

type screenPane struct {
	quad       *pictureQuad
	projection render.Projection
	// drawing is that of this paint.
	drawing *paneDrawing
}

// newScreen has paint called whenever Fyne paints after a refresh.
func newScreen(view fyne.CanvasObject, paint func()) *screen {
	s, nothing := &screen{view: view}, image.NewRGBA(image.Rect(0, 0, 1, 1))
	s.hook = canvas.NewRaster(func(int, int) image.Image {
		paint()
		return nothing
	})
	s.hook.Resize(fyne.NewSquareSize(1))
	for i := range s.panes {
		s.panes[i].quad = newPictureQuad(fmt.Sprint("jlx picture ", i))
	}
	s.tiles = newTiles(s.fill)
	s.touch = s.tiles.touch
	return s
}

func (s *screen) objects() []fyne.CanvasObject { return []fyne.CanvasObject{s.hook, &s.quads} }

func (s *screen) refresh() { s.hook.Refresh() }

func (s *screen) place(scale float32, covered image.Rectangle, p *plan, layout compare.Layout) {
	s.scale, s.covered, s.layout = scale, covered, layout
	cover(s.tiles.whole, covered, scale)
	for i := range s.panes {
		s.panes[i].projection = p.panes[i].projection
		cover(s.panes[i].quad.Shader, p.panes[i].projection.Screen, scale)
	}
}

// clear leaves the window's background, and lets go of the drawing.
func (s *screen) clear() {
	s.quads.Objects = s.quads.Objects[:0]
	for i := range s.panes {
		s.panes[i].drawing = nil
	}
}

// begin returns the surface for the overlays of a drawing, which suits the plan last placed.
func (s *screen) begin(d *drawing) paint.Surface {
	for i := range s.panes {
		s.panes[i].drawing = &d.panes[i]
	}
	s.tiles.begin(s.covered, s.scale)
	return paint.Surface{Pixels: &s.tiles.pixels, Scale: s.scale, Touch: s.touch}
}

// fill gives a part of dst the pixels that the panes' quads give the screen.
func (s *screen) fill(dst *image.RGBA, part image.Rectangle) {
	if !slices.ContainsFunc(s.panes[:], func(p screenPane) bool { return part.In(p.projection.Screen) }) || s.combines() {
		paint.Surface{Pixels: dst}.FillPixels(part, look.Panel)
	}
	if s.combines() {
		paint.Reshape(&s.under, part)
		s.panes[0].enlarge(dst, part)
		s.panes[1].enlarge(&s.under, part)
		s.layout.Combine(dst, &s.under, part.Intersect(s.panes[1].projection.Screen))
		return
	}
	for i := range s.panes {
		s.panes[i].enlarge(dst, part)
	}
}

func (p *screenPane) enlarge(dst *image.RGBA, part image.Rectangle) {
	if p.drawing != nil {
		p.projection.Enlarge(dst, part, &p.drawing.texels)
	}
}

// combines reports whether pixels are made from two pictures, which the quads cannot do.
func (s *screen) combines() bool {
	return s.layout.Mode.Combines() && !s.panes[0].projection.Screen.Empty() && !s.panes[1].projection.Screen.Empty()
}

// end chooses the quads of this paint.
func (s *screen) end() {
	s.corner.find(s.view, s.scale)
	objects := s.quads.Objects[:0]
	if s.combines() || s.tiles.areBetterWhole() {
		s.quads.Objects = s.tiles.appendWhole(objects, s.corner.viewport)
		return
	}
	for i := range s.panes {
		p := &s.panes[i]
		if !p.projection.Screen.Empty() {
			p.quad.show(p.drawing, &p.projection, s.corner.viewport)
			objects = append(objects, p.quad.Shader)
		}
	}
	s.quads.Objects = s.tiles.appendTouched(objects, s.corner.viewport)
}

// align returns a pointer's position from the corner of the view's first pixel.
func (s *screen) align(at fyne.Position) fyne.Position { return at.Add(s.corner.slip) }

// A corner is where a view begins in the window.
type corner struct {
	viewport viewport
	// slip is how far past the corner of the view's first pixel its position lies.
	slip fyne.Position
	// foundFor saves a walk over the window at every paint.
	foundFor placement
}

type placement struct {
	position     fyne.Position
	size, window fyne.Size
	scale        float32
}

func (c *corner) find(view fyne.CanvasObject, scale float32) {
	now := placement{view.Position(), view.Size(), look.Canvas().Size(), scale}
	if now == c.foundFor {
		return
	}
	at, s := fyne.CurrentApp().Driver().AbsolutePositionForObject(view), paint.Surface{Scale: scale}
	// Fyne clips the view to a box that it rounds from the window's bottom left corner.
	below := s.Pixel(now.window.Height - at.Y - now.size.Height)
	window := image.Pt(s.Pixel(now.window.Width), s.Pixel(now.window.Height))
	origin := image.Pt(s.Pixel(at.X), window.Y-below-s.Pixel(now.size.Height))
	c.viewport = viewport{origin, window}
	c.slip = at.SubtractXY(float32(origin.X)/scale, float32(origin.Y)/scale)
	c.foundFor = now
}
