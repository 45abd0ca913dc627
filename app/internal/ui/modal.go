//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
)

// A Modal is a card in the middle of a dimmed window, which takes all input.
// Its body scrolls if the window is too low.
type Modal struct {
	widget.BaseWidget
	// Scroll holds the body.
	Scroll *container.Scroll

	title        *canvas.Text
	body, footer fyne.CanvasObject
	width        float32
}

// NewModal returns a modal, to be added to a canvas's overlays.
func NewModal(title string, width float32, body, footer fyne.CanvasObject) *Modal {
	hideTip()
	s := &Modal{title: NewText(title, look.Text), body: Inset(modalPad, 2, body), footer: footer, width: width}
	s.Scroll = container.NewVScroll(s.body)
	s.title.TextSize, s.title.TextStyle.Bold = look.HeadingSize, true
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer implements fyne.Widget.
func (s *Modal) CreateRenderer() fyne.WidgetRenderer {
	r := &modalRenderer{modal: s, shade: canvas.NewRectangle(look.Shade), card: NewCard()}
	r.objects = []fyne.CanvasObject{r.shade, r.card, s.title, s.Scroll, s.footer}
	return LaidOut(s, r)
}

type modalRenderer struct {
	fixedObjects
	modal       *Modal
	shade, card *canvas.Rectangle
}

const (
	modalPad   = 20
	modalTitle = 52
)

// MinSize follows the contents, so that Fyne lays the modal out when they change.
func (r *modalRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, min(r.modal.Size().Height, r.modal.body.MinSize().Height+r.modal.footer.MinSize().Height))
}

func (r *modalRenderer) Layout(size fyne.Size) {
	s := r.modal
	r.shade.Resize(size)
	width := min(max(s.width, s.body.MinSize().Width), size.Width-2*look.Margin)
	footer := HeightAt(s.footer, width-2*modalPad)
	frame := modalTitle + look.Margin + footer + modalPad
	body := whole(min(HeightAt(s.body, width)+0.5, size.Height-2*look.Margin-frame))
	x, y := whole((size.Width-width)/2), whole((size.Height-body-frame)*0.4)
	Place(r.card, x, y, width, body+frame)
	Place(s.title, x+modalPad, y+4, width-2*modalPad, modalTitle-4)
	Place(s.Scroll, x, y+modalTitle, width, body)
	s.body.Resize(fyne.NewSize(width, s.body.MinSize().Height))
	Place(s.footer, x+modalPad, y+modalTitle+body+look.Margin, width-2*modalPad, footer)
}

func (r *modalRenderer) Refresh() {
	r.Layout(r.modal.Size())
	canvas.Refresh(r.modal)
}
