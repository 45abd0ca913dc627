//go:build !nogui

package measure

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// mostNamed is the most tracks whose names all go on the picture, and not only those in the plot.
const mostNamed = 12

func (m *measurer) drawMarks(o picture.Overlay) {
	if m.panel.hidden {
		return
	}
	set := m.marks()
	m.drawScale(o)
	for i, measurement := range set.Measurements {
		if len(measurement.Tracks) == 0 {
			m.drawMeasurement(o, measurement, m.readings[i])
		}
	}
	for i, t := range set.Tracks {
		if m.fitsPicture(&t) {
			drawTrack(o, t, trackColour(i), m.labelOf(t.Name, len(set.Tracks) <= mostNamed))
		} else if t.Name == m.chosen && len(t.Fixes) > 0 {
			o.Caption(o.FromRecorded(t.Fixes[0].Point), t.Name+" is hidden: it "+t.Stabilizing(), look.Warning)
		}
	}
	for _, measurement := range set.Measurements {
		if len(measurement.Tracks) > 0 {
			m.drawDerived(o, measurement)
		}
	}
	if outlines := m.plot.figure.Outlines; outlines != nil {
		for _, outline := range outlines(o.Recording.Shown.Index) {
			drawOutline(o, outline)
		}
	}
}

func drawOutline(o picture.Overlay, outline analysis.Outline) {
	const finest = 2
	points, ink := outline.Points, cmp.Or(outline.Colour, measurementColour)
	switch len(points) {
	case 0:
		return
	case 1:
		o.Cross(points[0], ink)
	}
	last := points[0]
	for i, p := range points[1:] {
		if i == len(points)-2 || p.Sub(last).Length() >= o.Units(finest) {
			o.Line(o.At(last), o.At(p), 1.5, ink)
			last = p
		}
	}
	if outline.Closed {
		o.Line(o.At(last), o.At(points[0]), 1.5, ink)
	}
	if outline.Label != "" {
		o.Caption(points[0], outline.Label, ink)
	}
}

// drawMeasurement labels one with its value, or with its name if it has a plot.
func (m *measurer) drawMeasurement(o picture.Overlay, measurement marks.Measurement, text string) {
	kind, ink := analyses.Named(measurement.Kind), measurementColour
	switch {
	case m.moving != nil && m.moving.Name == measurement.Name:
		measurement, text = *m.moving, m.read(*m.moving)
	case measurement.Name != m.chosen:
		ink.A = 0xb0
	}
	points := measurement.Points
	anchor := points[min(1, len(points)-1)].Point
	if len(kind.Views) > 0 {
		text = measurement.Name
	} else if len(points) == 2 {
		anchor = anchor.Add(points[0].Point).Scale(0.5)
	}
	drawShape(o, kind.Shape, points, ink)
	o.Caption(o.FromRecorded(anchor), text, measurementColour)
}

func drawShape(o picture.Overlay, shape analysis.Shape, points []marks.Spot, ink color.NRGBA) {
	at := func(i int) marks.Point { return o.FromRecorded(points[i].Point) }
	for i := 1; i < len(points); i++ {
		switch shape {
		case analysis.Box:
			o.Box(at(0), at(1), ink)
		case analysis.Arrow:
			drawArrow(o, at(0), at(1), ink)
		default:
			o.Segment(at(i-1), at(i), ink)
		}
	}
	for i := range points {
		o.Ring(o.At(at(i)), 4, 3.5, picture.Halo)
		o.Ring(o.At(at(i)), 4, 1.5, ink)
	}
}

func drawArrow(o picture.Overlay, from, to marks.Point, ink color.NRGBA) {
	o.Segment(from, to, ink)
	back := from.Sub(to)
	back = back.Scale(o.Units(10) / max(back.Length(), 1e-9))
	side := marks.Point{X: -back.Y / 2, Y: back.X / 2}
	o.Segment(to.Add(back).Add(side), to, ink)
	o.Segment(to.Add(back).Sub(side), to, ink)
}

// fitsPicture reports whether a track's places are those of the picture on screen.
func (m *measurer) fitsPicture(t *marks.Track) bool {
	return t.Stabilized == m.ws.Leader.Streams().Chain.Map.Stabilized()
}

// labelOf returns a track's name, with its plotted value in the frame on screen.
func (m *measurer) labelOf(name string, always bool) string {
	if reading := m.plot.figure.Reading; reading != nil && name == m.plot.first().Mark.Name {
		return strings.TrimSpace(name + "  " + reading(m.ws.Leader.Shown.Number()))
	}
	if always || name == m.chosen {
		return name
	}
	return ""
}

// drawTrack draws the path near the frame on screen, and the patch in it. Where the
// feature was lost, the path is left open.
func drawTrack(o picture.Overlay, t marks.Track, ink color.NRGBA, label string) {
	const trail, finest = 400, 3
	number := o.Recording.Shown.Number()
	here, found := t.Find(number)
	path := t.Fixes[max(0, here-trail):min(len(t.Fixes), here+trail)]
	if len(path) == 0 {
		return
	}
	last := o.FromRecorded(path[0].Point)
	for i, fix := range path[1:] {
		p := o.FromRecorded(fix.Point)
		if next, _ := slices.BinarySearch(t.Lost, path[i].Frame); next < len(t.Lost) && t.Lost[next] < fix.Frame {
			last = p
		} else if p.Sub(last).Length() >= o.Units(finest) {
			o.Line(o.At(last), o.At(p), 1.5, look.Alpha(ink, 0xb0))
			last = p
		}
	}
	switch {
	case found:
		drawPatch(o, t.Fixes[here], float64(t.Size)/2, ink)
		if label != "" {
			o.Caption(o.FromRecorded(t.Fixes[here].Point).Add(marks.Point{X: float64(t.Size) / 2}), label, ink)
		}
	case label != "" && slices.Contains(t.Lost, number):
		nearest := t.Fixes[min(max(0, here-1), len(t.Fixes)-1)]
		o.Caption(o.FromRecorded(nearest.Point), t.Name+" is lost", look.Danger)
	}
}

// drawPatch turns the square with the feature, and a hand within it shows how far.
func drawPatch(o picture.Overlay, fix marks.Fix, half float64, ink color.NRGBA) {
	sin, cos := math.Sincos(fix.Degrees * math.Pi / 180)
	p := o.FromRecorded(fix.Point)
	// The filters may turn or mirror the picture, but the patch's size is in their pixels.
	side := func(x, y float64) marks.Point {
		step := o.FromRecorded(fix.Add(marks.Point{X: x, Y: y})).Sub(p)
		return step.Scale(half / step.Length())
	}
	right, down := side(cos, sin), side(-sin, cos)
	corners := [4]marks.Point{p.Add(right).Add(down), p.Sub(right).Add(down), p.Sub(right).Sub(down), p.Add(right).Sub(down)}
	for i, corner := range corners {
		o.Segment(corner, corners[(i+1)%4], ink)
	}
	if fix.HasAngle {
		o.Segment(p.Sub(down.Scale(0.6)), p.Sub(down), ink)
	}
	o.Disc(o.At(p), 2, ink)
}

// A loupe magnifies the place under the pointer, in a corner.
type loupe struct {
	renderer render.Renderer
	pixels   image.RGBA
}

func (l *loupe) draw(o picture.Overlay, at marks.Point) {
	const side, margin, zoom = 112, 10, 4
	f, scale := o.Recording.Shown.Frame, math.Round(zoom*float64(o.Scale))
	if f == nil || o.View.Scale >= scale || o.Size().Height < 2*side {
		return
	}
	corner := fyne.NewPos(o.Size().Width-side-margin, 4*margin)
	if p := o.At(at); p.X > corner.X-3*margin && p.Y < corner.Y+side+3*margin {
		corner.X = margin
	}
	paint.Reshape(&l.pixels, image.Rect(0, 0, o.Pixel(side), o.Pixel(side)))
	middle := float64(o.Pixel(side)) / 2
	view := render.View{Scale: scale, Aspect: o.View.Aspect}
	x, y := view.ToScreen(at.X, at.Y)
	view = view.Pan(middle-x, middle-y)
	l.renderer.Draw(&l.pixels, f, view, o.Recording.Recipe().Display.WithCamera(o.Recording.Shown.Info), render.Quick)
	picture.Overlay{Surface: paint.Surface{Pixels: &l.pixels, Scale: o.Scale}, View: view}.Cross(at, look.Accent)
	o.Fill(corner.X-1, corner.Y-1, side+2, side+2, look.Faint)
	o.Image(corner, &l.pixels)
}
