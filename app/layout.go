//go:build !nogui

package app

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/page"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/status"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/app/internal/transport"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

// The window's sizes. The least fits a 1920×1080 screen at double scale.
var (
	defaultSize = fyne.NewSize(1280, 720)
	leastSize   = fyne.NewSize(920, 480)
)

// windowLayout is what holds the parts.
type windowLayout struct {
	// middle lies between the menu bar and the status bar. It shows the start
	// screen, or else viewer, which has the parts that a recording needs.
	middle, viewer *fyne.Container
	// pages has what is shown in place of both, in pageBox.
	pages          page.Slot
	pageBox, strip *fyne.Container
	rail           fyne.CanvasObject
	rules          [4]*canvas.Rectangle
}

// build comes after all actions, tabs and tools have been added.
func (w *window) build() fyne.CanvasObject {
	l := &w.layout
	top := newMenuBar(w.actions, w.recentItems).build(w.tabs.Build())
	l.rail = w.picture.BuildRail(escapeKey)
	l.viewer = container.NewWithoutLayout()
	for i := range l.rules {
		l.rules[i] = ui.NewRule()
		l.viewer.Objects = append(l.viewer.Objects, l.rules[i])
	}
	l.viewer.Objects = append(l.viewer.Objects, w.picture, l.rail, w.dock, w.tabs.Box, w.timeline, w.transport.View, w.timeline.Card.Raster)
	l.pageBox, l.strip = container.NewStack(), container.NewStack()
	l.pages.OnChanged, l.pages.Arrange = w.showPage, w.arrange
	if l.pages.Strip != nil {
		l.strip.Objects = []fyne.CanvasObject{l.pages.Strip}
	}
	w.ws.Opened.Add(func(*workspace.Recording) { l.pages.Show(nil) })
	l.middle = ui.Arrange(fyne.Size{}, w.place, w.start.view, l.viewer, l.strip, l.pageBox, w.notices.Layer)
	widest, narrow := top.MinSize().Width, false
	above, below, tips := ui.NewRule(), ui.NewRule(), ui.NewTipLayer()
	return ui.Arrange(leastSize, func(size fyne.Size) {
		y, foot := top.MinSize().Height, size.Height-status.Height
		if narrow != (size.Width < widest) {
			narrow = !narrow
			w.tabs.SetNarrow(narrow)
			top.Refresh()
		}
		ui.Place(top, 0, 0, size.Width, y)
		ui.Place(above, 0, y, size.Width, 1)
		ui.Place(l.middle, 0, y+1, size.Width, foot-y-2)
		ui.Place(below, 0, foot-1, size.Width, 1)
		ui.Place(w.status.View, 0, foot, size.Width, status.Height)
		tips.Resize(size)
	}, top, above, l.middle, below, w.status.View, tips)
}

// place lays out the middle.
func (w *window) place(size fyne.Size) {
	const panelWidth = sidepanel.Width + 2*look.Margin
	l := &w.layout
	w.start.view.Resize(size)
	l.pageBox.Resize(size)
	l.strip.Hidden = !l.viewer.Visible()
	top := float32(0)
	if l.strip.Visible() {
		top = l.strip.MinSize().Height
	}
	ui.Place(l.strip, 0, 0, size.Width, top)
	size.Height -= top
	ui.Place(l.viewer, 0, top, size.Width, size.Height)
	floor := size.Height - transport.Height - timeline.Height - 1
	left, right, bottom := l.rail.MinSize().Width+1, size.Width, floor
	if w.tabs.Current != nil {
		right -= panelWidth + 1
	}
	if w.dock.Page != nil {
		bottom -= float32(int(min(w.dock.Height, floor*0.7))) + 1
	}
	ui.Place(l.rail, 0, 0, left-1, floor)
	ui.Place(w.picture, left, 0, right-left, bottom)
	ui.Place(w.dock, left, bottom+1, right-left, max(0, floor-bottom-1))
	ui.Place(w.tabs.Box, right+1, 0, panelWidth, floor)
	ui.Place(w.timeline, 0, floor+1, size.Width, timeline.Height)
	ui.Place(w.transport.View, 0, size.Height-transport.Height, size.Width, transport.Height)
	ui.Place(l.rules[0], left-1, 0, 1, floor)
	ui.Place(l.rules[1], right, 0, 1, floor)
	ui.Place(l.rules[2], left, bottom, right-left, 1)
	ui.Place(l.rules[3], 0, floor, size.Width, 1)
	if !l.viewer.Visible() {
		right, bottom = size.Width, size.Height
	}
	ui.Place(w.notices.Layer, 0, top, right, bottom)
}

// arrange follows the opening or closing of a part.
func (w *window) arrange() {
	w.place(w.layout.middle.Size())
	w.canvas.Refresh(w.layout.middle)
	w.actions.Sync()
}

func (w *window) showPage() {
	l := &w.layout
	p := cmp.Or(l.pages.Current, &page.Page{})
	l.pageBox.Objects, w.actions.Covered = nil, l.pages.Current != nil
	w.actions.BindFirst(p.Keys)
	if w.actions.Covered {
		l.pageBox.Objects = []fyne.CanvasObject{p.Content}
	}
	if w.ws.Leader != nil && w.actions.Covered {
		w.ws.Player.Pause()
		w.picture.UseTool(nil)
	}
	l.pageBox.Refresh()
	w.showLeader()
	w.picture.Redraw()
}

// showLeader switches between the start screen and the recording.
func (w *window) showLeader() {
	if w.dialogs.Top() == nil {
		w.canvas.Unfocus()
	}
	covering := w.layout.pages.Current
	isOpen := w.ws.Leader != nil && covering == nil
	ui.SetVisible(w.start.view, !isOpen && covering == nil)
	ui.SetVisible(w.layout.viewer, isOpen)
	w.title.onScreen, w.title.shown = caption{}, caption{}
	if covering != nil {
		w.title.onScreen.name = covering.Title
	}
	if !isOpen {
		w.start.showRecent()
		w.showTitle()
	}
	w.status.ShowLeader()
	w.arrange()
}

func (w *window) rememberedSize() fyne.Size {
	const largest = 8192
	if s := w.ws.Settings; s.Width > 0 && s.Height > 0 && max(s.Width, s.Height) <= largest {
		return fyne.NewSize(float32(s.Width), float32(s.Height)).Max(leastSize)
	}
	return defaultSize
}
