//go:build !nogui

// Package status is the bar at the foot of the window.
package status

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// Height is that of the bar.
const Height = ui.ControlHeight

const pixelWidth = 300

// The Bar shows the pixel under the pointer, brief news, the jobs, and the zoom.
type Bar struct {
	View        *fyne.Container
	ws          *workspace.Workspace
	picture     *picture.View
	pixel, zoom *canvas.Raster
	zooming     *fyne.Container
	zoomShown   float64
	text        []byte

	// summary describes the recording, or else the first job.
	summary      *canvas.Text
	wholeSummary string
	track, bar   *canvas.Rectangle
	cancel, more *ui.BarButton
	// news comes before the summary, and messages is the button for their list.
	news, messages fyne.CanvasObject
	actions        *action.Table
}

// New returns that of a workspace, and enters the actions of zooming in the table.
func New(ws *workspace.Workspace, actions *action.Table, view *picture.View) *Bar {
	b := &Bar{ws: ws, actions: actions, picture: view, summary: ui.NewText("", look.Muted),
		track: canvas.NewRectangle(look.Control), bar: canvas.NewRectangle(look.Accent)}
	b.pixel, b.zoom = paint.NewRaster(b.drawPixel), paint.NewRaster(b.drawZoom)
	b.zoom.SetMinSize(fyne.NewSize(52, 0))
	b.summary.Alignment = fyne.TextAlignTrailing
	out, in, fit, actual := view.AddZoomActions()
	b.zooming = ui.Bar(actions.BarButton(out, ""), b.zoom, actions.BarButton(in, ""), actions.BarButton(fit, "Fit"), actions.BarButton(actual, "1:1"))
	b.cancel = actions.BarButton(actions.Add(action.Action{Label: "Cancel the running job", Group: action.FileClose, Keys: []string{"Shift+Escape"}, Always: true,
		Enabled: func() bool { return len(ws.Jobs) > 0 }, Run: func() { b.frontJob().Cancel() }}), "Cancel")
	b.more = ui.NewBarButton("", "", b.listJobs)
	ws.Shown.Add(func(*workspace.Recording) {
		if view.IsHovering() {
			b.pixel.Refresh()
		}
		// Filters change the size of a fitted picture.
		if b.zoomShown != view.Zoom().Scale {
			b.zoom.Refresh()
		}
	})
	ws.Restreamed.Add(func(*workspace.Recording) { b.showJobs() })
	ws.JobsChanged.Add(func(*workspace.Job) { b.showJobs() })
	view.OnChanged = b.redraw
	return b
}

// Finish makes View, with the things of other parts that it holds.
func (b *Bar) Finish(news, messages, fullScreen fyne.CanvasObject) {
	b.news, b.messages = news, messages
	b.zooming.Add(fullScreen)
	b.View = container.New(b, b.pixel, b.summary, b.track, b.bar, b.cancel, b.more, b.zooming, news, messages)
}

// Arrange follows a change to the news or the messages' button.
func (b *Bar) Arrange() { b.Layout(nil, b.View.Size()) }

// Room returns the width that news may have. It leaves a job that writes files the room for its progress.
func (b *Bar) Room() float32 {
	const messages, progress = 50, 480
	room := b.View.Size().Width - pixelWidth - b.zooming.MinSize().Width - messages
	if len(b.ws.QueuedJobs()) > 0 {
		room -= progress
	}
	return room
}

func (b *Bar) redraw() {
	b.pixel.Refresh()
	b.zoom.Refresh()
}

// ShowLeader follows the opening or closing of a recording.
func (b *Bar) ShowLeader() {
	ui.SetVisible(b.zooming, b.ws.Leader != nil && !b.actions.Covered)
	b.redraw()
	b.showJobs()
}

// frontJob is the one that the user asked for last, of those that are running.
func (b *Bar) frontJob() *workspace.Job {
	for _, j := range slices.Backward(b.ws.Jobs) {
		if !j.Queued {
			return j
		}
	}
	return b.ws.Jobs[0]
}

func (b *Bar) showJobs() {
	busy := len(b.ws.Jobs) > 0
	b.wholeSummary, b.summary.Color = "Press ? for the keys", look.Muted
	if busy {
		b.wholeSummary, b.summary.Color = describe(b.frontJob()), look.Text
	} else if b.ws.Leader != nil && !b.actions.Covered {
		info := b.ws.Leader.Info()
		b.wholeSummary = fmt.Sprintf("%v  ·  %s", info.Layout, units.Count(info.Frames, "frame"))
		if info.Rate > 0 {
			b.wholeSummary += " at " + units.Rate(info.Rate)
		}
	}
	b.track.Hidden, b.bar.Hidden = !busy, !busy
	b.more.SetText(fmt.Sprintf("%d more", len(b.ws.Jobs)-1))
	ui.SetVisible(b.more, len(b.ws.Jobs) > 1)
	ui.SetVisible(b.cancel, busy)
	b.cancel.SetEnabled(busy)
	b.Layout(nil, b.View.Size())
	b.summary.Refresh()
}

func describe(j *workspace.Job) string {
	text := j.Title
	for _, part := range []string{j.Report.Doing, j.Report.Detail} {
		if part != "" && !strings.HasPrefix(j.Title, part) {
			text += "  ·  " + part
		}
	}
	if j.Report.IsMeasured() {
		text += fmt.Sprintf("  ·  %d%%", int(100*j.Report.Fraction()))
	}
	if left, known := j.Estimator.Left(j.Report, time.Now()); known {
		text += fmt.Sprintf(", %v left", left)
	}
	return text
}

func (b *Bar) listJobs() {
	var items []ui.MenuItem
	for _, j := range b.ws.Jobs {
		items = append(items, ui.MenuItem{Label: ui.Shorten(describe(j), 420), Key: "Cancel", Run: j.Cancel})
	}
	ui.ShowMenu(b.more, items)
}

// MinSize implements fyne.Layout.
func (b *Bar) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, Height) }

// Layout fills the bar from the right.
func (b *Bar) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const trackWidth, leastSummary = 110, 120
	x := size.Width - 4
	for _, o := range []fyne.CanvasObject{b.zooming, b.messages, b.more, b.cancel} {
		if o.Visible() {
			x -= o.MinSize().Width
			ui.Place(o, x, 1, o.MinSize().Width, size.Height-2)
		}
	}
	if len(b.ws.Jobs) > 0 {
		x -= trackWidth + look.Gap
		ui.Place(b.track, x, size.Height/2-2, trackWidth, 4)
		ui.Place(b.bar, x, size.Height/2-2, trackWidth*float32(b.frontJob().Report.Fraction()), 4)
	}
	left := float32(pixelWidth)
	if b.news.Visible() {
		ui.Place(b.news, left, 2, min(b.news.MinSize().Width, x-left), size.Height-4)
		left += b.news.Size().Width + look.Margin
	}
	width := x - left - look.Margin
	b.summary.Text = ui.Shorten(b.wholeSummary, width)
	if b.summary.Text != b.wholeSummary && b.news.Visible() && (len(b.ws.Jobs) == 0 || width < leastSummary) {
		b.summary.Text = ""
	}
	ui.Place(b.summary, left, 0, max(0, width), size.Height)
	ui.Place(b.pixel, 0, 0, pixelWidth, size.Height)
}

func (b *Bar) drawZoom(s paint.Surface) {
	s.Clear(look.Panel)
	b.zoomShown = b.picture.Zoom().Scale
	percent, decimals := 100*b.zoomShown, 0
	if percent < 10 {
		decimals = 1
	}
	b.text = append(strconv.AppendFloat(b.text[:0], percent, 'f', decimals, 64), '%')
	s.Text(fyne.NewPos(s.Size().Width/2, s.Size().Height/2), string(b.text), paint.Centred)
}

// drawPixel writes the position under the pointer, and the samples there as recorded.
func (b *Bar) drawPixel(s paint.Surface) {
	s.Clear(look.Panel)
	f, p, found := b.picture.PixelUnderPointer()
	if !found {
		return
	}
	at := fyne.NewPos(look.Indent, s.Size().Height/2)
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
