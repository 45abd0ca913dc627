//go:build !nogui

package paint

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/imaging/lettering"
)

// A Style says how text is drawn. Its zero value is the window's ordinary text.
type Style struct {
	Size   float32
	Colour color.NRGBA
	// Align says which part of the text lies at the position given.
	Align fyne.TextAlign
}

// Text draws one line, centred on at.Y, and returns its width. It belongs to
// the main goroutine.
func (s Surface) Text(at fyne.Position, text string, style Style) float32 {
	if style.Colour.A == 0 {
		style.Colour = look.Text
	}
	face, width := s.face(style), s.TextWidth(text, style)
	pen := image.Pt(s.Pixel(leftEdge(at.X, width, style.Align)), face.CentredBaseline(s.Pixel(at.Y)))
	// No glyph reaches further from the pen than this.
	em := s.Pixel(style.size())
	s.touch(image.Rect(pen.X-em/2, pen.Y-em*5/4, pen.X+s.Pixel(width)+em/2, pen.Y+em/2).Intersect(s.Pixels.Rect))
	face.Draw(s.Pixels, s.Pixels.Rect, pen, text, style.Colour)
	return width
}

// Label draws text on a dark plate, to be read over any picture. The plate is
// kept inside the surface.
func (s Surface) Label(at fyne.Position, text string, style Style) {
	const pad = 6
	width, height := s.TextWidth(text, style)+2*pad, style.size()+8
	corner, size := s.Pixels.Rect.Min, s.Size()
	x := max(float32(corner.X)/s.Scale, min(leftEdge(at.X, width, style.Align), size.Width-width))
	y := max(float32(corner.Y)/s.Scale, min(at.Y-height/2, size.Height-height))
	s.Fill(x, y, width, height, look.Alpha(look.Backdrop, 0xd0))
	style.Align = fyne.TextAlignLeading
	s.Text(fyne.NewPos(x+pad, y+height/2), text, style)
}

// TextWidth measures one line.
func (s Surface) TextWidth(text string, style Style) float32 {
	return float32(s.face(style).Width(text)) / s.Scale
}

func leftEdge(x, width float32, align fyne.TextAlign) float32 {
	switch align {
	case fyne.TextAlignCenter:
		return x - width/2
	case fyne.TextAlignTrailing:
		return x - width
	}
	return x
}

func (s Style) size() float32 {
	if s.Size == 0 {
		return look.TextSize
	}
	return s.Size
}

var (
	themeFont = lettering.NewFont(theme.DefaultTextFont().Content())
	// faces holds those used so far, by their size in pixels.
	faces = map[int]*lettering.Face{}
)

func (s Surface) face(style Style) *lettering.Face {
	pixels := max(1, s.Pixel(style.size()))
	if faces[pixels] == nil {
		faces[pixels] = themeFont.NewFace(float64(pixels))
	}
	return faces[pixels]
}

// Centred is ordinary text with its middle at the position given.
var Centred = Style{Align: fyne.TextAlignCenter}
