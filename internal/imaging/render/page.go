package render

import (
	"image"
	"strings"
	"unicode/utf8"
)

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
	*lettering
	dst  *image.RGBA
	area image.Rectangle
	// taken is the room that each corner's plates have used.
	taken [4]image.Point
}

func (p *page) padding() int { return max(2, p.size/3) }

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
		end := p.lineEnd(text, room)
		lines[count], widest, text = text[:end], max(widest, p.width(text[:end])), strings.TrimSpace(text[end:])
	}
	if count == 0 {
		return
	}
	box := p.plate(corner, widest, count*p.lineHeight())
	for i, line := range lines[:count] {
		p.text(box.Min.Add(image.Pt(0, i*p.lineHeight())), line)
	}
}

// lineEnd returns how much of text fits on a line: whole words, if any does.
func (p *page) lineEnd(text string, room int) int {
	space, width := 0, 0
	for i, r := range text {
		width += p.glyph(r).advance
		switch {
		case r == '\n':
			return i
		case r == ' ':
			space = i
		case width > room && space > 0:
			return space
		case width > room:
			_, first := utf8.DecodeRuneInString(text)
			return max(i, first)
		}
	}
	return len(text)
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
	at.Y += p.baseline()
	for _, r := range line {
		g := p.glyph(r)
		ink := g.mask.Rect.Add(at).Intersect(p.area)
		for y := ink.Min.Y; y < ink.Max.Y; y++ {
			for x := ink.Min.X; x < ink.Max.X; x++ {
				alpha := uint32(g.mask.Pix[g.mask.PixOffset(x-at.X, y-at.Y)])
				rgb := p.dst.Pix[p.dst.PixOffset(x, y):][:3]
				for c, v := range rgb {
					rgb[c] = v + uint8((uint32(255-v)*alpha+127)/255)
				}
			}
		}
		at.X += g.advance
	}
}
