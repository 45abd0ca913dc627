//go:build !nogui

package app

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/notice"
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
	// bars are the top row and the status bar, with their lines.
	bars         *fyne.Container
	menus        *menuBar
	top          fyne.CanvasObject
	above, below *canvas.Rectangle
	// widestTop is the width that the top row needs for the titles of its tabs, and narrow says that it has less.
	widestTop float32
	narrow    bool

	// middle lies between the bars. It shows a page, the start screen, or else viewer,
	// which has the parts that a recording needs.
	middle, viewer, pageBox *fyne.Container
	pages                   page.Slot
	strip                   *fyne.Container
	// beside has what lies around the picture but for the controls, which are the timeline and the transport.
	beside, controls *fyne.Container
	rail             fyne.CanvasObject
	rules            [4]*canvas.Rectangle
	screen           *fullScreen
	// messages holds the notices' bar.
	messages *fyne.Container
}

// build comes after all actions, tabs and tools have been added.
func (w *window) build() fyne.CanvasObject {
	l := &w.layout
	w.addOffers()
	w.status.Finish(w.notices.Line, w.notices.Button, w.actions.BarButton(w.actions.Bound[fullScreenKey], ""))
	w.notices.Attach(notice.Shell{Dialogs: w.dialogs, LineRoom: w.roomInStatusBar, Arrange: w.arrange})
	l.menus = newMenuBar(w.actions, w.recentItems)
	l.top, l.above, l.below = l.menus.build(w.tabs.Build()), ui.NewRule(), ui.NewRule()
	l.widestTop = l.top.MinSize().Width
	l.bars = container.NewWithoutLayout(l.top, l.above, l.below, w.status.View)

	l.rail, l.screen = w.picture.BuildRail(escapeKey), newFullScreen(w)
	l.beside = container.NewWithoutLayout(l.rail, w.dock, w.tabs.Box)
	for i := range l.rules {
		l.rules[i] = ui.NewRule()
		l.beside.Objects = append(l.beside.Objects, l.rules[i])
	}
	l.controls = container.NewWithoutLayout(l.screen.ground, l.screen.leave, w.timeline, w.transport.View)
	l.viewer = container.NewWithoutLayout(w.picture, l.screen, l.beside, l.controls)

	l.pageBox, l.strip, l.messages = container.NewStack(), container.NewStack(), container.NewStack(w.notices.Bar)
	l.pages.OnChanged, l.pages.Arrange = w.showPage, w.arrange
	if l.pages.Strip != nil {
		l.strip.Objects = []fyne.CanvasObject{l.pages.Strip}
	}
	l.middle = container.NewWithoutLayout(w.start.view, l.viewer, l.strip, l.pageBox, l.messages, w.timeline.Card.Raster)
	w.ws.Opened.Add(func(*workspace.Recording) { l.pages.Show(nil) })
	w.ws.Noticed.Add(func(workspace.Notice) { l.screen.wake() })

	tips := ui.NewTipLayer()
	return ui.Arrange(leastSize, func(size fyne.Size) {
		l.bars.Resize(size)
		tips.Resize(size)
		w.place()
	}, l.bars, l.middle, tips)
}

func (w *window) roomInStatusBar() float32 {
	if w.isPictureAlone() {
		return 0
	}
	return w.status.Room()
}

func (w *window) place() {
	l, alone := &w.layout, w.isPictureAlone()
	size := l.bars.Size()
	if size.IsZero() {
		return
	}
	ui.SetVisible(l.bars, !alone)
	if alone {
		ui.Place(l.middle, 0, 0, size.Width, size.Height)
	} else {
		w.placeBars(size)
	}
	size = l.middle.Size()

	for _, o := range []fyne.CanvasObject{l.screen, l.screen.ground, l.screen.leave} {
		ui.SetVisible(o, alone)
	}
	ui.SetVisible(l.beside, !alone)
	ui.SetVisible(l.strip, !alone && l.viewer.Visible())
	ui.SetVisible(l.controls, !alone || l.screen.awake)
	ui.SetVisible(l.messages, !alone || l.screen.awake)
	for _, o := range []fyne.CanvasObject{l.viewer, l.beside, l.controls} {
		o.Resize(size)
	}
	floor := size.Height - transport.Height - timeline.Height
	ui.Place(w.timeline, 0, floor, size.Width, timeline.Height)
	corner := float32(0)
	if alone {
		corner = l.screen.leave.MinSize().Width + look.Gap
	}
	ui.Place(w.transport.View, 0, size.Height-transport.Height, size.Width-corner, transport.Height)

	switch {
	case alone:
		w.placePictureAlone(size, floor)
	case l.viewer.Visible():
		w.placeViewer(size.Width, floor-1)
	default:
		size.Height = w.placeMessages(0, size.Height, size.Width)
		w.start.view.Resize(size)
		l.pageBox.Resize(size)
	}
}

func (w *window) placeBars(size fyne.Size) {
	l := &w.layout
	if narrow := size.Width < l.widestTop; narrow != l.narrow {
		l.narrow = narrow
		w.tabs.SetNarrow(narrow)
		l.top.Refresh()
	}
	y, foot := l.top.MinSize().Height, size.Height-status.Height
	ui.Place(l.top, 0, 0, size.Width, y)
	ui.Place(l.above, 0, y, size.Width, 1)
	ui.Place(l.middle, 0, y+1, size.Width, foot-y-2)
	ui.Place(l.below, 0, foot-1, size.Width, 1)
	ui.Place(w.status.View, 0, foot, size.Width, status.Height)
	w.status.Arrange()
}

// placeViewer lays out what lies above the timeline.
func (w *window) placeViewer(width, floor float32) {
	const panelWidth = sidepanel.Width + 2*look.Margin
	l := &w.layout
	top, left, right, bottom := l.strip.MinSize().Height, l.rail.MinSize().Width+1, width, floor
	if w.tabs.Current != nil {
		right -= panelWidth + 1
	}
	if w.dock.Page != nil {
		bottom -= w.dock.HeightIn(floor-top) + 1
	}
	ui.Place(l.strip, 0, 0, width, top)
	ui.Place(l.rail, 0, top, left-1, floor-top)
	ui.Place(w.picture, left, top, right-left, max(1, w.placeMessages(left, bottom, right-left)-top))
	ui.Place(w.dock, left, bottom+1, right-left, max(0, floor-bottom-1))
	ui.Place(w.tabs.Box, right+1, top, panelWidth, floor-top)
	ui.Place(l.rules[0], left-1, top, 1, floor-top)
	ui.Place(l.rules[1], right, top, 1, floor-top)
	ui.Place(l.rules[2], left, bottom, right-left, 1)
	ui.Place(l.rules[3], 0, floor, width, 1)
}

// placePictureAlone lays the controls over the picture, so that it stays still as they come and go.
func (w *window) placePictureAlone(size fyne.Size, floor float32) {
	screen := w.layout.screen
	ui.Place(w.picture, 0, 0, size.Width, size.Height)
	screen.Resize(size)
	top, leave := w.placeMessages(0, floor, size.Width), screen.leave.MinSize()
	ui.Place(screen.ground, 0, top, size.Width, size.Height-top)
	ui.Place(screen.leave, size.Width-leave.Width-look.Gap, size.Height-(transport.Height+leave.Height)/2-2, leave.Width, leave.Height)
}

// placeMessages puts the notices' bar above a line, and returns its upper edge.
func (w *window) placeMessages(left, bottom, width float32) (top float32) {
	height := float32(0)
	if w.notices.Bar.Visible() {
		height = ui.HeightAt(w.notices.Bar, width)
	}
	ui.Place(w.layout.messages, left, bottom-height, width, height)
	w.notices.Bar.Resize(w.layout.messages.Size())
	return bottom - height
}

// arrange follows the opening or closing of a part.
func (w *window) arrange() {
	w.place()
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
		w.timeline.MouseOut()
	}
	w.showLeader()
	l.pageBox.Refresh()
	w.picture.Redraw()
}

// showLeader switches between a page, the start screen and the recording.
func (w *window) showLeader() {
	if w.dialogs.Top() == nil {
		w.canvas.Unfocus()
	}
	covering := w.layout.pages.Current
	isOpen := w.ws.Leader != nil && covering == nil
	ui.SetVisible(w.start.view, !isOpen && covering == nil)
	ui.SetVisible(w.layout.viewer, isOpen)
	ui.SetVisible(w.layout.menus.forRecording, isOpen)
	w.layout.top.Refresh()
	w.title.onScreen, w.title.shown = caption{}, caption{}
	if covering != nil {
		w.title.onScreen.name = covering.Title
	}
	if !isOpen {
		w.start.showRecent()
		w.showTitle()
	}
	w.status.ShowLeader()
	w.layout.screen.wake()
	w.arrange()
}

func (w *window) rememberedSize() fyne.Size {
	const largest = 8192
	if s := w.ws.Settings; s.Width > 0 && s.Height > 0 && max(s.Width, s.Height) <= largest {
		return fyne.NewSize(float32(s.Width), float32(s.Height)).Max(leastSize)
	}
	return defaultSize
}
