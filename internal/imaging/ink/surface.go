// Package ink draws smooth shapes and text straight into an image, without
// allocating, for the window and for exports alike.
package ink

import (
	"image"
	"image/color"
	"math"

	"example.org/jlx/internal/imaging/lettering"
)

// A Position is in a surface's units, x to the right and y down.
type Position struct{ X, Y float32 }

// AddXY returns p moved by so many units.
func (p Position) AddXY(x, y float32) Position { return Position{p.X + x, p.Y + y} }

// A Surface is an opaque image addressed in units. Drawing is clipped to it.
type Surface struct {
	// Pixels may be part of a larger image, whose top left corner stays the origin.
	Pixels *image.RGBA
	// Scale is the number of pixels in a unit.
	Scale float32
	// Touch may be nil. It hears of pixels before they are drawn on, so that they
	// need not be there until then.
	Touch func(image.Rectangle)
}

func (s Surface) touch(r image.Rectangle) {
	if s.Touch != nil && !r.Empty() {
		s.Touch(r)
	}
}

// Pixel returns the pixel boundary nearest to a coordinate.
func (s Surface) Pixel(v float32) int {
	const far = 1 << 24
	return int(math.Round(float64(max(-far, min(far, v*s.Scale)))))
}

// Clear fills the whole surface.
func (s Surface) Clear(c color.NRGBA) { s.FillPixels(s.Pixels.Rect, c) }

// Fill paints a rectangle with sharp edges, at least one pixel each way.
func (s Surface) Fill(x, y, width, height float32, c color.NRGBA) {
	left, top := s.Pixel(x), s.Pixel(y)
	s.FillPixels(image.Rect(left, top, max(left+1, s.Pixel(x+width)), max(top+1, s.Pixel(y+height))), c)
}

// FillPixels paints a rectangle given in pixels.
func (s Surface) FillPixels(r image.Rectangle, c color.NRGBA) {
	r = r.Intersect(s.Pixels.Rect)
	if r.Empty() {
		return
	}
	s.touch(r)
	first := s.Pixels.Pix[s.Pixels.PixOffset(r.Min.X, r.Min.Y):][:4*r.Dx()]
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := s.Pixels.Pix[s.Pixels.PixOffset(r.Min.X, y):][:len(first)]
		if c.A == 0xff && y > r.Min.Y {
			copy(row, first)
			continue
		}
		for ; len(row) >= 4; row = row[4:] {
			lettering.Blend(row, c, 0xff)
		}
	}
}

// Image copies an opaque image, pixel for pixel, with its corner at a position.
func (s Surface) Image(at Position, src *image.RGBA) {
	shift := image.Pt(s.Pixel(at.X), s.Pixel(at.Y)).Sub(src.Rect.Min)
	r := src.Rect.Add(shift).Intersect(s.Pixels.Rect)
	s.touch(r)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(s.Pixels.Pix[s.Pixels.PixOffset(r.Min.X, y):][:4*r.Dx()], src.Pix[src.PixOffset(r.Min.X-shift.X, y-shift.Y):])
	}
}

// Write draws a line of text, from the left end of its baseline in pixels.
func (s Surface) Write(face *lettering.Face, pen image.Point, text string, c color.NRGBA) {
	// No glyph reaches further from the pen than this.
	em := face.Em()
	s.touch(image.Rect(pen.X-em/2, pen.Y-em*3/2, pen.X+face.Width(text)+em/2, pen.Y+em*3/4).Intersect(s.Pixels.Rect))
	face.Draw(s.Pixels, s.Pixels.Rect, pen, text, c)
}

// Part clips a surface. Unlike SubImage it uses the caller's memory.
func (s Surface) Part(part image.Rectangle, into *image.RGBA) Surface {
	part = part.Intersect(s.Pixels.Rect)
	*into = image.RGBA{Stride: s.Pixels.Stride, Rect: part}
	if !part.Empty() {
		into.Pix = s.Pixels.Pix[s.Pixels.PixOffset(part.Min.X, part.Min.Y):]
	}
	s.Pixels = into
	return s
}

// KeptIn moves r as little as puts it within room. If it is too large, its top left stays in view.
func KeptIn(r, room image.Rectangle) image.Rectangle {
	r = r.Add(image.Pt(min(0, room.Max.X-r.Max.X), min(0, room.Max.Y-r.Max.Y)))
	return r.Add(image.Pt(max(0, room.Min.X-r.Min.X), max(0, room.Min.Y-r.Min.Y)))
}
