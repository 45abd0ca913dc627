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
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// The View draws each camera's frame, with the panels' overlays.
type View struct {
	widget.BaseWidget
	// OnChanged follows the zoom and the pointer, and OnPainted is called while Fyne
	// paints a picture. Scrubbing reports whether the playhead is being dragged.
	// OnMissing hears a click on a camera that did not open. Their owners set them
	// before the first recording opens.
	OnChanged, OnPainted func()
	OnMissing            func(*workspace.Camera)
	Scrubbing            func() bool
	// OnTool may be nil. It is called once a tool has been taken up or put down.
	OnTool func()

	ws      *workspace.Workspace
	actions *action.Table
	grid
	// zoom is the leader's.
	zoom  *zoom
	grip  grip
	tools toolState
	// scale is the number of screen pixels in one of Fyne's units.
	scale float32
	// covered is the part of the widget that is drawn on.
	covered image.Rectangle
	plan    sharedPlan
	screen  *screen

	overlays, everyCamera []func(Overlay)
	marking               marking
	// clip and text are memory for drawing.
	clip image.RGBA
	text []byte
}

// New returns a view of the workspace's pictures.
func New(ws *workspace.Workspace, actions *action.Table) *View {
	v := &View{ws: ws, actions: actions, grid: grid{zooms: map[*workspace.Camera]*zoom{}}, zoom: new(zoom), scale: 1}
	v.screen = newScreen(v, v.paint)
	v.ExtendBaseWidget(v)
	ws.NewDrawing = func() workspace.Drawing { return &drawing{plan: &v.plan} }
	ws.Opened.Add(func(*workspace.Recording) {
		v.regroup()
		v.Redraw()
	})
	ws.Closing.Add(func(*workspace.Recording) {
		v.UseTool(nil)
		v.screen.clear()
		v.panes = v.panes[:0]
	})
	ws.Shown.Add(func(*workspace.Recording) { v.Redraw() })
	ws.Edited.Add(func(recipe.Recipe) { v.Changed() })
	ws.Followed.Add(func(*workspace.Recording) {
		v.regroup()
		v.Changed()
	})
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
	v.panes = v.panes[:0]
	if leader := v.ws.Leader; leader != nil && leader.Shown.Exists() {
		before := v.zoom.view
		v.placePanes(leader, v.covered)
		v.carryCross(before)
		// Without a graphics card, each pixel painted costs more than decoding it did.
		if part := v.zoom.view.Bounds(v.zoom.size.Point).Intersect(v.covered); !part.Empty() && !v.hasHeaders() && v.tools.current == nil && leader.Shown.Err == nil {
			v.covered = part
		}
		for i := range v.panes {
			p.panes[i] = v.planPane(i)
		}
		p.scrubbing = v.Scrubbing()
	}
	v.plan.set(p)
	v.screen.place(v.scale, v.covered, &p, v.layout)
	return p
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return ui.LaidOut(v, widget.NewSimpleRenderer(ui.Arrange(fyne.Size{}, func(fyne.Size) { v.Changed() }, v.screen.objects()...)))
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
	for i := range v.panes {
		if shown := v.panes[i].shown(); shown != nil {
			d.panes[i].draw(shown.Content(), &p.panes[i], v.Quality())
		}
	}
	v.drawOverlays(v.screen.begin(d))
	v.screen.end()
	v.ws.Painted()
	v.OnPainted()
}

func (v *View) drawOverlays(s paint.Surface) {
	leading := v.paneOf(v.ws.Leader.Camera())
	for i := range v.panes {
		if p := &v.panes[i]; p != leading {
			v.drawPane(s.Part(p.Part, &v.clip), p)
		}
	}
	// In a blend, what the user is working on lies on top.
	v.drawPane(s.Part(leading.Part, &v.clip), leading)
	if v.hasHeaders() {
		v.drawHeaders(s)
		// A pane is too narrow for them.
		v.drawHints(s.Size(), headerHeight, s.Label)
	}
}

func (v *View) drawPane(s paint.Surface, p *Pane) {
	r, shown := p.Camera.Recording, p.shown()
	if r == nil {
		drawMissing(s)
	}
	if shown == nil || s.Pixels.Rect.Empty() {
		return
	}
	if shown.Outside && !v.layout.Mode.Combines() {
		s.FillPixels(p.View.Bounds(SizeOf(shown.Info.Layout)), look.Shade)
	}
	o := v.beginOverlay(s, p.View, r)
	markDamage(s, p.View, shown)
	for _, draw := range v.everyCamera {
		draw(o)
	}
	if r.IsLeader() {
		for _, draw := range v.overlays {
			draw(o)
		}
		v.drawTool(o)
	}
	if !v.hasHeaders() {
		v.drawHints(s.Size(), 0, o.Label)
	}
	o.finish()
}

// AddCameraOverlay is AddOverlay for what each camera has in its pane, and not the leader alone.
func (v *View) AddCameraOverlay(draw func(Overlay)) { v.everyCamera = append(v.everyCamera, draw) }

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
	s.Label(middle.AddXY(0, 14), remedy.Text(cmp.Or(errors.Unwrap(p.Err), p.Err).Error()), paint.Centred)
}

// Plain returns a copy of the pixels last painted, without their overlays.
func (v *View) Plain() *image.RGBA {
	pixels := image.NewRGBA(v.covered)
	v.screen.fill(pixels, v.covered)
	return pixels
}
