//go:build !nogui

package app

import (
	"context"
	"time"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/app/internal/notice"
	"example.org/jlx/app/internal/opener"
	"example.org/jlx/app/internal/panel/annotate"
	"example.org/jlx/app/internal/panel/archive"
	"example.org/jlx/app/internal/panel/cache"
	"example.org/jlx/app/internal/panel/compare"
	"example.org/jlx/app/internal/panel/display"
	"example.org/jlx/app/internal/panel/export"
	"example.org/jlx/app/internal/panel/filter"
	"example.org/jlx/app/internal/panel/find"
	"example.org/jlx/app/internal/panel/info"
	"example.org/jlx/app/internal/panel/measure"
	"example.org/jlx/app/internal/panel/overlays"
	"example.org/jlx/app/internal/panel/sensors"
	"example.org/jlx/app/internal/panel/shots"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/status"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/app/internal/transport"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/workspace"
)

// The window is the shell: it makes the parts, lays them out, and hands each panel
// those that it uses.
type window struct {
	ws      *workspace.Workspace
	app     fyne.App
	host    fyne.Window
	canvas  fyne.Canvas
	options viewer.Options

	actions  *action.Table
	dialogs  *dialog.Stack
	notices  *notice.Board
	files    *files.Chooser
	opener   *opener.Opener
	picture  *picture.View
	timeline *timeline.Timeline
	tabs     *sidepanel.Panel
	dock     *dock.Dock

	transport *transport.Transport
	status    *status.Bar
	start     *startScreen
	layout    windowLayout
	title     titleBar

	firstFrame time.Duration
	// err is why the inputs of the command line did not open.
	err error
}

// newWindow closes by itself when ctx ends.
func newWindow(ctx context.Context, a fyne.App, host fyne.Window, options viewer.Options) *window {
	options.Workspace.RunOnMain = mainloop.Do
	w := &window{ws: workspace.New(options.Workspace), app: a, host: host, canvas: host.Canvas(), options: options}
	w.ws.LoadSettings()
	// This comes first: a menu or a dialog may be about the recording that closes.
	w.ws.Closing.Add(func(*workspace.Recording) { w.closeOverlays() })
	w.makeParts()
	w.addWindowActions()
	w.addPanels()
	w.ws.Opened.Add(func(*workspace.Recording) {
		w.err = nil
		w.showLeader()
	})
	w.ws.JobsChanged.Add(func(*workspace.Job) {
		// An input that did not open leaves the start screen to show.
		if w.ws.Leader == nil && w.ws.Opening == nil && !w.start.view.Visible() {
			w.showLeader()
		}
	})

	host.SetPadded(false)
	host.SetContent(w.build())
	host.Resize(w.rememberedSize())
	host.SetCloseIntercept(w.askToQuit)
	host.SetOnDropped(w.dropped)
	w.tabs.Restore()
	w.showLeader()
	stop := context.AfterFunc(ctx, func() { w.ws.Post(w.quit) })
	context.AfterFunc(w.ws.Context(), func() { stop() })
	return w
}

func (w *window) makeParts() {
	ws := w.ws
	w.actions, w.dialogs, w.notices = action.NewTable(ws, w.canvas), dialog.NewStack(w.canvas), notice.NewBoard(ws)
	w.files, w.opener = files.NewChooser(ws, w.actions, w.dialogs), opener.New(ws, w.dialogs)
	w.picture, w.timeline = picture.New(ws, w.actions), timeline.New(ws, w.actions)
	w.tabs, w.dock = sidepanel.New(ws, w.actions, w.arrange), dock.New(ws, w.actions, w.arrange)
	w.start = newStartScreen(w, w.addFileActions())
	w.transport, w.status = transport.New(ws, w.actions, w.dialogs), status.New(ws, w.actions, w.picture)
	w.title.update = ws.NewUpdate(w.showTitle)

	ui.OnFocus = w.reveal
	w.actions.Intercept = w.dialogs.TypedKey
	w.dialogs.OnChanged = func() {
		w.timeline.MouseOut()
		w.actions.Sync()
	}
	w.picture.Scrubbing, w.picture.OnPainted = w.timeline.IsScrubbing, w.painted
}

// addPanels lists the features. No recording is open yet.
func (w *window) addPanels() {
	ws := w.ws
	compare.Add(ws, compare.Shell{Actions: w.actions, Tabs: w.tabs, Files: w.files, Opener: w.opener, Picture: w.picture})
	convertMany := archive.Add(ws, archive.Shell{Actions: w.actions, Dialogs: w.dialogs, Files: w.files, Opener: w.opener})
	display.Add(ws, display.Shell{Actions: w.actions, Tabs: w.tabs, Picture: w.picture})
	exporting := export.Shell{Actions: w.actions, Dialogs: w.dialogs, Files: w.files, Picture: w.picture}
	export.Add(ws, exporting)
	shots.Add(ws, shots.Shell{Actions: w.actions, Dialogs: w.dialogs, Notices: w.notices, Opener: w.opener, Picture: w.picture, Pages: &w.layout.pages,
		Export: export.Many(ws, exporting), Archive: convertMany})
	overlays.Add(ws, w.actions, w.picture)
	filter.Add(ws, filter.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs, Files: w.files, Picture: w.picture})
	find.Add(ws, find.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs, Timeline: w.timeline})
	cache.Add(ws, w.actions, w.timeline)
	info.Add(ws, info.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs})
	sensors.Add(ws, sensors.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs, Files: w.files})
	measure.Add(ws, measure.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs, Files: w.files, Picture: w.picture, Dock: w.dock})
	annotate.Add(ws, annotate.Shell{Actions: w.actions, Tabs: w.tabs, Dialogs: w.dialogs, Picture: w.picture})
}

const escapeKey = "Escape"

func (w *window) addWindowActions() {
	w.picture.AddKeyboardPointer()
	w.timeline.AddActions()
	w.addHelpActions()
	w.actions.Add(action.Action{Label: "Full screen", Group: action.ViewScreen, Keys: []string{fullScreenKey}, Icon: look.FullScreen, Always: true,
		Checked: w.host.FullScreen, Run: func() { w.setFullScreen(!w.host.FullScreen()) }})
	w.actions.Add(action.Action{Label: "Put the tool down", Group: action.ViewScreen, Keys: []string{escapeKey}, Unlisted: true, Always: true, Run: w.escape})
	travel := func(label string, name func(*workspace.Recording) string, move func(*workspace.Recording), keys ...string) {
		w.actions.Add(action.Action{Label: label, Group: action.EditUndo, Keys: keys,
			Enabled: func() bool { return name(w.ws.Leader) != "" },
			Detail:  func() string { return printable.InSentence(name(w.ws.Leader)) },
			Run:     func() { move(w.ws.Leader) }})
	}
	travel("Undo", (*workspace.Recording).UndoName, (*workspace.Recording).Undo, "Ctrl+Z")
	travel("Redo", (*workspace.Recording).RedoName, (*workspace.Recording).Redo, "Ctrl+Shift+Z", "Ctrl+Y")
}

func (w *window) closeOverlays() {
	if m, isMenu := w.canvas.Overlays().Top().(*ui.Menu); isMenu {
		m.Close()
	}
	w.dialogs.CloseAll()
}

// reveal scrolls the open dialog or tab to a control.
func (w *window) reveal(control fyne.CanvasObject) {
	if d := w.dialogs.Top(); d != nil {
		d.Reveal(control)
	} else if w.tabs.Current != nil {
		ui.Reveal(w.tabs.Current.Page, control)
	}
}

// escape backs out of one thing at a time.
func (w *window) escape() {
	switch {
	case w.ws.Opening != nil:
		w.ws.CancelOpening()
		if w.ws.Leader == nil {
			w.showLeader()
		}
	case w.picture.Tool() != nil:
		w.picture.UseTool(nil)
	case w.host.FullScreen():
		w.setFullScreen(false)
	default:
		w.notices.Clear()
	}
}
