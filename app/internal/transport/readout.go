//go:build !nogui

package transport

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/workspace"
)

// A reading is what a readout shows.
type reading struct {
	caption string
	text    []byte
	colour  color.NRGBA
}

// A readout is a captioned figure that may change with every frame.
type readout struct {
	widget.BaseWidget
	raster *canvas.Raster
	// read fills a reading that has no text yet.
	read func(*workspace.Recording, *reading)
	// tapped may be nil.
	tapped    func()
	now, next reading
}

func newReadout(width, textSize float32, read func(*workspace.Recording, *reading)) *readout {
	r := &readout{read: read}
	r.raster = paint.NewRaster(func(s paint.Surface) {
		s.Clear(look.Panel)
		s.Text(fyne.NewPos(0, 7), r.now.caption, paint.Style{Size: look.CaptionSize, Colour: look.Muted})
		s.Text(fyne.NewPos(0, 24), string(r.now.text), paint.Style{Size: textSize, Colour: r.now.colour})
	})
	r.raster.SetMinSize(fyne.NewSize(width, 34))
	r.ExtendBaseWidget(r)
	return r
}

func (r *readout) update(leader *workspace.Recording) {
	r.next = reading{text: r.next.text[:0], colour: look.Text}
	r.read(leader, &r.next)
	if r.next.caption != r.now.caption || r.next.colour != r.now.colour || string(r.next.text) != string(r.now.text) {
		r.now, r.next = r.next, r.now
		r.raster.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (r *readout) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(r.raster) }

// Tapped implements fyne.Tappable.
func (r *readout) Tapped(*fyne.PointEvent) {
	if r.tapped != nil {
		r.tapped()
	}
}

// Cursor implements desktop.Cursorable.
func (r *readout) Cursor() desktop.Cursor {
	if r.tapped != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
