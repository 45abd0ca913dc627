package workspace

import (
	"path/filepath"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/sensorfile"
)

// NotARecording is the error for a sensor file that was opened as a recording.
type NotARecording = sensorfile.Mistaken

// IsSensorFile reports whether a path is named as one. It does not look at the drive.
func IsSensorFile(path string) bool { return sensorfile.IsNamed(path) }

// AttachSignals attaches sensor files to the recording that is opening, or else to the leader.
func (w *Workspace) AttachSignals(files ...string) {
	switch {
	case len(files) == 0:
	case w.Opening != nil:
		w.awaiting = append(w.awaiting, files...)
	case w.Leader == nil:
		w.Warn(printable.Line(filepath.Base(files[0])) + " is a sensor file. Open the recording that it goes with, and then this file.")
	default:
		w.Leader.attachInTurn(files)
	}
}

// attachInTurn keeps the files in their order, however long each takes.
func (r *Recording) attachInTurn(files []string) {
	if len(files) > 0 {
		r.readAndTake("", files[0], func() { r.attachInTurn(files[1:]) })
	}
}

func (w *Workspace) watchAwaitingSignals() {
	w.Opened.Add(func(r *Recording) {
		r.attachInTurn(w.awaiting)
		w.awaiting = nil
	})
	w.JobsChanged.Add(func(*Job) {
		if w.Opening == nil && len(w.awaiting) > 0 {
			w.Warn(printable.Line(filepath.Base(w.awaiting[0])) + " was not attached, since its recording did not open.")
			w.awaiting = nil
		}
	})
}
