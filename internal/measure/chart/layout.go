package chart

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// A Theme is the colours of all but the series. Strong is for values and the cursor.
type Theme struct{ Paper, Ink, Strong, Grid color.NRGBA }

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 0xff} }

var (
	// Screen is the theme of the window, and of the band under an exported picture.
	Screen  = Theme{color.NRGBA{0x0e, 0x0f, 0x11, 0xff}, color.NRGBA{0x9b, 0xa1, 0xa9, 0xff}, color.NRGBA{0xe4, 0xe6, 0xe9, 0xff}, color.NRGBA{0x2c, 0x2f, 0x34, 0xff}}
	printed = Theme{grey(0xff), grey(0x30), grey(0), grey(0xe1)}
)

// A Look says how a plot is drawn. No text lies on its curves.
type Look struct {
	Theme
	Title bool
	// Cursor leaves room in the legends for the values that [Area.DrawCursor] writes.
	Cursor bool
	// Moments are values of x that each get a cursor, with the values above it.
	Moments []float64
	// FlagRow leaves a row free above each lane.
	FlagRow bool
	// Elsewhere is empty, or says where to read the signals that there is no room for.
	Elsewhere string
}

// Sizes, in units of the window.
const (
	margin    = 6
	rowHeight = 17
	// leastGutter keeps the axis in place under most changes of its labels.
	leastGutter = 44
	// A lane's curves get roomyLane before its legend may wrap, and leastLane or else no lane.
	leastLane, roomyLane = 20, 44
	// mostValueRows is how many lines of a lane have their values written at each moment.
	mostValueRows = 8
)

// Height returns the units that a plot needs to show so many lanes and lines at a width,
// with some height for each lane's curves.
func Height(lanes, lines int, width, curves float64, look Look) float64 {
	const entryWidth = 250
	rows := lanes + 2 + lines/max(1, int(width/entryWidth))
	if len(look.Moments) > 0 {
		rows += min(lines, mostValueRows*lanes)
	}
	return float64(rows*rowHeight) + float64(lanes)*(curves+margin) + margin
}

// An Area says where in an image a plot's axes lie.
type Area struct {
	// Pixels reaches from the top of the first lane's curves to the bottom of the last.
	// Shown is the values of x at its left and right.
	Pixels image.Rectangle
	Shown  Span
	// Lanes are those that there was room for.
	Lanes []Lane
	// Foot is the row under the ticks of the x axis.
	Foot  image.Rectangle
	theme Theme
	scale float64
}

// A Lane is where one chart lies.
type Lane struct {
	Chart
	// Pixels is the rectangle of the curves, and Range the values of y at its bottom and top.
	Pixels image.Rectangle
	Range  Span
	legend legend
	ticks  []tick
	// paths has those of each series.
	paths [][][]point
}

// Value returns the x at a column of the image, kept within the axis.
func (a Area) Value(column float64) float64 {
	return a.Shown.From + share((column-float64(a.Pixels.Min.X))/float64(max(1, a.Pixels.Dx())))*a.Shown.Length()
}

// Column returns the column of the image at x, kept within the axis, and whether x is on the axis.
func (a Area) Column(x float64) (float64, bool) {
	if a.Shown.Length() <= 0 || math.IsNaN(x) {
		return 0, false
	}
	const rounding = 1e-9
	part := (x - a.Shown.From) / a.Shown.Length()
	return float64(a.Pixels.Min.X) + share(part)*float64(a.Pixels.Dx()), part >= -rounding && part <= 1+rounding
}

// Row returns the row of the image at y, kept within the axis.
func (l Lane) Row(y float64) float64 {
	return float64(l.Pixels.Max.Y) - share((y-l.Range.From)/l.Range.Length())*float64(l.Pixels.Dy())
}

// LaneAt returns the lane at a row of the image, with its legend, or nil.
func (a Area) LaneAt(row float64) *Lane {
	for i := range a.Lanes {
		if l := &a.Lanes[i]; row >= float64(l.legend.top) && row <= float64(l.Pixels.Max.Y)+margin*a.scale {
			return l
		}
	}
	return nil
}

// layOut has no lanes if there is no room for one.
func (p Plot) layOut(bounds image.Rectangle, pen *Pen, look Look) Area {
	pad, row := pen.pixels(margin), pen.pixels(rowHeight)
	a := Area{Shown: p.Shown().widened(0), theme: look.Theme, scale: pen.Scale}
	bounds.Min.X, bounds.Max.X = bounds.Min.X+pad, bounds.Max.X-2*pad
	if bounds.Dx() < 2*pen.pixels(leastGutter) {
		return Area{}
	}
	if look.Title && p.Title != "" {
		bounds.Min.Y += row + pad
	}
	a.Foot = image.Rect(bounds.Min.X, bounds.Max.Y-row-pad/2, bounds.Max.X, bounds.Max.Y-pad/2)
	look.Cursor = look.Cursor && p.Frames != nil
	for _, c := range p.Lanes {
		l := Lane{Chart: c}
		l.trace(a.Shown, bounds.Dx())
		l.legend = newLegend(l, bounds.Dx(), pen, look)
		a.Lanes = append(a.Lanes, l)
	}
	height := a.fitLanes(a.Foot.Min.Y-row-bounds.Min.Y, pen, look)
	if len(a.Lanes) == 0 {
		return Area{}
	}
	gutter, top := pen.pixels(leastGutter), bounds.Min.Y
	for i := range a.Lanes {
		l := &a.Lanes[i]
		l.legend.left, l.legend.top = bounds.Min.X, top+pad/2
		top += l.headHeight(pen, look)
		l.Pixels.Min.Y, l.Pixels.Max.Y = top, top+height
		top += height
		l.ticks = l.Range.enoughTicks(min(6, height/pen.pixels(24)))
		for _, t := range l.ticks {
			gutter = min(max(gutter, pen.face.Width(t.label)+pad), bounds.Dx()/2)
		}
	}
	for i := range a.Lanes {
		l := &a.Lanes[i]
		l.Pixels.Min.X, l.Pixels.Max.X = bounds.Min.X+gutter, bounds.Max.X
		a.Pixels = a.Pixels.Union(l.Pixels)
	}
	return a
}

// fitLanes shortens legends and then drops lanes until all fit, and returns the height of each one's curves.
func (a *Area) fitLanes(room int, pen *Pen, look Look) (height int) {
	for len(a.Lanes) > 0 {
		rest := room
		for _, l := range a.Lanes {
			rest -= l.headHeight(pen, look)
		}
		height = rest / len(a.Lanes)
		longest := &a.Lanes[0].legend
		for i := range a.Lanes {
			if l := &a.Lanes[i].legend; l.rows > longest.rows {
				longest = l
			}
		}
		switch {
		case longest.rows > 1 && height < pen.pixels(roomyLane):
			longest.dropRow(pen)
		case height < pen.pixels(leastLane):
			a.Lanes = slices.Delete(a.Lanes, len(a.Lanes)-1, len(a.Lanes))
		default:
			return height
		}
	}
	return 0
}

// headHeight is that of all that stands above a lane's curves.
func (l Lane) headHeight(pen *Pen, look Look) int {
	rows := l.legend.rows
	if look.FlagRow {
		rows++
	}
	if len(look.Moments) > 0 {
		rows += len(l.legend.valued())
	}
	return rows*pen.pixels(rowHeight) + pen.pixels(margin)
}

// trace finds the lane's paths, and fits the y axis to them.
func (l *Lane) trace(shown Span, columns int) {
	room, reach := 0.06, nowhere
	if b := l.Picture; b != nil {
		room, reach = 0, Span{0, b.Top}
	}
	for _, s := range l.Series {
		paths := s.paths(shown, columns)
		for _, path := range paths {
			for _, p := range path {
				reach = reach.union(Span{p.y, p.y})
			}
		}
		l.paths = append(l.paths, paths)
	}
	l.Range = reach.widened(room)
}
