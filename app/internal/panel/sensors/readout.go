//go:build !nogui

package sensors

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/workspace"
)

const readoutRow = 18

// The readout lists every shown channel with its value at the playhead, since the plot may lack the room.
type readout struct {
	box, rows *fyne.Container
	traces    []sensor.Trace
	names     []*canvas.Text
	// values is drawn, and not made of texts, which would each be laid out anew with every frame.
	values *canvas.Raster
	// seconds is NaN if the playhead's time is unknown.
	seconds float64
}

func newReadout() *readout {
	o := new(readout)
	o.values = paint.NewRaster(o.draw)
	o.rows = container.New(o, o.values)
	o.box = ui.Column(ui.Heading("At the playhead"), o.rows, ui.NewRule())
	return o
}

const valueWidth = 120

// MinSize implements fyne.Layout.
func (o *readout) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, float32(len(o.traces))*readoutRow)
}

// Layout implements fyne.Layout.
func (o *readout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	ui.Place(o.values, size.Width-valueWidth, 0, valueWidth, size.Height)
	for i, name := range o.names {
		ui.Place(name, 0, float32(i)*readoutRow, size.Width-valueWidth, readoutRow)
	}
}

func (o *readout) list(traces []sensor.Trace) {
	o.traces, o.names, o.rows.Objects = traces, nil, []fyne.CanvasObject{o.values}
	for _, t := range traces {
		name := ui.NewText(ui.Shorten(printable.Line(t.Label), sidepanel.Width-valueWidth), look.Muted)
		o.names, o.rows.Objects = append(o.names, name), append(o.rows.Objects, name)
	}
	ui.SetVisible(o.box, len(traces) > 0)
	o.rows.Refresh()
}

func (o *readout) follow(r *workspace.Recording) {
	seconds := math.NaN()
	if t, known := r.Info().Time(r.Shown.Index); known {
		seconds = t.Seconds()
	}
	if seconds != o.seconds && len(o.traces) > 0 {
		o.values.Refresh()
	}
	o.seconds = seconds
}

func (o *readout) draw(s paint.Surface) {
	s.Clear(look.Panel)
	for i, t := range o.traces {
		at := fyne.NewPos(s.Size().Width, (float32(i)+0.5)*readoutRow)
		s.Text(at, valueOf(t, o.seconds), paint.Style{Align: fyne.TextAlignTrailing})
	}
}

// valueOf keeps trailing zeros, so that the digits stand still in play.
func valueOf(t sensor.Trace, seconds float64) string {
	const longestUnit = 6
	v := math.NaN()
	if !math.IsNaN(seconds) {
		v = t.ValueAt(seconds)
	}
	if math.IsNaN(v) {
		return "–"
	}
	digits, unit := strings.TrimSuffix(fmt.Sprintf("%#.5g", v+0), "."), []rune(printable.Line(t.Unit))
	if math.Abs(v) >= 1e4 && math.Abs(v) < 1e9 {
		digits = fmt.Sprintf("%.0f", v)
	}
	if len(unit) > longestUnit {
		unit = append(unit[:longestUnit-1], '…')
	}
	return strings.TrimSpace(digits + " " + string(unit))
}
