//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
)

// A Sheet is a card in the middle of a dimmed window, which takes all input.
// Its body scrolls if the window is too low.
type Sheet struct {
	widget.BaseWidget
	// Scroll holds the body.
	Scroll *container.Scroll

	title        *canvas.Text
	body, footer fyne.CanvasObject
	width        float32
}

// NewSheet returns a sheet, to be added to a canvas's overlays.
func NewSheet(title string, width float32, body, footer fyne.CanvasObject) *Sheet {
	hideTip()
	s := &Sheet{title: NewText(title, look.Text), body: Inset(sheetPad, 2, body), footer: footer, width: width}
	s.Scroll = container.NewVScroll(s.body)
	s.title.TextSize, s.title.TextStyle.Bold = look.HeadingSize, true
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer implements fyne.Widget.
func (s *Sheet) CreateRenderer() fyne.WidgetRenderer {
	r := &sheetRenderer{sheet: s, shade: canvas.NewRectangle(look.Shade), card: NewCard()}
	r.objects = []fyne.CanvasObject{r.shade, r.card, s.title, s.Scroll, s.footer}
	return r
}

type sheetRenderer struct {
	fixedObjects
	sheet       *Sheet
	shade, card *canvas.Rectangle
}

const (
	sheetPad   = 20
	sheetTitle = 52
)

// MinSize follows the contents, so that Fyne lays the sheet out when they change.
func (r *sheetRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, min(r.sheet.Size().Height, r.sheet.body.MinSize().Height+r.sheet.footer.MinSize().Height))
}

func (r *sheetRenderer) Layout(size fyne.Size) {
	s := r.sheet
	r.shade.Resize(size)
	width := min(max(s.width, s.body.MinSize().Width), size.Width-2*look.Margin)
	footer := HeightAt(s.footer, width-2*sheetPad)
	frame := sheetTitle + look.Margin + footer + sheetPad
	body := whole(min(HeightAt(s.body, width)+0.5, size.Height-2*look.Margin-frame))
	x, y := whole((size.Width-width)/2), whole((size.Height-body-frame)*0.4)
	Place(r.card, x, y, width, body+frame)
	Place(s.title, x+sheetPad, y+4, width-2*sheetPad, sheetTitle-4)
	Place(s.Scroll, x, y+sheetTitle, width, body)
	s.body.Resize(fyne.NewSize(width, s.body.MinSize().Height))
	Place(s.footer, x+sheetPad, y+sheetTitle+body+look.Margin, width-2*sheetPad, footer)
}

func (r *sheetRenderer) Refresh() {
	r.Layout(r.sheet.Size())
	canvas.Refresh(r.sheet)
}
