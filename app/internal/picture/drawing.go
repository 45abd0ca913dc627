//go:build !nogui

package picture

import (
	"image"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"example.org/jlx/app/internal/paint"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
)

// A plan is how the pictures on screen are drawn, and so most likely the next.
type plan struct {
	panes     [compare.MaxCameras]panePlan
	scrubbing bool
}

// A panePlan holds for all frames of a layout. Its zero value draws nothing.
type panePlan struct {
	// source is the camera's place among the player's pictures.
	source     int
	layout     frame.Layout
	projection render.Projection
	settings   render.Settings
}

func (v *View) planPane(i int) panePlan {
	p := &v.panes[i]
	r, shown := p.Camera.Recording, p.shown()
	if shown == nil || shown.Frame == nil || v.layout.Mode.Combines() && v.givesWay(i) {
		return panePlan{}
	}
	return panePlan{slices.Index(v.ws.Followers, r) + 1, shown.Frame.Layout, p.View.Project(shown.Frame, p.Part), r.Display()}
}

// givesWay reports whether one of two combined cameras is left out, because only the other was recording.
func (v *View) givesWay(i int) bool {
	own, other := v.panes[i].shown(), v.panes[1-i].shown()
	return own.Outside && other != nil && !other.Outside
}

// A sharedPlan goes from the main goroutine to the one that draws.
type sharedPlan struct {
	mu   sync.Mutex
	plan plan
}

func (s *sharedPlan) set(p plan) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.plan = p
}

func (s *sharedPlan) get() plan {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.plan
}

// qualityFor is the best only for a picture that stays.
func qualityFor(playing, scrubbing bool) render.Quality {
	if playing || scrubbing {
		return render.Quick
	}
	return render.Fine
}

// A drawing is the texels of one moment's pictures. It belongs to whichever
// goroutine the workspace has lent it to.
type drawing struct {
	plan  *sharedPlan
	panes [compare.MaxCameras]paneDrawing
}

// Draw implements workspace.Drawing.
func (d *drawing) Draw(pictures []workspace.Content, playing bool) {
	p := d.plan.get()
	for i := range p.panes {
		pane := &p.panes[i]
		if pane.source >= len(pictures) {
			continue
		}
		if content := pictures[pane.source]; content.Frame != nil && content.Frame.Layout == pane.layout {
			d.panes[i].draw(content, pane, qualityFor(playing, p.scrubbing))
		}
	}
}

// maxThreads are enough to be bound by memory.
const maxThreads = 4

// versions counts the panes drawn.
var versions atomic.Uint64

type paneDrawing struct {
	renderer render.Renderer
	texels   image.RGBA
	// version is another after any change of texels, and no other pane has it.
	version uint64

	// The rest is what texels were drawn from.
	content workspace.Content
	plan    panePlan
	quality render.Quality
}

// draw does nothing if the texels are there already, as after most zooming in.
func (d *paneDrawing) draw(content workspace.Content, p *panePlan, q render.Quality) {
	if !p.layout.Pixel.IsBayer() {
		q = render.Fine
	}
	isDrawn := content == d.content && q == d.quality && p.settings == d.plan.settings && d.plan.projection.Covers(&p.projection)
	if isDrawn || p.projection.Texels.Empty() {
		return
	}
	paint.Reshape(&d.texels, p.projection.Texels)
	d.renderer.Threads = min(runtime.NumCPU(), maxThreads)
	d.renderer.DrawTexels(&d.texels, content.Frame, &p.projection, p.settings, q)
	d.content, d.plan, d.quality, d.version = content, *p, q, versions.Add(1)
}
