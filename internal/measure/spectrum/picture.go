package spectrum

import (
	"image"
	"image/color"
	"image/draw"
	"slices"

	"example.org/jlx/internal/imaging/lettering"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/measure/table"
)

// Named returns the bands that have a colour and a label of their own.
func (m *Map) Named() []Band { return m.Bands[:min(6, len(m.Bands))] }

// Colour returns that of a band's cell, more opaque the more it moves.
func (m *Map) Colour(band, cell int) color.NRGBA {
	c := color.NRGBA{R: 255, G: 255, B: 255}
	if band < len(m.Named()) {
		c = chart.Colour(band + 1)
	}
	c.A = uint8(90 + 110*min(1, m.Peaks[cell].Amplitude/m.Bands[band].Amplitude))
	return c
}

// Label returns a band's frequency as text, and the middle of its most central cell.
func (m *Map) Label(band int) (text string, at image.Point) {
	b := m.Bands[band]
	middle := func(cell int) image.Point { return m.Cell(cell).Min.Add(m.Cell(cell).Max).Div(2) }
	var sum image.Point
	for _, cell := range b.Cells {
		sum = sum.Add(middle(cell))
	}
	away := func(cell int) int {
		d := middle(cell).Sub(sum.Div(len(b.Cells)))
		return d.X*d.X + d.Y*d.Y
	}
	return hertz(b.Hz, m.Resolution), middle(slices.MinFunc(b.Cells, func(a, b int) int { return away(a) - away(b) }))
}

// Picture returns the map at the size of the recording, over its dimmed picture.
func (m *Map) Picture() image.Image {
	out := image.NewRGBA(m.backdrop.Rect)
	draw.Draw(out, out.Rect, m.backdrop, image.Point{}, draw.Src)
	for band, b := range m.Bands {
		for _, cell := range b.Cells {
			draw.Draw(out, m.Cell(cell), image.NewUniform(m.Colour(band, cell)), image.Point{}, draw.Over)
		}
	}
	for band := range m.Named() {
		text, at := m.Label(band)
		label(out, text, at)
	}
	return out
}

// label writes on a dark plate, unless that would hide much of the picture.
func label(out *image.RGBA, text string, at image.Point) {
	const padding = 3
	em := max(11, out.Rect.Dx()/60)
	face := lettering.GoMedium.NewFace(float64(em))
	size := image.Pt(face.Width(text)+2*padding, em*7/5)
	if 2*size.X > out.Rect.Dx() || 4*size.Y > out.Rect.Dy() {
		return
	}
	at = image.Pt(max(0, min(at.X-size.X/2, out.Rect.Dx()-size.X)), max(0, min(at.Y-size.Y/2, out.Rect.Dy()-size.Y)))
	draw.Draw(out, image.Rectangle{at, at.Add(size)}, image.NewUniform(color.NRGBA{A: 170}), image.Point{}, draw.Over)
	pen := image.Pt(at.X+padding, face.CentredBaseline(at.Y+size.Y/2))
	face.Draw(out, out.Rect, pen, text, color.NRGBA{R: 255, G: 255, B: 255, A: 255})
}

// dimmed returns the inside of a mean picture in the lower half of the greys.
func dimmed(mean *luma.Plane) *image.Gray {
	out := image.NewGray(mean.Rect.Inset(2))
	brightest := max(1, slices.Max(mean.Values()))
	for y := range out.Rect.Dy() {
		for x := range out.Rect.Dx() {
			out.Pix[y*out.Stride+x] = uint8(127 * mean.Row(y + 2)[x+2] / brightest)
		}
	}
	return out
}

// Table lists the cells that vibrate, in the pixels of the mapped picture.
func (m *Map) Table() *table.Table {
	out := table.New("x", "y", "width", "height", "hz", "amplitude_px", "too_large")
	for i, p := range m.Peaks {
		if cell := m.Cell(i); p.Hz > 0 {
			tooLarge := table.Whole(0)
			if m.TooLarge[i] {
				tooLarge = table.Whole(1)
			}
			out.Add(table.Whole(cell.Min.X), table.Whole(cell.Min.Y), table.Whole(cell.Dx()), table.Whole(cell.Dy()), table.Number(p.Hz), table.Number(p.Amplitude), tooLarge)
		}
	}
	return out
}
