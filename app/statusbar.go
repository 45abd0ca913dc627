//go:build !nogui

package app

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

const statusHeight = ui.ControlHeight

// The statusBar shows the pixel under the pointer, the jobs, and the zoom.
type statusBar struct {
	w           *window
	view        *fyne.Container
	pixel, zoom *canvas.Raster
	zooming     *fyne.Container
	zoomShown   float64
	text        []byte

	// summary describes the recording, or else the first job.
	summary      *canvas.Text
	wholeSummary string
	track, bar   *canvas.Rectangle
	cancel, more *ui.BarButton
}

func newStatusBar(w *window) *statusBar {
	b := &statusBar{w: w, summary: ui.NewText("", look.Muted),
		track: canvas.NewRectangle(look.Control), bar: canvas.NewRectangle(look.Accent)}
	b.pixel, b.zoom = paint.NewRaster(b.drawPixel), paint.NewRaster(b.drawZoom)
	b.zoom.SetMinSize(fyne.NewSize(52, 0))
	b.summary.Alignment = fyne.TextAlignTrailing
	out, in, fit, actual := w.picture.addZoomActions()
	b.zooming = ui.Bar(w.barButton(out, ""), b.zoom, w.barButton(in, ""), w.barButton(fit, "Fit"), w.barButton(actual, "1:1"))
	b.cancel = w.barButton(w.addAction(action{label: "Cancel the running job", group: fileClose, keys: []string{"Shift+Escape"}, always: true,
		enabled: func() bool { return len(w.jobs) > 0 }, run: func() { w.frontJob().cancel() }}), "Cancel")
	b.more = ui.NewBarButton("", "", b.listJobs)
	b.view = container.New(b, b.pixel, b.summary, b.track, b.bar, b.cancel, b.more, b.zooming)
	w.frameShown.add(func(*document) {
		if w.picture.tools.hovering {
			b.pixel.Refresh()
		}
		// Filters change the size of a fitted picture.
		if b.zoomShown != w.picture.zoom.view.Scale {
			b.zoom.Refresh()
		}
	})
	w.restreamed.add(func(*document) { b.showJobs() })
	return b
}

func (b *statusBar) redraw() {
	b.pixel.Refresh()
	b.zoom.Refresh()
}

func (b *statusBar) showDocument() {
	ui.SetVisible(b.zooming, b.w.doc != nil)
	b.redraw()
	b.showJobs()
}

// frontJob is the one that the user asked for last, of those that are running.
func (w *window) frontJob() *job {
	for _, j := range slices.Backward(w.jobs) {
		if !j.queued {
			return j
		}
	}
	return w.jobs[0]
}

func (b *statusBar) showJobs() {
	w, busy := b.w, len(b.w.jobs) > 0
	b.wholeSummary, b.summary.Color = "Press ? for the keys", look.Muted
	if busy {
		b.wholeSummary, b.summary.Color = w.frontJob().describe(), look.Text
	} else if w.doc != nil {
		info := w.doc.info()
		b.wholeSummary = fmt.Sprintf("%v  ·  %s", info.Layout, units.Count(info.Frames, "frame"))
		if info.Rate > 0 {
			b.wholeSummary += " at " + units.Rate(info.Rate)
		}
	}
	b.track.Hidden, b.bar.Hidden = !busy, !busy
	b.more.SetText(fmt.Sprintf("%d more", len(w.jobs)-1))
	ui.SetVisible(b.more, len(w.jobs) > 1)
	ui.SetVisible(b.cancel, busy)
	b.cancel.SetEnabled(busy)
	b.Layout(nil, b.view.Size())
	b.summary.Refresh()
}

func (j *job) describe() string {
	text := j.title
	for _, part := range []string{j.report.Doing, j.report.Detail} {
		if part != "" && !strings.HasPrefix(j.title, part) {
			text += "  ·  " + part
		}
	}
	if j.report.Total > 0 {
		text += fmt.Sprintf("  ·  %d%%", int(100*j.report.Fraction()))
	}
	if left, known := j.left.Left(j.report, time.Now()); known {
		text += fmt.Sprintf(", %v left", left)
	}
	return text
}

func (b *statusBar) listJobs() {
	var items []ui.MenuItem
	for _, j := range b.w.jobs {
		items = append(items, ui.MenuItem{Label: ui.Shorten(j.describe(), 420), Key: "Cancel", Run: j.cancel})
	}
	ui.ShowMenu(b.more, items)
}

// MinSize implements fyne.Layout.
func (b *statusBar) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, statusHeight) }

// Layout fills the bar from the right.
func (b *statusBar) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const pixelWidth, trackWidth = 300, 110
	x := size.Width - 4
	for _, o := range []fyne.CanvasObject{b.zooming, b.more, b.cancel} {
		if o.Visible() {
			x -= o.MinSize().Width
			ui.Place(o, x, 1, o.MinSize().Width, size.Height-2)
		}
	}
	if len(b.w.jobs) > 0 {
		x -= trackWidth + look.Gap
		ui.Place(b.track, x, size.Height/2-2, trackWidth, 4)
		ui.Place(b.bar, x, size.Height/2-2, trackWidth*float32(b.w.frontJob().report.Fraction()), 4)
	}
	width := x - pixelWidth - look.Margin
	b.summary.Text = ui.Shorten(b.wholeSummary, width)
	ui.Place(b.summary, pixelWidth, 0, width, size.Height)
	ui.Place(b.pixel, 0, 0, pixelWidth, size.Height)
}

func (b *statusBar) drawZoom(s paint.Surface) {
	s.Clear(look.Panel)
	b.zoomShown = b.w.picture.zoom.view.Scale
	percent, decimals := 100*b.zoomShown, 0
	if percent < 10 {
		decimals = 1
	}
	b.text = append(strconv.AppendFloat(b.text[:0], percent, 'f', decimals, 64), '%')
	s.Text(fyne.NewPos(s.Size().Width/2, s.Size().Height/2), string(b.text), centred)
}

// drawPixel writes the position under the pointer, and the samples there as recorded.
func (b *statusBar) drawPixel(s paint.Surface) {
	s.Clear(look.Panel)
	f, p, found := b.w.picture.pixelUnderPointer()
	if !found {
		return
	}
	at := fyne.NewPos(timelineMargin, s.Size().Height/2)
	field := func(name string, value int, width float32) {
		indent := s.Text(at, name, paint.Style{Colour: look.Muted}) + 5
		b.text = strconv.AppendInt(b.text[:0], int64(value), 10)
		s.Text(at.AddXY(indent, 0), string(b.text), paint.Style{})
		at.X += width
	}
	field("x", p.X, 54)
	field("y", p.Y, 60)
	for channel := range f.Channels() {
		field(sampleName(f.Pixel, p, channel), int(f.Sample(p.X, p.Y, channel)), 56)
	}
}

func sampleName(pixel frame.Pixel, p image.Point, channel int) string {
	switch x, y := pixel.Red(); {
	case pixel == frame.RGB:
		return "RGB"[channel : channel+1]
	case pixel.IsBayer():
		return [...]string{"red", "green", "blue"}[(p.X^x)&1+(p.Y^y)&1]
	}
	return "value"
}

func (v *pictureView) pixelUnderPointer() (f *frame.Frame, p image.Point, found bool) {
	d := v.w.doc
	if d == nil || !v.tools.hovering {
		return nil, p, false
	}
	x, y := v.pixel(v.tools.position)
	f, view := d.shown.frame(), v.panes[0].View
	if d.comparison != nil && x >= float64(v.panes[1].Part.Min.X) {
		f, view = d.comparison.shown.frame(), v.panes[1].View
	}
	if f == nil {
		return nil, p, false
	}
	if v.tools.keyed {
		at := v.pointerAt(v.tools.position).at
		p = image.Pt(int(math.Round(at.X)), int(math.Round(at.Y)))
		return f, p, p.In(image.Rectangle{Max: sizeOf(f.Layout)})
	}
	p, found = view.PixelAt(sizeOf(f.Layout), x, y)
	return f, p, found
}
