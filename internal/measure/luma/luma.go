// Package luma reads the brightness of part of a frame, whatever its depth and
// kind of pixel, in the units of its samples.
package luma

import (
	"fmt"
	"image"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/bayer"
	"example.org/jlx/internal/workspace/marks"
)

// A Plane is the brightness of a rectangle. Its zero value is ready for Load.
type Plane struct {
	Rect image.Rectangle
	pix  []float64
	// mosaic is the raw samples of a Bayer frame, one pixel wider all round.
	mosaic *Plane
}

// Row returns row y, counted from the top of the rectangle.
func (p *Plane) Row(y int) []float64 { return p.pix[y*p.Rect.Dx():][:p.Rect.Dx()] }

// Values returns all rows, top first.
func (p *Plane) Values() []float64 { return p.pix }

// Reshape gives p a new rectangle and undefined values.
func (p *Plane) Reshape(r image.Rectangle) {
	n := r.Dx() * r.Dy()
	p.Rect, p.pix = r, slices.Grow(p.pix[:0], n)[:n]
}

// Load reads r from f, mirrored where it lies beyond the picture. Colour counts
// as (R + 2G + B) / 4.
func (p *Plane) Load(f *frame.Frame, r image.Rectangle) {
	if !f.Pixel.IsBayer() {
		p.loadSamples(f, r)
		return
	}
	if p.mosaic == nil {
		p.mosaic = new(Plane)
	}
	p.mosaic.loadSamples(f, r.Inset(-1))
	p.Reshape(r)
	// The binomial filter weighs the colours alike at every place in a mosaic.
	for y := range r.Dy() {
		above, here, below := p.mosaic.Row(y), p.mosaic.Row(y+1), p.mosaic.Row(y+2)
		for x := range above {
			above[x] += 2*here[x] + below[x]
		}
		out := p.Row(y)
		for x := range out {
			out[x] = (above[x] + 2*above[x+1] + above[x+2]) / 16
		}
	}
}

func (p *Plane) loadSamples(f *frame.Frame, r image.Rectangle) {
	p.Reshape(r)
	n := f.Width * f.Channels()
	for y := range r.Dy() {
		start := bayer.Mirror(r.Min.Y+y, f.Height) * n
		if f.Bits <= 8 {
			loadRow(p.Row(y), f.Pix[start:][:n], r.Min.X, f.Width)
		} else {
			loadRow(p.Row(y), f.Pix16()[start:][:n], r.Min.X, f.Width)
		}
	}
}

func loadRow[S uint8 | uint16](out []float64, row []S, left, width int) {
	switch {
	case len(row) > width:
		for x := range out {
			rgb := row[3*bayer.Mirror(left+x, width):][:3]
			out[x] = float64(int(rgb[0])+2*int(rgb[1])+int(rgb[2])) / 4
		}
	case left >= 0 && left+len(out) <= width:
		for x, v := range row[left:][:len(out)] {
			out[x] = float64(v)
		}
	default:
		for x := range out {
			out[x] = float64(row[bayer.Mirror(left+x, width)])
		}
	}
}

// Inside reports whether a point lies on one of the picture's pixels.
func Inside(l frame.Layout, p marks.Point) bool {
	return p.X >= -0.5 && p.Y >= -0.5 && p.X <= float64(l.Width)-0.5 && p.Y <= float64(l.Height)-0.5
}

// CheckInside says what to do about a point that lies outside the picture.
func CheckInside(l frame.Layout, p marks.Point) error {
	if Inside(l, p) {
		return nil
	}
	return fmt.Errorf("the point %.6g,%.6g is outside the %d×%d picture: choose x from 0 to %d and y from 0 to %d",
		p.X, p.Y, l.Width, l.Height, l.Width-1, l.Height-1)
}
