package scene

import (
	"cmp"
	"image/color"

	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// The width of a measurement's lines, and how far the ring round one of its points reaches, in units.
const lineWidth, pointReach = 1.5, 5

// drawMeasurement labels one with its value, or with its name if it has a plot.
func (p *Painter) drawMeasurement(s *Scene, m marks.Measurement, draft *marks.Measurement) {
	kind, text := analyses.Named(m.Kind), s.findingOf(m.Name).value
	isDraft := draft != nil && draft.Name == m.Name
	if isDraft {
		m = *draft
	}
	anchor := m.Points[min(1, len(m.Points)-1)].Point
	switch {
	case len(kind.Views) > 0:
		text = m.Name
	case isDraft:
		text, _ = s.valueOf(analyses.OfMeasurement(m), s.Known)
	}
	if len(kind.Views) == 0 && len(m.Points) == 2 {
		anchor = anchor.Add(m.Points[0].Point).Scale(0.5)
	}
	p.Shape(kind.Shape, m.Points, MeasurementColour)
	p.Caption(p.filtered(anchor), text, MeasurementColour)
}

// Shape draws the recorded points that a person has placed, or is placing.
func (p *Painter) Shape(shape analysis.Shape, points []marks.Spot, c color.NRGBA) {
	for _, point := range points {
		p.extend(p.filtered(point.Point), true)
	}
	switch path := p.takePath(); {
	case shape == analysis.Box && len(path) == 2:
		a, b := path[0], path[1]
		p.surface.Haloed([]ink.Position{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}, a}, lineWidth, c)
	case shape == analysis.Arrow && len(path) == 2:
		p.surface.Arrow(path[0], path[1], lineWidth, c)
	default:
		p.surface.Haloed(path, lineWidth, c)
	}
	for _, point := range points {
		place := p.filtered(point.Point)
		p.surface.Ring(p.at(place), 4, lineWidth+2, ink.Halo)
		p.surface.Ring(p.at(place), 4, lineWidth, c)
		p.spare(p.onScreen(place), pointReach*float64(p.surface.Scale))
	}
}

// drawDerived joins a measurement's tracks where they are in this frame, and writes its value there.
func (p *Painter) drawDerived(s *Scene, m marks.Measurement) {
	var room [3]marks.Point
	places, patch := room[:0], 0
	for _, name := range m.Tracks {
		t := s.Marks.Track(name)
		place, found := t.PlaceIn(p.Number, p.ToFiltered.Stabilized())
		if !found {
			return
		}
		places, patch = append(places, p.filtered(place)), max(patch, t.Size)
	}
	for _, place := range places {
		p.extend(place, true)
	}
	p.surface.Haloed(p.takePath(), lineWidth, MeasurementColour)
	// The tracks' own names stand above and to the right of them.
	if reading := s.findingOf(m.Name).reading; reading != nil {
		middle := places[len(places)/2].Add(places[(len(places)-1)/2]).Scale(0.5)
		p.captionBelow(middle.Add(marks.Point{Y: min(float64(patch)/2, p.pixelsIn(24))}), reading(p.Number), MeasurementColour)
	}
}

func (p *Painter) drawOutlines(outlines []analysis.Outline) {
	for _, outline := range outlines {
		points, c := outline.Points, cmp.Or(outline.Colour, MeasurementColour)
		switch len(points) {
		case 0:
			continue
		case 1:
			p.surface.Cross(p.at(points[0]), c)
		}
		for i, point := range points {
			p.extend(point, i == len(points)-1)
		}
		if outline.Closed {
			p.extend(points[0], true)
		}
		p.surface.Path(p.takePath(), lineWidth, c)
		p.Caption(points[0], outline.Label, c)
	}
}
