//go:build !nogui

package plotview

import (
	"cmp"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/chart"
)

// IsZoomed reports whether only a part of the x axis is shown.
func (v *View) IsZoomed() bool { return v.chart != nil && v.zoom != chart.Span{} }

// ShowAll undoes the zoom.
func (v *View) ShowAll() { v.setZoom(chart.Span{}) }

// ZoomBy zooms about the playhead, or the middle if that is out of view. The y axis follows the data in view.
func (v *View) ZoomBy(factor float64) {
	if v.chart == nil {
		return
	}
	shown, anchor := v.shown(), v.playhead
	if !(shown.From <= anchor && anchor <= shown.To) {
		anchor = (shown.From + shown.To) / 2
	}
	v.zoomAt(anchor, factor)
}

func (v *View) shown() chart.Span { return cmp.Or(v.zoom, v.chart.Extent()) }

func (v *View) zoomAt(x, factor float64) {
	const fewestPoints = 4
	points, extent, shown := 0, v.chart.Extent(), v.shown()
	for _, s := range v.chart.Series {
		points = max(points, len(s.X))
	}
	if b := v.chart.Picture; b != nil {
		points = b.Bounds().Dx()
	}
	if points <= fewestPoints || extent == (chart.Span{}) {
		return
	}
	factor = min(factor, (shown.To-shown.From)/(extent.To-extent.From)*float64(points)/fewestPoints)
	v.setZoom(chart.Span{From: x - (x-shown.From)/factor, To: x + (shown.To-x)/factor})
}

func (v *View) pan(by float64) {
	if v.IsZoomed() {
		v.setZoom(chart.Span{From: v.zoom.From + by, To: v.zoom.To + by})
	}
}

// reveal turns the page, so that x is in view with most of the room ahead of it.
func (v *View) reveal(x float64) {
	switch room := 0.9 * (v.zoom.To - v.zoom.From); {
	case x > v.zoom.To:
		v.pan(x - v.zoom.To + room)
	case x < v.zoom.From:
		v.pan(x - v.zoom.From - room)
	}
}

// setZoom keeps a span within the chart.
func (v *View) setZoom(span chart.Span) {
	if span != (chart.Span{}) {
		extent, width := v.chart.Extent(), span.To-span.From
		span.From = max(extent.From, min(span.From, extent.To-width))
		span.To = span.From + width
		if width >= 0.999*(extent.To-extent.From) {
			span = chart.Span{}
		}
	}
	if span == v.zoom {
		return
	}
	v.zoom, v.stale = span, true
	v.raster.Refresh()
	if v.OnZoom != nil {
		v.OnZoom()
	}
}

// Scrolled implements fyne.Scrollable. The wheel zooms, and sideways or with Shift it pans.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	x := v.valueAt(e.Position)
	if math.IsNaN(x) {
		return
	}
	sideways := e.Scrolled.DX
	if sideways == 0 && action.HeldModifiers()&fyne.KeyModifierShift != 0 {
		sideways = e.Scrolled.DY
	}
	if sideways != 0 {
		v.pan(-float64(sideways) / ui.WheelNotch / 10 * (v.zoom.To - v.zoom.From))
	} else {
		v.zoomAt(x, ui.WheelZoom(e))
	}
}

// isOnScrollBar is true for all that lies below the data of a zoomed plot.
func (v *View) isOnScrollBar(p fyne.Position) bool {
	return v.IsZoomed() && !v.area.Pixels.Empty() && p.Y*v.scale > float32(v.area.Pixels.Max.Y)
}

// drawZoom draws a bar that says which part of the whole is shown.
func (v *View) drawZoom(s paint.Surface) {
	if !v.IsZoomed() {
		return
	}
	const thickness, shortest = 4, 12
	extent := v.chart.Extent()
	left, width, y := float32(v.area.Pixels.Min.X)/s.Scale, float32(v.area.Pixels.Dx())/s.Scale, s.Size().Height-thickness
	share := func(x float64) float32 { return float32((x - extent.From) / (extent.To - extent.From)) }
	length := max(shortest, width*(share(v.zoom.To)-share(v.zoom.From)))
	s.Fill(left, y, width, thickness, look.Rule)
	s.Fill(left+min(width*share(v.zoom.From), width-length), y, length, thickness, look.Muted)
}

// digits returns how many tell one place in view from the next.
func (v *View) digits() int {
	reach := max(math.Abs(v.area.Min), math.Abs(v.area.Max)) / (v.area.Max - v.area.Min)
	return 4 + max(0, min(8, int(math.Log10(reach))))
}
