//go:build !nogui

package plotview

import (
	"slices"
	"sort"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/chart"
)

// A Flag stands on a peak of the chart's first series, and does something when it is clicked.
type Flag struct {
	X float64
	// Tip follows the label while the pointer is near.
	Label, Tip string
	// On lights it.
	On  bool
	Run func()
}

// SetFlags shows flags until the chart changes. Where they crowd, the earlier ones are labelled.
func (v *View) SetFlags(flags []Flag) {
	v.flags = flags
	v.raster.Refresh()
}

// flagAt returns the flag nearest to a place, at any height, or nil if none is near.
func (v *View) flagAt(p fyne.Position) (nearest *Flag) {
	least := float32(12)
	if v.isOnScrollBar(p) {
		return nil
	}
	for i := range v.flags {
		if x, inside := v.Column(v.flags[i].X); inside && max(x-p.X, p.X-x) < least {
			nearest, least = &v.flags[i], max(x-p.X, p.X-x)
		}
	}
	for _, l := range v.labels {
		if nearest == nil && l.flag < len(v.flags) && ui.Within(p.Subtract(l.corner), l.size) {
			nearest = &v.flags[l.flag]
		}
	}
	return nearest
}

// A flagLabel is where the text of a flag was last drawn.
type flagLabel struct {
	flag   int
	corner fyne.Position
	size   fyne.Size
}

func (v *View) drawFlags(s paint.Surface) {
	const labelled, height, pad = 4, 20, 6
	near := v.flagAt(v.pointer)
	v.labels = v.labels[:0]
	for i := range v.flags {
		f := &v.flags[i]
		x, inside := v.Column(f.X)
		if !inside || len(v.chart.Series) == 0 {
			continue
		}
		top := fyne.NewPos(x, float32(v.area.Row(heightNear(v.chart.Series[0], f.X)))/s.Scale)
		style, text := paint.Style{Size: look.CaptionSize, Colour: look.Muted}, f.Label
		if f.On || f == near {
			style.Colour = look.Accent
		}
		if f == near {
			text += "   " + f.Tip
		}
		s.Ring(top, 4.5, 1.5, style.Colour)
		label := flagLabel{i, top.AddXY(8, -height/2), fyne.NewSize(s.TextWidth(text, style)+2*pad, height)}
		if f == near || i < labelled && !slices.ContainsFunc(v.labels, label.overlaps) {
			s.Label(top.AddXY(8, 0), text, style)
			v.labels = append(v.labels, label)
		}
	}
}

func (l flagLabel) overlaps(other flagLabel) bool {
	d := other.corner.Subtract(l.corner)
	return d.X < l.size.Width && -d.X < other.size.Width && d.Y < l.size.Height && -d.Y < other.size.Height
}

// heightNear returns the greater value of the points on both sides of x.
func heightNear(s chart.Series, x float64) float64 {
	i := min(sort.SearchFloat64s(s.X, x), len(s.X)-1)
	return max(s.Y[i], s.Y[max(0, i-1)])
}

// Cursor implements desktop.Cursorable.
func (v *View) Cursor() desktop.Cursor {
	if v.flagAt(v.pointer) != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
