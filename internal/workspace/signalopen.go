package workspace

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"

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

// LocateSignal has a file take the place and the settings of the sensor file at a path.
func (r *Recording) LocateSignal(path, file string) { r.readAndTake(path, file, func() {}) }

// readAndTake reads a file in the background, and puts it in the recipe if it can be read.
func (r *Recording) readAndTake(path, file string, then func()) {
	if r.isClosed() {
		return
	}
	var read prepared
	r.w.launch(r.ctx, Job{Title: "Reading " + filepath.Base(file),
		Run: func(ctx context.Context, _ *Streams, report progress.Func) error {
			read = readSignal(ctx, []string{input.Absolute(file)}, report)
			return read.readErr
		},
		Done: func(err error) {
			if err == nil && !r.isClosed() {
				err = r.takeSignal(path, attachmentOf(file, r.Name), read)
			}
			r.w.Fail(err)
			then()
		}})
}

func (r *Recording) takeSignal(replaced string, a sensor.Attachment, read prepared) error {
	list, step := slices.Clone(r.Recipe().Sensors), "Sensor file"
	switch old, same := list.Find(replaced), list.Find(a.Path); {
	case old != nil && same != nil && old != same:
		return fmt.Errorf("%s is attached already: choose another file", nameOf(a))
	case old != nil:
		old.Path, old.FullPath = a.Path, a.FullPath
	case same != nil:
		same.FullPath = a.FullPath
	case len(list) >= sensor.MaxFiles:
		return fmt.Errorf("a recording may have %d sensor files: remove one first", sensor.MaxFiles)
	default:
		a.Offset = r.streams.shift.Seconds()
		list = append(list, a)
		defer r.tellOfZero(a)
	}
	r.forgetSignal(a.Path, r.sensors[a.Path])
	*r.sensorAt(a.Path) = sensorState{prepared: read, news: true}
	r.Edit(step, func(next *recipe.Recipe) { next.Sensors = list })
	r.w.SignalAttached.call(r)
	return nil
}

// tellOfZero says which time zero a new file was given, where there are two.
func (r *Recording) tellOfZero(a sensor.Attachment) {
	if a.Offset != 0 {
		r.w.Tell(Notice{Text: fmt.Sprintf("%s counts from your time zero, frame %d.", nameOf(a), *r.streams.Zero), Offer: "Count from the camera's",
			Accept: func() { r.w.Fail(r.SetSignalOffset(a.Path, -r.streams.shift.Seconds())) }})
	}
}

// RereadSignal reads a sensor file again, as after it has changed.
func (r *Recording) RereadSignal(path string) {
	r.forgetSignal(path, r.sensors[path])
	r.w.followSignals(true)
}
