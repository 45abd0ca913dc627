//go:build !nogui

package picture

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
)

// A Pane is a camera's part of the view.
type Pane struct {
	compare.Pane
	Camera *workspace.Camera

	// area is what its picture is fitted to. Header lies above that, and is empty for a camera alone.
	area, header image.Rectangle
	zoom         *zoom
}

// shape is that of the picture on screen, which lags behind a change of filters.
func (p *Pane) shape() render.Shape {
	r := p.Camera.Recording
	return render.ShapeOf(cmp.Or(r.Shown.Info, r.Info()))
}

// shown returns nil for a camera that is missing, or has no picture yet.
func (p *Pane) shown() *workspace.Picture {
	if r := p.Camera.Recording; r != nil && r.Shown.Exists() {
		return &r.Shown
	}
	return nil
}

// enlarger is the button at the end of its header.
func (p *Pane) enlarger() image.Rectangle {
	return image.Rect(p.header.Max.X-p.header.Dy(), p.header.Min.Y, p.header.Max.X, p.header.Max.Y)
}

// A grid is where the cameras are.
type grid struct {
	// panes are in the order of their cells, and layout is the one in force.
	panes  []Pane
	layout compare.Layout
	// zooms has one for each camera, whether the layout shows it or not.
	zooms map[*workspace.Camera]*zoom
	// steered is the camera that was zoomed last. The others follow it, unless each has its own zoom.
	steered *workspace.Camera
	// cells are the columns and rows at the last regrouping.
	cells image.Point
	// cameras is memory for placing.
	cameras []*workspace.Camera
}

// Layout returns the one in force.
func (v *View) Layout() compare.Layout { return v.layout }

// Panes returns those of the last repaint. They are valid until the next.
func (v *View) Panes() []Pane { return v.panes }

func (v *View) zoomOf(c *workspace.Camera) *zoom {
	if v.zooms[c] == nil {
		v.zooms[c] = &zoom{stored: c.Zoom}
	}
	return v.zooms[c]
}

// regroup follows a change of the leader, of the cameras that are open, or of their layout.
func (v *View) regroup() {
	maps.DeleteFunc(v.zooms, func(c *workspace.Camera, _ *zoom) bool { return !v.ws.Has(c) })
	inView, layout := v.ws.Arrangement.InLayout(nil, v.ws.Leader)
	if cells := layout.Cells(len(inView)); cells != v.cells {
		v.cells = cells
		// A zoom would not suit a pane of another size.
		for c, z := range v.zooms {
			*z = zoom{}
			v.ws.SetZoom(c, compare.Zoom{})
		}
	}
	v.zoom = v.zoomOf(v.ws.Leader.Camera())
}

func (v *View) placePanes(leader *workspace.Recording, area image.Rectangle) {
	v.cameras, v.layout = v.ws.Arrangement.InView(v.cameras[:0], leader)
	header := 0
	if v.hasHeaders() {
		header = paint.Surface{Scale: v.scale}.Pixel(headerHeight)
	}
	for i, c := range v.cameras {
		cell := v.layout.Cell(area, i, len(v.cameras))
		p := Pane{Camera: c, area: cell, header: cell, zoom: v.zoomOf(c)}
		p.header.Max.Y = cell.Min.Y + min(header, cell.Dy()/2)
		p.area.Min.Y = p.header.Max.Y
		p.Part = v.layout.Visible(p.area, i)
		if v.layout.Mode.Superimposes() {
			p.header = compare.DefaultLayout.Cell(p.header, i, len(v.cameras))
		}
		v.panes = append(v.panes, p)
	}
	v.settleZooms()
}

func (v *View) hasHeaders() bool { return len(v.ws.Cameras()) > 1 }

// sharesZoom reports whether all cameras zoom and pan as one.
func (v *View) sharesZoom() bool { return !v.ws.Arrangement.OwnZooms || v.layout.Mode.Superimposes() }

func (v *View) settleZooms() {
	// A second row moves with the view's lower edge, so its pictures cannot stay.
	aiming := v.isAiming() && v.layout.Cells(len(v.panes)).Y == 1
	guide := v.guide()
	guide.zoom.settle(guide.shape(), guide.area, aiming)
	for i := range v.panes {
		switch p := &v.panes[i]; {
		case p.Camera.Recording == nil:
			continue
		case p == guide:
		case !v.sharesZoom():
			p.zoom.settle(p.shape(), p.area, aiming)
		case !v.layout.Mode.Superimposes():
			p.zoom.follow(guide.zoom, p.shape(), p.area)
		case i == 0:
			p.zoom.lieOn(guide.zoom, compare.Around(guide.zoom.view, p.shape(), guide.shape()), p.shape())
		default:
			p.zoom.lieOn(guide.zoom, compare.Within(guide.zoom.view, guide.shape(), p.shape()), p.shape())
		}
		v.panes[i].View = v.panes[i].zoom.view
	}
}

// guide returns the pane whose zoom the others share. If a picture has changed its size, as by a crop, all are fitted.
func (v *View) guide() *Pane {
	var first *Pane
	resized := false
	for i := range slices.Backward(v.panes) {
		if p := &v.panes[i]; p.Camera.Recording != nil {
			first, resized = p, resized || !p.zoom.area.Empty() && p.zoom.size != p.shape()
		}
	}
	if resized && v.sharesZoom() {
		first.zoom.free = false
	} else if steered := v.paneOf(v.steered); steered != nil && steered.zoom.free {
		return steered
	}
	return first
}

// paneOf returns nil for a camera that is not in view.
func (v *View) paneOf(c *workspace.Camera) *Pane {
	for i := range v.panes {
		if v.panes[i].Camera == c {
			return &v.panes[i]
		}
	}
	return nil
}

// paneAt returns the pane at a position, with its header, or nil. Of two pictures in one, it is the leader's.
func (v *View) paneAt(at fyne.Position) *Pane {
	x, y := v.pixel(at)
	pixel := image.Pt(int(x), int(y))
	for i := range v.panes {
		p := &v.panes[i]
		if len(v.panes) == 1 || pixel.In(p.header) || pixel.In(p.Part) && (p.zoom == v.zoom || !v.layout.Mode.Combines()) {
			return p
		}
	}
	return nil
}

// CameraUnderPointer returns nil if there is none.
func (v *View) CameraUnderPointer() *workspace.Camera {
	if p := v.paneAt(v.tools.position); p != nil {
		return p.Camera
	}
	return nil
}

// Activate makes a camera the one that the playhead, the panels and the tools act on. A tool of the rail stays in hand.
func (v *View) Activate(c *workspace.Camera) {
	if c.Recording == nil || c.Recording.IsLeader() {
		return
	}
	tool := v.tools.current
	v.ws.Promote(c.Recording)
	if tool != nil && tool.Icon != "" {
		v.UseTool(tool)
	}
}

func (v *View) isOnEnlarger() bool {
	x, y := v.pixel(v.tools.position)
	p := v.paneAt(v.tools.position)
	return p != nil && p.Camera.Recording != nil && image.Pt(int(x), int(y)).In(p.enlarger())
}

// onWipe reports whether a position is on the line between two pictures.
func (v *View) onWipe(at fyne.Position) bool {
	const reach = 8
	if len(v.panes) < 2 || v.layout.Mode != compare.Wipe {
		return false
	}
	apart := at.X - float32(v.panes[1].Part.Min.X)/v.scale
	return max(apart, -apart) <= reach
}

func (v *View) wipeTo(at fyne.Position) {
	layout := v.ws.Arrangement.Layout
	layout.Split = max(0, min(1, float64(at.X/v.Size().Width)))
	v.ws.SetLayout(layout)
}
