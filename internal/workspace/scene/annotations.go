package scene

import (
	"cmp"
	"image"
	"math"

	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/workspace/marks"
)

// The width of an annotation's lines and the em of its text, in units at size 1.
const (
	annotationWidth = 3.5
	annotationEm    = 24
)

// A Layout is where an annotation lies, in pixels of a picture's view.
type Layout struct {
	Figure   marks.Figure
	From, To marks.Point
	// Corners are those of a box, from From by way of To. Any figure has those two among them.
	Corners [4]marks.Point
}

// LayOut places an annotation of a set. It does not show outside its frames, nor where its track has no place.
func (p *Picture) LayOut(set marks.Set, a marks.Annotation) (l Layout, shows bool) {
	step, found := set.Shift(a, a.Frames.Nearest(p.Number), p.ToFiltered.Stabilized())
	if !found || !a.Frames.Meets(p.Number-p.Before, p.Number) {
		return l, false
	}
	a = a.Moved(step)
	l = Layout{Figure: a.Figure, From: p.onScreen(p.filtered(a.From)), To: p.onScreen(p.filtered(a.To))}
	sin, cos := math.Sincos(a.Degrees * math.Pi / 180)
	middle := a.From.Add(a.To).Scale(0.5)
	side := p.onScreen(p.filtered(middle.Add(marks.Point{X: cos, Y: sin}))).Sub(p.onScreen(p.filtered(middle)))
	side = side.Scale(l.To.Sub(l.From).Dot(side) / side.Dot(side))
	l.Corners = [4]marks.Point{l.From, l.From.Add(side), l.To, l.To.Sub(side)}
	return l, l.From.Length()+l.To.Length() < math.MaxInt32
}

// Radius is that of a circle.
func (l Layout) Radius() float64 { return l.To.Sub(l.From).Length() }

// Distance returns how far a pixel is from the figure's lines.
func (l Layout) Distance(pixel marks.Point) float64 {
	switch l.Figure {
	case marks.FigureText:
		return pixel.Sub(l.From).Length()
	case marks.FigureCircle:
		return math.Abs(pixel.Sub(l.From).Length() - l.Radius())
	case marks.FigureBox:
		nearest := math.Inf(1)
		for i, corner := range l.Corners {
			nearest = min(nearest, Layout{From: corner, To: l.Corners[(i+1)%4]}.Distance(pixel))
		}
		return nearest
	}
	along, off := l.To.Sub(l.From), pixel.Sub(l.From)
	return off.Sub(along.Scale(max(0, min(1, off.Dot(along)/max(along.Dot(along), 1e-9))))).Length()
}

// touches reports whether an area has one of the figure's points, its middle, or its label's place.
func (l Layout) touches(area image.Rectangle) bool {
	has := func(pixel marks.Point) bool { return pixel.Nearest().In(area) }
	subject, _ := l.labelPlace()
	return has(subject) || l.Figure != marks.FigureText && (has(l.From) || has(l.To) || has(l.From.Add(l.To).Scale(0.5)))
}

// labelPlace returns the pixel that a text stands beside, and on which side.
func (l Layout) labelPlace() (subject, direction marks.Point) {
	up := marks.Point{Y: -1}
	switch l.Figure {
	case marks.FigureText:
		return l.From, marks.Point{}
	case marks.FigureCircle:
		return l.From.Add(up.Scale(l.Radius())), up
	case marks.FigureBox:
		return marks.Point{X: (l.From.X + l.To.X) / 2, Y: min(l.Corners[0].Y, l.Corners[1].Y, l.Corners[2].Y, l.Corners[3].Y)}, up
	}
	return l.From, l.From.Sub(l.To)
}

// drawAnnotation gives one a size that suits the whole picture, of which it is a part.
func (p *Painter) drawAnnotation(set marks.Set, a marks.Annotation) {
	const leastUnit = 0.5
	l, shows := p.LayOut(set, a)
	if !shows {
		return
	}
	s, c, size := p.surface, a.Colour.NRGBA(), cmp.Or(a.Size, 1)
	s.Scale = float32(max(leastUnit, unitFor(p.area)))
	at := func(pixel marks.Point) ink.Position { return positionOn(s, pixel) }
	width := float32(annotationWidth * size)
	switch a.Figure {
	case marks.FigureArrow:
		s.Arrow(at(l.From), at(l.To), width, c)
		head, back := float64(ink.HeadLength(width)*s.Scale), l.From.Sub(l.To)
		p.spare(l.To.Add(back.Scale(head/2/max(head, back.Length()))), head/2)
	case marks.FigureLine:
		s.Haloed([]ink.Position{at(l.From), at(l.To)}, width, c)
	case marks.FigureBox:
		s.Haloed([]ink.Position{at(l.Corners[0]), at(l.Corners[1]), at(l.Corners[2]), at(l.Corners[3]), at(l.Corners[0])}, width, c)
	case marks.FigureCircle:
		s.Ring(at(l.From), float32(l.Radius())/s.Scale, width+2, ink.Behind(c, ink.Halo))
		s.Ring(at(l.From), float32(l.Radius())/s.Scale, width, c)
	}
	// A text whose figure has been cropped away must not be pulled to the edge.
	subject, direction := l.labelPlace()
	if a.Text == "" || !l.touches(p.area.Inset(-1)) {
		return
	}
	text := p.newLabel(subject, a.Text, annotationEm*size*float64(s.Scale), c, p.area).beside(direction, float64((width+2)*s.Scale))
	// One that is being placed has no name yet.
	text.annotation, text.rank = cmp.Or(a.Name, string(a.Figure)), standing
	if a.Track != "" {
		text.rank = following
	}
	if text.end > text.first {
		p.labels = append(p.labels, text)
	}
}
