//go:build !nogui

// Package plotview shows a plot with a playhead, as curves that zoom or as a table,
// and lets the pointer choose a place, a peak or a stretch on its x axis.
package plotview

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/measure/chart"
)

// A Place is where the pointer is on the x axis.
type Place struct {
	X float64
	// Peak is nil, or the one near the pointer. X is then its own.
	Peak *chart.Peak
	// Lane is nil between lanes.
	Lane *chart.Lane
	// Text is X with its unit.
	Text string
}

// A View draws its plot once, and what moves over it at every repaint.
type View struct {
	widget.BaseWidget
	// All of these may be nil. OnClick hears a click, and OnDrag the x of a drag.
	OnClick  func(Place)
	OnDrag   func(x float64)
	OnChoose func(from, to float64)
	// OnZoom follows every change of the zoom.
	OnZoom func()
	// Offers returns the menu of a right click.
	Offers func(Place) []ui.MenuItem

	raster *canvas.Raster
	plot   *chart.Plot
	// message stands in for a missing plot.
	message string
	pen     *chart.Pen
	drawn   image.RGBA
	stale   bool
	area    chart.Area

	// Each of these is NaN when there is none.
	playhead, anchor float64
	chosen           [2]float64
	// dragging says that the pointer has left its anchor, and scrolling that it holds the zoom's bar.
	dragging, scrolling bool
	// sought says that the playhead's next move was asked for here, and so must not turn the page.
	sought bool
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
	v := &View{playhead: none, anchor: none, chosen: [2]float64{none, none}, pen: chart.NewPen(1)}
	v.raster = paint.NewRaster(v.draw)
	v.ExtendBaseWidget(v)
	return v
}

// SetPlot shows a plot, or the message if it is nil, with no stretch chosen and no flags.
// Zooming changes the plot's zoom.
func (v *View) SetPlot(p *chart.Plot, message string) {
	v.plot, v.message, v.stale, v.playhead, v.flags = p, message, true, math.NaN(), nil
	v.SetChosen(math.NaN(), math.NaN())
}

// Plot returns the one that is shown, or nil.
func (v *View) Plot() *chart.Plot { return v.plot }

// SetChosen shades a stretch of the axis.
func (v *View) SetChosen(from, to float64) {
	v.chosen = [2]float64{from, to}
	v.raster.Refresh()
}

// SetPlayhead moves the playhead along the axis. A zoomed plot follows it.
func (v *View) SetPlayhead(x float64) {
	if x == v.playhead {
		return
	}
	if !math.IsNaN(v.playhead) && !v.sought {
		v.reveal(x)
	}
	v.playhead, v.sought = x, !math.IsNaN(v.anchor) && v.dragging
	v.raster.Refresh()
}

// Column returns where a value of the axis is, as of the last repaint, and
// whether it is on the axis.
func (v *View) Column(x float64) (float32, bool) {
	column, inside := v.area.Column(x)
	return v.units(column), inside
}

func (v *View) units(pixels float64) float32 { return float32(pixels / v.pen.Scale) }

func (v *View) pixels(units float32) float64 { return float64(units) * v.pen.Scale }

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.raster) }

func (v *View) draw(s paint.Surface) {
	if v.plot == nil {
		s.Clear(look.Backdrop)
		s.Text(fyne.NewPos(s.Size().Width/2, s.Size().Height/2), v.message, paint.Style{Colour: look.Muted, Align: fyne.TextAlignCenter})
		v.area = chart.Area{}
		return
	}
	if float64(s.Scale) != v.pen.Scale {
		v.pen, v.stale = chart.NewPen(float64(s.Scale)), true
	}
	if v.stale || v.drawn.Rect != s.Pixels.Rect {
		paint.Reshape(&v.drawn, s.Pixels.Rect)
		style := chart.Look{Theme: chart.Screen, Cursor: true, FlagRow: len(v.flags) > 0, Elsewhere: "All values are under Sensors"}
		v.area, v.stale = v.plot.Draw(&v.drawn, v.pen, style), false
	}
	copy(s.Pixels.Pix, v.drawn.Pix)
	if !math.IsNaN(v.chosen[0]) {
		from, _ := v.Column(min(v.chosen[0], v.chosen[1]))
		to, _ := v.Column(max(v.chosen[0], v.chosen[1]))
		v.fillLanes(s, from, to-from, look.Alpha(look.Accent, 0x1c))
		s.Fill(from, v.units(float64(v.area.Pixels.Max.Y))-2, to-from, 2, look.Accent)
	}
	v.area.DrawCursor(s.Pixels, v.pen, v.playhead)
	v.drawPointer(s)
	v.drawFlags(s)
	v.drawZoom(s)
}

func (v *View) fillLanes(s paint.Surface, x, width float32, ink color.NRGBA) {
	for _, l := range v.area.Lanes {
		s.Fill(x, v.units(float64(l.Pixels.Min.Y)), width, v.units(float64(l.Pixels.Dy())), ink)
	}
}

// drawPointer shows where a click would go. Its text goes under the axis, where it hides no curve.
func (v *View) drawPointer(s paint.Surface) {
	if v.pointer.IsZero() || len(v.area.Lanes) == 0 || v.isOnScrollBar(v.pointer) || v.flagAt(v.pointer) != nil {
		return
	}
	place := v.placeAt(v.pointer)
	x, _ := v.Column(place.X)
	if p := place.Peak; p != nil {
		s.Ring(fyne.NewPos(x, v.units(p.Row)), 5, 1.5, look.Text)
		place.Text = cmp.Or(printable.Line(p.Series.Name), "Peak") + ": " + p.Value + " at " + place.Text
	} else {
		v.fillLanes(s, x, 1, look.Faint)
	}
	v.area.DrawNote(s.Pixels, v.pen, place.Text)
}

// placeAt snaps to no peak during a drag.
func (v *View) placeAt(p fyne.Position) Place {
	column, row := v.pixels(p.X), v.pixels(p.Y)
	place := Place{X: v.area.Value(column), Lane: v.area.LaneAt(row)}
	if peak, found := v.area.PeakNear(column, row); found && !v.dragging {
		place.X, place.Peak = peak.X, &peak
	}
	// A label is a quantity with its unit in brackets, or else a count such as "Frame".
	if _, unit, found := strings.Cut(v.plot.XLabel, "("); found {
		place.Text = v.area.Text(place.X) + " " + strings.TrimSuffix(unit, ")")
	} else {
		place.Text = strings.ToLower(v.plot.XLabel) + " " + strconv.FormatFloat(place.X, 'f', 0, 64)
	}
	return place
}

func (v *View) hasAxes() bool { return v.plot != nil && len(v.area.Lanes) > 0 }

// MouseDown implements desktop.Mouseable.
func (v *View) MouseDown(e *desktop.MouseEvent) {
	if e.Button != desktop.MouseButtonPrimary || !v.hasAxes() {
		return
	}
	isDouble := time.Since(v.clicked) < ui.DoubleClickInterval && e.Position == v.clickedAt
	v.clicked, v.clickedAt = time.Now(), e.Position
	switch flag := v.flagAt(e.Position); {
	case flag != nil && !isDouble:
		flag.Run()
	case flag != nil:
	case isDouble && v.IsZoomed():
		v.ShowHome()
	case v.isOnScrollBar(e.Position):
		v.scrolling = true
	default:
		v.anchor = v.area.Value(v.pixels(e.Position.X))
		if v.OnClick != nil {
			v.sought = true
			v.OnClick(v.placeAt(e.Position))
		}
	}
}

// Dragged implements fyne.Draggable.
func (v *View) Dragged(e *fyne.DragEvent) {
	const slip = 4
	if !v.hasAxes() {
		return
	}
	if v.scrolling {
		v.pan(v.pixels(e.Dragged.DX) / float64(v.area.Pixels.Dx()) * v.plot.Extent().Length())
	}
	if math.IsNaN(v.anchor) {
		return
	}
	start, _ := v.Column(v.anchor)
	v.pointer, v.dragging = e.Position, v.dragging || max(e.Position.X-start, start-e.Position.X) > slip
	if !v.dragging {
		return
	}
	x := v.area.Value(v.pixels(e.Position.X))
	if v.OnDrag != nil {
		v.sought = true
		v.OnDrag(x)
	}
	if v.OnChoose != nil {
		v.chosen = [2]float64{v.anchor, x}
	}
	v.raster.Refresh()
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

// TappedSecondary implements fyne.SecondaryTappable. Without axes, the place's X is NaN.
func (v *View) TappedSecondary(e *fyne.PointEvent) {
	place := Place{X: math.NaN()}
	if v.hasAxes() {
		place = v.placeAt(e.Position)
	}
	if v.Offers != nil {
		ui.ShowMenuAt(e.AbsolutePosition, v.Offers(place))
	}
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(e *desktop.MouseEvent) {
	v.pointer = e.Position
	v.raster.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() {
	v.pointer = fyne.Position{}
	v.raster.Refresh()
}
