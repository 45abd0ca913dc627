package chart

import (
	"image"
	"math"
	"slices"
	"strings"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
)

// Draw fills a picture with the plot.
func (p Plot) Draw(dst *image.RGBA, pen *Pen, look Look) Area {
	return p.draw(raster{dst, pen}, dst.Rect, pen, look)
}

func (p Plot) draw(c canvas, bounds image.Rectangle, pen *Pen, look Look) Area {
	c.fill(bounds, look.Paper)
	a := p.layOut(bounds, pen, look)
	if len(a.Lanes) == 0 {
		if len(p.Lanes) > 0 {
			c.text(bounds.Min.Add(bounds.Size().Div(2)), centred, "No room for the plot", look.Ink)
		}
		return a
	}
	if look.Title {
		at := image.Pt((bounds.Min.X+bounds.Max.X)/2, bounds.Min.Y+pen.pixels(margin+rowHeight/2))
		c.text(at, centred, pen.shorten(printable.Line(p.Title), a.Foot.Dx()), look.Strong)
	}
	ticks := a.xTicks(pen)
	for _, l := range a.Lanes {
		a.drawGrid(c, l, ticks, pen)
		for _, part := range a.unrecorded(p.recorded) {
			c.fill(image.Rect(part[0], l.Pixels.Min.Y, part[1], l.Pixels.Max.Y), faint(look.Ink, 0x24))
		}
		a.drawCurves(c, l, pen)
		l.legend.draw(c, pen, look.Theme)
	}
	for _, t := range ticks {
		half := pen.face.Width(t.label) / 2
		if x := a.pixel(t.value); x+half <= bounds.Max.X {
			c.text(image.Pt(x, a.Foot.Min.Y-pen.pixels(rowHeight)*2/5), centred, t.label, look.Ink)
		}
	}
	p.drawFoot(c, a, pen, look.Elsewhere)
	a.drawMoments(c, look.Moments, pen)
	return a
}

func (a Area) pixel(x float64) int {
	column, _ := a.Column(x)
	return min(int(column), a.Pixels.Max.X-1)
}

// xTicks are as many as their labels have room for.
func (a Area) xTicks(pen *Pen) (ticks []tick) {
	for most := max(2, min(10, a.Pixels.Dx()/pen.pixels(60))); most > 0; most-- {
		ticks = a.Shown.ticks(most)
		crowded := func(t tick) bool {
			return pen.face.Width(t.label)+pen.pixels(margin) > a.pixel(ticks[1].value)-a.pixel(ticks[0].value)
		}
		if len(ticks) < 2 || !slices.ContainsFunc(ticks, crowded) {
			break
		}
	}
	return ticks
}

// unrecorded returns the first and the end column of each part in view that has no frames.
func (a Area) unrecorded(recorded Span) (parts [][2]int) {
	if recorded == (Span{}) {
		return nil
	}
	for _, part := range [][2]int{{a.Pixels.Min.X, a.pixel(recorded.From)}, {a.pixel(recorded.To) + 1, a.Pixels.Max.X}} {
		if part[0] < part[1] {
			parts = append(parts, part)
		}
	}
	return parts
}

func (p Plot) drawFoot(c canvas, a Area, pen *Pen, elsewhere string) {
	note := p.Note
	if omitted := len(p.Lanes) - len(a.Lanes); omitted > 0 {
		note = "No room for " + units.Count(omitted, "more lane")
	} else if note == "" && len(a.unrecorded(p.recorded)) > 0 {
		note = "Shaded: no frames"
	}
	if elsewhere != "" && p.hidesSignals(a) {
		note = strings.TrimPrefix(note+". "+elsewhere, ". ")
	}
	note = pen.shorten(printable.Line(note), a.Foot.Dx()-pen.face.Width(p.XLabel+"  "))
	at, side := image.Pt((a.Pixels.Min.X+a.Pixels.Max.X)/2, (a.Foot.Min.Y+a.Foot.Max.Y)/2), centred
	c.text(image.Pt(a.Foot.Min.X, at.Y), leading, note, a.theme.Ink)
	if a.Foot.Min.X+pen.face.Width(note+"        ") > at.X-pen.face.Width(p.XLabel)/2 {
		at.X, side = a.Foot.Max.X, trailing
	}
	c.text(at, side, p.XLabel, a.theme.Ink)
}

// hidesSignals reports whether some signal's value has no place in a legend.
func (p Plot) hidesSignals(a Area) bool {
	for i, c := range p.Lanes {
		for _, s := range c.Series {
			isOf := func(e entry) bool { return e.series.Signal == s.Signal }
			if s.Signal != nil && (i >= len(a.Lanes) || !slices.ContainsFunc(a.Lanes[i].legend.entries, isOf)) {
				return true
			}
		}
	}
	return false
}

func (a Area) drawGrid(c canvas, l Lane, xTicks []tick, pen *Pen) {
	r, thin := l.Pixels, pen.pixels(0.7)
	for _, t := range xTicks {
		c.fill(image.Rect(a.pixel(t.value), r.Min.Y, a.pixel(t.value)+thin, r.Max.Y), a.theme.Grid)
	}
	c.fill(image.Rect(r.Min.X-thin, r.Min.Y, r.Min.X, r.Max.Y+thin), a.theme.Grid)
	c.fill(image.Rect(r.Min.X, r.Max.Y, r.Max.X, r.Max.Y+thin), a.theme.Grid)
	below := math.MaxInt
	for _, t := range l.ticks {
		y := int(l.Row(t.value))
		c.fill(image.Rect(r.Min.X, y, r.Max.X, y+thin), a.theme.Grid)
		if y < below-pen.pixels(textSize-3) {
			c.text(image.Pt(r.Min.X-pen.pixels(margin), y), trailing, t.label, a.theme.Ink)
			below = y
		}
	}
}

func (a Area) drawCurves(c canvas, l Lane, pen *Pen) {
	const line, dot, lonePoint = 1.3, 4, 3
	if b := l.Picture; b != nil && b.Right > b.Left {
		a.drawPicture(c, l, b)
	}
	for i, s := range l.Series {
		var lines, points [][]point
		for _, path := range l.paths[i] {
			placed := make([]point, len(path))
			for k, p := range path {
				placed[k].x, _ = a.Column(p.x)
				placed[k].y = l.Row(p.y)
			}
			if s.Style == Dots || len(path) == 1 {
				points = slices.AppendSeq(points, slices.Chunk(placed, 1))
			} else {
				lines = append(lines, placed)
			}
		}
		size := float64(lonePoint)
		switch s.Style {
		case Dots:
			size = dot
		case Model:
			lines = dashed(lines, pen.Scale)
		}
		c.stroke(lines, line*pen.Scale, s.ink(a.theme))
		c.stroke(points, size*pen.Scale, s.ink(a.theme))
	}
}

// drawPicture takes the nearest of the picture's pixels, which are samples.
func (a Area) drawPicture(c canvas, l Lane, b *Picture) {
	r := image.Rect(a.pixel(b.Left), int(l.Row(b.Top)), a.pixel(b.Right)+1, int(l.Row(0)))
	if r.Empty() || b.Right < a.Shown.From || b.Left > a.Shown.To {
		return
	}
	whole, part := b.Bounds(), image.NewRGBA(r)
	for x := r.Min.X; x < r.Max.X; x++ {
		column := min(whole.Dx()-1, int(share((a.Value(float64(x)+0.5)-b.Left)/(b.Right-b.Left))*float64(whole.Dx())))
		for y := range r.Dy() {
			part.Set(x, r.Min.Y+y, b.At(whole.Min.X+column, whole.Min.Y+(2*y+1)*whole.Dy()/(2*r.Dy())))
		}
	}
	c.picture(r, part)
}

// dashed cuts paths into dashes.
func dashed(paths [][]point, scale float64) (dashes [][]point) {
	const dash, period = 4, 9
	for _, path := range paths {
		// phase is how far the path has come within a period, in units of the window.
		phase := 0.0
		for i := 1; i < len(path); i++ {
			a, b := path[i-1], path[i]
			length := math.Hypot(b.x-a.x, b.y-a.y) / scale
			along := func(d float64) point { return point{a.x + (b.x-a.x)*d/length, a.y + (b.y-a.y)*d/length} }
			for start := -phase; start < length && length > 0; start += period {
				if start+dash > 0 {
					dashes = append(dashes, []point{along(max(0, start)), along(min(length, start+dash))})
				}
			}
			phase = math.Mod(phase+length, period)
		}
	}
	return dashes
}
