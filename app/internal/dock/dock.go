//go:build !nogui

// Package dock shows a page, such as a plot, under the picture.
package dock

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

const (
	dockHeight    = 230
	minDockHeight = 120
)

// A Page is what the dock under the picture shows, such as a plot.
type Page struct {
	Title string
	// Controls go in the row of the title.
	Controls []fyne.CanvasObject
	Content  fyne.CanvasObject
	// OnClosed may be nil. It is called when the page is closed or replaced,
	// and when the leader changes.
	OnClosed func()
	// OnDismissed may be nil. It is called first, if it is the user who closes the page.
	OnDismissed func()
}

// The Dock shows one page or none. Dragging its top row changes its height.
type Dock struct {
	widget.BaseWidget
	// Page is nil while it is closed.
	Page *Page
	// CanReopen and Reopen may be nil. They bring back a page that the user has closed.
	CanReopen func() bool
	Reopen    func()

	// height is what it would like, and dragged says that the user has set that.
	height  float32
	dragged bool
	arrange func()
	box     *fyne.Container
}

// New returns a closed one. It calls arrange when it has opened, closed or changed its height.
func New(ws *workspace.Workspace, actions *action.Table, arrange func()) *Dock {
	d := &Dock{height: dockHeight, arrange: arrange, box: container.NewStack()}
	d.ExtendBaseWidget(d)
	actions.Add(action.Action{Label: "Plot", Group: action.ViewPanels, Keys: []string{"Shift+P"}, Run: d.toggle,
		Enabled: func() bool { return d.Page != nil || d.CanReopen != nil && d.CanReopen() }, Checked: func() bool { return d.Page != nil }})
	ws.Closing.Add(func(*workspace.Recording) { d.Open(nil) })
	return d
}

func (d *Dock) toggle() {
	page := d.Page
	if page == nil {
		d.Reopen()
		return
	}
	if page.OnDismissed != nil {
		page.OnDismissed()
	}
	d.Open(nil)
}

// FitLanes gives the dock the height for a plot of so many lanes, unless the user has set one.
func (d *Dock) FitLanes(lanes int) {
	const perLane, mostLanes = 45, 5
	if height := float32(dockHeight + perLane*max(0, min(lanes, mostLanes)-2)); !d.dragged && height != d.height {
		d.height = height
		d.arrange()
	}
}

// HeightIn returns its part of the room that it shares with the picture. By itself it
// grows only while the picture keeps the larger part.
func (d *Dock) HeightIn(room float32) float32 {
	const mostByItself, most = 0.48, 0.7
	height := d.height
	if !d.dragged {
		height = min(height, max(dockHeight, room*mostByItself))
	}
	return float32(int(min(height, room*most)))
}

// Open shows a page, or closes the dock for nil.
func (d *Dock) Open(page *Page) {
	old := d.Page
	d.Page, d.box.Objects = page, nil
	if old != nil && old != page && old.OnClosed != nil {
		old.OnClosed()
	}
	if page != nil {
		title := ui.NewText(page.Title, look.Text)
		title.TextStyle.Bold = true
		row := ui.Row(append([]fyne.CanvasObject{ui.Inset(4, 0, title)}, page.Controls...)...)
		closer := ui.NewBarButton("", look.Close, d.toggle)
		closer.Tip = "Close  (Shift+P)"
		head := container.NewBorder(nil, nil, nil, closer, container.NewHScroll(row))
		d.box.Objects = []fyne.CanvasObject{container.NewBorder(ui.Column(newGrip(d), ui.Inset(look.Gap, 0, head)), nil, nil, nil, page.Content)}
	}
	d.Refresh()
	d.arrange()
}

// CreateRenderer implements fyne.Widget.
func (d *Dock) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.box) }

// A grip is the dock's upper edge.
type grip struct {
	widget.BaseWidget
	dock *Dock
}

func newGrip(d *Dock) *grip {
	g := &grip{dock: d}
	g.ExtendBaseWidget(g)
	return g
}

// Cursor implements desktop.Cursorable.
func (g *grip) Cursor() desktop.Cursor { return desktop.VResizeCursor }

// Dragged implements fyne.Draggable.
func (g *grip) Dragged(e *fyne.DragEvent) {
	g.dock.height, g.dock.dragged = max(minDockHeight, g.dock.Size().Height-e.Dragged.DY), true
	g.dock.arrange()
}

// DragEnd implements fyne.Draggable.
func (g *grip) DragEnd() {}

// CreateRenderer implements fyne.Widget.
func (g *grip) CreateRenderer() fyne.WidgetRenderer {
	handle := &canvas.Rectangle{FillColor: look.Faint, CornerRadius: 1}
	return ui.LaidOut(g, widget.NewSimpleRenderer(ui.Arrange(fyne.NewSize(0, 6), func(size fyne.Size) {
		ui.Place(handle, size.Width/2-16, 3, 32, 2)
	}, handle)))
}
