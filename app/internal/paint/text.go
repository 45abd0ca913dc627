//go:build !nogui

package paint

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/imaging/ink"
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
	s.Ink().Write(face, pen, text, style.Colour)
	return width
}

// Label draws text on a dark plate, to be read over any picture. The plate is
// kept inside the surface.
func (s Surface) Label(at fyne.Position, text string, style Style) {
	s.LabelOn(s.Plate(at, text, style), text, style)
}

const platePad = 6

// Plate returns the pixels that Label would cover.
func (s Surface) Plate(at fyne.Position, text string, style Style) image.Rectangle {
	width, height := s.TextWidth(text, style)+2*platePad, style.size()+8
	corner := image.Pt(s.Pixel(leftEdge(at.X, width, style.Align)), s.Pixel(at.Y-height/2))
	return ink.KeptIn(image.Rect(0, 0, s.Pixel(width), s.Pixel(height)).Add(corner), s.Pixels.Rect)
}

// LabelOn is Label for a plate that has been placed.
func (s Surface) LabelOn(plate image.Rectangle, text string, style Style) {
	s.FillPixels(plate, ink.Plate)
	style.Align = fyne.TextAlignLeading
	s.Text(fyne.NewPos(float32(plate.Min.X)/s.Scale+platePad, float32(plate.Min.Y+plate.Max.Y)/2/s.Scale), text, style)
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
