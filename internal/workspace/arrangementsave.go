package workspace

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"time"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/input"
)

// arrangementSaving is how far an arrangement is from being stored.
type arrangementSaving struct {
	dirty bool
	timer *time.Timer
	// home is Path for the goroutines that write, which take turns.
	home *string
}

// arranged follows the user's setting something.
func (w *Workspace) arranged() {
	w.Arrangement.set = true
	w.saveArrangementSoon()
}

func (w *Workspace) saveArrangementSoon() {
	a := w.Arrangement
	a.dirty = true
	if a.timer == nil {
		a.timer = w.After(saveDelay, w.saveArrangement)
	}
	a.timer.Reset(saveDelay)
}

// ProposedPath is that of its file, or of the one that it would get.
func (a *Arrangement) ProposedPath() string {
	return cmp.Or(a.Path, printable.FileName(a.Cameras[0].Name())+arrangement.Suffix)
}

// SaveArrangementAs gives the arrangement another file, in place of any that is there. The one before stays.
func (w *Workspace) SaveArrangementAs(path string) {
	w.saveArrangement()
	a, path := w.Arrangement, input.Absolute(path)
	stored, before, home := w.storedArrangement(), a.home, new(path)
	a.home, a.borrowed = home, false
	w.writeInTurn(func() func() {
		err := w.arrangements.Write(path, stored)
		if err == nil {
			return func() { w.announceFile(a, path) }
		}
		*home = ""
		if before != nil {
			*home = *before
		}
		return func() { w.failToSave(err) }
	})
}

// storedArrangement also saves the rates and filters that cameras were opened with, which they will need again.
func (w *Workspace) storedArrangement() arrangement.Arrangement {
	stored := arrangement.Arrangement{Screen: w.Arrangement.Screen, Aligned: w.Arrangement.aligned}
	for _, c := range w.Arrangement.Cameras {
		stored.Cameras = append(stored.Cameras, c.Camera)
		if r := c.Recording; r != nil && r.settled == nil && !sameStreams(r.Recipe(), r.saved) {
			r.saveSoon()
		}
	}
	return stored
}

// saveArrangement starts writing what has changed. If its file cannot be written, it gets another.
func (w *Workspace) saveArrangement() {
	a := w.Arrangement
	if a == nil || !a.dirty || len(a.Cameras) < 2 {
		return
	}
	a.dirty = false
	a.timer.Stop()
	if a.home == nil {
		a.home = new(string)
	}
	stored, home := w.storedArrangement(), a.home
	w.writeInTurn(func() func() {
		if *home != "" && w.arrangements.Write(*home, stored) == nil {
			return nil
		}
		path, err := w.arrangements.Create(stored)
		if err != nil {
			return func() {
				a.dirty = true
				w.failToSave(fmt.Errorf("the arrangement of the cameras was not saved: %w", err))
			}
		}
		*home = path
		return func() {
			if a.home == home {
				w.announceFile(a, path)
			}
		}
	})
}

func (w *Workspace) announceFile(a *Arrangement, path string) {
	a.Path = path
	w.remember(Request{Name: path})
	if a == w.Arrangement {
		w.Notify("The cameras' arrangement is saved as " + filepath.Base(path) + ", and kept up to date.")
		w.Followed.call(w.Leader)
	}
}

func (w *Workspace) writeInTurn(write func() (then func())) {
	before, done := w.arrangementSaved, make(chan struct{})
	w.arrangementSaved = done
	w.spawnWrite(func() func() {
		defer close(done)
		if before != nil {
			<-before
		}
		return write()
	})
}

// awaitArrangement starts saving, and returns a function that waits a short while for that, on any goroutine.
func (w *Workspace) awaitArrangement() (wait func(context.Context)) {
	const patience = 3 * time.Second
	w.saveArrangement()
	saved := w.arrangementSaved
	return func(ctx context.Context) {
		if saved == nil {
			return
		}
		select {
		case <-saved:
		case <-ctx.Done():
		case <-time.After(patience):
		}
	}
}
