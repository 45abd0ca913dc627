//go:build !nogui

package app

import (
	"fmt"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/launch"
	"example.org/jlx/internal/workspace"
)

// The titleBar follows a repaint, so that it is never ahead of the screen.
type titleBar struct {
	update *workspace.Update
	// onScreen is of the picture last painted, and shown what the title says.
	onScreen, shown caption
}

// A caption has a frame's number only while paused.
type caption struct {
	name   string
	number frame.Number
	paused bool
}

// painted is called while Fyne paints the picture.
func (w *window) painted() {
	if w.firstFrame == 0 {
		w.firstFrame = time.Since(launch.Time)
		if w.options.ExitAfter > 0 {
			w.ws.After(w.options.ExitAfter, w.quit)
		}
	}
	if w.actions.Covered {
		return
	}
	t, shown := &w.title, &w.ws.Leader.Shown
	t.onScreen = caption{name: shown.Info.Name}
	if !w.ws.State.Playing {
		t.onScreen.number, t.onScreen.paused = shown.Number(), true
	}
	if t.onScreen != t.shown {
		t.update.Request()
	}
}

func (w *window) showTitle() {
	c, title := w.title.onScreen, programName
	w.title.shown = c
	if c.paused {
		title = fmt.Sprintf("%s · frame %d · %s", c.name, c.number, programName)
	} else if c.name != "" {
		title = c.name + " · " + programName
	}
	if !w.ws.IsShuttingDown() && title != w.host.Title() {
		w.host.SetTitle(title)
	}
}
