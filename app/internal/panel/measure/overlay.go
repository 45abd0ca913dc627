//go:build !nogui

package measure

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// addDrawing puts the marks on the picture, between a map and its legend.
func (m *measurer) addDrawing() {
	m.Picture.AddUnderlay(m.mapper.draw)
	m.Picture.AddDrafter(func(d scene.Draft) scene.Draft {
		d.Measurement = m.moving
		return d
	})
	m.Picture.AddOverlay(m.drawChosen)
	m.Picture.AddOverlay(m.tracker.drawBegun)
	m.Picture.AddOverlay(m.mapper.drawLegend)
}

// drawChosen shows which of several results is chosen. That is in no export.
func (m *measurer) drawChosen(o picture.Overlay) {
	if !m.ws.ShowsMarks() {
		return
	}
	set := m.marks()
	track, measurement := set.Track(m.chosen), set.Measurement(m.chosen)
	if track != nil && len(track.Fixes) > 0 && !m.fitsPicture(track) {
		o.Caption(o.FromRecorded(track.Fixes[0].Point), track.Name+" is hidden: it "+track.Stabilizing(), look.Warning)
	}
	if !m.Tabs.IsShowing(m.panel.tab) {
		return
	}
	ring := func(recorded marks.Point) { o.Ring(o.At(o.FromRecorded(recorded)), 8, 1.5, look.Text) }
	if place, found := track.PlaceIn(o.Marks.Number, o.Marks.ToFiltered.Stabilized()); found && len(set.Tracks) > 1 {
		ring(place)
	}
	if measurement != nil && len(set.Measurements) > 1 && m.moving == nil {
		for _, point := range measurement.Points {
			ring(point.Point)
		}
	}
}

// fitsPicture reports whether a track's places are those of the picture on screen.
func (m *measurer) fitsPicture(t *marks.Track) bool {
	return t.Stabilized == m.ws.Leader.Streams().Chain.Map.Stabilized()
}

// A loupe magnifies the place under the pointer, in a corner.
type loupe struct {
	renderer render.Renderer
	pixels   image.RGBA
}

func (l *loupe) draw(o picture.Overlay, at marks.Point) {
	const side, margin, zoom = 112, 10, 4
	f, scale := o.Recording.Shown.Frame, math.Round(zoom*float64(o.Scale))
	pane := o.Pixels.Rect
	left, top := float32(pane.Min.X)/o.Scale, float32(pane.Min.Y)/o.Scale
	if f == nil || o.View.Scale >= scale || o.Size().Height-top < 2*side {
		return
	}
	corner := fyne.NewPos(o.Size().Width-side-margin, top+4*margin)
	if p := o.At(at); p.X > corner.X-3*margin && p.Y < corner.Y+side+3*margin {
		corner.X = left + margin
	}
	paint.Reshape(&l.pixels, image.Rect(0, 0, o.Pixel(side), o.Pixel(side)))
	middle := float64(o.Pixel(side)) / 2
	view := render.View{Scale: scale, Aspect: o.View.Aspect}
	x, y := view.ToScreen(at.X, at.Y)
	view = view.Pan(middle-x, middle-y)
	l.renderer.Draw(&l.pixels, f, view, o.Recording.Recipe().Display.WithCamera(o.Recording.Shown.Info), render.Quick)
	picture.Overlay{Surface: paint.Surface{Pixels: &l.pixels, Scale: o.Scale}, View: view}.Cross(at, look.Accent)
	// It keeps off the time and the hint, and labels keep off it.
	place := o.Marks.Claim(l.pixels.Rect.Add(image.Pt(o.Pixel(corner.X), o.Pixel(corner.Y))))
	corner = fyne.NewPos(float32(place.Min.X)/o.Scale, float32(place.Min.Y)/o.Scale)
	o.Fill(corner.X-1, corner.Y-1, side+2, side+2, look.Faint)
	o.Image(corner, &l.pixels)
}
