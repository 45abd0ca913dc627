//go:build !nogui

package app

import (
	"fmt"

	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/workspace/settings"
)

func (w *window) askToQuit() {
	jobs := w.ws.QueuedJobs()
	if len(jobs) == 0 {
		w.quit()
		return
	}
	question := fmt.Sprintf("“%s” is not finished. Quitting cancels it.", jobs[0].Title)
	if len(jobs) > 1 {
		question = fmt.Sprintf("%d jobs are not finished. Quitting cancels them.", len(jobs))
	}
	w.dialogs.Confirm("Quit now?", question, "Quit", w.quit)
}

// quit ends Fyne's loop once the work is saved.
func (w *window) quit() {
	if w.ws.IsShuttingDown() {
		return
	}
	w.host.Hide()
	w.shutDown(w.app.Quit)
}

func (w *window) shutDown(ended func()) {
	if size := w.canvas.Size(); !w.ws.IsShuttingDown() && size != w.rememberedSize() && !w.host.FullScreen() {
		w.ws.ChangeSettings(func(s *settings.Settings) { s.Width, s.Height = int(size.Width), int(size.Height) })
	}
	// An entry that is being typed in commits when it loses the keyboard.
	if w.dialogs.Top() == nil {
		w.canvas.Unfocus()
	}
	w.ws.ShutDown(ended)
	w.notices.Clear()
}

// finish follows the end of Fyne's loop, which a signal brings about without asking.
func (w *window) finish() (viewer.Stats, error) {
	w.shutDown(nil)
	w.ws.Close()
	t := w.ws.Totals
	return viewer.Stats{Shown: t.Shown, Skipped: t.Skipped, Dropped: t.Dropped, Seconds: t.Elapsed.Seconds(),
		FirstFrameMS: float64(w.firstFrame.Microseconds()) / 1000}, w.err
}
