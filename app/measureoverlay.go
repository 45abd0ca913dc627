//go:build !nogui

package app

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

func (m *measurer) drawMarks(o overlay) {
	if m.panel.hidden {
		return
	}
	set := m.marks()
	// The scale is in view only while it may be of interest.
	if c := set.Calibration; !c.IsZero() && m.w.isShowing(m.panel.tab) {
		o.drawShape(marks.Measurement{Points: []marks.Spot{{Point: c.From}, {Point: c.To}}}, look.Warning)
		o.label(o.fromRecorded(c.From.Add(c.To).Scale(0.5)), gauge.Length(c.Metres), look.Warning)
	}
	if set.Axes != nil {
		o.drawAxes(*set.Axes)
	}
	for i, measurement := range set.Measurements {
		text, ink := m.readings[i], measurementColour
		switch {
		case m.moving != nil && m.moving.Name == measurement.Name:
			measurement, text = *m.moving, m.read(*m.moving)
		case measurement.Name != m.chosen:
			ink.A = 0xb0
		}
		if measurement.Kind == marks.Region || measurement.Kind == marks.Line {
			text = measurement.Name
		}
		o.drawShape(measurement, ink)
		anchor := measurement.Points[1].Point
		if measurement.Kind == marks.Distance || measurement.Kind == marks.Speed {
			anchor = anchor.Add(measurement.Points[0].Point).Scale(0.5)
		}
		o.label(o.fromRecorded(anchor), text, measurementColour)
	}
	for i, t := range set.Tracks {
		o.drawTrack(t, trackColour(i))
	}
}

func (o overlay) drawShape(shape marks.Measurement, ink color.NRGBA) {
	at := func(i int) marks.Point { return o.fromRecorded(shape.Points[i].Point) }
	for i := 1; i < len(shape.Points); i++ {
		switch shape.Kind {
		case marks.Region:
			o.box(at(0), at(1), ink)
		case marks.Speed:
			o.drawArrow(at(0), at(1), ink)
		default:
			o.line(at(i-1), at(i), ink)
		}
	}
	for i := range shape.Points {
		o.Ring(o.at(at(i)), 4, 3.5, halo)
		o.Ring(o.at(at(i)), 4, 1.5, ink)
	}
}

func (o overlay) drawArrow(from, to marks.Point, ink color.NRGBA) {
	o.line(from, to, ink)
	back := from.Sub(to)
	back = back.Scale(o.units(10) / max(back.Length(), 1e-9))
	side := marks.Point{X: -back.Y / 2, Y: back.X / 2}
	o.line(to.Add(back).Add(side), to, ink)
	o.line(to.Add(back).Sub(side), to, ink)
}

// units returns a length on screen in pixels of the picture.
func (o overlay) units(length float64) float64 { return length * float64(o.Scale) / o.view.Scale }

func (o overlay) drawAxes(axes marks.Axes) {
	x, y := axes.Directions()
	for i, direction := range [2]marks.Point{x, y} {
		tip := o.fromRecorded(axes.Origin.Add(direction.Scale(o.units(56) / o.doc.streams.chain.Map.Scale())))
		o.drawArrow(o.fromRecorded(axes.Origin), tip, look.Warning)
		o.label(tip, "xy"[i:i+1], look.Warning)
	}
}

// drawTrack draws the path near the frame on screen, and the patch in it.
func (o overlay) drawTrack(t marks.Track, ink color.NRGBA) {
	const trail, finest = 400, 3
	number := o.doc.shown.number()
	here, found := t.Find(number)
	path := t.Fixes[max(0, here-trail):min(len(t.Fixes), here+trail)]
	if len(path) == 0 {
		return
	}
	last := o.fromRecorded(path[0].Point)
	for _, fix := range path[1:] {
		if p := o.fromRecorded(fix.Point); p.Sub(last).Length() >= o.units(finest) {
			o.Line(o.at(last), o.at(p), 1.5, look.Alpha(ink, 0xb0))
			last = p
		}
	}
	switch {
	case found:
		p, half := o.fromRecorded(t.Fixes[here].Point), marks.Point{X: float64(t.Size) / 2, Y: float64(t.Size) / 2}
		o.box(p.Sub(half), p.Add(half), ink)
		o.Disc(o.at(p), 2, ink)
		o.label(p.Add(marks.Point{X: half.X}), t.Name, ink)
	case slices.Contains(t.Lost, number):
		nearest := t.Fixes[min(max(0, here-1), len(t.Fixes)-1)]
		o.label(o.fromRecorded(nearest.Point), t.Name+" is lost", look.Danger)
	}
}

// A measureLoupe magnifies the place under the pointer, in a corner.
type measureLoupe struct {
	renderer render.Renderer
	pixels   image.RGBA
}

func (l *measureLoupe) draw(o overlay, at marks.Point) {
	const side, margin, zoom = 112, 10, 4
	f, scale := o.doc.shown.frame(), math.Round(zoom*float64(o.Scale))
	if f == nil || o.view.Scale >= scale || o.Size().Height < 2*side {
		return
	}
	corner := fyne.NewPos(o.Size().Width-side-margin, 4*margin)
	if p := o.at(at); p.X > corner.X-3*margin && p.Y < corner.Y+side+3*margin {
		corner.X = margin
	}
	paint.Reshape(&l.pixels, image.Rect(0, 0, o.Pixel(side), o.Pixel(side)))
	middle := float64(o.Pixel(side)) / 2
	view := render.View{Scale: scale, X: middle - (at.X+0.5)*scale, Y: middle - (at.Y+0.5)*scale}
	l.renderer.Draw(&l.pixels, f, view, o.doc.recipe.Display.WithCamera(o.doc.shown.info), render.Quick)
	overlay{Surface: paint.Surface{Pixels: &l.pixels, Scale: o.Scale}, view: view}.cross(at, look.Accent)
	o.Fill(corner.X-1, corner.Y-1, side+2, side+2, look.Faint)
	o.Image(corner, &l.pixels)
}
