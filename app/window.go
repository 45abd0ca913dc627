//go:build !nogui

package app

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/settings"
)

// The window holds the parts together.
type window struct {
	hooks
	// doc is nil while the start screen shows.
	doc *document

	app     fyne.App
	host    fyne.Window
	canvas  fyne.Canvas
	options viewer.Options
	// ctx ends when the window begins to close.
	ctx    context.Context
	cancel context.CancelFunc

	settings settings.Settings
	recipes  recipe.Store
	// saved is closed when the last write of settings or of a recipe is done.
	saved chan struct{}

	actions    []*action
	quitAction *action
	bindings   []binding
	keyboard   *keyboard

	menuBar   *menuBar
	start     *startScreen
	picture   *pictureView
	rail      fyne.CanvasObject
	side      *sidePanel
	dock      *dock
	timeline  *timeline
	transport *transport
	status    *statusBar
	notices   *noticeBoard
	dialogs   []*dialog
	// workspace has the parts that a document needs.
	workspace *fyne.Container
	rules     [4]*canvas.Rectangle
	middle    *fyne.Container

	errands errands
	jobs    []*job
	opening *job
	// choosing says that the system's file dialog is open.
	choosing, quitting bool
	// lastFolder is where a file was chosen, unless a recording was opened since.
	lastFolder string
	// locks has the offset that each two recordings were last compared with.
	locks map[[2]string]compare.Pairing

	stats viewer.Stats
	// err is why the inputs of the command line did not open.
	err error
}

// The window's sizes. The least fits a 1920×1080 screen at double scale.
var (
	defaultSize = fyne.NewSize(1280, 720)
	leastSize   = fyne.NewSize(920, 480)
)

func newWindow(ctx context.Context, a fyne.App, host fyne.Window, options viewer.Options) *window {
	w := &window{app: a, host: host, canvas: host.Canvas(), options: options, recipes: recipe.UserStore(), locks: map[[2]string]compare.Pairing{}}
	w.ctx, w.cancel = context.WithCancel(ctx)
	w.errands.posted = make(chan struct{}, 1)
	w.loadSettings()
	ui.OnFocus = w.reveal
	w.keyboard, w.notices, w.side = newKeyboard(w), newNoticeBoard(w), &sidePanel{w: w}
	w.picture, w.timeline, w.dock, w.menuBar = newPictureView(w), newTimeline(w), newDock(w), newMenuBar(w)
	w.start = newStartScreen(w, w.addFileActions())
	w.transport, w.status = newTransport(w), newStatusBar(w)
	w.picture.addKeyboardPointer()
	w.timeline.addActions()
	w.addHelpActions()
	w.addAction(action{label: "Full screen", group: viewScreen, keys: []string{"F11"}, always: true,
		checked: host.FullScreen, run: func() { host.SetFullScreen(!host.FullScreen()) }})
	for _, add := range features() {
		add(w)
	}
	w.side.build()
	w.rail = w.picture.buildRail()

	host.SetPadded(false)
	host.SetContent(w.build())
	host.Resize(w.rememberedSize())
	host.SetCloseIntercept(w.askToQuit)
	host.SetOnDropped(w.dropped)
	w.side.restore()
	w.showDocument()
	context.AfterFunc(w.ctx, func() { w.post(w.quit) })
	return w
}

func (w *window) build() fyne.CanvasObject {
	w.workspace = container.NewWithoutLayout(w.picture, w.rail, w.dock, w.side.box, w.timeline, w.transport.view, w.timeline.card.raster)
	for i := range w.rules {
		w.rules[i] = ui.NewRule()
		w.workspace.Objects = append([]fyne.CanvasObject{w.rules[i]}, w.workspace.Objects...)
	}
	w.middle = ui.Arrange(fyne.Size{}, w.place, w.start.view, w.workspace, w.notices.layer)
	top, above, below := w.menuBar.build(), ui.NewRule(), ui.NewRule()
	tips := ui.NewTipLayer()
	return ui.Arrange(leastSize, func(size fyne.Size) {
		y, foot := top.MinSize().Height, size.Height-statusHeight
		ui.Place(top, 0, 0, size.Width, y)
		ui.Place(above, 0, y, size.Width, 1)
		ui.Place(w.middle, 0, y+1, size.Width, foot-y-2)
		ui.Place(below, 0, foot-1, size.Width, 1)
		ui.Place(w.status.view, 0, foot, size.Width, statusHeight)
		tips.Resize(size)
	}, top, above, w.middle, below, w.status.view, tips)
}

// place lays out what lies between the menu bar and the status bar.
func (w *window) place(size fyne.Size) {
	w.start.view.Resize(size)
	w.workspace.Resize(size)
	floor := size.Height - transportHeight - timelineHeight - 1
	left, right, bottom := w.rail.MinSize().Width+1, size.Width, floor
	if w.side.current != nil {
		right -= panelWidth + 2*look.Margin + 1
	}
	if w.dock.page != nil {
		bottom -= float32(int(min(w.dock.height, floor*0.7))) + 1
	}
	ui.Place(w.rail, 0, 0, left-1, floor)
	ui.Place(w.picture, left, 0, right-left, bottom)
	ui.Place(w.dock, left, bottom+1, right-left, max(0, floor-bottom-1))
	ui.Place(w.side.box, right+1, 0, panelWidth+2*look.Margin, floor)
	ui.Place(w.timeline, 0, floor+1, size.Width, timelineHeight)
	ui.Place(w.transport.view, 0, size.Height-transportHeight, size.Width, transportHeight)
	ui.Place(w.rules[0], left-1, 0, 1, floor)
	ui.Place(w.rules[1], right, 0, 1, floor)
	ui.Place(w.rules[2], left, bottom, right-left, 1)
	ui.Place(w.rules[3], 0, floor, size.Width, 1)
	if w.doc == nil {
		right, bottom = size.Width, size.Height
	}
	ui.Place(w.notices.layer, 0, 0, right, bottom)
}

// arrange follows the opening or closing of a part.
func (w *window) arrange() {
	w.place(w.middle.Size())
	w.canvas.Refresh(w.middle)
	w.syncButtons()
}

// showDocument switches between the start screen and the workspace.
func (w *window) showDocument() {
	if w.topDialog() == nil {
		w.canvas.Unfocus()
	}
	ui.SetVisible(w.start.view, w.doc == nil)
	ui.SetVisible(w.workspace, w.doc != nil)
	if w.doc == nil {
		w.start.showRecent()
		w.setTitle(programName)
	}
	w.status.showDocument()
	w.arrange()
}

func (w *window) setTitle(title string) {
	if !w.quitting && title != w.host.Title() {
		w.host.SetTitle(title)
	}
}

// reveal scrolls the open dialog or tab to a control.
func (w *window) reveal(control fyne.CanvasObject) {
	if d := w.topDialog(); d != nil {
		ui.Reveal(d.sheet.Scroll, control)
	} else if w.side.current != nil {
		ui.Reveal(w.side.current.page, control)
	}
}

// escape backs out of one thing at a time.
func (w *window) escape() {
	switch {
	case w.opening != nil:
		w.opening.cancel()
	case w.picture.tools.current != nil:
		w.useTool(nil)
	case len(w.notices.list) > 0:
		w.notices.clear()
	case w.host.FullScreen():
		w.host.SetFullScreen(false)
	}
}

func (w *window) loadSettings() {
	path, err := settings.Path()
	if err == nil {
		w.settings, err = settings.Load(path)
	}
	if err != nil {
		logrus.WithError(err).Debug("starting without settings")
	}
}

func (w *window) changeSettings(change func(*settings.Settings)) {
	change(&w.settings)
	w.save(func() error {
		if path, err := settings.Path(); err == nil {
			if err := settings.Update(path, change); err != nil {
				logrus.WithError(err).Debug("the settings were not saved")
			}
		}
		return nil
	})
}

// save runs a write off the main goroutine, after those asked for before it.
func (w *window) save(write func() error) {
	before, done := w.saved, make(chan struct{})
	w.saved = done
	w.spawn(func() func() {
		defer close(done)
		if before != nil {
			<-before
		}
		err := write()
		return func() {
			if err != nil && w.quitting {
				logrus.Warn(err)
			}
			w.fail(err)
		}
	})
}

func (w *window) rememberedSize() fyne.Size {
	const largest = 8192
	if s := w.settings; s.Width > 0 && s.Height > 0 && max(s.Width, s.Height) <= largest {
		return fyne.NewSize(float32(s.Width), float32(s.Height)).Max(leastSize)
	}
	return defaultSize
}

func (w *window) askToQuit() {
	jobs := w.queuedJobs()
	if len(jobs) == 0 {
		w.quit()
		return
	}
	question := fmt.Sprintf("“%s” is not finished. Quitting cancels it.", jobs[0].title)
	if len(jobs) > 1 {
		question = fmt.Sprintf("%d jobs are not finished. Quitting cancels them.", len(jobs))
	}
	w.confirm("Quit now?", question, "Quit", w.quit)
}

// quit cancels everything, and ends Fyne's loop when all has stopped.
func (w *window) quit() {
	if w.quitting {
		return
	}
	w.quitting = true
	if size := w.canvas.Size(); size != w.rememberedSize() && !w.host.FullScreen() {
		w.changeSettings(func(s *settings.Settings) { s.Width, s.Height = int(size.Width), int(size.Height) })
	}
	w.closeDocument()
	w.notices.clear()
	w.cancel()
	w.leaveIfDone()
}

func (w *window) leaveIfDone() {
	if w.quitting && w.errands.running == 0 && !w.errands.loopEnded {
		w.app.Quit()
	}
}

// finish follows the end of Fyne's loop, however that came about.
func (w *window) finish() (viewer.Stats, error) {
	w.errands.loopEnded = true
	w.quit()
	w.finishErrands()
	return w.stats, w.err
}
