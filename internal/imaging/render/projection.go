package render

import (
	"image"

	"example.org/jlx/frame"
)

// A Projection is a view taken apart into the averaging that must be done in
// drawing, and the enlarging that can be left to a graphics card. What lies between
// is texels: pixels of the picture in a direction that is enlarged, and of the
// screen in one that is reduced.
type Projection struct {
	// Screen is the pixels that show the picture, and Texels those that they show.
	Screen, Texels image.Rectangle

	across, down axis
}

// Column returns that of the texels which a column of Screen shows.
func (p *Projection) Column(x int) int { return p.across.texel(x) }

// Row returns that of the texels which a row of Screen shows.
func (p *Projection) Row(y int) int { return p.down.texel(y) }

func (a axis) texel(screen int) int {
	if a.scale < 1 {
		return screen
	}
	return a.nearest(screen)
}

// onTexels places the picture on the texels, as a does on the screen.
func (a axis) onTexels() axis {
	if a.scale < 1 {
		return a
	}
	return axis{scale: 1, pixels: a.pixels}
}

// Project returns what a view shows of f within a part of the screen. A nil f shows nothing.
func (v View) Project(f *frame.Frame, part image.Rectangle) Projection {
	p := Projection{Screen: v.visible(f, part)}
	if p.Screen.Empty() {
		return p
	}
	p.across, p.down = v.axes(image.Pt(f.Width, f.Height))
	p.Texels = image.Rect(p.Column(p.Screen.Min.X), p.Row(p.Screen.Min.Y), p.Column(p.Screen.Max.X-1)+1, p.Row(p.Screen.Max.Y-1)+1)
	return p
}

// Covers reports whether the texels drawn for p will do for another projection of the same frame.
func (p *Projection) Covers(other *Projection) bool {
	alike := p.across.onTexels() == other.across.onTexels() && p.down.onTexels() == other.down.onTexels()
	return other.Texels.Empty() || alike && other.Texels.In(p.Texels)
}

// DrawTexels draws p.Texels, which dst must hold, for the frame that p was made for.
func (r *Renderer) DrawTexels(dst *image.RGBA, f *frame.Frame, p *Projection, s Settings, q Quality) {
	if !p.Texels.Empty() {
		r.draw(dst, p.Texels, f, p.across.onTexels(), p.down.onTexels(), s, q)
	}
}

// Enlarge does the graphics card's part for the screen pixels within part. They are
// then as [Renderer.Draw] makes them.
func (p *Projection) Enlarge(dst *image.RGBA, part image.Rectangle, texels *image.RGBA) {
	part = part.Intersect(p.Screen)
	var store [512]int32
	for left := part.Min.X; left < part.Max.X; left += len(store) {
		columns, isCopy := store[:min(len(store), part.Max.X-left)], true
		for i := range columns {
			columns[i] = int32(p.Column(left+i) - p.Texels.Min.X)
			isCopy = isCopy && columns[i]-columns[0] == int32(i)
		}
		above := p.Texels.Min.Y - 1
		for y := part.Min.Y; y < part.Max.Y; y++ {
			out, row := pixels(dst, left, left+len(columns), y), p.Row(y)
			source := pixels(texels, p.Texels.Min.X, p.Texels.Max.X, row)
			switch {
			case isCopy:
				copy(out, source[columns[0]:])
			case row == above:
				copy(out, pixels(dst, left, left+len(columns), y-1))
			default:
				for i, column := range columns[:len(out)] {
					out[i] = source[column]
				}
			}
			above = row
		}
	}
}
