//go:build !nogui

// Package plotview shows a chart with a playhead, as a plot that zooms or as a table,
// and lets the pointer choose a place or a stretch on its x axis.
package plotview

import (
	"image"
	"image/draw"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/chart"
)

var theme = chart.Theme{Paper: look.Backdrop, Ink: look.Muted, Grid: look.Rule}

// A View draws its chart once, and what moves over it at every repaint.
type View struct {
	widget.BaseWidget
	// OnSeek hears clicks, and drags too unless OnChoose is set. Either may be nil.
	OnSeek   func(x float64)
	OnChoose func(from, to float64)
	// OnZoom may be nil. It follows every change of the zoom.
	OnZoom func()

	raster *canvas.Raster
	chart  *chart.Chart
	// message stands in for a missing chart.
	message string
	drawn   image.RGBA
	stale   bool
	area    chart.Area
	scale   float32

	// Each of these is NaN when there is none.
	playhead, hovered, anchor float64
	chosen                    [2]float64
	dragging                  bool

	// zoom is the stretch that is shown, or none for all. Scrolling says that its bar is being dragged.
	zoom      chart.Span
	scrolling bool
	// clicked and clickedAt tell a double click.
	clicked   time.Time
	clickedAt fyne.Position

	flags  []Flag
	labels []flagLabel
	// pointer is where the mouse is, or zero.
	pointer fyne.Position
}

// New returns an empty view.
func New() *View {
	none := math.NaN()
	v := &View{playhead: none, hovered: none, anchor: none, chosen: [2]float64{none, none}, scale: 1}
	v.raster = paint.NewRaster(v.draw)
	v.ExtendBaseWidget(v)
	return v
}

// SetChart shows a chart, or the message if it is nil, with no stretch chosen and no
// flags. The zoom stays, as far as the chart reaches.
func (v *View) SetChart(c *chart.Chart, message string) {
	v.chart, v.message, v.stale, v.playhead, v.flags = c, message, true, math.NaN(), nil
	if c != nil {
		v.setZoom(v.zoom)
	}
	v.SetChosen(math.NaN(), math.NaN())
}

// SetChosen shades a stretch of the axis.
func (v *View) SetChosen(from, to float64) {
	v.chosen = [2]float64{from, to}
	v.raster.Refresh()
}

// SetPlayhead moves the playhead along the axis. A zoomed plot follows it.
func (v *View) SetPlayhead(x float64) {
	if x != v.playhead {
		if !math.IsNaN(v.playhead) && !v.dragging {
			v.reveal(x)
		}
		v.playhead = x
		v.raster.Refresh()
	}
}

// Column returns where a value of the axis is, as of the last repaint, and
// whether it is on the axis.
func (v *View) Column(x float64) (float32, bool) {
	column, inside := v.area.Column(x)
	return float32(column) / v.scale, inside
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }

func (v *View) draw(s paint.Surface) {
	if v.chart == nil {
		s.Clear(look.Backdrop)
		s.Text(fyne.NewPos(s.Size().Width/2, s.Size().Height/2), v.message, paint.Style{Colour: look.Muted, Align: fyne.TextAlignCenter})
		v.area = chart.Area{}
		return
	}
	if size := s.Pixels.Rect.Size(); v.stale || v.drawn.Rect.Size() != size {
		var picture image.Image
		shown := *v.chart
		shown.Zoom = v.zoom
		picture, v.area = shown.Image(size, float64(s.Scale), theme)
		v.stale, v.scale = false, s.Scale
		if !v.pointer.IsZero() && math.IsNaN(v.anchor) {
			v.hovered = v.valueAt(v.pointer)
		}
		paint.Reshape(&v.drawn, image.Rectangle{Max: size})
		draw.Draw(&v.drawn, v.drawn.Rect, picture, image.Point{}, draw.Src)
	}
	copy(s.Pixels.Pix, v.drawn.Pix)
	top, height := float32(v.area.Pixels.Min.Y)/s.Scale, float32(v.area.Pixels.Dy())/s.Scale
	if !math.IsNaN(v.chosen[0]) {
		from, _ := v.Column(min(v.chosen[0], v.chosen[1]))
		to, _ := v.Column(max(v.chosen[0], v.chosen[1]))
		s.Fill(from, top, to-from, height, look.Alpha(look.Accent, 0x1c))
		s.Fill(from, top+height-2, to-from, 2, look.Accent)
	}
	if x, inside := v.Column(v.playhead); inside {
		s.Fill(x-1, top, 3, height, look.Shade)
		s.Fill(x, top, 1, height, look.Text)
		s.Pointer(fyne.NewPos(x, top+5), -6, look.Text)
		if text := v.chart.Reading(v.playhead); text != "" {
			s.Label(fyne.NewPos(x+6, top+height/2), text, paint.Style{Size: look.CaptionSize})
		}
	}
	v.drawZoom(s)
	v.drawFlags(s)
	if x, inside := v.Column(v.hovered); inside && v.flagAt(v.pointer) == nil {
		s.Fill(x, top, 1, height, look.Faint)
		s.Label(fyne.NewPos(x+4, top+height-14), units.Significant(v.hovered, v.digits()), paint.Style{Size: look.CaptionSize})
	}
}

func (v *View) valueAt(p fyne.Position) float64 {
	if v.area.Pixels.Empty() {
		return math.NaN()
	}
	return v.area.Value(float64(p.X * v.scale))
}

func (v *View) seek(x float64) {
	if v.OnSeek != nil && !math.IsNaN(x) {
		v.OnSeek(x)
	}
}

// MouseDown implements desktop.Mouseable.
func (v *View) MouseDown(e *desktop.MouseEvent) {
	if e.Button != desktop.MouseButtonPrimary {
		return
	}
	isDouble := time.Since(v.clicked) < ui.DoubleClickInterval && e.Position == v.clickedAt
	v.clicked, v.clickedAt = time.Now(), e.Position
	switch flag := v.flagAt(e.Position); {
	case flag != nil && !isDouble:
		flag.Run()
	case flag != nil:
	case isDouble && v.IsZoomed():
		v.ShowAll()
	case v.isOnScrollBar(e.Position):
		v.scrolling = true
	default:
		v.anchor = v.valueAt(e.Position)
		v.seek(v.anchor)
	}
}

// Dragged implements fyne.Draggable.
func (v *View) Dragged(e *fyne.DragEvent) {
	const slip = 4
	if v.scrolling && v.IsZoomed() {
		extent := v.chart.Extent()
		v.pan(float64(e.Dragged.DX*v.scale) / float64(v.area.Pixels.Dx()) * (extent.To - extent.From))
	}
	if math.IsNaN(v.anchor) {
		return
	}
	v.hovered = v.valueAt(e.Position)
	v.seek(v.hovered)
	start, _ := v.Column(v.anchor)
	if v.OnChoose != nil && (v.dragging || max(e.Position.X-start, start-e.Position.X) > slip) {
		v.dragging = true
		v.SetChosen(v.anchor, v.hovered)
	}
}

// MouseUp implements desktop.Mouseable.
func (v *View) MouseUp(*desktop.MouseEvent) { v.DragEnd() }

// DragEnd implements fyne.Draggable.
func (v *View) DragEnd() {
	chose := v.dragging && v.OnChoose != nil && !math.IsNaN(v.chosen[1])
	v.anchor, v.dragging, v.scrolling = math.NaN(), false, false
	if chose {
		v.OnChoose(min(v.chosen[0], v.chosen[1]), max(v.chosen[0], v.chosen[1]))
	}
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(e *desktop.MouseEvent) {
	v.hovered, v.pointer = v.valueAt(e.Position), e.Position
	v.raster.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() {
	v.hovered, v.pointer = math.NaN(), fyne.Position{}
	v.raster.Refresh()
}
