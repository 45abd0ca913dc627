//go:build !nogui

// Package paint is package ink in Fyne's units and font. It serves whatever changes
// with every frame, for which Fyne's own objects are too slow: Fyne keeps a texture
// for each string for a minute.
package paint

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"

	"example.org/jlx/internal/imaging/ink"
)

// A Surface is one whose units are Fyne's.
type Surface ink.Surface

// Ink returns the same surface.
func (s Surface) Ink() ink.Surface { return ink.Surface(s) }

// Size returns the position of the bottom right corner.
func (s Surface) Size() fyne.Size {
	return fyne.NewSize(float32(s.Pixels.Rect.Max.X)/s.Scale, float32(s.Pixels.Rect.Max.Y)/s.Scale)
}

// Pixel is [ink.Surface.Pixel].
func (s Surface) Pixel(v float32) int { return s.Ink().Pixel(v) }

// Clear is [ink.Surface.Clear].
func (s Surface) Clear(c color.NRGBA) { s.Ink().Clear(c) }

// Fill is [ink.Surface.Fill].
func (s Surface) Fill(x, y, width, height float32, c color.NRGBA) {
	s.Ink().Fill(x, y, width, height, c)
}

// FillPixels is [ink.Surface.FillPixels].
func (s Surface) FillPixels(r image.Rectangle, c color.NRGBA) { s.Ink().FillPixels(r, c) }

// Image is [ink.Surface.Image].
func (s Surface) Image(at fyne.Position, src *image.RGBA) { s.Ink().Image(ink.Position(at), src) }

// Line is [ink.Surface.Line].
func (s Surface) Line(from, to fyne.Position, width float32, c color.NRGBA) {
	s.Ink().Line(ink.Position(from), ink.Position(to), width, c)
}

// Disc is [ink.Surface.Disc].
func (s Surface) Disc(centre fyne.Position, radius float32, c color.NRGBA) {
	s.Ink().Disc(ink.Position(centre), radius, c)
}

// Ring is [ink.Surface.Ring].
func (s Surface) Ring(centre fyne.Position, radius, width float32, c color.NRGBA) {
	s.Ink().Ring(ink.Position(centre), radius, width, c)
}

// Part is [ink.Surface.Part].
func (s Surface) Part(part image.Rectangle, into *image.RGBA) Surface {
	return Surface(s.Ink().Part(part, into))
}

// Pointer fills a triangle with its tip at a position. Its base is height
// below the tip, or above if height is negative.
func (s Surface) Pointer(tip fyne.Position, height float32, c color.NRGBA) {
	rows, step := s.Pixel(height), 1
	if rows < 0 {
		rows, step = -rows, -1
	}
	x, y, stem := s.Pixel(tip.X), s.Pixel(tip.Y), s.Pixel(1)
	for i := range rows {
		s.FillPixels(image.Rect(x-i, y+i*step, x+stem+i, y+i*step+1), c)
	}
}
