//go:build !nogui

// Package itemlist lists things in a panel, a line to each, to be chosen by the
// pointer or by Tab and Space.
package itemlist

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/remedy"
)

// An Item is one line.
type Item struct {
	Name, Value string
	Colour      color.NRGBA
	Chosen      bool
}

// A List shows its first few items, and more on request.
type List struct {
	*fyne.Container
	// Offers may be nil. It returns the menu of a right click on an item.
	Offers func(position int) []ui.MenuItem
	// Page is how many items it shows at first. Set it before the first are.
	Page int

	width    float32
	onChosen func(position int)
	items    []Item
	// more is how many the user has asked for beyond those.
	more int
}

// New returns an empty list for a panel of some width.
func New(width float32, onChosen func(position int)) *List {
	return &List{Container: container.New(layout.NewCustomPaddedVBoxLayout(0)), width: width, onChosen: onChosen, Page: 6}
}

// Set replaces the items.
func (l *List) Set(items []Item) {
	if !slices.Equal(items, l.items) {
		l.items = items
		if len(items) <= l.Page {
			l.more = 0
		}
		l.build()
	}
	ui.SetVisible(l.Container, len(items) > 0)
}

func (l *List) build() {
	l.Objects = nil
	// One more item takes no more room than the button that would show it.
	limit := l.Page + l.more
	showsAll := len(l.items) <= limit+1
	for i, item := range l.items {
		if showsAll || i < limit || item.Chosen {
			l.Objects = append(l.Objects, l.row(i, item))
		}
	}
	if hidden := len(l.items) - len(l.Objects); hidden > 0 {
		more := ui.NewButton(fmt.Sprintf("%d more…", hidden), func() {
			l.more += 24
			l.build()
		})
		more.Kind = ui.Flat
		l.Objects = append(l.Objects, more)
	}
	l.Refresh()
}

func (l *List) row(position int, item Item) fyne.CanvasObject {
	const indent, pad = 22, 8
	button := ui.NewButton("", func() { l.onChosen(position) })
	button.Kind = ui.Flat
	button.SetOn(item.Chosen)
	button.Offers = func() []ui.MenuItem {
		if l.Offers == nil {
			return nil
		}
		return l.Offers(position)
	}
	dot := &canvas.Circle{FillColor: item.Colour}
	value := ui.NewText(ui.Shorten(remedy.Text(item.Value), l.width*0.6), look.Muted)
	valueWidth := float32(int(value.MinSize().Width))
	name := ui.NewText(ui.Shorten(item.Name, l.width-indent-2*pad-valueWidth), look.Text)
	return ui.Arrange(fyne.NewSize(0, ui.ControlHeight-2), func(size fyne.Size) {
		button.Resize(size)
		ui.Place(dot, pad, size.Height/2-4, 8, 8)
		ui.Place(name, indent, 0, name.MinSize().Width, size.Height)
		ui.Place(value, size.Width-pad-valueWidth, 0, valueWidth, size.Height)
	}, button, dot, name, value)
}
