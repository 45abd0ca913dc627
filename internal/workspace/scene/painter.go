package scene

import (
	"image"
	"math"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/imaging/lettering"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
)

// A unit is a point on a slide that the picture fills, so a label's em is its size there.
const slideWidth, slideHeight = 960, 540

// A Picture is the frame that marks are drawn on.
type Picture struct {
	View render.View
	// Size is in the filtered picture's pixels, and ToFiltered takes recorded ones to those.
	Size       image.Point
	ToFiltered filter.Map
	Index      int
	Number     frame.Number
	// Before is how far a multiple exposure reaches back from that number.
	Before frame.Number
	// Aiming says that a tool is in use. Lines and labels then suit the part of the picture
	// that is in view, where otherwise they are those of an export of all of it.
	Aiming bool
}

// A Draft is what is being dragged or placed, to be drawn in place of any mark of its name.
type Draft struct {
	Measurement *marks.Measurement
	Annotation  *marks.Annotation
}

// A Painter draws on one picture at a time, from Begin to Finish. It keeps its memory
// and its glyphs. Its zero value is ready for use, by one goroutine, and must not be copied.
//
// It works from the picture's corner, so that rounding does not depend on where the picture lies.
type Painter struct {
	Picture
	// corner is the picture's among the caller's pixels, and touch the caller's.
	corner image.Point
	touch  func(image.Rectangle)
	// area is all of the picture, and room the part of it that the labels of marks keep to.
	area, room image.Rectangle
	// pane has all that may be drawn on, and visible the picture's part of that.
	pane, visible image.RGBA
	surface       ink.Surface

	path   []ink.Position
	labels []label
	lines  []string
	// No label covers what is taken, and only an annotation what is spared.
	taken, spared []image.Rectangle
	faces         map[int]*lettering.Face
	// crowded is that of the scene.
	crowded *atomic.Bool
}

// Begin starts on a picture in dst. Touch is as for an [ink.Surface].
func (p *Painter) Begin(dst *image.RGBA, touch func(image.Rectangle), picture Picture) {
	if p.surface.Touch == nil {
		p.surface.Touch = p.passTouch
	}
	view := &picture.View
	p.corner, p.touch = image.Pt(int(math.Floor(view.X)), int(math.Floor(view.Y))), touch
	*view = view.Pan(-float64(p.corner.X), -float64(p.corner.Y))
	p.Picture, p.crowded = picture, nil
	// An export's sides are rounded down.
	side := func(pixels float64) int { return max(1, int(pixels+1e-4)) }
	p.area = image.Rect(0, 0, side(view.X+view.Across()*float64(p.Size.X)), side(view.Y+view.Scale*float64(p.Size.Y)))
	p.pane = image.RGBA{Pix: dst.Pix, Stride: dst.Stride, Rect: dst.Rect.Sub(p.corner)}
	p.surface.Pixels = &p.pane
	p.surface.Part(p.area, &p.visible)
	p.room = p.area
	if p.Aiming {
		p.room = p.visible.Rect
	}
	// Enlarging a picture thickens its lines only so far: enough for a picture that fills a 4K screen.
	unit := min(unitFor(p.room), max(3, unitFor(image.Rectangle{Max: p.Size})))
	p.surface.Scale = max(1, float32(math.Round(4*unit)/4))
	p.labels, p.lines, p.taken, p.spared = p.labels[:0], p.lines[:0], p.taken[:0], p.spared[:0]
}

func unitFor(area image.Rectangle) float64 {
	width, height := float64(area.Dx()), float64(area.Dy())
	// A narrow strip must have room for its labels.
	const leastUnitsAcross = 360
	return min(max(width/slideWidth, height/slideHeight), min(width, height)/leastUnitsAcross)
}

func (p *Painter) passTouch(pixels image.Rectangle) {
	if p.touch != nil {
		p.touch(pixels.Add(p.corner))
	}
}

// Draw draws a scene, which may be nil, within the picture. Its labels wait for Finish.
func (p *Painter) Draw(s *Scene, draft Draft) {
	if s == nil || p.visible.Rect.Empty() {
		return
	}
	p.surface.Pixels, p.crowded = &p.visible, s.crowded
	p.drawScale(s)
	for _, m := range s.Marks.Measurements {
		if len(m.Tracks) == 0 {
			p.drawMeasurement(s, m, draft.Measurement)
		}
	}
	for i := range s.Marks.Tracks {
		p.drawTrack(s, i)
	}
	for _, m := range s.Marks.Measurements {
		if len(m.Tracks) > 0 {
			p.drawDerived(s, m)
		}
		if outlines := s.findingOf(m.Name).outlines; outlines != nil {
			p.drawOutlines(outlines(p.Index))
		}
	}
	for _, a := range s.Marks.Annotations {
		if draft.Annotation == nil || draft.Annotation.Name != a.Name {
			p.drawAnnotation(s.Marks, a)
		}
	}
	if draft.Annotation != nil {
		p.drawAnnotation(s.Marks, *draft.Annotation)
	}
	p.surface.Pixels = &p.pane
}

// filtered returns where a recorded point is in the picture.
func (p *Picture) filtered(recorded marks.Point) marks.Point { return p.ToFiltered.Point(recorded) }

// onScreen returns where a point of the picture is, in pixels of the view.
func (p *Picture) onScreen(point marks.Point) (pixel marks.Point) {
	pixel.X, pixel.Y = p.View.ToScreen(point.X, point.Y)
	return pixel
}

func positionOn(s ink.Surface, pixel marks.Point) ink.Position {
	return ink.Position{X: float32(pixel.X / float64(s.Scale)), Y: float32(pixel.Y / float64(s.Scale))}
}

// at returns where a point of the picture is on the surface.
func (p *Painter) at(point marks.Point) ink.Position { return positionOn(p.surface, p.onScreen(point)) }

// pixelsIn returns so many units in pixels of the picture.
func (p *Painter) pixelsIn(units float64) float64 {
	return units * float64(p.surface.Scale) / p.View.Scale
}

// extend adds a point of the picture to the path. Unless it is the last, one that is too near to show is left out.
func (p *Painter) extend(point marks.Point, isLast bool) {
	const finest = 3
	next := p.at(point)
	if n := len(p.path); n > 0 && !isLast {
		if dx, dy := next.X-p.path[n-1].X, next.Y-p.path[n-1].Y; dx*dx+dy*dy < finest*finest {
			return
		}
	}
	p.path = append(p.path, next)
}

// takePath returns the path, and begins another.
func (p *Painter) takePath() []ink.Position {
	path := p.path
	p.path = p.path[:0]
	return path
}
