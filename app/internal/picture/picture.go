//go:build !nogui

// Package picture shows the frames, with their zoom, and gives the pointer to tools.
package picture

import (
	"cmp"
	"errors"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// The View draws the frame on screen, or the two being compared, with the panels' overlays.
type View struct {
	widget.BaseWidget
	// Layout is that of a comparison. Change it by SetLayout.
	Layout compare.Layout
	// OnChanged follows the zoom and the pointer, OnLayout the layout, and OnPainted
	// is called while Fyne paints a picture. Scrubbing reports whether the playhead
	// is being dragged. Their owners set them before the first recording opens.
	OnChanged, OnLayout, OnPainted func()
	Scrubbing                      func() bool

	ws      *workspace.Workspace
	actions *action.Table
	raster  *canvas.Raster
	zoom    zoom
	tools   toolState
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
	overlays []func(Overlay)
	// clip and text are memory for drawing.
	clip image.RGBA
	text []byte
}

// A rendering is all that decides the pixels of a pane.
type rendering struct {
	// serial tells pictures apart, since pooled frames are reused.
	serial   uint64
	pane     compare.Pane
	settings render.Settings
	quality  render.Quality
}

// New returns a view of the workspace's pictures.
func New(ws *workspace.Workspace, actions *action.Table) *View {
	v := &View{ws: ws, actions: actions, Layout: compare.Layout{Split: 0.5}, scale: 1, covered: image.Rect(0, 0, 1, 1)}
	for i := range v.renderers {
		v.renderers[i].Background = color.RGBA(look.Panel)
	}
	v.raster = &canvas.Raster{Generator: v.generate, ScaleMode: canvas.ImageScalePixels}
	v.ExtendBaseWidget(v)
	ws.Opened.Add(func(*workspace.Recording) {
		v.zoom = zoom{}
		v.Redraw()
	})
	ws.Closing.Add(func(*workspace.Recording) { v.UseTool(nil) })
	ws.Shown.Add(func(*workspace.Recording) { v.Redraw() })
	ws.Edited.Add(func(recipe.Recipe) { v.Changed() })
	ws.Followed.Add(func(*workspace.Recording) { v.Changed() })
	return v
}

// Redraw repaints the picture and its overlays. It follows every frame, edit
// and tool event without being asked.
func (v *View) Redraw() {
	v.scale = look.Scale()
	s := paint.Surface{Scale: v.scale}
	v.covered = image.Rect(0, 0, max(1, s.Pixel(v.Size().Width)), max(1, s.Pixel(v.Size().Height)))
	if leader := v.ws.Leader; leader != nil && leader.Shown.Exists() {
		before := v.zoom.view
		v.placePanes(leader, v.covered)
		v.carryCross(before)
		// Without a graphics card, each pixel of a raster costs more than decoding it did.
		if part := v.zoom.view.Bounds(v.zoom.size.Point).Intersect(v.covered); !part.Empty() && v.Second() == nil && v.tools.current == nil && leader.Shown.Err == nil {
			v.covered = part
		}
	}
	ui.Place(v.raster, float32(v.covered.Min.X)/v.scale, float32(v.covered.Min.Y)/v.scale, float32(v.covered.Dx())/v.scale, float32(v.covered.Dy())/v.scale)
	v.raster.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(ui.Arrange(fyne.Size{}, func(fyne.Size) { v.Changed() }, v.raster))
}

// SizeOf returns that of a picture, in pixels.
func SizeOf(l frame.Layout) image.Point { return image.Pt(l.Width, l.Height) }

// generate runs while Fyne paints, so what it draws is really seen.
func (v *View) generate(width, _ int) image.Image {
	if width != v.covered.Dx() {
		// The window has moved to a screen of another scale.
		v.ws.Post(v.Redraw)
	}
	if v.clean.Rect != v.covered {
		paint.Reshape(&v.clean, v.covered)
		paint.Reshape(&v.pixels, v.covered)
		v.rendered = [2]rendering{}
	}
	if s, leader := (paint.Surface{Pixels: &v.pixels, Scale: v.scale}), v.ws.Leader; leader != nil && leader.Shown.Exists() {
		v.draw(s, leader)
	} else {
		s.Clear(look.Panel)
	}
	return &v.pixels
}

func (v *View) draw(s paint.Surface, leader *workspace.Recording) {
	v.render(0, leader)
	if c := v.Second(); c != nil {
		v.render(1, c)
	}
	copy(s.Pixels.Pix, v.clean.Pix)

	o := Overlay{Surface: s.Part(v.panes[0].Part, &v.clip), View: v.panes[0].View, Recording: leader}
	markDamage(o.Surface, v.panes[0].View, &leader.Shown)
	for _, draw := range v.overlays {
		draw(o)
	}
	v.drawTool(o)
	if c := v.Second(); c != nil {
		v.drawComparison(s, leader, c)
	}
	v.ws.Painted()
	v.OnPainted()
}

func (v *View) placePanes(leader *workspace.Recording, area image.Rectangle) {
	size := render.ShapeOf(leader.Shown.Info)
	if c := v.Second(); c != nil {
		v.zoom.settle(size, v.Layout.Frame(area))
		v.panes = v.Layout.Panes(area, v.zoom.view, size, render.ShapeOf(cmp.Or(c.Shown.Info, c.Info())))
		return
	}
	v.zoom.settle(size, area)
	v.panes = [2]compare.Pane{{Part: area, View: v.zoom.view}}
}

func (v *View) render(i int, r *workspace.Recording) {
	next := rendering{serial: r.Shown.Serial, pane: v.panes[i], settings: r.Display(), quality: v.Quality()}
	if part := next.pane.Part.Intersect(v.covered); next != v.rendered[i] && !part.Empty() {
		v.renderers[i].DrawPart(&v.clean, part, r.Shown.Frame, next.pane.View, next.settings, next.quality)
	}
	v.rendered[i] = next
}

// Quality is the best only for a picture that stays.
func (v *View) Quality() render.Quality {
	if v.ws.State.Playing || v.Scrubbing() {
		return render.Quick
	}
	return render.Fine
}

// markDamage crosses out the place of a frame that could not be read.
func markDamage(s paint.Surface, view render.View, p *workspace.Picture) {
	area := view.Bounds(SizeOf(p.Info.Layout)).Intersect(s.Pixels.Rect)
	if p.Err == nil || area.Empty() {
		return
	}
	at := func(x, y int) fyne.Position { return fyne.NewPos(float32(x)/s.Scale, float32(y)/s.Scale) }
	s.FillPixels(area, look.Alpha(look.Danger, 0x20))
	s.Line(at(area.Min.X, area.Min.Y), at(area.Max.X, area.Max.Y), 2, look.Alpha(look.Danger, 0x70))
	s.Line(at(area.Min.X, area.Max.Y), at(area.Max.X, area.Min.Y), 2, look.Alpha(look.Danger, 0x70))
	middle := at((area.Min.X+area.Max.X)/2, (area.Min.Y+area.Max.Y)/2)
	s.Label(middle.SubtractXY(0, 14), "This frame cannot be read", paint.Style{Size: look.HeadingSize, Colour: look.Danger, Align: fyne.TextAlignCenter})
	s.Label(middle.AddXY(0, 14), cmp.Or(errors.Unwrap(p.Err), p.Err).Error(), paint.Centred)
}

// Plain returns the pixels last painted, without their overlays, and the two pictures' places in them.
func (v *View) Plain() (*image.RGBA, [2]compare.Pane) { return &v.clean, v.panes }
