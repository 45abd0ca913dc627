//go:build !nogui

// Package picture shows the frames, with their zoom, and gives the pointer to tools.
package picture

import (
	"cmp"
	"errors"
	"image"

	"fyne.io/fyne/v2"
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
	// OnTool may be nil. It is called once a tool has been taken up or put down.
	OnTool func()

	ws      *workspace.Workspace
	actions *action.Table
	zoom    zoom
	tools   toolState
	// scale is the number of screen pixels in one of Fyne's units.
	scale float32
	panes [2]compare.Pane
	// covered is the part of the widget that is drawn on.
	covered image.Rectangle
	plan    sharedPlan
	screen  *screen

	overlays []func(Overlay)
	marking  marking
	// clip and text are memory for drawing.
	clip image.RGBA
	text []byte
}

// New returns a view of the workspace's pictures.
func New(ws *workspace.Workspace, actions *action.Table) *View {
	v := &View{ws: ws, actions: actions, Layout: compare.Layout{Split: 0.5}, scale: 1}
	v.screen = newScreen(v, v.paint)
	v.ExtendBaseWidget(v)
	ws.NewDrawing = func() workspace.Drawing { return &drawing{plan: &v.plan} }
	ws.Opened.Add(func(*workspace.Recording) {
		v.zoom = zoom{}
		v.Redraw()
	})
	ws.Closing.Add(func(*workspace.Recording) {
		v.UseTool(nil)
		v.screen.clear()
	})
	ws.Shown.Add(func(*workspace.Recording) { v.Redraw() })
	ws.Edited.Add(func(recipe.Recipe) { v.Changed() })
	ws.Followed.Add(func(*workspace.Recording) { v.Changed() })
	return v
}

// Redraw repaints the picture and its overlays. It follows every frame, edit
// and tool event without being asked.
func (v *View) Redraw() {
	v.arrange()
	v.screen.refresh()
}

// arrange settles where the pictures lie, and tells the goroutine that draws the next ones.
func (v *View) arrange() (p plan) {
	v.scale = look.Scale()
	s := paint.Surface{Scale: v.scale}
	v.covered = image.Rect(0, 0, max(1, s.Pixel(v.Size().Width)), max(1, s.Pixel(v.Size().Height)))
	if leader := v.ws.Leader; leader != nil && leader.Shown.Exists() {
		before := v.zoom.view
		v.placePanes(leader, v.covered)
		v.carryCross(before)
		// Without a graphics card, each pixel painted costs more than decoding it did.
		if part := v.zoom.view.Bounds(v.zoom.size.Point).Intersect(v.covered); !part.Empty() && v.Second() == nil && v.tools.current == nil && leader.Shown.Err == nil {
			v.covered = part
		}
		for i, r := range v.recordings() {
			p.panes[i] = planPane(r, v.panes[i])
		}
		p.scrubbing = v.Scrubbing()
	}
	v.plan.set(p)
	v.screen.place(v.scale, v.covered, &p)
	return p
}

// recordings returns those of the two panes. The second may be nil.
func (v *View) recordings() [2]*workspace.Recording {
	return [2]*workspace.Recording{v.ws.Leader, v.Second()}
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(ui.Arrange(fyne.Size{}, func(fyne.Size) { v.Changed() }, v.screen.objects()...))
}

// SizeOf returns that of a picture, in pixels.
func SizeOf(l frame.Layout) image.Point { return image.Pt(l.Width, l.Height) }

// paint runs while Fyne paints, so what it draws is really seen.
func (v *View) paint() {
	// The window may have moved to a screen of another scale.
	p, leader := v.arrange(), v.ws.Leader
	if leader == nil || !leader.Shown.Exists() {
		v.screen.clear()
		return
	}
	// New frames come drawn. There is work here only if the view or the settings have changed since.
	d := v.ws.Drawing().(*drawing)
	for i, r := range v.recordings() {
		if r != nil {
			d.panes[i].draw(r.Shown.Content(), &p.panes[i], v.Quality())
		}
	}
	v.drawOverlays(v.screen.begin(d), leader)
	v.screen.end()
	v.ws.Painted()
	v.OnPainted()
}

func (v *View) drawOverlays(s paint.Surface, leader *workspace.Recording) {
	o := v.beginOverlay(s.Part(v.panes[0].Part, &v.clip), v.panes[0].View, leader)
	markDamage(o.Surface, v.panes[0].View, &leader.Shown)
	for _, draw := range v.overlays {
		draw(o)
	}
	v.drawTool(o)
	o.finish()
	if c := v.Second(); c != nil {
		v.drawComparison(s, leader, c)
	}
}

func (v *View) placePanes(leader *workspace.Recording, area image.Rectangle) {
	size := render.ShapeOf(leader.Shown.Info)
	if c := v.Second(); c != nil {
		v.zoom.settle(size, v.Layout.Frame(area), v.isAiming())
		v.panes = v.Layout.Panes(area, v.zoom.view, size, render.ShapeOf(cmp.Or(c.Shown.Info, c.Info())))
		return
	}
	v.zoom.settle(size, area, v.isAiming())
	v.panes = [2]compare.Pane{{Part: area, View: v.zoom.view}}
}

// Quality is that of the pictures on screen.
func (v *View) Quality() render.Quality { return qualityFor(v.ws.State.Playing, v.Scrubbing()) }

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

// Plain returns a copy of the pixels last painted, without their overlays, and the two pictures' places in them.
func (v *View) Plain() (*image.RGBA, [2]compare.Pane) {
	pixels := image.NewRGBA(v.covered)
	v.screen.fill(pixels, v.covered)
	return pixels, v.panes
}
