//go:build !nogui

package plotview

import (
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/chart"
)

// IsZoomed reports whether another stretch is shown than the plot's usual one.
func (v *View) IsZoomed() bool { return v.plot != nil && v.plot.Shown() != v.plot.Home() }

// IsPartial reports whether some of the curves lie out of view.
func (v *View) IsPartial() bool {
	if v.plot == nil {
		return false
	}
	shown, all := v.plot.Shown(), v.plot.Extent()
	return shown.From-all.From > rounding*shown.Length() || all.To-shown.To > rounding*shown.Length()
}

// rounding is the share of a stretch by which its ends may differ from those of another that counts as the same.
const rounding = 1e-3

// ShowHome undoes the zoom.
func (v *View) ShowHome() { v.setZoom(v.plot.Home()) }

// ShowAll shows all of every curve.
func (v *View) ShowAll() { v.setZoom(v.plot.Extent()) }

// ZoomBy zooms about the playhead, or the middle if that is out of view. The y axes follow the data in view.
func (v *View) ZoomBy(factor float64) {
	shown, anchor := v.plot.Shown(), v.playhead
	if !shown.Has(anchor) {
		anchor = (shown.From + shown.To) / 2
	}
	v.zoomAt(anchor, factor)
}

func (v *View) zoomAt(x, factor float64) {
	if shown := v.plot.Shown(); shown != (chart.Span{}) {
		factor = min(factor, max(1, shown.Length()/v.plot.Finest()))
		v.setZoom(chart.Span{From: x - (x-shown.From)/factor, To: x + (shown.To-x)/factor})
	}
}

func (v *View) pan(by float64) {
	shown := v.plot.Shown()
	v.setZoom(chart.Span{From: shown.From + by, To: shown.To + by})
}

// reveal turns the page, so that x is in view with most of the room ahead of it.
func (v *View) reveal(x float64) {
	if !v.IsZoomed() {
		return
	}
	switch shown := v.plot.Shown(); {
	case x > shown.To:
		v.pan(x - shown.To + 0.9*shown.Length())
	case x < shown.From:
		v.pan(x - shown.From - 0.9*shown.Length())
	}
}

// setZoom keeps a span within the curves.
func (v *View) setZoom(span chart.Span) {
	all, home := v.plot.Extent(), v.plot.Home()
	width := min(span.Length(), all.Length())
	span.From = max(all.From, min(span.From, all.To-width))
	span.To = span.From + width
	if !(span.From < span.To) || max(math.Abs(span.From-home.From), math.Abs(span.To-home.To)) <= rounding*width {
		span = chart.Span{}
	}
	if span == v.plot.Zoom {
		return
	}
	v.plot.Zoom, v.stale = span, true
	v.raster.Refresh()
	if v.OnZoom != nil {
		v.OnZoom()
	}
}

// Scrolled implements fyne.Scrollable. The wheel zooms, and sideways or with Shift it pans.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	if !v.hasAxes() {
		return
	}
	sideways := e.Scrolled.DX
	if sideways == 0 && action.HeldModifiers()&fyne.KeyModifierShift != 0 {
		sideways = e.Scrolled.DY
	}
	// Several turns may come between two repaints.
	v.area.Shown = v.plot.Shown()
	if sideways != 0 {
		v.pan(-float64(sideways) / ui.WheelNotch / 10 * v.area.Shown.Length())
	} else {
		v.zoomAt(v.area.Value(v.pixels(e.Position.X)), ui.WheelZoom(e))
	}
}

// isOnScrollBar is true for all that lies below the curves, if only a part of them is shown.
func (v *View) isOnScrollBar(p fyne.Position) bool {
	return v.hasAxes() && v.pixels(p.Y) > float64(v.area.Pixels.Max.Y) && v.IsPartial()
}

// drawZoom draws a bar that says which part of the whole is shown.
func (v *View) drawZoom(s paint.Surface) {
	if !v.hasAxes() || !v.IsPartial() {
		return
	}
	const thickness, shortest = 4, 12
	all, shown := v.plot.Extent(), v.area.Shown
	left, width, y := v.units(float64(v.area.Pixels.Min.X)), v.units(float64(v.area.Pixels.Dx())), s.Size().Height-thickness
	share := func(x float64) float32 { return float32(max(0, min(1, (x-all.From)/all.Length()))) }
	length := max(shortest, width*(share(shown.To)-share(shown.From)))
	s.Fill(left, y, width, thickness, look.Rule)
	s.Fill(left+min(width*share(shown.From), width-length), y, length, thickness, look.Muted)
}
