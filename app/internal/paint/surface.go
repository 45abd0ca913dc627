//go:build !nogui

// Package paint draws shapes and text straight into an image, without
// allocating. It serves whatever changes with every frame, for which Fyne's own
// objects are too slow: Fyne keeps a texture for each string for a minute.
package paint

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
)

// A Surface is an opaque image addressed in Fyne's units. Drawing is clipped to it.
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

// Size returns the position of the bottom right corner.
func (s Surface) Size() fyne.Size {
	return fyne.NewSize(float32(s.Pixels.Rect.Max.X)/s.Scale, float32(s.Pixels.Rect.Max.Y)/s.Scale)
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
			blend(row, c, 0xff)
		}
	}
}

// Image copies an opaque image, pixel for pixel, with its corner at a position.
func (s Surface) Image(at fyne.Position, src *image.RGBA) {
	shift := image.Pt(s.Pixel(at.X), s.Pixel(at.Y)).Sub(src.Rect.Min)
	r := src.Rect.Add(shift).Intersect(s.Pixels.Rect)
	s.touch(r)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(s.Pixels.Pix[s.Pixels.PixOffset(r.Min.X, y):][:4*r.Dx()], src.Pix[src.PixOffset(r.Min.X-shift.X, y-shift.Y):])
	}
}

// Line draws a smooth line with round ends.
func (s Surface) Line(from, to fyne.Position, width float32, c color.NRGBA) {
	scale := float64(s.Scale)
	ax, ay := float64(from.X)*scale, float64(from.Y)*scale
	dx, dy := float64(to.X)*scale-ax, float64(to.Y)*scale-ay
	reach, squared := float64(width)*scale/2+0.5, max(dx*dx+dy*dy, 1e-12)
	if math.IsNaN(squared) || math.IsInf(squared, 0) {
		return
	}
	bounds := s.Pixels.Rect
	top, bottom := span(min(ay, ay+dy)-reach, max(ay, ay+dy)+reach, bounds.Min.Y, bounds.Max.Y)
	for y := top; y < bottom; y++ {
		py := float64(y) + 0.5 - ay
		// Only the part of the line within reach of this row can touch it.
		enter, leave := 0.0, 1.0
		if dy != 0 {
			enter, leave = unit((py-reach)/dy), unit((py+reach)/dy)
		}
		left, right := span(ax+min(enter*dx, leave*dx)-reach, ax+max(enter*dx, leave*dx)+reach, bounds.Min.X, bounds.Max.X)
		s.touch(image.Rect(left, y, right, y+1))
		for x := left; x < right; x++ {
			px := float64(x) + 0.5 - ax
			t := unit((px*dx + py*dy) / squared)
			s.cover(x, y, c, reach-length(px-t*dx, py-t*dy))
		}
	}
}

// Disc fills a circle.
func (s Surface) Disc(centre fyne.Position, radius float32, c color.NRGBA) {
	s.Line(centre, centre, 2*radius, c)
}

// Ring draws the outline of a circle.
func (s Surface) Ring(centre fyne.Position, radius, width float32, c color.NRGBA) {
	cx, cy := float64(centre.X*s.Scale), float64(centre.Y*s.Scale)
	r, reach := float64(radius*s.Scale), float64(width*s.Scale)/2+0.5
	top, bottom := span(cy-r-reach, cy+r+reach, s.Pixels.Rect.Min.Y, s.Pixels.Rect.Max.Y)
	left, right := span(cx-r-reach, cx+r+reach, s.Pixels.Rect.Min.X, s.Pixels.Rect.Max.X)
	s.touch(image.Rect(left, top, right, bottom))
	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			s.cover(x, y, c, reach-math.Abs(length(float64(x)+0.5-cx, float64(y)+0.5-cy)-r))
		}
	}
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

// span returns the pixels from low to high that lie within first and end.
func span(low, high float64, first, end int) (from, to int) {
	if !(low < float64(end) && high > float64(first)) {
		return 0, 0
	}
	return int(max(low, float64(first))), int(min(math.Ceil(high), float64(end)))
}

func unit(v float64) float64 { return max(0, min(1, v)) }

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

func (s Surface) cover(x, y int, c color.NRGBA, part float64) {
	if part > 0 {
		blend(s.Pixels.Pix[s.Pixels.PixOffset(x, y):], c, uint8(min(part, 1)*0xff))
	}
}

func blend(pixel []byte, c color.NRGBA, coverage uint8) {
	a := uint32(c.A) * uint32(coverage) / 0xff
	mix := func(under, over uint8) uint8 { return uint8((uint32(under)*(0xff-a) + uint32(over)*a + 0x7f) / 0xff) }
	pixel[0], pixel[1], pixel[2], pixel[3] = mix(pixel[0], c.R), mix(pixel[1], c.G), mix(pixel[2], c.B), 0xff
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
