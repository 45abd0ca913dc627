package chart

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"example.org/jlx/internal/base/printable"
)

// A legend is the rows above a lane: its label, and the name of each line with room for its value.
type legend struct {
	left, top, width, rows int
	heading                string
	entries                []entry
	// omitted counts the entries that there was no room for.
	omitted int
}

type entry struct {
	series Series
	name   string
	// The entry reaches from left to right in a row. Its value begins at slot.
	row, left, slot, right int
	reading
}

// A reading writes the values of one line.
type reading struct {
	notation
	symbol string
	// widest is as long as any of them.
	widest string
}

const swatchWidth = 14

// readingOf takes the range of the line's lane, or none.
func readingOf(s Series, unit string, lane Span) reading {
	r := reading{notation: notationFor(0, 0), symbol: unit}
	if unit != "" && unit != "°" {
		r.symbol = " " + unit
	}
	if low, high := s.extremes(0, len(s.Y)); low >= 0 {
		// Four digits, and more for a small change on a large value.
		reach := Span{s.Y[low], s.Y[high]}
		step := reach.size() / 1000
		if reach.Length() > 0 {
			step = max(step/1000, min(step, reach.Length()/100))
		}
		// A lane may show a quiet stretch of a line that goes far elsewhere.
		if lane.Length() > 0 && reach.Length() > 0 {
			step = max(reach.size()/1e9, min(step, lane.Length()/100))
		}
		if unit == "" && s.isCount() {
			step = 1
		}
		r.notation = notationFor(reach.size(), step)
		r.widest = r.value(math.Copysign(reach.size(), reach.From))
	}
	return r
}

// isCount reports whether a measured line has only whole values.
func (s Series) isCount() bool {
	return s.Signal == nil && !slices.ContainsFunc(s.Y, func(y float64) bool { return isPlottable(y) && y != math.Trunc(y) })
}

func (r reading) value(y float64) string {
	if !isPlottable(y) {
		return "–"
	}
	return r.text(y) + r.symbol
}

func newLegend(c Lane, width int, pen *Pen, look Look) legend {
	const longestUnit = 90
	gap, space := pen.pixels(14), pen.pixels(5)
	l := legend{width: width, rows: 1, heading: pen.shorten(printable.Line(c.heading()), width)}
	unit := pen.shorten(printable.Line(c.Unit), pen.pixels(longestUnit))
	x := pen.face.Width(l.heading)
	for _, s := range c.Series {
		hasValue := look.Cursor && s.Style == Line
		if s.Name == "" && !hasValue && (s.Style != Line || len(look.Moments) == 0) {
			continue
		}
		e := entry{series: s, reading: readingOf(s, unit, c.Range), slot: pen.pixels(swatchWidth) + space}
		if hasValue {
			e.right = pen.face.Width(e.widest)
		}
		if s.Name != "" {
			e.name = pen.shorten(printable.Line(s.Name), width-e.slot-e.right-space)
			e.slot += pen.face.Width(e.name) + space
		}
		e.right += e.slot
		if x > 0 {
			x += gap
		}
		if x > 0 && x+e.right > width {
			x, l.rows = 0, l.rows+1
		}
		e.row, e.left, e.slot, e.right = l.rows-1, x, x+e.slot, x+e.right
		l.entries, x = append(l.entries, e), e.right
	}
	return l
}

// dropRow also makes room in the row before, to say what is left out.
func (l *legend) dropRow(pen *Pen) {
	l.rows--
	room := l.width - pen.face.Width(" 999 more")
	kept := slices.IndexFunc(l.entries, func(e entry) bool { return e.row >= l.rows || e.row == l.rows-1 && e.right > room })
	if kept >= 0 {
		l.entries, l.omitted = l.entries[:kept], l.omitted+len(l.entries)-kept
	}
}

// valued returns the entries whose values are written at each of several moments.
func (l legend) valued() []entry {
	lines := slices.DeleteFunc(slices.Clone(l.entries), func(e entry) bool { return e.series.Style != Line })
	return lines[:min(len(lines), mostValueRows)]
}

// at returns the middle of a row, at a distance from its left end.
func (l legend) at(x, row int, pen *Pen) image.Point {
	height := pen.pixels(rowHeight)
	return image.Pt(l.left+x, l.top+row*height+height/2)
}

func (l legend) draw(c canvas, pen *Pen, theme Theme) {
	c.text(l.at(0, 0, pen), leading, l.heading, theme.Ink)
	for _, e := range l.entries {
		at := l.at(e.left, e.row, pen)
		from := point{float64(at.X) + pen.Scale, float64(at.Y)}
		swatch := [][]point{{from, {from.x + (swatchWidth-2)*pen.Scale, from.y}}}
		if e.series.Style == Model {
			swatch = dashed(swatch, pen.Scale)
		}
		c.stroke(swatch, 2*pen.Scale, e.series.ink(theme))
		c.text(at.Add(image.Pt(pen.pixels(swatchWidth)+pen.pixels(5), 0)), leading, e.name, theme.Ink)
	}
	if l.omitted > 0 {
		c.text(l.at(l.width, l.rows-1, pen), trailing, fmt.Sprint(l.omitted, " more"), theme.Ink)
	}
}

func (s Series) ink(theme Theme) color.NRGBA {
	switch s.Style {
	case Model:
		return theme.Strong
	case Dots:
		return faint(s.Colour, 110)
	}
	return s.Colour
}

func faint(ink color.NRGBA, alpha uint8) color.NRGBA {
	ink.A = alpha
	return ink
}
