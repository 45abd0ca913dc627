//go:build !nogui

package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

const (
	dockHeight    = 230
	minDockHeight = 120
)

// A dockPage is what the dock under the picture shows, such as a plot.
type dockPage struct {
	title string
	// controls go in the row of the title.
	controls []fyne.CanvasObject
	content  fyne.CanvasObject
	// onClosed may be nil. It is called when the page is closed or replaced,
	// and when the document closes.
	onClosed func()
}

// The dock shows one page or none. Dragging its top row changes its height.
type dock struct {
	widget.BaseWidget
	w      *window
	page   *dockPage
	height float32
	box    *fyne.Container
}

func newDock(w *window) *dock {
	d := &dock{w: w, height: dockHeight, box: container.NewStack()}
	d.ExtendBaseWidget(d)
	w.addAction(action{label: "Close the plot", group: viewPanels, keys: []string{"Shift+P"},
		enabled: func() bool { return d.page != nil }, run: func() { w.showDock(nil) }})
	w.closing.add(func(*document) { w.showDock(nil) })
	return d
}

// showDock shows a page under the picture, or closes the dock for nil.
func (w *window) showDock(page *dockPage) {
	d, old := w.dock, w.dock.page
	d.page, d.box.Objects = page, nil
	if old != nil && old != page && old.onClosed != nil {
		old.onClosed()
	}
	if page != nil {
		title := ui.NewText(page.title, look.Text)
		title.TextStyle.Bold = true
		row := ui.Row(append([]fyne.CanvasObject{ui.Inset(4, 0, title)}, page.controls...)...)
		row.Add(layout.NewSpacer())
		closer := ui.NewBarButton("", look.Close, func() { w.showDock(nil) })
		closer.Tip = "Close  (Shift+P)"
		head := container.NewBorder(nil, nil, nil, closer, container.NewHScroll(row))
		d.box.Objects = []fyne.CanvasObject{container.NewBorder(ui.Column(newGrip(d), ui.Inset(look.Gap, 0, head)), nil, nil, nil, page.content)}
	}
	d.Refresh()
	w.arrange()
}

// CreateRenderer implements fyne.Widget.
func (d *dock) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.box) }

// A grip is the dock's upper edge.
type grip struct {
	widget.BaseWidget
	dock *dock
}

func newGrip(d *dock) *grip {
	g := &grip{dock: d}
	g.ExtendBaseWidget(g)
	return g
}

// Cursor implements desktop.Cursorable.
func (g *grip) Cursor() desktop.Cursor { return desktop.VResizeCursor }

// Dragged implements fyne.Draggable.
func (g *grip) Dragged(e *fyne.DragEvent) {
	g.dock.height = max(minDockHeight, g.dock.Size().Height-e.Dragged.DY)
	g.dock.w.arrange()
}

// DragEnd implements fyne.Draggable.
func (g *grip) DragEnd() {}

// CreateRenderer implements fyne.Widget.
func (g *grip) CreateRenderer() fyne.WidgetRenderer {
	handle := &canvas.Rectangle{FillColor: look.Faint, CornerRadius: 1}
	return widget.NewSimpleRenderer(ui.Arrange(fyne.NewSize(0, 6), func(size fyne.Size) {
		ui.Place(handle, size.Width/2-16, 3, 32, 2)
	}, handle))
}
