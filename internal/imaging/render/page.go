package render

import (
	"image"
	"image/color"
	"math"
	"strings"

	"example.org/jlx/internal/imaging/lettering"
)

// minTextSize is the smallest em, in pixels, that survives video compression.
const minTextSize = 12

// A Corner is where a label goes.
type Corner int

// The corners. A second label in one goes nearer the middle.
const (
	TopLeft Corner = iota
	TopRight
	BottomLeft
	BottomRight
)

// A page lays out labels in one area: white on dark plates, to be read on any picture.
type page struct {
	face  *lettering.Face
	size  int // of the face's em
	dst   *image.RGBA
	area  image.Rectangle
	touch func(image.Rectangle)
	// taken is the room that each corner's plates have used.
	taken [4]image.Point
}

// newPage returns an empty page, with the size of text that suits area.
func (r *Renderer) newPage(dst *image.RGBA, area image.Rectangle) page {
	side := min(math.Sqrt(float64(area.Dx()*area.Dy())), 2*float64(min(area.Dx(), area.Dy())))
	if size := max(minTextSize, int(6+side/42)); size != r.textSize {
		r.face, r.textSize = lettering.GoMedium.NewFace(float64(size)), size
	}
	return page{face: r.face, size: r.textSize, dst: dst, area: area, touch: r.Touch}
}

func (p *page) padding() int    { return max(2, p.size/3) }
func (p *page) lineHeight() int { return p.size * 7 / 5 }
func (p *page) baseline() int   { return (p.lineHeight() + p.size*3/4) / 2 }

// write puts text in a corner, on as many lines as it needs.
func (p *page) write(corner Corner, text string) {
	// Corners that differ in the lowest bit share an edge.
	room := p.area.Dx() - 4*p.padding()
	if beside := p.taken[corner^1]; beside.X < room/2 {
		room -= beside.X
	} else {
		p.taken[corner].Y = max(p.taken[corner].Y, beside.Y)
	}
	var lines [8]string
	count, widest := 0, 0
	for text = strings.TrimSpace(text); text != "" && count < len(lines); count++ {
		lines[count], text = p.face.CutLine(text, room)
		widest = max(widest, p.face.Width(lines[count]))
	}
	if count == 0 {
		return
	}
	box := p.plate(corner, widest, count*p.lineHeight())
	for i, line := range lines[:count] {
		p.text(box.Min.Add(image.Pt(0, i*p.lineHeight())), line)
	}
}

// plate darkens room for contents of a size, and returns where they go.
func (p *page) plate(corner Corner, width, height int) image.Rectangle {
	pad, taken := p.padding(), &p.taken[corner]
	size := image.Pt(width+2*pad, height)
	at := p.area.Min.Add(image.Pt(pad, pad+taken.Y))
	if corner == TopRight || corner == BottomRight {
		at.X = p.area.Max.X - pad - size.X
	}
	if corner == BottomLeft || corner == BottomRight {
		at.Y = p.area.Max.Y - pad - taken.Y - size.Y
	}
	*taken = image.Pt(max(taken.X, size.X+pad), taken.Y+size.Y+pad/2)

	dark := image.Rectangle{at, at.Add(size)}.Intersect(p.area)
	if p.touch != nil {
		// Accents may stand out from the plate.
		p.touch(dark.Inset(-pad))
	}
	for y := dark.Min.Y; y < dark.Max.Y; y++ {
		row := pixels(p.dst, dark.Min.X, dark.Max.X, y)
		for x, v := range row {
			row[x] = v>>2&0x3F3F3F | opaque
		}
	}
	return image.Rect(at.X+pad, at.Y, at.X+pad+width, at.Y+height)
}

// text draws one line, given its top left corner.
func (p *page) text(at image.Point, line string) {
	white := color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	p.face.Draw(p.dst, p.area, at.Add(image.Pt(0, p.baseline())), line, white)
}
