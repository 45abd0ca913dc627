//go:build !nogui

package plotview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/chart"
)

// A Flag stands on a peak of the plot's first series, and does something when it is clicked.
type Flag struct {
	X float64
	// Tip is shown while the pointer is near.
	Label, Tip string
	// On lights it.
	On  bool
	Run func()
}

// SetFlags shows flags until the plot changes. Where they crowd, the earlier ones are labelled.
func (v *View) SetFlags(flags []Flag) {
	v.flags, v.stale = flags, true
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

// drawFlags labels them in the row above the curves.
func (v *View) drawFlags(s paint.Surface) {
	const labelled, height, pad = 4, 17, 4
	near := v.flagAt(v.pointer)
	v.labels = v.labels[:0]
	if !v.hasAxes() || len(v.area.Lanes[0].Series) == 0 {
		return
	}
	lane := v.area.Lanes[0]
	for i := range v.flags {
		f := &v.flags[i]
		x, inside := v.Column(f.X)
		if !inside {
			continue
		}
		style := paint.Style{Size: look.CaptionSize, Colour: look.Muted}
		if f.On || f == near {
			style.Colour = look.Accent
		}
		s.Ring(fyne.NewPos(x, v.units(lane.Row(heightNear(lane.Series[0], f.X)))), 4.5, 1.5, style.Colour)
		size := fyne.NewSize(s.TextWidth(f.Label, style)+2*pad, height)
		label := flagLabel{i, fyne.NewPos(min(x-size.Width/2, s.Size().Width-size.Width), v.units(float64(lane.Pixels.Min.Y))-height-2), size}
		if i < labelled && !slices.ContainsFunc(v.labels, label.overlaps) {
			s.Text(label.corner.AddXY(pad, height/2), f.Label, style)
			v.labels = append(v.labels, label)
		}
	}
	if near != nil {
		v.area.DrawNote(s.Pixels, v.pen, near.Label+": "+near.Tip)
	}
}

func (l flagLabel) overlaps(other flagLabel) bool {
	d := other.corner.Subtract(l.corner)
	return d.X < l.size.Width && -d.X < other.size.Width
}

// heightNear returns the greater value of the points on both sides of x.
func heightNear(s chart.Series, x float64) float64 {
	i := min(s.Search(x), len(s.Y)-1)
	return max(s.Y[i], s.Y[max(0, i-1)])
}

// Cursor implements desktop.Cursorable.
func (v *View) Cursor() desktop.Cursor {
	if v.flagAt(v.pointer) != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
