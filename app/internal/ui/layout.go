//go:build !nogui

package ui

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
)

// Place moves and sizes an object.
func Place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

// SetVisible shows or hides an object.
func SetVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible && !o.Visible():
		o.Show()
		o.Refresh()
		// Refresh alone does nothing for an object that has not been painted lately.
		if c := look.Canvas(); c != nil {
			c.Refresh(o)
		}
	case !visible && o.Visible():
		o.Hide()
	}
}

// Within reports whether a position lies on an object of some size.
func Within(p fyne.Position, size fyne.Size) bool {
	return p.X >= 0 && p.Y >= 0 && p.X < size.Width && p.Y < size.Height
}

// whole keeps edges on pixels, where they are sharp.
func whole(v float32) float32 { return float32(math.Round(float64(v))) }

// Arrange returns a container of a fixed least size, whose objects place lays out.
func Arrange(least fyne.Size, place func(fyne.Size), objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(arrangement{least, place}, objects...)
}

// LaidOut returns a widget's new renderer, laid out at the widget's size. Fyne drops the renderer
// of a widget that has been hidden for a minute, and may not lay out the next.
func LaidOut(w fyne.Widget, r fyne.WidgetRenderer) fyne.WidgetRenderer {
	if size := w.Size(); !size.IsZero() {
		r.Layout(size)
	}
	return r
}

type arrangement struct {
	least fyne.Size
	place func(fyne.Size)
}

func (a arrangement) MinSize([]fyne.CanvasObject) fyne.Size        { return a.least }
func (a arrangement) Layout(_ []fyne.CanvasObject, size fyne.Size) { a.place(size) }

// Column stacks objects at their least height.
func Column(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(look.Gap), objects...)
}

// Row lines objects up at their least width. A layout.Spacer takes what is left.
func Row(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(look.Gap), objects...)
}

// Bar is a close Row, for flat buttons.
func Bar(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(2), objects...)
}

// Inset leaves space at the sides of an object, and above and below it.
func Inset(x, y float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(y, y, x, x), o)
}

// Wide gives an object a least width.
func Wide(width float32, o fyne.CanvasObject) *fyne.Container {
	strut := &canvas.Rectangle{}
	strut.SetMinSize(fyne.NewSize(width, 0))
	return container.NewStack(strut, o)
}

// Form lays out pairs of a Label and a control in two columns.
func Form(pairs ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewFormLayout(), pairs...)
}

// NewCard returns the ground of something that floats over the window.
func NewCard() *canvas.Rectangle {
	return &canvas.Rectangle{FillColor: look.Raised, StrokeColor: look.Alpha(look.Faint, 0x90), StrokeWidth: 1, CornerRadius: look.Radius + 2}
}

// NewRule returns a thin line.
func NewRule() *canvas.Rectangle { return canvas.NewRectangle(look.Rule) }

// fixedObjects is the part of a renderer whose objects never change.
type fixedObjects struct{ objects []fyne.CanvasObject }

func (f *fixedObjects) Objects() []fyne.CanvasObject { return f.objects }
func (f *fixedObjects) Destroy()                     {}
