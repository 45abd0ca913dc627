package chart

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"example.org/jlx/internal/imaging/lettering"
)

// A canvas is a picture or an SVG file. Places are in pixels.
type canvas interface {
	fill(r image.Rectangle, ink color.NRGBA)
	// text centres a line on at.Y.
	text(at image.Point, side alignment, line string, ink color.NRGBA)
	// stroke draws paths with round ends, so one of a single point is a dot.
	stroke(paths [][]point, width float64, ink color.NRGBA)
	picture(r image.Rectangle, pixels *image.RGBA)
}

// An alignment is the halves of a text's width that lie before its position.
type alignment int

const (
	leading alignment = iota
	centred
	trailing
)

// A Pen draws plots at one scale. It is for one goroutine at a time.
type Pen struct {
	// Scale is the pixels in one unit of the window.
	Scale float64
	face  *lettering.Face
	// coverage is all zero between strokes.
	coverage []uint8
}

const textSize = 12

// NewPen returns one for a scale.
func NewPen(scale float64) *Pen {
	return &Pen{Scale: scale, face: lettering.GoMedium.NewFace(math.Round(textSize * scale))}
}

// pixels returns a length in whole pixels.
func (p *Pen) pixels(units float64) int { return max(1, int(math.Round(units*p.Scale))) }

// shorten cuts the middle out of a line that is wider than so many pixels.
func (p *Pen) shorten(line string, width int) string {
	if line == "" || p.face.Width(line) <= width {
		return line
	}
	letters, room, kept := []rune(line), width-p.face.Advance('…'), 0
	for ; kept < len(letters)/2; kept++ {
		room -= p.face.Advance(letters[kept]) + p.face.Advance(letters[len(letters)-1-kept])
		if room < 0 {
			break
		}
	}
	return string(letters[:kept]) + "…" + string(letters[len(letters)-kept:])
}

// A raster is an opaque picture.
type raster struct {
	*image.RGBA
	pen *Pen
}

func (c raster) fill(r image.Rectangle, ink color.NRGBA) {
	draw.Draw(c.RGBA, r, image.NewUniform(ink), image.Point{}, draw.Over)
}

func (c raster) text(at image.Point, side alignment, line string, ink color.NRGBA) {
	face := c.pen.face
	face.Draw(c.RGBA, c.Rect, image.Pt(at.X-face.Width(line)*int(side)/2, face.CentredBaseline(at.Y)), line, ink)
}

func (c raster) picture(r image.Rectangle, pixels *image.RGBA) {
	draw.Draw(c.RGBA, r, pixels, pixels.Rect.Min, draw.Src)
}

// stroke gathers the coverage of all segments before it blends, so that a line does not
// darken where it passes a pixel twice.
func (c raster) stroke(paths [][]point, width float64, ink color.NRGBA) {
	reach := width/2 + 0.5
	var bounds image.Rectangle
	for _, path := range paths {
		for _, p := range path {
			bounds = bounds.Union(image.Rect(int(p.x-reach), int(p.y-reach), int(p.x+reach)+1, int(p.y+reach)+1))
		}
	}
	bounds = bounds.Intersect(c.Rect)
	if size := bounds.Dx() * bounds.Dy(); len(c.pen.coverage) < size {
		c.pen.coverage = make([]uint8, size)
	}
	mask := &image.Alpha{Pix: c.pen.coverage[:bounds.Dx()*bounds.Dy()], Stride: bounds.Dx(), Rect: bounds}
	for _, path := range paths {
		for i := min(1, len(path)-1); i < len(path); i++ {
			cover(mask, path[max(0, i-1)], path[i], reach)
		}
	}
	draw.DrawMask(c.RGBA, bounds, image.NewUniform(ink), image.Point{}, mask, bounds.Min, draw.Over)
	clear(mask.Pix)
}

// cover raises a mask to the coverage of a segment, which falls to zero at a distance of reach.
func cover(mask *image.Alpha, a, b point, reach float64) {
	if a.y > b.y {
		a, b = b, a
	}
	dx, dy := b.x-a.x, b.y-a.y
	perSquare, perRow := 1/max(dx*dx+dy*dy, 1e-12), 1/max(dy, 1e-12)
	for y := max(mask.Rect.Min.Y, int(a.y-reach)); y < min(mask.Rect.Max.Y, int(b.y+reach)+1); y++ {
		py := float64(y) + 0.5 - a.y
		// Only the part of the segment within reach of this row can touch it.
		left, right := share((py-reach)*perRow)*dx, share((py+reach)*perRow)*dx
		if left > right {
			left, right = right, left
		}
		first, end := max(mask.Rect.Min.X, int(a.x+left-reach+0.5)), min(mask.Rect.Max.X, int(a.x+right+reach+0.5))
		row := (y-mask.Rect.Min.Y)*mask.Stride - mask.Rect.Min.X
		for x := first; x < end; x++ {
			if mask.Pix[row+x] == 0xff {
				continue
			}
			px := float64(x) + 0.5 - a.x
			t := share((px*dx + py*dy) * perSquare)
			ex, ey := px-t*dx, py-t*dy
			mask.Pix[row+x] = max(mask.Pix[row+x], uint8(0xff*share(reach-math.Sqrt(ex*ex+ey*ey))))
		}
	}
}

// share keeps v between 0 and 1. It is much quicker than min and max, which allow for NaN.
func share(v float64) float64 {
	if v < 0 {
		return 0
	}
	if v > 1 {
		return 1
	}
	return v
}
