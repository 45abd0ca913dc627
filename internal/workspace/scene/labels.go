package scene

import (
	"image"
	"image/color"
	"math"

	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/imaging/lettering"
	"example.org/jlx/internal/workspace/marks"
)

// The em of a label in units, and the least and the most of any in pixels.
const (
	labelEm         = 13
	leastEm, mostEm = 11, 512
)

// A label waits for its place, until all else is drawn.
type label struct {
	// annotation names the one that it belongs to, if any.
	annotation string
	rank       rank
	// first and end bound its lines among the painter's.
	first, end int
	em         int
	colour     color.NRGBA
	// subject is the pixel that it is about. Plate is the place that it would like, and after Finish
	// the one that it has.
	subject     image.Point
	plate, room image.Rectangle
	onPicture   bool
	// frame is transparent, unless the label is chosen.
	frame color.NRGBA
}

// A rank says when a label chooses its place. What stands still comes first, so that nothing pushes it about.
type rank int

const (
	standing rank = iota
	following
	measured
)

func lineHeight(em int) int { return em * 5 / 4 }

func padding(em int) image.Point { return image.Pt(em*2/5, em/5) }

func (p *Painter) face(em int) *lettering.Face {
	// Zooming passes through many sizes.
	const mostKept = 16
	if p.faces[em] == nil {
		if p.faces == nil || len(p.faces) >= mostKept {
			p.faces = map[int]*lettering.Face{}
		}
		p.faces[em] = lettering.GoMedium.NewFace(float64(em))
	}
	return p.faces[em]
}

// isOnPicture is true while a scene is drawn, and false while a tool draws.
func (p *Painter) isOnPicture() bool { return p.surface.Pixels == &p.visible }

// newLabel breaks a text into lines that fit a room. Its plate is centred on the subject.
func (p *Painter) newLabel(subject marks.Point, text string, em float64, c color.NRGBA, room image.Rectangle) label {
	l := label{rank: measured, first: len(p.lines), em: max(leastEm, min(int(math.Round(em)), mostEm)), colour: c, subject: subject.Nearest(), room: room,
		onPicture: p.isOnPicture()}
	face, pad, widest := p.face(l.em), padding(l.em), 0
	for line := range face.Lines(text, room.Dx()-2*pad.X) {
		p.lines, widest = append(p.lines, line), max(widest, face.Width(line))
	}
	l.end = len(p.lines)
	size := image.Pt(widest, (l.end-l.first)*lineHeight(l.em)).Add(pad.Mul(2))
	l.plate = image.Rectangle{Max: size}.Add(l.subject.Sub(size.Div(2)))
	return l
}

// beside moves a label from its subject in a direction, until it is clear of it by a gap in pixels.
func (l label) beside(direction marks.Point, gap float64) label {
	halfWidth, halfHeight := float64(l.plate.Dx())/2+gap, float64(l.plate.Dy())/2+gap
	if direction != (marks.Point{}) {
		l.plate = l.plate.Add(direction.Scale(min(halfWidth/math.Abs(direction.X), halfHeight/math.Abs(direction.Y))).Nearest())
	}
	return l
}

// caption returns a label for a point of the picture, unless that is out of view.
func (p *Painter) caption(point marks.Point, text string, c color.NRGBA) (l label, inView bool) {
	pixel, room := p.onScreen(point), p.pane.Rect
	if p.isOnPicture() {
		room = p.room
	}
	if text == "" || !(pixel.Length() < math.MaxInt32) || !pixel.Nearest().In(room.Inset(-1)) {
		return l, false
	}
	return p.newLabel(pixel, text, labelEm*float64(p.surface.Scale), lightened(c), room), true
}

// Caption writes text above and to the right of a point of the picture, if the point is in view.
func (p *Painter) Caption(point marks.Point, text string, c color.NRGBA) {
	if l, inView := p.caption(point, text, c); inView {
		l.plate = l.plate.Add(l.subject.Add(image.Pt(p.surface.Pixel(8), -p.surface.Pixel(6))).Sub(image.Pt(l.plate.Min.X, l.plate.Max.Y)))
		p.labels = append(p.labels, l)
	}
}

func (p *Painter) captionBelow(point marks.Point, text string, c color.NRGBA) {
	if l, inView := p.caption(point, text, c); inView {
		p.labels = append(p.labels, l.beside(marks.Point{Y: 1}, 8*float64(p.surface.Scale)))
	}
}

func (p *Painter) surfaceOf(l label) ink.Surface {
	s := p.surface
	if l.onPicture {
		s.Pixels = &p.visible
	}
	return s
}

func (p *Painter) write(l label) {
	if l.plate.Empty() {
		return
	}
	s, face := p.surfaceOf(l), p.face(l.em)
	s.FillPixels(l.plate, ink.Behind(l.colour, ink.Plate))
	if r := l.plate; l.frame.A > 0 {
		for _, edge := range [4][4]int{{r.Min.X, r.Min.Y, r.Max.X, r.Min.Y}, {r.Min.X, r.Max.Y, r.Max.X, r.Max.Y}, {r.Min.X, r.Min.Y, r.Min.X, r.Max.Y}, {r.Max.X, r.Min.Y, r.Max.X, r.Max.Y}} {
			s.FillPixels(image.Rect(edge[0]-1, edge[1]-1, edge[2]+1, edge[3]+1), l.frame)
		}
	}
	for i, line := range p.lines[l.first:l.end] {
		middle := l.plate.Min.Y + padding(l.em).Y + i*lineHeight(l.em) + lineHeight(l.em)/2
		s.Write(face, image.Pt(l.plate.Min.X+(l.plate.Dx()-face.Width(line))/2, face.CentredBaseline(middle)), line, l.colour)
	}
}

// Frame draws a line round an annotation's text, to show that it is chosen. It comes before Finish.
func (p *Painter) Frame(annotation string, c color.NRGBA) {
	for i := range p.labels {
		if p.labels[i].annotation == annotation {
			p.labels[i].frame = c
		}
	}
}

// Plates yields each annotation's name, with the caller's pixels that its text covered at the last Finish.
func (p *Painter) Plates(yield func(annotation string, plate image.Rectangle) bool) {
	for _, l := range p.labels {
		if l.annotation != "" && !yield(l.annotation, l.plate.Add(p.corner)) {
			return
		}
	}
}

// lightened lets small letters be read on a plate, even over a white picture.
func lightened(c color.NRGBA) color.NRGBA {
	lift := func(v uint8) uint8 { return v + uint8((0xff-int(v))*2/5) }
	return color.NRGBA{R: lift(c.R), G: lift(c.G), B: lift(c.B), A: c.A}
}

func faded(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}
