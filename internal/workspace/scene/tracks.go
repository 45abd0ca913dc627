package scene

import (
	"image/color"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/workspace/marks"
)

// mostNamed is the most tracks whose names all go on the picture.
const mostNamed = 12

var lostColour = color.NRGBA{R: 0xff, G: 0x6b, B: 0x62, A: 0xff}

// drawTrack draws the path near this frame, and the patch in it. A track that was made
// under other stabilizing is not drawn, since its places are those of another picture.
func (p *Painter) drawTrack(s *Scene, position int) {
	t, style, c := &s.Marks.Tracks[position], s.Marks.Style, TrackColour(position)
	if len(t.Fixes) == 0 || t.Stabilized != p.ToFiltered.Stabilized() {
		return
	}
	here, found := t.Find(p.Number)
	// The frames before passed are those up to and with this one.
	passed := here
	if found {
		passed++
	}
	first, _ := t.Find(p.Number - max(frame.Number(style.TrailLength()), p.Before))
	end, _ := t.Find(p.Number + frame.Number(style.TrailLength()) + 1)
	if style.Trail == marks.TrailBoth && end > passed {
		p.drawTrail(t, t.Fixes[max(first, passed-1):end], lineWidth, faded(c, 0x90))
	}
	if style.Trail != marks.TrailNone && passed > first {
		p.drawTrail(t, t.Fixes[first:passed], 2, c)
	}
	if found {
		// A large patch has room for labels.
		const mostSpared = 24
		unit := float64(p.surface.Scale)
		p.spare(p.onScreen(p.filtered(t.Fixes[here].Point)), max(pointReach*unit, min(float64(t.Size)/2*p.View.Scale, mostSpared*unit)))
	}
	if found && !style.NoPatches {
		p.drawPatch(t.Fixes[here], float64(t.Size)/2, c)
	}

	reading := s.findingOf(t.Name).reading
	if style.NoNames || reading == nil && len(s.Marks.Tracks) > mostNamed {
		return
	}
	if _, isLost := slices.BinarySearch(t.Lost, p.Number); isLost && !found {
		p.Caption(p.filtered(t.Fixes[max(0, here-1)].Point), t.Name+" is lost", lostColour)
	} else if found && reading != nil {
		p.nameTrack(t, t.Name+"  "+reading(p.Number), c)
	} else {
		p.nameTrack(t, t.Name, c)
	}
}

// nameTrack writes beside a track's patch, if it has one in this frame.
func (p *Painter) nameTrack(t *marks.Track, text string, c color.NRGBA) {
	if place, found := t.PlaceIn(p.Number, p.ToFiltered.Stabilized()); found {
		place = p.filtered(place)
		// A patch at the edge of the picture keeps its name.
		place.X = min(place.X+float64(t.Size)/2, max(place.X, float64(p.Size.X)-1))
		p.Caption(place, text, c)
	}
}

// drawTrail leaves the path open where the feature was lost.
func (p *Painter) drawTrail(t *marks.Track, fixes []marks.Fix, width float32, c color.NRGBA) {
	for i, fix := range fixes {
		breaks := i == len(fixes)-1
		if next, _ := slices.BinarySearch(t.Lost, fix.Frame); !breaks && next < len(t.Lost) {
			breaks = t.Lost[next] < fixes[i+1].Frame
		}
		p.extend(p.filtered(fix.Point), breaks)
		if breaks {
			p.surface.Path(p.takePath(), width, c)
		}
	}
}

// drawPatch turns the square with the feature, and a hand within it shows how far.
func (p *Painter) drawPatch(fix marks.Fix, half float64, c color.NRGBA) {
	centre := p.filtered(fix.Point)
	sin, cos := math.Sincos(fix.Degrees * math.Pi / 180)
	// The filters may turn or mirror the picture, but the patch's size is in their pixels.
	side := func(x, y float64) marks.Point {
		step := p.filtered(fix.Add(marks.Point{X: x, Y: y})).Sub(centre)
		return step.Scale(half / step.Length())
	}
	right, down := side(cos, sin), side(-sin, cos)
	corner := func(x, y float64) ink.Position { return p.at(centre.Add(right.Scale(x)).Add(down.Scale(y))) }
	p.surface.Haloed([]ink.Position{corner(1, 1), corner(-1, 1), corner(-1, -1), corner(1, -1), corner(1, 1)}, lineWidth, c)
	if fix.HasAngle {
		p.surface.Haloed([]ink.Position{corner(0, -0.6), corner(0, -1)}, lineWidth, c)
	}
	p.surface.Disc(p.at(centre), 2, c)
}
