package chart

import (
	"image"
	"math"
	"slices"
)

// DrawCursor adds a cursor at x, and the values there, to a copy of the picture that gave
// the area. If x is out of view, an arrow at the edge points to it.
func (a Area) DrawCursor(dst *image.RGBA, pen *Pen, x float64) {
	if len(a.Lanes) == 0 || math.IsNaN(x) {
		return
	}
	c := raster{dst, pen}
	a.drawValues(c, x, pen)
	edge, inside := a.Column(x)
	if inside {
		a.drawCursor(c, x, pen)
		return
	}
	back, middle := math.Copysign(4*pen.Scale, a.Shown.From-x), float64(a.Pixels.Max.Y)-6*pen.Scale
	c.stroke([][]point{{{edge + back, middle - back}, {edge, middle}, {edge + back, middle + back}}}, 1.5*pen.Scale, a.theme.Strong)
}

func (a Area) drawValues(c canvas, x float64, pen *Pen) {
	for _, l := range a.Lanes {
		for _, e := range l.legend.entries {
			if e.series.Style == Line {
				c.text(l.legend.at(e.right, e.row, pen), trailing, e.value(e.series.At(x)), a.theme.Strong)
			}
		}
	}
}

func (a Area) drawCursor(c canvas, x float64, pen *Pen) {
	thickness := pen.pixels(1)
	left := a.pixel(x) - thickness/2
	for _, l := range a.Lanes {
		line := image.Rect(left, l.Pixels.Min.Y, left+thickness, l.Pixels.Max.Y)
		if l.Picture != nil {
			c.fill(line.Inset(-thickness), faint(a.theme.Paper, 0x90))
		}
		// A spike under the cursor shows through it.
		c.fill(line, faint(a.theme.Strong, 0xb0))
		for _, e := range l.legend.entries {
			if y := e.series.At(x); e.series.Style == Line && l.Range.Has(y) {
				dot := [][]point{{{float64(left) + float64(thickness)/2, l.Row(y)}}}
				c.stroke(dot, 7*pen.Scale, a.theme.Strong)
				c.stroke(dot, 4.5*pen.Scale, e.series.Colour)
			}
		}
	}
}

// drawMoments leaves out the values that would run into those before.
func (a Area) drawMoments(c canvas, moments []float64, pen *Pen) {
	moments = slices.DeleteFunc(slices.Sorted(slices.Values(moments)), func(x float64) bool {
		_, inside := a.Column(x)
		return !inside
	})
	for _, x := range moments {
		a.drawCursor(c, x, pen)
	}
	for _, l := range a.Lanes {
		for row, e := range l.legend.valued() {
			free := a.Foot.Min.X
			for _, x := range moments {
				text := e.value(e.series.At(x))
				width := pen.face.Width(text)
				if left := min(max(a.Foot.Min.X, a.pixel(x)-width/2), a.Foot.Max.X-width); left >= free {
					c.text(image.Pt(left, l.legend.at(0, l.legend.rows+row, pen).Y), leading, text, e.series.Colour)
					free = left + width + pen.pixels(margin)
				}
			}
		}
	}
}

// DrawNote writes a line in place of the label of the x axis.
func (a Area) DrawNote(dst *image.RGBA, pen *Pen, line string) {
	c := raster{dst, pen}
	c.fill(a.Foot, a.theme.Paper)
	c.text(a.Foot.Min.Add(a.Foot.Size().Div(2)), centred, pen.shorten(line, a.Foot.Dx()), a.theme.Strong)
}
