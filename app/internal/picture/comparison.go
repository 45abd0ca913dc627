//go:build !nogui

package picture

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace"
)

// Second returns the recording that is shown beside the leader, or nil.
func (v *View) Second() *workspace.Recording {
	if len(v.ws.Followers) == 0 {
		return nil
	}
	return v.ws.Followers[0]
}

// SetLayout places the two pictures of a comparison.
func (v *View) SetLayout(l compare.Layout) {
	l.Split = max(0, min(1, l.Split))
	v.Layout = l
	v.OnLayout()
	v.Changed()
}

// onWipe reports whether a position is on the line between the two pictures.
func (v *View) onWipe(at fyne.Position) bool {
	const reach = 8
	if v.Second() == nil || !v.Layout.Wipe {
		return false
	}
	apart := at.X - float32(v.panes[1].Part.Min.X)/v.scale
	return max(apart, -apart) <= reach
}

func (v *View) drawComparison(s paint.Surface, d, c *workspace.Recording) {
	size, x := s.Size(), float32(v.panes[1].Part.Min.X)/s.Scale
	if c.Shown.Exists() {
		second := s.Part(v.panes[1].Part, &v.clip)
		markDamage(second, v.panes[1].View, &c.Shown)
		if c.Shown.Outside {
			second.FillPixels(v.panes[1].View.Bounds(SizeOf(c.Shown.Info.Layout)), look.Shade)
			second.Label(fyne.NewPos((x+size.Width)/2, size.Height/2), "Not recorded at this moment", paint.Centred)
		}
		v.drawCaption(s, size.Width-look.Gap, fyne.TextAlignTrailing, c)
	}
	v.drawCaption(s, look.Gap, fyne.TextAlignLeading, d)
	if !v.Layout.Wipe {
		s.Fill(x, 0, 1, size.Height, look.Rule)
		return
	}
	middle := fyne.NewPos(x+0.5, size.Height/2)
	s.Fill(x, 0, 1, size.Height, look.Accent)
	s.Disc(middle, 11, look.Accent)
	for _, side := range [2]float32{-1, 1} {
		tip := middle.AddXY(6*side, 0)
		s.Line(tip, middle.AddXY(3*side, -4), 1.5, look.Backdrop)
		s.Line(tip, middle.AddXY(3*side, 4), 1.5, look.Backdrop)
	}
}

func (v *View) drawCaption(s paint.Surface, x float32, align fyne.TextAlign, r *workspace.Recording) {
	v.text = units.AppendPlace(append(v.text[:0], "Frame "...), r.Shown.Info, r.Clock(), r.Shown.Index)
	s.Label(fyne.NewPos(x, 17), r.Shown.Info.Name, paint.Style{Align: align, Colour: look.Muted})
	s.Label(fyne.NewPos(x, 38), string(v.text), paint.Style{Align: align})
}
